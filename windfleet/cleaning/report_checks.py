"""Reports that cannot be true: beyond what the vessel can do, or at odds with themselves or with AIS."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pyarrow as pa

from windfleet.arrays import ratio, typical
from windfleet.cleaning.report_book import DAY_HOURS, ReportBook, in_range, whole_seconds
from windfleet.cleaning.report_values import ESSENTIAL
from windfleet.constants import Floats, Mask
from windfleet.frames import is_among, numbers
from windfleet.schemas.reasons import Reason
from windfleet.ship.fuels import FUELS

# On heavy fuel oil. The best diesels burn about 160 g/kWh, and small ones at low load 250.
SFOC_RANGE_G_PER_KWH = (125.0, 300.0)
# Turbines burn up to 340 g/kWh, and an engine on methanol that is not named as such 370.
_THIRSTY_PLANT_G_PER_KWH, _THIRSTY_MARGIN = (260.0, 420.0), 1.4

# Multiples of the 90th percentile of a vessel's own sea days that no day reaches.
_MAX_SPEED_RATIO, _MAX_EFFORT_RATIO = 1.8, 5.0
_MIN_DAYS_TO_COMPARE = 10
_MAX_OVERLOAD = 1.25  # of the given MCR

_RUN_MARGIN = 0.25  # between speed times hours and the distance
_LOG_MARGIN = 0.1  # between the speeds through water and over ground, when they confirm each other
_AIS_MARGIN_NM, _AIS_MAX_GAP_HOURS = 15.0, 1.0
# A time may be the ship's own, and a date alone may stand for any time of that day.
_CLOCK_SHIFTS_HOURS, _DATE_SHIFTS_HOURS = np.arange(-12, 13, 2), np.arange(-12, 37, 2)
_COMPARED = {
    "track_legs": ["start_utc", "hours", "distance_nm"],
    "track_pauses": ["start_utc", "hours", "kind"],
}


def reject_impossible(book: ReportBook, given: Mapping[str, Any], at_sea: Mask) -> None:
    """Reject values outside the schema's range or far beyond the vessel's own.

    The row still counts in totals unless its fuel or its distance is at fault.
    """
    hours = book["hours_underway"]
    # Fuel and distance of a part day may include manoeuvring, so they are held against a whole day's.
    days = np.fmax(hours / DAY_HOURS, 1)
    usual = at_sea & book.sound
    for name in ESSENTIAL:
        values = book[name] / days if name.endswith(("_t", "_nm")) else book[name]
        impossible = ~np.isnan(values) & ~in_range(name, values)
        if name != "hours_underway":
            most = _MAX_SPEED_RATIO if name.endswith(("_kn", "_nm")) else _MAX_EFFORT_RATIO
            impossible |= values > most * typical(values[usual], 90, _MIN_DAYS_TO_COMPARE)
        if name == "me_power_kw" and typical(values[usual]) < given.get("mcr_kw", np.nan):
            impossible |= values > _MAX_OVERLOAD * given["mcr_kw"]
        if name.endswith(("_t", "_nm")):
            book.in_totals &= ~impossible
        impossible |= ~np.isnan(book[name]) & ~in_range(name, book[name])
        book.reject(impossible, Reason.IMPOSSIBLE_VALUE, name)
    too_fast = ratio(book["distance_nm"], hours) > 0
    too_fast &= np.isnan(book["sog_kn"])  # distance over hours would have filled it, had that been possible
    book.reject(too_fast, Reason.IMPOSSIBLE_VALUE, "distance_nm", "hours_underway")


def check_speed_against_distance(book: ReportBook, at_sea: Mask) -> None:
    """Where the log confirms the speed, the distance is put right. Otherwise neither can be trusted."""
    sog_kn, run_nm = book["sog_kn"], book["sog_kn"] * book["hours_underway"]
    at_odds = book.kept & at_sea & (np.abs(ratio(book["distance_nm"], run_nm) - 1) > _RUN_MARGIN)
    confirmed = (np.abs(ratio(book["stw_kn"], sog_kn) - 1) < _LOG_MARGIN) & in_range("distance_nm", run_nm)
    book.correct(at_odds & confirmed, "distance_nm", Reason.SPEED_CONTRADICTS_DISTANCE, run_nm)
    book.reject(at_odds & ~confirmed, Reason.SPEED_CONTRADICTS_DISTANCE, "sog_kn", "distance_nm")


def reject_power_against_fuel(book: ReportBook, given: Mapping[str, Any]) -> None:
    """Reject days whose fuel over energy is one that no engine has."""
    heat = {name: fuel.lcv_mj_per_kg / FUELS["hfo"].lcv_mj_per_kg for name, fuel in FUELS.items()}
    usual_heat = heat.get(given.get("fuel_type", "hfo"), 1.0)
    fuel_t = book["me_fuel_t"] * [heat.get(name, usual_heat) for name in book.rows["fuel_type"].to_pylist()]
    sfoc = 1e6 * ratio(fuel_t, book["observed_power_kw"] * book["hours_underway"])
    lowest, highest = SFOC_RANGE_G_PER_KWH
    usual = typical(sfoc[book.kept], at_least=_MIN_DAYS_TO_COMPARE)
    if _THIRSTY_PLANT_G_PER_KWH[0] < usual < _THIRSTY_PLANT_G_PER_KWH[1]:
        highest = _THIRSTY_MARGIN * usual
    evidence = ("me_power_kw", "me_load_pct", "me_fuel_t")
    book.reject((sfoc < lowest) | (sfoc > highest), Reason.POWER_CONTRADICTS_FUEL, *evidence)


def comparable_part(track: Mapping[str, pa.Table]) -> dict[str, pa.Table]:
    """All of an AIS track that reports are held against."""
    return {name: track[name].select(columns) for name, columns in _COMPARED.items()}


def reject_distance_against_ais(
    book: ReportBook, track: Mapping[str, pa.Table], period_hours: Floats, at_sea: Mask, margin_pct: float
) -> None:
    """Reject distances that AIS rules out under any clock, where it saw the whole period."""
    legs, pauses = track["track_legs"], track["track_pauses"]
    if not len(legs) or legs["start_utc"].null_count:
        return
    spans_h = np.concatenate([_span_h(legs), _span_h(pauses)])
    first_h, last_h = spans_h.min(), spans_h.max()
    gaps = pauses.filter(is_among(pauses, "kind", "gap"))
    dates_only = not (book.time_h[book.sound] % DAY_HOURS).any()
    end_h = book.time_h[:, None] + (_DATE_SHIFTS_HOURS if dates_only else _CLOCK_SHIFTS_HOURS)
    start_h = end_h - np.fmax(period_hours, book["hours_underway"])[:, None]
    ais_nm = _amount_between(legs, "distance_nm", start_h, end_h)
    unseen_hours = _amount_between(gaps, "hours", start_h[:, 0], end_h[:, -1])
    seen = (unseen_hours <= _AIS_MAX_GAP_HOURS) & (start_h[:, 0] >= first_h) & (end_h[:, -1] <= last_h)

    margin = margin_pct / 100
    too_long = book["distance_nm"] > (1 + margin) * ais_nm.max(axis=1) + _AIS_MARGIN_NM
    too_short = book["distance_nm"] < (1 - margin) * ais_nm.min(axis=1) - _AIS_MARGIN_NM
    wrong = book.kept & seen & (too_long | (too_short & at_sea))
    book.reject(wrong, Reason.DISTANCE_CONTRADICTS_AIS, "distance_nm")
    book.in_totals &= ~wrong


def _span_h(stretches: pa.Table) -> Floats:
    """The start and end of each leg or pause in turn, in hours since 1970."""
    start_h = whole_seconds(stretches, "start_utc") / 3600
    return np.column_stack([start_h, start_h + numbers(stretches, "hours")]).ravel()


def _amount_between(stretches: pa.Table, name: str, start_h: Floats, end_h: Floats) -> Floats:
    """How much of a column falls between two times, each stretch's amount being spread evenly over it."""
    if not len(stretches):
        return np.zeros_like(end_h)
    edges_h = np.maximum.accumulate(_span_h(stretches))
    total = np.repeat(np.r_[0, np.cumsum(numbers(stretches, name))], 2)[1:-1]
    return np.asarray(np.interp(end_h, edges_h, total) - np.interp(start_h, edges_h, total))
