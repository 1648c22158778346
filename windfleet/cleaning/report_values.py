"""Single values that are not what they seem: zero for missing, tenths, out of range, or stuck."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from windfleet.arrays import first_known, ratio, typical
from windfleet.cleaning.report_book import ReportBook, in_range
from windfleet.constants import Floats, Mask
from windfleet.schemas.common import FUEL_TYPES
from windfleet.schemas.reasons import Reason
from windfleet.schemas.reports import DAILY_REPORTS

SPEEDS = ("sog_kn", "stw_kn")
DRAUGHTS = ("draught_m", "draught_fore_m", "draught_aft_m")
EFFORTS = ("me_power_kw", "me_load_pct", "me_fuel_t")
# A row is rejected for one of these. Any other impossible value is set aside, and the row goes on without it.
ESSENTIAL = ("hours_underway", "distance_nm", *SPEEDS, *EFFORTS, "total_fuel_t")

_FUEL_SUMS = ("total_fuel_t", *(f"{fuel}_t" for fuel in FUEL_TYPES))
_TENFOLD = (6.0, 16.0)  # a column this many times what it should be is in tenths
_USUAL_DRAUGHT_SHARE = 0.7  # of the design draught
# Of the usual deep draught, which for a ship that is seldom laden is its ballast draught.
_DRAUGHT_SHARES = (0.15, 3.2)
_MIN_TO_COMPARE = 10
_NEVER_CALM_DAYS = 30
_RAISES_WAVES_BFT = 5
_STUCK_DAYS = 7


class _Witness(NamedTuple):
    """A quantity whose 80th percentile cannot be ``spread`` times its 20th while another is steady."""

    name: str
    spread: float


# The first witness that is logged decides. A ship that holds its power loses speed in a gale, and one that
# holds its speed needs more power, so these vouch for each other only over a wide spread.
_WITNESSES = {
    "sog_kn": (_Witness("made_good_kn", 1.05), _Witness("stw_kn", 1.15), _Witness("effort", 1.8)),
    "stw_kn": (_Witness("made_good_kn", 1.15), _Witness("sog_kn", 1.15), _Witness("effort", 1.8)),
    "me_power_kw": (_Witness("fuel_rate", 1.15), _Witness("me_rpm", 1.08), _Witness("speed_kn", 1.2)),
    "me_load_pct": (_Witness("me_power_kw", 1.2), _Witness("fuel_rate", 1.2), _Witness("speed_kn", 1.4)),
    "me_fuel_t": (_Witness("me_power_kw", 1.15), _Witness("me_rpm", 1.08), _Witness("speed_kn", 1.3)),
    "wind_bft": (_Witness("wind_speed_kn", 3.0),),
    "wind_speed_kn": (_Witness("wind_bft", 2.0),),
    **dict.fromkeys(DRAUGHTS, (_Witness("displacement_t", 1.25), _Witness("cargo_t", 2.5))),
}


def set_aside_zeros(book: ReportBook, min_speed_kn: float) -> None:
    """Empty the zeros that stand for a value which was not logged."""
    zero = Reason.ZERO_FOR_MISSING
    for name in (*DRAUGHTS, "displacement_t", "hours_period"):
        book.correct(book[name] == 0, name, zero)
    nowhere = (book["lat_deg"] == 0) & (book["lon_deg"] == 0)
    for name in ("lat_deg", "lon_deg"):
        book.correct(nowhere, name, Reason.NULL_ISLAND)

    # In port a ship may well log a speed left from the day before, or some miles of shifting, but not both.
    hours, distance_nm = book["hours_underway"], book["distance_nm"]
    has_speed = np.fmax(book["sog_kn"], book["stw_kn"]) >= min_speed_kn
    book.correct((hours == 0) & has_speed & (distance_nm >= 12 * min_speed_kn), "hours_underway", zero)
    moving = (hours != 0) & (has_speed | (distance_nm >= min_speed_kn * np.nan_to_num(hours, nan=24)))
    for name in ("distance_nm", *SPEEDS, *EFFORTS, "me_rpm", "total_fuel_t"):
        book.correct(moving & (book[name] == 0), name, zero)

    windy = book["wind_bft"] >= _RAISES_WAVES_BFT
    book.correct(moving & windy & (book["wave_height_m"] == 0), "wave_height_m", zero)
    for rows in book.files():
        for name in ("wind_bft", "wind_speed_kn", "wave_height_m"):
            logged = book[name][rows & moving & ~np.isnan(book[name])]
            if len(logged) >= _NEVER_CALM_DAYS and not logged.any():
                book.correct(rows & (book[name] == 0), name, zero)


def convert_tenths(book: ReportBook, given: Mapping[str, Any]) -> None:
    """Divide by ten a file's speeds or draughts where the column as a whole is ten times too large."""
    made_good_kn = ratio(book["distance_nm"], book["hours_underway"])
    for rows in book.files():
        for name in (*SPEEDS, *DRAUGHTS):
            usual = typical(book[name][rows])
            highest = DAILY_REPORTS[name].maximum or np.inf
            if name in SPEEDS:
                times = typical(ratio(book[name], made_good_kn)[rows], at_least=3)
            else:
                times = usual / (_USUAL_DRAUGHT_SHARE * given.get("design_draught_m", np.nan))
            too_large = highest < usual <= 10 * highest and (np.isnan(times) or name in DRAUGHTS)
            if too_large or _TENFOLD[0] < times < _TENFOLD[1]:
                book.correct(rows & (book[name] > 0), name, Reason.IN_TENTHS, book[name] / 10)


