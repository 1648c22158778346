"""Dates and times as people and programs write them."""

import math
import re
import unicodedata
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from windfleet.constants import Floats, Mask
from windfleet.readers.cells import Cells, Parsed, as_text, parse_rest, plain, to_floats, to_mask
from windfleet.schemas import aliases

DateOrder = Literal["day_first", "month_first", "year_first"]

_ORDERS: dict[DateOrder, str] = {"day_first": "cba", "month_first": "cab", "year_first": "abc"}
OFFSET_IN_HEADER = re.compile(r"(?i)(?:utc|gmt) ?[-+] ?\d\d?(?::?\d\d)?")
_PATTERN = (
    r"(?i)^(?P<a>\d{1,4})(?P<mark>[-/.])(?P<b>\d{1,2})[-/.](?P<c>\d{4}|\d{1,2})\.?"
    r"(?:[ T,_-]+(?P<hour>\d{1,2})(?:[:.h]?(?P<minute>\d\d)(?:[:.]?(?P<second>\d\d(?:\.\d+)?))?)?"
    r" ?(?P<half>[AP]M)?)?"
    r" ?(?P<utc>Z|UTC|GMT)? ?(?:(?P<sign>[-+])(?P<zone_h>\d{1,2})(?::?(?P<zone_min>\d\d))?)?(?: UTC)?$"
)
_CLOCK = re.compile(r"(?i)(\d\d?)(?:[:.h]?(\d\d))(?::?(\d\d(?:\.\d+)?))? ?([ap]m)? ?(?:z|utc|gmt|lt|hrs|h)?")
_ZONE = re.compile(r"(?i)(?:utc|gmt|z)? ?(?:([-+]?) ?(\d\d?)(?::?([0-5]\d)(?::00)?|[.,](\d+))? ?(?:h|hrs)?)?")
_MONTHS = {name: number for number, names in enumerate(aliases.load("cells")["months"], 1) for name in names}
_ZONES: dict[str, str] = aliases.load("cells")["zones"]
_IN_DATES = dict.fromkeys(aliases.load("cells")["date_filler"], " ") | _ZONES | {"noon": "12:00"}
_REARRANGED = (
    (r"^(\d\d?:\d\d(?::\d\d)?(?: ?[ap]m)?),? (.*\d)$", r"\2 \1"),  # the time first
    (r"^(\d\d)(\d{4})z ([a-z]+ \d+)$", r"\1 \3 \2z"),  # a date-time group: 311200Z JAN 24
    (r"^(\d\d?)\.? (\d\d?)\.? (\d{4})", r"\1-\2-\3"),
    (r"(?<=[a-z]\d{4}):", " "),
)
_DAY_S = 86_400
# Bare numbers are times only from 1980 to 2100, where serials and the epoch's four scales are distinct.
_EPOCH_RANGE_S = (315_532_800, 4_102_444_800)
_SERIAL_OF_1970 = 25_569


@dataclass(frozen=True)
class Times:
    """Naive times, NaT where a cell is empty or ``unreadable``.

    Those that are ``zoned`` have been made UTC.
    """

    values: NDArray[np.datetime64]
    unreadable: Mask
    zoned: Mask
    has_clock: Mask


@dataclass(frozen=True)
class DateDecision:
    """``order`` is None if the dates do not settle it. ``doubt`` says why, or what a decision rests on."""

    order: DateOrder | None
    doubt: str | None = None
    by_neighbours: bool = False
    """Whether other files settled it, so that it may change while this one does not."""


def parse_times(cells: Cells, order: DateOrder | None = None) -> Times:
    """Read ISO and numeric dates, month names, epoch times and spreadsheet serials.

    ``order`` settles 01/02/2024; without it such a date is unreadable.
    """
    text = as_text(cells)
    parts = _Parts(text)
    seconds = parts.days(order) * _DAY_S + parts.clock_s() - parts.zone_s()
    counted, is_epoch = _counted_seconds(text, np.isnan(seconds))
    seconds = np.where(np.isnan(seconds), counted, seconds)
    return Times(
        to_datetimes(seconds),
        to_mask(text.is_valid()) & np.isnan(seconds),
        parts.has("utc") | parts.has("sign") | is_epoch,
        parts.has("hour") | is_epoch | (counted % _DAY_S > 0),
    )


def to_datetimes(epoch_s: Floats) -> NDArray[np.datetime64]:
    known = np.isfinite(epoch_s)
    values = np.round(np.where(known, epoch_s, 0) * 1e6).astype("int64").astype("datetime64[us]")
    values[~known] = np.datetime64("NaT", "us")
    return values


