"""Planned routes: waypoints or two ports, to legs and voyages."""

import threading
import warnings
from collections.abc import Sequence
from functools import cache

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from windfleet.constants import Floats
from windfleet.errors import SettingsError
from windfleet.frames import Frames
from windfleet.schemas.settings.tracks import Route, Tracks
from windfleet.tracks.geodesy import distance_nm, wrap_deg
from windfleet.tracks.ports import Port, find_port, nearest_ports
from windfleet.tracks.stretches import State, Stretches, cut_into_legs, numbers
from windfleet.tracks.tables import port_columns

_MAX_DAYS_PER_YEAR = 366
_APPROACH_NM = 60.0  # waypoint files run from pilot to pilot, so their ports lie some way off
_SEAROUTE_LOCK = threading.Lock()  # searoute keeps the passages to avoid on its one shared graph


def route_legs(
    lat_deg: ArrayLike,
    lon_deg: ArrayLike,
    speed_kn: float,
    draught_m: float | None = None,
    max_leg_nm: float = Tracks().max_leg_nm,
) -> pd.DataFrame:
    """One passage along great circles between waypoints, as rows of ``track_legs`` with no vessel or time."""
    lat, lon = np.asarray(lat_deg, dtype=float), wrap_deg(lon_deg)
    if lat.ndim != 1 or lat.shape != lon.shape or not ((np.abs(lat) <= 90) & np.isfinite(lon)).all():
        raise SettingsError("each waypoint needs a latitude from -90 to 90 and a longitude")
    if not speed_kn > 0:
        raise SettingsError("the speed on a route must be above zero")
    length_nm = distance_nm(lat[:-1], lon[:-1], lat[1:], lon[1:]) if len(lat) > 1 else np.zeros(0)
    if not length_nm.any():
        raise SettingsError("a route needs at least two different waypoints")
    no_time = np.full(len(length_nm), np.nan)
    stretches = Stretches(
        state=np.where(length_nm > 0, State.SAIL, State.STOP),
        start_h=no_time,
        end_h=no_time,
        hours=length_nm / speed_kn,
        distance_nm=length_nm,
        start_lat_deg=lat[:-1],
        start_lon_deg=lon[:-1],
        end_lat_deg=lat[1:],
        end_lon_deg=lon[1:],
        draught_m=np.full(len(length_nm), draught_m or np.nan),
    )
    return pd.DataFrame(cut_into_legs(stretches, np.ones(len(length_nm), dtype=np.int64), max_leg_nm))


def sea_route(from_port: str, to_port: str, avoid: Sequence[str] = ()) -> tuple[Floats, Floats]:
    """Latitudes and longitudes of the shortest route between two ports on searoute's network of sea lanes."""
    start, end = find_port(from_port), find_port(to_port)
    if start == end:
        raise SettingsError(f'"{from_port}" and "{to_port}" are the same port')
    lanes = _shortest_lanes(start, end, tuple(avoid))
    if not lanes:
        detour = f" that avoids {', '.join(avoid)}" if avoid else ""
        raise SettingsError(f"there is no sea route from {start.name} to {end.name}{detour}")
    lon_deg, lat_deg = np.array([(start.lon_deg, start.lat_deg), *lanes, (end.lon_deg, end.lat_deg)]).T
    return lat_deg, wrap_deg(lon_deg)


def track_from_routes(
    vessel_name: str, routes: Sequence[tuple[Route, pd.DataFrame | None]], settings: Tracks
) -> tuple[Frames, float]:
    """Legs and voyages of one trip on each route, weighted by how often it is sailed, and the year factor."""
    days = sum(route.days_per_year for route, _ in routes)
    if days > _MAX_DAYS_PER_YEAR:
        raise SettingsError(
            f"the routes of {vessel_name} add up to {days:g} days a year: set days_per_year on each [[route]]"
        )
    passages = []
    for route, waypoints in routes:
        try:
            trip = _trip(route, waypoints, settings)
        except SettingsError as error:
            file = f" ({route.file})" if route.file else ""
            raise SettingsError(f"[[route]] of {vessel_name}{file}: {error}") from None
        trips_per_year = 24 * route.days_per_year / sum(legs["hours"].sum() for legs, _ in trip)
        passages += [(legs, ports, trips_per_year) for legs, ports in trip]

    year_factor = max(trips_per_year for _, _, trips_per_year in passages)
    for voyage, (legs, _, trips_per_year) in enumerate(passages, start=1):
        legs["voyage"] = voyage
        legs[["hours", "distance_nm"]] *= trips_per_year / year_factor
    all_legs = pd.concat([legs for legs, _, _ in passages], ignore_index=True)
    all_legs["leg"] = np.arange(1, len(all_legs) + 1)
    voyages = all_legs.groupby("voyage", as_index=False)[["distance_nm", "hours"]].sum()
    voyages = voyages.assign(
        **port_columns("from_port", "from_country", [ports[0] for _, ports, _ in passages]),
        **port_columns("to_port", "to_country", [ports[1] for _, ports, _ in passages]),
    )
    return {"track_legs": all_legs, "voyages": voyages}, year_factor


def describe_route(route: Route) -> str | None:
    """Which ports the names of a route were taken for."""
    if not (route.from_port and route.to_port):
        return None
    return f"Its route is the shortest from {find_port(route.from_port)} to {find_port(route.to_port)}."


def _trip(
    route: Route, waypoints: pd.DataFrame | None, settings: Tracks
) -> list[tuple[pd.DataFrame, Sequence[Port | None]]]:
    """The legs and the two ports of the passage out, and of the one back on a round trip."""
    if route.from_port and route.to_port:
        lat_deg, lon_deg = sea_route(route.from_port, route.to_port, route.avoid)
    elif waypoints is None:
        raise SettingsError("its waypoint file was not read")
    else:
        if "reject_reason" in waypoints:
            waypoints = waypoints[waypoints["reject_reason"].isna()]
        lat_deg, lon_deg = numbers(waypoints, "lat_deg"), numbers(waypoints, "lon_deg")
    out = route_legs(lat_deg, lon_deg, route.speed_kn, route.draught_m, settings.max_leg_nm)
    ports: Sequence[Port | None] = (
        [find_port(route.from_port), find_port(route.to_port)]
        if route.from_port and route.to_port
        else nearest_ports(lat_deg[[0, -1]], lon_deg[[0, -1]], _APPROACH_NM)
    )
    if not route.round_trip:
        return [(out, ports)]
    speed_kn, draught_m = route.return_speed_kn or route.speed_kn, route.return_draught_m or route.draught_m
    back = route_legs(lat_deg[::-1], lon_deg[::-1], speed_kn, draught_m, settings.max_leg_nm)
    return [(out, ports), (back, ports[::-1])]


@cache
def _shortest_lanes(start: Port, end: Port, avoid: tuple[str, ...]) -> tuple[tuple[float, float], ...]:
    """Longitude and latitude of each node on the way; none if every way is closed."""
    import searoute

    with _SEAROUTE_LOCK, warnings.catch_warnings():
        warnings.simplefilter("ignore")  # it warns where it finds no route
        feature = searoute.searoute(
            [start.lon_deg, start.lat_deg], [end.lon_deg, end.lat_deg], restrictions=["northwest", *avoid]
        )
    return tuple((lon_deg, lat_deg) for lon_deg, lat_deg in feature["geometry"]["coordinates"])
