"""One vessel's reports as arrays in order of time, and the remarks that the rules make on them."""

from collections.abc import Iterator

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from windfleet.constants import Floats, Indices, Mask
from windfleet.frames import Rows, is_null, numbers, times, to_arrow, with_columns
from windfleet.schemas.reasons import Reason
from windfleet.schemas.reports import DAILY_REPORTS

DAY_HOURS = 24.0
LONGEST_DAY_HOURS = 26.0  # with the clocks put back twice

_NUMBERS = [column.name for column in DAILY_REPORTS.columns if column.type == "real"]
_ORDER = ["report_time_utc", "source_file", "source_sheet", "source_row"]


class ReportBook:
    """Columns by name, NaN where empty. Rules change them in place, and leave a remark when they do.

    ``sound`` rows are readable, timed and no repeat of another: only these are judged, or serve as evidence.
    """

    def __init__(self, rows: Rows) -> None:
        self.rows = to_arrow(DAILY_REPORTS, rows).sort_by([(name, "ascending") for name in _ORDER])
        self._numbers = {name: numbers(self.rows, name).copy() for name in _NUMBERS}
        self._reasons, self._flags, self._originals = (
            self.rows[name].to_numpy() for name in ("reject_reason", "flags", "original_values")
        )
        self.time_h = whole_seconds(self.rows, "report_time_utc") / 3600
        self.file = _sheet_numbers(self.rows)
        """The file, or sheet, of each row, numbered in alphabetical order."""
        self.kept = is_null(self.rows, "reject_reason")
        self.sound: Mask = self.kept.copy()
        self.in_totals: Mask = self.kept.copy()

    def __len__(self) -> int:
        return len(self.rows)

    def __getitem__(self, name: str) -> Floats:
        return self._numbers[name]

    def files(self) -> Iterator[Mask]:
        """The sound rows of each file."""
        return (self.sound & (self.file == number) for number in np.unique(self.file[self.sound]))

    def reject(self, where: Mask, reason: Reason, *evidence: str) -> None:
        """Keep rows from the fit, unless they have a reason already. They still count in totals."""
        where = where & self.kept
        self._reasons[where], self.kept[where] = reason.value, False
        for name in evidence:
            self._record(where, name)

    def discard(self, where: Mask, reason: Reason) -> None:
        """Reject rows that stand for no period of their own."""
        self.reject(where, reason)
        self.sound[where] = self.in_totals[where] = False

    def flag(self, where: Mask, name: str, reason: Reason) -> None:
        _append(self._flags, np.flatnonzero(where), [f"{name}:{reason}"] * int(where.sum()), ",")

    def correct(self, where: Mask, name: str, reason: Reason, value: Floats | float = np.nan) -> None:
        """Replace values of sound rows, by default with nothing, and record why and what they were."""
        where = where & self.sound & ~np.isnan(self[name])
        if where.any():
            self.flag(where, name, reason)
            self._record(where, name)
            np.copyto(self[name], value, where=where)

    def fill(self, name: str, values: Floats) -> Mask:
        """Put the values that lie in the column's range where it is empty, and say where that was."""
        where = np.isnan(self[name]) & in_range(name, values)
        self[name][where] = values[where]
        return where

    def table(self) -> pa.Table:
        remarks = {"reject_reason": self._reasons, "flags": self._flags, "original_values": self._originals}
        return with_columns(self.rows, self._numbers | remarks | {"in_totals": self.in_totals})

    def _record(self, where: Mask, name: str) -> None:
        rows = np.flatnonzero(where & ~np.isnan(self[name]))
        _append(self._originals, rows, [f"{name}={value:.10g}" for value in self[name][rows]], " | ")


def in_range(name: str, values: Floats) -> Mask:
    """Whether each value is one that the schema allows in that column."""
    column = DAILY_REPORTS[name]
    lowest = -np.inf if column.minimum is None else column.minimum
    highest = np.inf if column.maximum is None else column.maximum
    return np.isfinite(values) & (values >= lowest) & (values <= highest)


def whole_seconds(rows: pa.Table, name: str) -> Floats:
    """A column of times as seconds since 1970, NaN where null."""
    seconds = times(rows, name).astype("datetime64[s]")
    return np.where(np.isnat(seconds), np.nan, seconds.view(np.int64))


def _sheet_numbers(rows: pa.Table) -> Indices:
    sheets = list(zip(rows["source_file"].to_pylist(), rows["source_sheet"].to_pylist(), strict=True))
    ordered = sorted(set(sheets), key=lambda sheet: [(name is None, name) for name in sheet])
    number = {sheet: place for place, sheet in enumerate(ordered)}
    return np.array([number[sheet] for sheet in sheets], dtype=np.intp)


def _append(column: NDArray[np.object_], rows: Indices, texts: list[str], separator: str) -> None:
    for row, text in zip(rows.tolist(), texts, strict=True):
        if not column[row]:
            column[row] = text
        elif text not in column[row].split(separator):
            column[row] += separator + text
