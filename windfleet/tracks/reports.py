"""Daily reports to stretches stopped, under way and unseen."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from windfleet.arrays import filled
from windfleet.constants import Floats, Indices
from windfleet.frames import is_among, no_rows, numbers, times, with_columns
from windfleet.schemas.reports import DAILY_REPORTS
from windfleet.schemas.settings.tracks import Tracks
from windfleet.tracks.geodesy import spherical_distance_nm
from windfleet.tracks.ports import nearest_ports
from windfleet.tracks.stretches import MAX_SPEED_KN, State, Stretches, run_starts, to_hours
from windfleet.tracks.tables import tabulate

_DAY_HOURS = 24.0
_CLOCK_HOURS = 2.0  # by which a day's length may differ from its time stamps when the clocks are changed
# The great circle between two reports fits the distance reported if it is within these shares of it.
_MIN_CHORD_RATIO, _MAX_CHORD_RATIO, _POSITION_ERROR_NM = 0.25, 1.2, 10.0
_DRAUGHT_HOLDS_HOURS = 72.0
_ADDED_UP = ("hours_period", "hours_underway", "distance_nm")

_Position = tuple[float, float]
_NOWHERE = (np.nan, np.nan)


class _Day(NamedTuple):
    """The period that one report covers."""

    end_h: float
    hours: float
    hours_underway: float
    distance_nm: float
    lat_deg: float
    lon_deg: float
    draught_m: float
    follows_track: float
    """1 if the ship can have sailed straight here from the previous report's position."""
    near_port: float
    """1 if its position is at a port."""
    port_in_reach: float
    """1 if a port lies within the distance that it sailed."""


def usable_reports(reports: pa.Table) -> pa.Table:
    """The reports that count in totals, part days and port days included, one for each time, in order."""
    time_utc = times(reports, "report_time_utc")
    rows = np.flatnonzero(is_among(reports, "in_totals", True) & ~np.isnat(time_utc))
    if not len(rows):
        return no_rows(DAILY_REPORTS)
    sizes = [filled(numbers(reports, name)[rows], -np.inf) for name in ("distance_nm", "hours_underway")]
    rows = rows[np.lexsort([*sizes, time_utc[rows]])]
    # Cleaning has taken out the repeats, so reports that share a time are the events of one date, and add up.
    first = run_starts(time_utc[rows].view(np.int64))
    sums = {name: _sums(numbers(reports, name)[rows], first) for name in _ADDED_UP}
    return with_columns(reports.take(rows[np.append(first[1:], len(rows)) - 1]), sums)


def track_from_reports(vessel_name: str, reports: pa.Table, settings: Tracks) -> dict[str, pa.Table]:
    """The track tables from usable reports. A leg has a position only where two reports agree on it."""
    days = _days(reports, settings)
    state, *columns = np.array(list(_stretches(days)), dtype=float).reshape(-1, 10).T
    stretches = Stretches(state.astype(np.int64), *columns)
    return tabulate(vessel_name, stretches, "reports", np.r_[stretches.start_h, stretches.end_h], settings)


def with_reported_draughts(legs: pa.Table, reports: pa.Table) -> pa.Table:
    """The legs, those with a time and no draught taking that of the report that covers them.

    Failing that, the nearest report within three days serves.
    """
    draught_m = _draught_m(reports)
    known = np.isfinite(draught_m)
    if not known.any() or legs["start_utc"].null_count or not legs["draught_m"].null_count:
        return legs
    report_h, leg_h = to_hours(times(reports, "report_time_utc"))[known], to_hours(times(legs, "start_utc"))
    after = np.minimum(np.searchsorted(report_h, leg_h, side="right"), len(report_h) - 1)
    before = np.maximum(after - 1, 0)
    wait_hours = np.abs(report_h[after] - leg_h)
    covered = wait_hours <= np.maximum(_DAY_HOURS + _CLOCK_HOURS, np.abs(leg_h - report_h[before]))
    nearest = np.where(covered, after, before)
    in_time = np.abs(report_h[nearest] - leg_h) <= _DRAUGHT_HOLDS_HOURS
    reported_m = np.where(in_time, draught_m[known][nearest], np.nan)
    return with_columns(legs, {"draught_m": _first_known(numbers(legs, "draught_m"), reported_m)})


def _sums(values: Floats, first: Indices) -> Floats:
    """The sum of each run; NaN for one without any value."""
    is_known = np.logical_or.reduceat(~np.isnan(values), first)
    return np.where(is_known, np.add.reduceat(filled(values), first), np.nan)


def _first_known(*choices: Floats) -> Floats:
    known = choices[0]
    for choice in choices[1:]:
        known = np.where(np.isfinite(known), known, choice)
    return known


def _draught_m(reports: pa.Table) -> Floats:
    ends_m = (numbers(reports, "draught_fore_m") + numbers(reports, "draught_aft_m")) / 2
    return _first_known(numbers(reports, "draught_m"), ends_m)


