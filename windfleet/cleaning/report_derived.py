"""Values that a report leaves out, but that follow from its others or from the report before."""

import numpy as np

from windfleet.arrays import first_known, ratio, typical
from windfleet.cleaning.report_book import DAY_HOURS, LONGEST_DAY_HOURS, ReportBook, in_range
from windfleet.cleaning.report_values import SPEEDS
from windfleet.constants import Floats, Mask
from windfleet.schemas.reasons import Reason
from windfleet.tracks.geodesy import spherical_distance_nm

_SHORTER_THAN_DAILY_HOURS = 20.0
_ROUNDING = 0.03  # of distance over speed, when both are rounded
_LOAD_MARGIN = 0.15


def since_previous_hours(book: ReportBook) -> Floats:
    """Time since the last sound report with an earlier time."""
    times_h = np.unique(book.time_h[book.sound])
    previous_h: Floats = np.append(np.nan, times_h)[np.searchsorted(times_h, book.time_h)]
    return book.time_h - previous_h


def usual_period_hours(book: ReportBook) -> Floats:
    """For each row, the period at which its file reports: a day, unless nearly all its steps are shorter."""
    hours = np.full(len(book), DAY_HOURS)
    for rows in book.files():
        steps_hours = first_known(book["hours_period"][rows], np.diff(book.time_h[rows], prepend=np.nan))
        longest_run_hours = np.nan_to_num(typical(book["hours_underway"][rows], 100))
        if max(typical(steps_hours, 80, at_least=4), longest_run_hours) < _SHORTER_THAN_DAILY_HOURS:
            hours[rows] = typical(steps_hours)
    return hours


def period_hours(book: ReportBook, usual_hours: Floats) -> Floats:
    """The time that each report covers: as logged, else since the previous report unless one is missing."""
    since_hours = since_previous_hours(book)
    follows_on = since_hours <= usual_hours * LONGEST_DAY_HOURS / DAY_HOURS
    run_hours = ratio(book["distance_nm"], first_known(book["sog_kn"], book["stw_kn"]))
    follows_on |= np.abs(run_hours - since_hours) <= _ROUNDING * since_hours  # one report for several days
    return first_known(book["hours_period"], np.where(follows_on, since_hours, usual_hours))


def derive_movement(book: ReportBook, period: Floats, min_speed_kn: float) -> None:
    """Complete hours, distance and speed over ground from each other, else from times and positions."""
    hours, distance_nm = book["hours_underway"], book["distance_nm"]
    speed_kn = first_known(*(np.where(in_range(name, book[name]), book[name], np.nan) for name in SPEEDS))
    unknown = np.isnan(distance_nm) & np.isnan(speed_kn) & (hours != 0)
    if unknown.any():
        book.flag(book.fill("distance_nm", _chord_nm(book, period, unknown)), "distance_nm", Reason.ASSUMED)

    run_hours = ratio(distance_nm, speed_kn)
    book.fill("hours_underway", np.where(run_hours > (1 - _ROUNDING) * period, period, run_hours))
    pace_kn = first_known(speed_kn, ratio(distance_nm, period))
    book.fill("hours_underway", np.where(pace_kn == 0, 0, np.nan))
    assumed = book.fill("hours_underway", np.where(pace_kn >= min_speed_kn, period, np.nan))
    book.flag(assumed & book.sound, "hours_underway", Reason.ASSUMED)
    book.fill("sog_kn", ratio(distance_nm, hours))
    book.fill("distance_nm", np.where(in_range("sog_kn", book["sog_kn"]), book["sog_kn"], np.nan) * hours)


def derive_draught_and_fuel(book: ReportBook) -> None:
    book.fill("draught_m", (book["draught_fore_m"] + book["draught_aft_m"]) / 2)
    others_t = book["aux_fuel_t"] + np.nan_to_num(book["boiler_fuel_t"])
    for rows in book.files():
        if np.isnan(book["me_fuel_t"][rows]).all():
            book.fill("me_fuel_t", np.where(rows, book["total_fuel_t"] - others_t, np.nan))
    main_t = np.where(book["hours_underway"] == 0, np.nan_to_num(book["me_fuel_t"]), book["me_fuel_t"])
    book.fill("total_fuel_t", main_t + others_t)


def derive_power(book: ReportBook, mcr_kw: float) -> None:
    """Power as logged, else from load, unless the days that log both show that load means something else."""
    from_load_kw = book["me_load_pct"] / 100 * mcr_kw
    misfit = typical(np.abs(ratio(from_load_kw, book["me_power_kw"]) - 1), at_least=5)
    book["observed_power_kw"][:] = book["me_power_kw"]
    if not misfit > _LOAD_MARGIN:
        book.fill("observed_power_kw", from_load_kw)


def _chord_nm(book: ReportBook, period: Floats, wanted: Mask) -> Floats:
    """The great circle from the previous report, where that ends as this period begins."""
    rows = np.flatnonzero(book.sound)
    lat_deg, lon_deg = book["lat_deg"][rows], book["lon_deg"][rows]
    chord_nm = np.full(len(book), np.nan)
    chord_nm[rows[1:]] = spherical_distance_nm(lat_deg[:-1], lon_deg[:-1], lat_deg[1:], lon_deg[1:])
    return np.where(wanted & (np.abs(since_previous_hours(book) - period) <= 1), chord_nm, np.nan)
