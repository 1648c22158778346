"""Observed stretches to the tables of legs, voyages, pauses, coverage and activity."""

from collections.abc import Sequence

import numpy as np
import pyarrow as pa

from windfleet.constants import HOURS_PER_YEAR, Floats, Indices
from windfleet.frames import to_arrow
from windfleet.schemas.settings.tracks import Tracks
from windfleet.schemas.tracks import MONTHLY_COVERAGE, TRACK_LEGS, TRACK_PAUSES, VESSEL_ACTIVITY, VOYAGES
from windfleet.tracks.calls import ports_and_calls
from windfleet.tracks.geodesy import spherical_distance_nm
from windfleet.tracks.ports import Port
from windfleet.tracks.stretches import (
    Columns,
    State,
    Stretches,
    cut_into_legs,
    run_starts,
    to_hours,
    to_times,
)

TRACK_TABLES = (VESSEL_ACTIVITY, TRACK_LEGS, VOYAGES, TRACK_PAUSES, MONTHLY_COVERAGE)

# A gap crossed at this share of the usual speed leaves no time for a port call.
_DIRECT_PASSAGE_RATIO = 0.6
# A stop this long at an unknown place may have been one. A shorter is more likely a wait or a breakdown.
_SHORTEST_UNPLACED_CALL_HOURS = 6.0


def port_columns(name: str, country: str, ports: Sequence[Port | None]) -> Columns:
    return {
        name: [port.name if port else None for port in ports],
        country: [port.country if port else None for port in ports],
    }


def year_columns(legs: Columns | pa.Table, year_factor: float) -> dict[str, float]:
    """The columns of ``vessel_activity`` that follow from the legs and their factor."""
    hours, distance_nm = (float(np.asarray(legs[name]).sum()) for name in ("hours", "distance_nm"))
    return {
        "mean_speed_kn": distance_nm / hours if hours else np.nan,
        "year_factor": year_factor,
        "hours_underway_per_year": hours * year_factor,
        "distance_nm_per_year": distance_nm * year_factor,
    }


def tabulate(
    vessel_name: str, stretches: Stretches, source: str, seen_h: Floats, settings: Tracks
) -> dict[str, pa.Table]:
    """The tables for stretches seen by ``source`` at the times ``seen_h``, scaled from observed time."""
    pauses = _pauses(stretches, settings)
    pauses_before = np.searchsorted(pauses["stretch"], np.arange(len(stretches.state)))
    sailing = stretches.state == State.SAIL
    voyage = np.zeros(len(sailing), dtype=np.int64)
    voyage[sailing] = np.unique(pauses_before[sailing], return_inverse=True)[1] + 1
    legs = cut_into_legs(stretches, voyage, settings.max_leg_nm)

    ports, pauses["is_call"] = ports_and_calls(pauses, stretches, settings.port_radius_nm)
    calls = [port if is_call else None for port, is_call in zip(ports, pauses["is_call"], strict=True)]
    found = {
        "vessel_activity": _activity(stretches, legs, source, seen_h),
        "track_legs": legs,
        "voyages": _voyages(stretches, pauses_before, pauses, calls),
        "track_pauses": {name: pauses[name] for name in pauses if name != "stretch"}
        | port_columns("port", "country", ports),
        "monthly_coverage": _monthly_coverage(stretches),
    }
    return {
        table.name: to_arrow(table, found[table.name] and found[table.name] | {"vessel_name": vessel_name})
        for table in TRACK_TABLES
    }


def _pauses(stretches: Stretches, settings: Tracks) -> Columns:
    """Gaps and the stops that are long enough, each with the number of its first stretch."""
    first = run_starts(stretches.state)
    last = np.r_[first, len(stretches.state)][1:] - 1
    state, hours = stretches.state[first], np.add.reduceat(stretches.hours, first)
    listed = (state == State.GAP) | ((state == State.STOP) & (hours >= settings.min_stop_hours))
    first, last, is_gap = first[listed], last[listed], state[listed] == State.GAP
    # A stop is placed where it ends: a ship waits at the anchorage first and lies at the berth last.
    lat_deg, lon_deg = stretches.start_lat_deg[first], stretches.start_lon_deg[first]
    end_lat_deg, end_lon_deg = stretches.end_lat_deg[last], stretches.end_lon_deg[last]
    at_start = is_gap | np.isnan(end_lat_deg)
    reach_nm = spherical_distance_nm(lat_deg, lon_deg, end_lat_deg, end_lon_deg)
    return {
        "stretch": first,
        "kind": np.where(is_gap, "gap", "stop"),
        "start_utc": to_times(stretches.start_h[first]),
        "end_utc": to_times(stretches.end_h[last]),
        "hours": hours[listed],
        "lat_deg": np.where(at_start, lat_deg, end_lat_deg),
        "lon_deg": np.where(at_start, lon_deg, end_lon_deg),
        "unseen_distance_nm": np.where(is_gap, reach_nm, np.nan),
    }