def _days(reports: pa.Table, settings: Tracks) -> list[_Day]:
    """Each report's period, time under way and distance, from whichever of them it gives."""
    end_h = to_hours(times(reports, "report_time_utc"))
    since_hours = np.diff(end_h, prepend=-np.inf)
    follows_on = since_hours <= _DAY_HOURS + _CLOCK_HOURS
    logged_hours, logged_nm = numbers(reports, "hours_underway"), numbers(reports, "distance_nm")
    period_hours = _first_known(
        numbers(reports, "hours_period"), np.where(follows_on, since_hours, _DAY_HOURS)
    )
    period_hours = np.fmax(np.minimum(period_hours, since_hours), logged_hours)

    lat_deg, lon_deg = numbers(reports, "lat_deg"), numbers(reports, "lon_deg")
    chord_nm = np.r_[np.nan, spherical_distance_nm(lat_deg[:-1], lon_deg[:-1], lat_deg[1:], lon_deg[1:])]
    own_chord_nm = np.where(since_hours <= period_hours + _CLOCK_HOURS, chord_nm, np.nan)
    speed_kn = _first_known(numbers(reports, "sog_kn"), numbers(reports, "stw_kn"))
    with np.errstate(divide="ignore", invalid="ignore"):
        hours = _first_known(logged_hours, np.minimum(logged_nm / speed_kn, period_hours), period_hours)
        distance_nm = _first_known(np.where(logged_nm > 0, logged_nm, np.nan), speed_kn * hours, logged_nm)
        distance_nm = _first_known(distance_nm, own_chord_nm, np.where(hours == 0, 0, np.nan))
        mean_kn = distance_nm / hours
    sails = (mean_kn >= settings.min_speed_kn) & (mean_kn <= MAX_SPEED_KN)
    # A report with no word on movement and no hours under way is from port.
    stopped = (
        (hours == 0) | (mean_kn < settings.min_speed_kn) | np.isnan(distance_nm) & np.isnan(logged_hours)
    )
    follows_track = (chord_nm > _MIN_CHORD_RATIO * distance_nm) & (
        chord_nm <= _MAX_CHORD_RATIO * distance_nm + _POSITION_ERROR_NM
    )
    underway = [np.where(sails, amount, 0) for amount in (hours, distance_nm)]
    ports = [
        [port is not None for port in nearest_ports(lat_deg, lon_deg, radius_nm)]
        for radius_nm in (settings.port_radius_nm, underway[1])
    ]
    rows = np.column_stack(
        [end_h, period_hours, *underway, lat_deg, lon_deg, _draught_m(reports), follows_track, *ports]
    )
    return [_Day(*row) for row in rows[(sails | stopped) & (period_hours > 0)].tolist()]


def _stretches(days: list[_Day]) -> Iterator[tuple[float, ...]]:
    """The fields of ``Stretches``, row by row."""
    clock_h = days[0].end_h - days[0].hours if days else np.nan
    place: _Position = _NOWHERE
    at_sea = was_near_port = False
    for day, following in zip(days, [*days[1:], None], strict=False):
        here = (day.lat_deg, day.lon_deg)
        if day.end_h - day.hours > clock_h + _CLOCK_HOURS:
            start_h = day.end_h - day.hours
            resumed = place if day.follows_track else here
            yield State.GAP, clock_h, start_h, start_h - clock_h, 0, *place, *resumed, np.nan
            clock_h, place = start_h, resumed
        stop_hours = day.hours - day.hours_underway
        if day.hours_underway and stop_hours <= _CLOCK_HOURS / 2:
            stop_hours = 0  # a day of 23 hours is a full day
        # A part day is an arrival or a departure, as its neighbours show.
        stays = following is not None and not following.hours_underway
        sails_on = following is not None and following.hours - following.hours_underway <= _CLOCK_HOURS / 2
        leaves_port = sails_on and was_near_port
        arrives = stop_hours > 0 and (stays or (at_sea and not leaves_port))
        path = (*place, *here) if day.follows_track else (*_NOWHERE, *_NOWHERE)
        berth = here if arrives or not day.hours_underway else place
        if arrives and sails_on and day.hours_underway and day.port_in_reach:
            berth = _NOWHERE  # a stop between two reports from the sea: it may have been a call
        parts = [
            (State.STOP, stop_hours, 0.0, (*berth, *berth)),
            (State.SAIL, day.hours_underway, day.distance_nm, path),
        ]
        clock_rate = (day.end_h - clock_h) / (stop_hours + day.hours_underway)
        for state, hours, distance_nm, ends in reversed(parts) if arrives else parts:
            if hours:
                yield state, clock_h, clock_h + hours * clock_rate, hours, distance_nm, *ends, day.draught_m
                clock_h += hours * clock_rate
        clock_h, place, was_near_port = day.end_h, here, bool(day.near_port)
        at_sea = day.hours_underway > 0 and (sails_on or not arrives)
