"""Reports that cover the same period: copies, corrections, and separate events that only share a date."""

from itertools import combinations

import numpy as np

from windfleet.arrays import filled
from windfleet.cleaning.report_book import DAY_HOURS, LONGEST_DAY_HOURS, ReportBook
from windfleet.constants import Floats, Indices, Mask
from windfleet.frames import numbers
from windfleet.schemas.reasons import Reason

_MOVEMENT = ("distance_nm", "sog_kn", "stw_kn")
_EFFORT = ("me_power_kw", "me_load_pct", "me_rpm", "me_fuel_t", "aux_fuel_t")
_OTHER = (
    *("hours_underway", "boiler_fuel_t", "total_fuel_t", "draught_m", "draught_fore_m", "draught_aft_m"),
    *("displacement_t", "cargo_t", "lat_deg", "lon_deg", "wind_bft", "wind_speed_kn", "wave_height_m"),
)
_OF_MOVEMENT, _OF_PERIOD = slice(len(_MOVEMENT)), slice(len(_MOVEMENT) + len(_EFFORT))
_ROUNDING = 5e-4  # relative; exports keep different numbers of digits
_ZONE_HOURS = 14.0  # by which two exports' clocks can differ
_OVERLAP_SHARE = 0.25  # periods that end nearer together than this share of their length are one period
_MIN_SPLIT_DAYS = 2  # from which a file is taken to log events


def reject_repeats(book: ReportBook) -> None:
    """Of the reports for one period, keep the one that was sent last, or the fullest of equal ones."""
    repeats = _Repeats(book)
    duplicate, superseded, shared = np.zeros((3, len(book)), bool)
    for group in repeats.groups:
        standing: list[int] = []
        for row in repeats.latest_first(group):
            near = repeats.near(row, standing)
            copy_of = next((other for other in near if repeats.is_copy(row, other)), None)
            if copy_of is not None:
                spare = max(copy_of, row, key=repeats.emptiness)
                duplicate[spare] = True
                standing[standing.index(copy_of)] = row if spare == copy_of else copy_of
            elif any(repeats.is_corrected_by(row, other) for other in near):
                superseded[row] = True
            else:
                standing.append(row)
        too_long = np.nansum(repeats.hours[standing]) > LONGEST_DAY_HOURS
        shared[standing] = too_long and len(standing) > 1 and np.ptp(book.time_h[standing]) == 0
    book.discard(duplicate, Reason.DUPLICATE)
    book.discard(superseded, Reason.SUPERSEDED)
    book.flag(shared, "report_time_utc", Reason.SHARED_DATE)


