"""Clean one vessel's daily reports: every row stays, and those not to be fitted get a reason."""

from collections.abc import Mapping
from datetime import UTC, datetime
from typing import Any

import numpy as np
import pyarrow as pa

from windfleet.arrays import first_known
from windfleet.cleaning import report_checks as checks
from windfleet.cleaning import report_derived as derived
from windfleet.cleaning import report_values as values
from windfleet.cleaning.report_book import DAY_HOURS, ReportBook
from windfleet.cleaning.report_repeats import reject_repeats
from windfleet.constants import Floats, Mask
from windfleet.frames import Rows
from windfleet.schemas.ais import FUTURE_MARGIN
from windfleet.schemas.reasons import Reason
from windfleet.schemas.settings.fit import Fit

__all__ = ["clean_reports"]

# A vessel with this many passages of some hours, and hardly a full day among them, is fitted on those.
# The shorter length serves only a vessel that has too few of the longer.
_SHORT_SEA_PASSAGES, _SHORT_SEA_HOURS, _SHORT_SEA_FULL_SHARE = 10, (4.0, 2.0), 0.1


def clean_reports(
    rows: Rows, given: Mapping[str, Any], ais_track: Mapping[str, pa.Table] | None, settings: Fit
) -> pa.Table:
    """The same ``daily_reports`` rows in order of time, judged, and completed with what follows from them.

    The rows are one vessel's, from any number of files, and the result does not depend on their order.
    Rows that come with a reason keep it. ``given`` holds the user's own particulars, and ``ais_track``
    the tables of ``track_from_positions``, or their ``comparable_part``.
    """
    book = ReportBook(rows)
    with np.errstate(invalid="ignore", over="ignore", under="ignore"):
        _discard_untimed(book)
        values.set_aside_zeros(book, settings.min_speed_kn)
        values.convert_tenths(book, given)
        reject_repeats(book)
        values.set_aside_impossible(book)

        usual_hours = derived.usual_period_hours(book)
        period_hours = derived.period_hours(book, usual_hours)
        full_hours = _full_hours(book, usual_hours, settings)
        values.set_aside_stuck(book, _at_sea(book, full_hours, settings))
        derived.derive_movement(book, period_hours, settings.min_speed_kn)
        derived.derive_draught_and_fuel(book)
        derived.derive_power(book, given.get("mcr_kw", np.nan))

        at_sea = _at_sea(book, full_hours, settings)
        checks.reject_impossible(book, given, at_sea)
        if ais_track:
            checks.reject_distance_against_ais(book, ais_track, period_hours, at_sea, settings.ais_margin_pct)
        checks.check_speed_against_distance(book, at_sea)
        _reject_short_and_empty(book, full_hours, settings)
        checks.reject_power_against_fuel(book, given)
    return book.table()


def _discard_untimed(book: ReportBook) -> None:
    # Systems write 1 January of 1900 or 1970 for no date.
    book.discard(~(book.time_h >= DAY_HOURS), Reason.MISSING_TIME)
    book.discard(book.time_h > (datetime.now(UTC) + FUTURE_MARGIN).timestamp() / 3600, Reason.FUTURE_TIME)


def _full_hours(book: ReportBook, usual_hours: Floats, settings: Fit) -> Floats:
    """The hours under way from which each report is fitted."""
    full_hours = usual_hours * settings.full_day_hours / DAY_HOURS
    hours = np.where(book.sound, book["hours_underway"], np.nan)
    for shortest in _SHORT_SEA_HOURS:
        passages = np.sum(hours >= shortest)
        if passages >= _SHORT_SEA_PASSAGES and np.sum(hours >= full_hours) < _SHORT_SEA_FULL_SHARE * passages:
            return np.minimum(full_hours, shortest)
    return full_hours


def _speed_kn(book: ReportBook) -> Floats:
    return first_known(book["sog_kn"], book["stw_kn"], book["distance_nm"] / DAY_HOURS)


def _at_sea(book: ReportBook, full_hours: Floats, settings: Fit) -> Mask:
    """Under way for the whole period, as far as is known."""
    return ~(book["hours_underway"] < full_hours) & (_speed_kn(book) >= settings.min_speed_kn)


def _reject_short_and_empty(book: ReportBook, full_hours: Floats, settings: Fit) -> None:
    """Reject port days, part days, and sea days that lack a speed or an effort which their file logs."""
    hours, speed_kn = book["hours_underway"], _speed_kn(book)
    book.reject((hours == 0) | (speed_kn < settings.min_speed_kn), Reason.NOT_UNDER_WAY)
    book.reject(hours < full_hours, Reason.PARTIAL_DAY, "hours_underway")
    driven = np.logical_or.reduce([book[name] > 0 for name in values.EFFORTS])
    moving = speed_kn > 0
    for rows in book.files():
        effort = driven if driven[rows].any() else book["total_fuel_t"] > 0
        if moving[rows].any():
            book.reject(rows & ~moving & ~driven & np.isnan(hours), Reason.NOT_UNDER_WAY)
            book.reject(rows & ~moving, Reason.MISSING_VALUE)
        if effort[rows].any():
            book.reject(rows & ~effort, Reason.MISSING_VALUE)