def decide_date_order(cells: Cells) -> DateDecision:
    """Whether days or months come first: by which dates exist, else by how closely they follow each other."""
    text = as_text(cells).drop_null().unique()
    parts = _Parts(text)
    open_to_doubt = parts.has("a") & ~parts.year_leads
    if not open_to_doubt.any():
        return DateDecision(None)
    days = {order: parts.days(order)[open_to_doubt] for order in _ORDERS}
    valid = {order: np.isfinite(values) for order, values in days.items()}
    example = repr(str(text.filter(open_to_doubt)[0]))
    only_day, only_month = (
        valid["day_first"] & ~valid["month_first"],
        valid["month_first"] & ~valid["day_first"],
    )
    if min(only_day.sum(), only_month.sum()) > 0.05 * max(only_day.sum(), only_month.sum()):
        first, second = (str(text.filter(open_to_doubt).filter(only)[0]) for only in (only_day, only_month))
        return DateDecision(None, f"{first!r} has the day first but {second!r} the month")
    most = max(mask.sum() for mask in valid.values())
    rivals = [order for order in _ORDERS if valid[order].sum() == most]
    closest = _closest({order: days[order] for order in rivals})
    if closest != "year_first" and len(rivals) > 1:
        rivals = [order for order in rivals if order != "year_first"]
    if all(np.array_equal(days[order], days[rivals[0]], equal_nan=True) for order in rivals):
        return DateDecision(rivals[0])
    if closest := _closest({order: days[order] for order in rivals}):
        how = closest.replace("_", " ")
        return DateDecision(
            closest, f"dates such as {example} were read {how}, as they then follow each other"
        )
    if set(parts.text("mark").filter(open_to_doubt).to_pylist()) == {"."}:
        return DateDecision(
            "day_first", f"dates such as {example} were read day first, as is usual with points"
        )
    return DateDecision(None, f"{example} may have the day or the month first")


def parse_clock(cells: Cells) -> Parsed:
    """Hours since midnight, from 12:30, 1230, 12:30 PM or a spreadsheet's fraction of a day."""
    text = as_text(cells)
    return parse_rest(text, np.full(len(text), np.nan), _clock_hours)


def parse_zone(cells: Cells) -> Parsed:
    """Hours ahead of UTC, from 8, -3.5, +05:30 or UTC+2."""
    text = as_text(cells)
    return parse_rest(text, np.full(len(text), np.nan), _zone_hours)


class _Parts:
    """The fields of written dates, as columns."""

    def __init__(self, text: pa.Array) -> None:
        self._found = pc.extract_regex(text, _PATTERN)
        other = to_mask(text.is_valid()) & to_mask(self._found.is_null())
        if other.any():
            other &= ~to_mask(
                pc.match_substring_regex(text, r"^(\d{1,7}|\d{9,11}|\d{13}|\d{15,})([.,]\d+)?$")
            )
        if other.any():
            encoded = text.filter(other).dictionary_encode()
            rewritten = pa.array([_as_numeric_date(cell) for cell in encoded.dictionary.to_pylist()])
            text = pc.replace_with_mask(text, pa.array(other), rewritten.take(encoded.indices))
            self._found = pc.extract_regex(text, _PATTERN)
        self.year_leads = to_mask(pc.greater(pc.binary_length(self.text("a")), 2))

    def text(self, name: str) -> pa.Array:
        return pc.struct_field(self._found, name)

    def has(self, name: str) -> Mask:
        return to_mask(pc.not_equal(self.text(name), ""))

    def number(self, name: str, default: float = 0.0) -> Floats:
        present = self.has(name)
        return np.where(present, to_floats(self.text(name), present), default)

    def days(self, order: DateOrder | None) -> Floats:
        """Days since 1970, NaN for a date that does not exist."""
        numbers = {name: self.number(name, np.nan) for name in "abc"}
        year, month, day = (
            np.where(self.year_leads, numbers[iso], numbers[_ORDERS[order][index]] if order else np.nan)
            for index, iso in enumerate("abc")
        )
        year = np.where(year < 70, year + 2000, np.where(year < 100, year + 1900, year))
        valid = (year >= 1900) & (year <= 2200) & (month >= 1) & (month <= 12) & (day >= 1)
        months = np.where(valid, (year - 1970) * 12 + month - 1, 0).astype("int64").astype("datetime64[M]")
        first, following = (start.astype("datetime64[D]").astype(float) for start in (months, months + 1))
        return np.where(valid & (first + day <= following), first + day - 1, np.nan)

    def clock_s(self) -> Floats:
        hour, minute, second = self.number("hour"), self.number("minute"), self.number("second")
        afternoon = to_mask(pc.equal(pc.utf8_lower(self.text("half")), "pm"))
        hour = np.where(self.has("half") & (hour <= 12), hour % 12 + 12 * afternoon, hour)
        seconds = hour * 3600 + minute * 60 + second
        return np.where((minute < 60) & (second < 61) & (seconds <= _DAY_S), seconds, np.nan)

    def zone_s(self) -> Floats:
        seconds = self.number("zone_h") * 3600 + self.number("zone_min") * 60
        sign = np.where(to_mask(pc.equal(self.text("sign"), "-")), -1, 1)
        return np.where(seconds <= 14 * 3600, sign * seconds, np.nan)