class _Repeats:
    """The sound rows that may cover the same period, and how two of them compare."""

    def __init__(self, book: ReportBook) -> None:
        self.time_h, self.file, self.hours = book.time_h, book.file, book["hours_underway"]
        self.values = np.column_stack([book[name] for name in (*_MOVEMENT, *_EFFORT, *_OTHER)])
        self.groups = self._groups(np.flatnonzero(book.sound))
        self.sent = _sending_order(book) if self.groups else np.zeros((len(book), 0))
        self.dates_only = np.zeros(len(book), bool)
        for rows in book.files():
            self.dates_only[rows] = np.ptp(self.time_h[rows] % DAY_HOURS) == 0
        split = [self.file[group[0]] for group in self.groups if self._holds_split_day(group)]
        self.logs_events = (
            np.bincount(np.array(split, np.intp), minlength=len(book))[self.file] >= _MIN_SPLIT_DAYS
        )

    def latest_first(self, group: Indices) -> list[int]:
        return sorted(group.tolist(), key=lambda row: tuple(self.sent[row]), reverse=True)

    def near(self, row: int, others: list[int]) -> list[int]:
        rows = np.array(others, dtype=np.intp)
        return list(rows[np.abs(self.time_h[rows] - self.time_h[row]) <= _ZONE_HOURS])

    def emptiness(self, row: int) -> tuple[float, ...]:
        return (np.isnan(self.values[row]).sum(), *self.sent[row])

    def is_copy(self, row: int, other: int) -> bool:
        equal, differs = self._compare(row, other)
        if differs.any():
            return False
        return bool(self._overlap(row, other) or (self.file[row] != self.file[other] and equal.any()))

    def is_corrected_by(self, row: int, later: int) -> bool:
        if not self._overlap(row, later):
            return False
        if not (self.dates_only[row] and self.dates_only[later]):
            return True
        if self._splits_day(row, later):
            return False
        if not (self.logs_events[row] and self.file[row] == self.file[later]):
            return True
        # In a log of events, a correction is told from another event by keeping the run or most of the rest.
        equal, differs = self._compare(row, later)
        moved = np.nansum(self.values[[row, later], _OF_MOVEMENT], axis=1).min() > 0
        kept_most = equal[_OF_PERIOD].sum() >= differs[_OF_PERIOD].sum()
        return bool(moved and (kept_most or not differs[_OF_MOVEMENT].any()))

    def _compare(self, row: int | Indices, other: int | Indices) -> tuple[Mask, Mask]:
        """Which values are equal and not zero, and which differ. An empty value does neither."""
        ours, theirs = self.values[row], self.values[other]
        excess = np.abs(ours - theirs) - _ROUNDING * np.abs(ours)
        return (excess <= 0) & (ours != 0), excess > 0

    def _overlap(self, row: int | Indices, other: int | Indices) -> Mask:
        hours = np.minimum(np.minimum(self.hours[row], self.hours[other]), DAY_HOURS)
        apart_hours = np.abs(self.time_h[row] - self.time_h[other])
        return np.asarray((apart_hours == 0) | (apart_hours < _OVERLAP_SHARE * hours))

    def _splits_day(self, row: int, other: int) -> bool:
        """Whether the two fit into one day as different parts of it, such as a passage and the stay after."""
        ours, theirs = self.hours[[row, other]]
        if not (ours != theirs and ours + theirs <= LONGEST_DAY_HOURS):
            return False
        equal, differs = self._compare(row, other)
        return bool(differs[_OF_PERIOD].sum() > equal[_OF_PERIOD].sum())

    def _holds_split_day(self, group: Indices) -> bool:
        return any(self._splits_day(*pair) for pair in combinations(group[:4].tolist(), 2))

    def _groups(self, rows: Indices) -> list[Indices]:
        """Runs of rows, each of which overlaps the one before or is its copy under another clock."""
        before, after = rows[:-1], rows[1:]
        equal, differs = self._compare(before, after)
        near = self.time_h[after] - self.time_h[before] <= _ZONE_HOURS
        copied = (equal[:, _OF_PERIOD].sum(axis=1) > 1) & ~differs.any(axis=1)
        linked = self._overlap(before, after) | (near & copied & (self.file[before] != self.file[after]))
        edges = np.flatnonzero(np.diff(np.r_[False, linked, False]))
        return [rows[start : stop + 1] for start, stop in edges.reshape(-1, 2)]


def _sending_order(book: ReportBook) -> Floats:
    """Keys that sort rows by when they were sent, as far as files show it.

    A file that begins later is later, as is one that begins alike and ends later. Within a file a lower row
    is later. In a file that runs newest first an upper row is, unless the lower was added out of sequence.
    """
    line = filled(numbers(book.rows, "source_row"))
    keys = np.zeros((len(book), 4))
    for members in book.files():
        rows = np.flatnonzero(members)
        rows = rows[np.argsort(line[rows], kind="stable")]
        time_h, place = book.time_h[rows], np.arange(len(rows))
        if np.sign(np.diff(time_h)).sum() < 0:
            place = np.where(time_h > np.minimum.accumulate(time_h), place, -place)
        keys[rows, :3] = time_h.min(), time_h.max(), book.file[rows[0]]
        keys[rows, 3] = place
    return keys
