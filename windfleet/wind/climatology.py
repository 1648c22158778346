"""The built-in wind climatology, derived from NOAA's COADS by ``scripts/build_climatology.py``.

At a place and month the wind vector is circular normal around its mean, so its speed follows a Rice
distribution. The spread is the one that gives the recorded mean speed.
"""

from dataclasses import dataclass
from functools import cache, reduce
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike, NDArray

from windfleet.constants import Floats
from windfleet.wind.grid import WindGrid, bracket, direction_from_deg, ring_areas

# Cells with a handful of observations record a wind that never varies, or none. Both limits only keep
# such a cell's distribution wide enough to be integrated on the grid.
MAX_STEADINESS = 0.98  # length of the mean vector over the mean speed
MIN_MEAN_SPEED_MS = 1.0
LEAST_EXPONENT = -60.0  # of a density, since numbers near underflow are very slow


@dataclass(frozen=True)
class WindClimate:
    """The distribution of the wind 10 m above the sea at some places and months, as arrays of one shape."""

    east_ms: Floats
    """Mean of the component that blows towards the east."""
    north_ms: Floats
    """Mean of the component that blows towards the north."""
    spread_ms: Floats
    """Standard deviation of either component."""
    mean_speed_ms: Floats
    """Mean of the speed, which exceeds the length of the mean vector."""

    @property
    def from_deg(self) -> Floats:
        """Where the mean vector comes from, clockwise from north."""
        return direction_from_deg(self.east_ms, self.north_ms)

    def probability(self, speed_ms: ArrayLike, from_deg: ArrayLike) -> Floats:
        """Probability of each wind, shaped (places..., speeds, directions) and adding to 1 at each place.

        ``speed_ms`` ascends in steps of about 1 m/s to beyond the strongest wind. ``from_deg`` goes evenly
        round the compass, in steps of about 10 degrees.
        """
        speeds = np.asarray(speed_ms, dtype=float)
        density = self._density(speeds, np.asarray(from_deg) - self.from_deg[..., None]).astype(float)
        density *= ring_areas(speeds)[:, None]
        return np.asarray(density / density.sum(axis=(-2, -1), keepdims=True))

    def on_grid(self, grid: WindGrid, course_deg: Floats) -> Floats:
        """Probability of each cell of the grid for a ship on these courses, one row per place.

        The density is taken at the grid points. That is a quadrature rule, free of the bias that sharing
        each wind among its neighbours would bring.
        """
        mean_angle_deg = (self.from_deg - course_deg)[:, None]
        density = self._density(grid.speed_ms, grid.angle_deg - mean_angle_deg)
        density += self._density(grid.speed_ms, grid.angle_deg + mean_angle_deg)
        weights = density.reshape(len(course_deg), grid.size) * grid.areas
        weights /= weights.sum(axis=1, keepdims=True)
        return np.asarray(weights)

    def _density(self, speed_ms: Floats, off_mean_deg: Floats) -> NDArray[np.float32]:
        """The normal density, but for a factor, at speeds by angles from the mean. In float32, for speed."""
        spread_ms = self.spread_ms[..., None]
        speed = (speed_ms / spread_ms).astype(np.float32)
        mean = (np.hypot(self.east_ms, self.north_ms)[..., None] / spread_ms).astype(np.float32)
        cosine = np.cos(np.radians(off_mean_deg).astype(np.float32))
        exponent: NDArray[np.float32] = (speed * mean)[..., None] * cosine[..., None, :]
        exponent -= ((speed**2 + mean**2) / 2)[..., None]
        np.maximum(exponent, LEAST_EXPONENT, out=exponent)
        return np.exp(exponent, out=exponent)


def climate_at(lat_deg: ArrayLike, lon_deg: ArrayLike, month: ArrayLike) -> WindClimate:
    """The climatology at positions and calendar months (1 to 12), which broadcast against each other.

    Values are interpolated between the middles of the 2 degree cells. Land has the nearest sea's wind.
    """
    lat, lon, months = np.broadcast_arrays(np.asarray(lat_deg, float), np.asarray(lon_deg, float), month)
    if not (np.isin(months, np.arange(1, 13)).all() and (np.abs(lat) <= 90).all() and np.isfinite(lon).all()):
        raise ValueError(
            "the climatology needs latitudes from -90 to 90, longitudes, and months from 1 to 12"
        )
    lats, lons, fields = _stored()
    south, north, to_north = bracket(lats, lat)
    west, east, to_east = bracket(lons, (lon - lons[0]) % 360 + lons[0])
    layer = (months.astype(np.intp) - 1) * len(lats)
    corners = (
        fields.take((layer + row) * len(lons) + column, axis=1) * (row_weight * column_weight)
        for row, row_weight in ((south, 1 - to_north), (north, to_north))
        for column, column_weight in ((west, 1 - to_east), (east, to_east))
    )
    east_ms, north_ms, speed_ms = reduce(np.add, corners)
    speed_ms = np.maximum(speed_ms, MIN_MEAN_SPEED_MS)
    steadiness = np.sqrt(east_ms**2 + north_ms**2) / speed_ms
    shrink = MAX_STEADINESS / np.maximum(steadiness, MAX_STEADINESS)
    spread_ms = speed_ms * np.interp(steadiness * shrink, *_spread_by_steadiness())
    return WindClimate(east_ms * shrink, north_ms * shrink, spread_ms, speed_ms)


@cache
def _spread_by_steadiness() -> tuple[Floats, Floats]:
    """Mean vector and spread of the Rice distribution, each over its mean speed."""
    from scipy.special import i0e, i1e

    ratio = np.linspace(0.0, 8.0, 2001)
    x = ratio**2 / 4
    mean_over_spread = np.sqrt(np.pi / 2) * ((1 + 2 * x) * i0e(x) + 2 * x * i1e(x))
    return ratio / mean_over_spread, 1 / mean_over_spread


@cache
def _stored() -> tuple[Floats, Floats, Floats]:
    """Latitudes, longitudes once round the globe, and (east, north, speed) in m/s, each in one row.

    A row runs through months, latitudes and longitudes in C order.
    """
    with np.load(Path(__file__).with_name("climatology.npz")) as stored:
        fields = np.stack([stored["east_cms"], stored["north_cms"], stored["speed_cms"]]) / 100.0
        lats, lons = stored["lat_deg"], stored["lon_deg"]
    closed = np.concatenate([fields, fields[..., :1]], axis=-1)
    return lats, np.append(lons, lons[0] + 360), closed.reshape(3, -1)
