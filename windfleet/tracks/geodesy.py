"""Distances, courses and points along a path. Everything broadcasts, and holds across 180 degrees.

``distance_nm`` and ``course_deg`` solve geodesics on WGS 84. The ``spherical_`` forms are
several times faster and within 0.6 % of them, which suits the steps between AIS fixes.
"""

import numpy as np
from numpy.typing import ArrayLike
from pyproj import Geod

from windfleet.constants import EARTH_RADIUS_NM, METRES_PER_NM, Floats

_WGS84 = Geod(ellps="WGS84")


def distance_nm(lat1_deg: ArrayLike, lon1_deg: ArrayLike, lat2_deg: ArrayLike, lon2_deg: ArrayLike) -> Floats:
    """Length of the shortest path between two points."""
    return _inverse(lat1_deg, lon1_deg, lat2_deg, lon2_deg)[1] / METRES_PER_NM


def course_deg(lat1_deg: ArrayLike, lon1_deg: ArrayLike, lat2_deg: ArrayLike, lon2_deg: ArrayLike) -> Floats:
    """Initial course of the shortest path, clockwise from north, 0 to 360."""
    return _inverse(lat1_deg, lon1_deg, lat2_deg, lon2_deg)[0] % 360


def spherical_distance_nm(
    lat1_deg: ArrayLike, lon1_deg: ArrayLike, lat2_deg: ArrayLike, lon2_deg: ArrayLike
) -> Floats:
    """Great-circle distance by the haversine formula."""
    lat1, lat2 = np.radians(lat1_deg), np.radians(lat2_deg)
    half_lon = np.radians(np.subtract(lon2_deg, lon1_deg)) / 2
    haversine = np.sin((lat2 - lat1) / 2) ** 2 + np.cos(lat1) * np.cos(lat2) * np.sin(half_lon) ** 2
    return np.asarray(2 * EARTH_RADIUS_NM * np.arcsin(np.sqrt(np.minimum(haversine, 1))))


def spherical_point_along(
    lat1_deg: ArrayLike, lon1_deg: ArrayLike, lat2_deg: ArrayLike, lon2_deg: ArrayLike, fraction: ArrayLike
) -> tuple[Floats, Floats, Floats]:
    """Latitude, longitude and course at a fraction of the great circle from the first point."""
    start, end = unit_vectors(lat1_deg, lon1_deg), unit_vectors(lat2_deg, lon2_deg)
    turns = 2 * np.arcsin(np.minimum(np.linalg.norm(end - start, axis=-1) / 2, 1)) / np.pi
    done = np.asarray(fraction, dtype=float)
    # sinc keeps the weights finite where the two points coincide.
    weights = [(share * np.sinc(share * turns))[..., np.newaxis] for share in (1 - done, done)]
    x, y, z = np.moveaxis(weights[0] * start + weights[1] * end, -1, 0)
    pole_x, pole_y, pole_z = np.moveaxis(np.cross(start, end), -1, 0)
    east, north = pole_z * np.sqrt(x**2 + y**2 + z**2), pole_x * y - pole_y * x
    lat, lon = np.degrees(np.arctan2(z, np.hypot(x, y))), np.degrees(np.arctan2(y, x))
    return np.asarray(lat), np.asarray(lon), np.asarray(np.degrees(np.arctan2(east, north)) % 360)


def unit_vectors(lat_deg: ArrayLike, lon_deg: ArrayLike) -> Floats:
    """Points on the unit sphere, with x, y and z along the last axis."""
    lat, lon = np.broadcast_arrays(np.radians(lat_deg), np.radians(lon_deg))
    return np.stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)], axis=-1)


def wrap_deg(angle_deg: ArrayLike) -> Floats:
    """A longitude, or a difference of courses, brought into -180 to 180."""
    return np.asarray((np.asarray(angle_deg, dtype=float) + 180) % 360 - 180)


def _inverse(
    lat1_deg: ArrayLike, lon1_deg: ArrayLike, lat2_deg: ArrayLike, lon2_deg: ArrayLike
) -> tuple[Floats, Floats]:
    azimuth_deg, _, length_m = _WGS84.inv(*_alike(lon1_deg, lat1_deg, lon2_deg, lat2_deg))
    return np.asarray(azimuth_deg), np.asarray(length_m)


def _alike(
    first: ArrayLike, second: ArrayLike, third: ArrayLike, fourth: ArrayLike
) -> tuple[Floats, Floats, Floats, Floats]:
    """pyproj does not broadcast."""
    arrays = [np.array(array, dtype=float) for array in np.broadcast_arrays(first, second, third, fourth)]
    return arrays[0], arrays[1], arrays[2], arrays[3]