def set_aside_impossible(book: ReportBook) -> None:
    """Empty the impossible values that a report can do without."""
    for name in (column.name for column in DAILY_REPORTS.columns if column.type == "real"):
        if name not in ESSENTIAL:
            book.correct(~in_range(name, book[name]), name, Reason.IMPOSSIBLE_VALUE)
    deep_m = typical(np.concatenate([book[name][book.sound] for name in DRAUGHTS]), 95, 3 * _MIN_TO_COMPARE)
    for name in DRAUGHTS:
        beyond = (book[name] < _DRAUGHT_SHARES[0] * deep_m) | (book[name] > _DRAUGHT_SHARES[1] * deep_m)
        book.correct(beyond, name, Reason.IMPOSSIBLE_VALUE)


def set_aside_stuck(book: ReportBook, at_sea: Mask) -> None:
    """Empty a column where it holds one value for a week at sea while a witness shows that it changed."""
    rows = np.flatnonzero(at_sea & book.sound)
    fuel_rate = ratio(book["me_fuel_t"], np.nan_to_num(book["hours_underway"], nan=24))
    made_good_kn = ratio(book["distance_nm"], book["hours_underway"])
    derived = {
        "made_good_kn": made_good_kn,
        "speed_kn": first_known(made_good_kn, book["sog_kn"], book["stw_kn"]),
        "fuel_rate": fuel_rate,
        "effort": book["me_power_kw"].copy() if np.isfinite(book["me_power_kw"]).any() else fuel_rate,
    }
    for name, witnesses in _WITNESSES.items():
        logged = rows[~np.isnan(book[name][rows])]
        starts = np.flatnonzero(np.r_[True, np.diff(book[name][logged]) != 0, True])
        stuck = np.zeros(len(book), bool)
        for number in np.flatnonzero(np.diff(starts) >= _STUCK_DAYS):
            run = logged[starts[number] : starts[number + 1]]
            for witness in witnesses:
                spread = _spread(
                    (derived[witness.name] if witness.name in derived else book[witness.name])[run]
                )
                if not np.isnan(spread):
                    stuck[run] = spread > witness.spread
                    break
        book.correct(stuck, name, Reason.STUCK_VALUE)
        if name == "me_fuel_t":
            for total in _FUEL_SUMS:
                book.correct(stuck, total, Reason.STUCK_VALUE)

    frozen = np.zeros(len(book), bool)
    frozen[rows[1:]] = (np.diff(book["lat_deg"][rows]) == 0) & (np.diff(book["lon_deg"][rows]) == 0)
    frozen[rows[1:]] &= frozen[rows[:-1]]  # a shuttle may be at the same berth two noons running
    for name in ("lat_deg", "lon_deg"):
        book.correct(frozen, name, Reason.STUCK_VALUE)


def _spread(values: Floats) -> float:
    return typical(values, 80, _STUCK_DAYS - 2) / typical(values, 20, _STUCK_DAYS - 2)