def _closest(days: dict[DateOrder, Floats]) -> DateOrder | None:
    """The order under which three or more dates lie days apart, while under the others weeks apart."""
    distinct = {order: np.unique(values[np.isfinite(values)]) for order, values in days.items()}
    if any(len(values) < 3 for values in distinct.values()):
        return None
    steps = {order: float(np.median(np.diff(values))) for order, values in distinct.items()}
    close = [order for order, step in steps.items() if step <= 7]
    if len(close) == 1 and all(step >= 20 for order, step in steps.items() if order not in close):
        return close[0]
    # Several months' first days are close either way, but only one way are the rows in sequence.
    turns = {order: min((np.diff(v) > 0).sum(), (np.diff(v) < 0).sum()) for order, v in days.items()}
    in_sequence = [order for order in close if turns[order] == 0]
    return in_sequence[0] if len(in_sequence) == 1 else None


def _counted_seconds(text: pa.Array, wanted: Mask) -> tuple[Floats, Mask]:
    """Epoch seconds of cells that are bare numbers, and which of them count from 1970 (so are UTC)."""
    seconds = np.full(len(text), np.nan)
    if not wanted.any():
        return seconds, np.zeros(len(text), dtype=bool)
    text = pc.replace_substring(text, ",", ".")
    numbers = to_floats(text, to_mask(pc.match_substring_regex(text, r"^\d+(\.\d+)?([eE]\+?\d\d?)?$")))
    low, high = _EPOCH_RANGE_S
    for scale in (1, 1e3, 1e6, 1e9):
        seconds = np.where((numbers >= low * scale) & (numbers < high * scale), numbers / scale, seconds)
    is_epoch = np.isfinite(seconds)
    serial = np.round((numbers - _SERIAL_OF_1970) * _DAY_S)
    return np.where((serial >= low) & (serial < high), serial, seconds), is_epoch


def _as_numeric_date(cell: str) -> str:
    """20240131T1200, 31JAN24 and "Wed, January 31st 2024" in the form that the pattern reads."""
    cell = re.sub("[年月]", "-", plain(cell).lower().replace("ł", "l"))
    cell = re.sub(r"[^ -~α-ω]|[='\"()]", "", unicodedata.normalize("NFKD", cell))  # noqa: RUF001
    cell = re.sub(r"(?<=:\d\d),(?=\d)", ".", re.sub(r"\b([ap])\.m\.", r"\1m", cell))
    if compact := re.fullmatch(r"((?:19|20)\d\d)(\d\d)(\d\d)[t _]?(\d.*)?", cell):
        return "{}-{}-{} {}".format(*compact.groups("")).strip()
    cell = re.sub(r"([^\W\d]+)\.?", lambda word: _IN_DATES.get(word[1], word[0]), cell)
    cell = " ".join(cell.split()).strip(", ")
    for pattern, replacement in _REARRANGED:
        cell = re.sub(pattern, replacement, cell)
    for pattern in (
        r"(?P<year>\d{4})[-/., ]*(?P<month>[^\W\d]+)[-/., ]*(?P<day>\d\d?)(?P<rest>\D.*)?",
        r"(?P<day>\d\d?)[-/., ]*(?P<month>[^\W\d]+)[-/., ]*(?P<year>\d{4}|\d\d)(?P<rest>[^\d:].*)?",
        r"(?P<month>[^\W\d]+)[-/., ]*(?P<day>\d\d?)[-/., ]+(?P<year>\d{4}|\d\d)(?P<rest>[^\d:].*)?",
        r"(?P<month>[^\W\d]+) (?P<day>\d\d?)(?P<rest> \d.*) (?P<year>\d{4})",
    ):
        if (found := re.fullmatch(pattern, cell)) and found["month"] in _MONTHS:
            year = int(found["year"])
            year += 0 if year > 99 else 2000 if year < 70 else 1900
            return f"{year}-{_MONTHS[found['month']]}-{found['day']}{found['rest'] or ''}"
    return cell


def _clock_hours(cell: str) -> float:
    cell = re.sub(r"^(1899-12-3[01]|1900-01-01)[ T]", "", cell)  # a spreadsheet's day zero
    if re.fullmatch(r"0([.,]\d+)?", cell):
        return round(float(cell.replace(",", ".")) * _DAY_S) / 3600
    found = _CLOCK.fullmatch(re.sub(r"(?i)^(\d\d?)(?= ?[ap]m$|$)", r"\1:00", cell))
    if not found or int(found[2]) > 59:
        return math.nan
    hour = int(found[1])
    if found[4] and hour <= 12:
        hour = hour % 12 + 12 * (found[4].lower() == "pm")
    hours = hour + int(found[2]) / 60 + float(found[3] or 0) / 3600
    return hours if hours <= 24 else math.nan


def _zone_hours(cell: str) -> float:
    found = _ZONE.fullmatch(_ZONES.get(cell.lower(), cell))
    if not found:
        return math.nan
    hours = float(f"{found[2] or 0}.{found[4] or 0}") + int(found[3] or 0) / 60
    return math.nan if hours > 14 else -hours if found[1] == "-" else hours