def _voyages(
    stretches: Stretches, pauses_before: Indices, pauses: Columns, ports: Sequence[Port | None]
) -> Columns:
    """Runs under way. Their ports carry over stops at sea, and over gaps too brief to hide a call."""
    sailing = np.flatnonzero(stretches.state == State.SAIL)
    if not len(sailing):
        return {}
    starts = run_starts(pauses_before[sailing])
    first, last = sailing[starts], sailing[np.r_[starts[1:], len(sailing)] - 1]
    usual_kn = stretches.distance_nm.sum() / stretches.hours[sailing].sum()
    direct = pauses["unseen_distance_nm"] >= _DIRECT_PASSAGE_RATIO * usual_kn * pauses["hours"]
    unplaced = np.isnan(pauses["lat_deg"]) & (pauses["hours"] >= _SHORTEST_UNPLACED_CALL_HOURS)
    hides_call = (((pauses["kind"] == "gap") & ~direct) | unplaced).tolist()
    last_call = _carry_forward(ports, hides_call)
    next_call = _carry_forward(ports[::-1], hides_call[::-1])[::-1]
    return {
        "voyage": np.arange(1, len(first) + 1),
        "start_utc": to_times(stretches.start_h[first]),
        "end_utc": to_times(stretches.end_h[last]),
        "distance_nm": np.add.reduceat(stretches.distance_nm[sailing], starts),
        "hours": np.add.reduceat(stretches.hours[sailing], starts),
        **port_columns("from_port", "from_country", [last_call[n] for n in pauses_before[first]]),
        **port_columns("to_port", "to_country", [next_call[n] for n in pauses_before[first]]),
    }


def _carry_forward(ports: Sequence[Port | None], hides_call: Sequence[bool]) -> list[Port | None]:
    """The last known call before the first pause, and after each."""
    calls: list[Port | None] = [None]
    for port, hidden in zip(ports, hides_call, strict=True):
        calls.append(port or (None if hidden else calls[-1]))
    return calls


def _monthly_coverage(stretches: Stretches) -> Columns:
    """Every month from the first to the last, a stretch across a month's end being shared out."""
    if not len(stretches.state):
        return {}
    edges_h = np.r_[stretches.start_h[0], stretches.end_h]
    first, last = to_times(edges_h[[0, -1]] - [0, 1 / 3600]).astype("datetime64[M]")
    months = np.arange(first, last + np.timedelta64(2, "M")).astype("datetime64[us]")
    months_h = to_hours(months)

    def by_month(amounts: Floats) -> Floats:
        return np.maximum(np.diff(np.interp(months_h, edges_h, np.r_[0, np.cumsum(amounts)])), 0)

    hours_observed = by_month(stretches.hours * (stretches.state != State.GAP))
    return {
        "month_utc": months[:-1],
        "hours_observed": hours_observed,
        "hours_underway": by_month(stretches.hours * (stretches.state == State.SAIL)),
        "distance_nm": by_month(stretches.distance_nm),
        "coverage_pct": np.minimum(100 * hours_observed / np.diff(months_h), 100),
    }


def _activity(stretches: Stretches, legs: Columns, source: str, seen_h: Floats) -> Columns:
    hours_observed = float(stretches.hours[stretches.state != State.GAP].sum())
    first_utc, last_utc = to_times(seen_h[[0, -1]] if len(seen_h) else np.full(2, np.nan))
    return {
        "track_source": source,
        "profile_source": source,
        "observed_source": source,
        "first_utc": first_utc,
        "last_utc": last_utc,
        "distance_nm": stretches.distance_nm.sum(),
        "hours_underway": stretches.hours[stretches.state == State.SAIL].sum(),
        "hours_observed": hours_observed,
        "coverage_pct": 100 * min(hours_observed / stretches.hours.sum(), 1) if hours_observed else 0.0,
        **year_columns(legs, HOURS_PER_YEAR / hours_observed if hours_observed else np.nan),
    }
