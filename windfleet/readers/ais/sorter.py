"""Sorts a file's rows by sender in bounded memory, and sums up who was heard."""

from dataclasses import dataclass, field
from typing import IO, Any

import numpy as np
import pandas as pd

from windfleet.constants import Floats, Indices
from windfleet.errors import InputError
from windfleet.readers.ais.habits import Habits
from windfleet.readers.ais.identities import identify, sum_up
from windfleet.readers.ais.part import Part
from windfleet.readers.ais.records import NO_REMARK, RAW, RECORD, Batch, Records, Remark, Sender
from windfleet.readers.ais.rules import FULL_SCALE_DRAUGHT_M, first_due_s, has_fix
from windfleet.readers.ais.store import ENTRY, write_end, write_run
from windfleet.schemas.reasons import Reason

RUN_ROWS = 250_000
MAX_SENDERS = 1_000_000


@dataclass
class _Heard:
    """Totals by sender. ``deepest`` is of draughts taken as metres, ``deepest_tenths`` as decimetres."""

    table: Floats = field(default_factory=lambda: np.empty((0, 6)))
    NAMES = ("rows", "kept_rows", "first_utc", "last_utc", "deepest", "deepest_tenths")
    HOW = (np.add, np.add, np.fmin, np.fmax, np.fmax, np.fmax)

    def grow(self, senders: int) -> None:
        fresh = np.tile([0, 0, *[np.nan] * 4], (senders - len(self.table), 1))
        self.table = np.concatenate([self.table, fresh])

    def add(self, senders: Indices, starts: Indices, records: Records, remarks: list[Remark]) -> None:
        kept = (
            has_fix(records) & np.array([not remark.reject_reason for remark in remarks])[records["remark"]]
        )
        times = np.where(kept, records["time_us"], np.nan)
        is_static = np.array([remark.reject_reason == Reason.NOT_A_POSITION for remark in remarks])
        if is_static.any():
            kept |= is_static[records["remark"]]
        columns = (np.ones(len(records)), kept.astype(float), times, times, *_on_scale(records["draught_m"]))
        for column, (how, values) in enumerate(zip(self.HOW, columns, strict=True)):
            self.table[senders, column] = how(self.table[senders, column], how.reduceat(values, starts))

    def add_draughts(self, senders: Indices, draughts: Floats) -> None:
        self.table[senders, -2:] = np.fmax(self.table[senders, -2:], np.column_stack(_on_scale(draughts)))


def _on_scale(draughts: Floats) -> list[Floats]:
    return [np.where(draughts < scale * FULL_SCALE_DRAUGHT_M, draughts, np.nan) for scale in (1, 10)]


class Sorter:
    """Add each part's batches and end the part; then ``finish``."""

    def __init__(self, file: IO[bytes], name: str, vessel: str | None) -> None:
        self.file, self.name, self.vessel = file, name, vessel
        self.parts: list[Part] = []
        self.holds_until_s = np.inf
        self._habits = Habits()
        self._described: list[dict[str, Any]] = []
        self._senders: dict[tuple[int, Sender], int] = {}
        self._heard = _Heard()
        self._entries = [np.empty(0, ENTRY)]
        self._waiting: list[tuple[Records, Indices]] = []
        self._remarks = {NO_REMARK: 0}

    def add(self, batch: Batch) -> None:
        known, part = self._senders, len(self.parts)
        numbers = np.array(
            [known.setdefault((part, sender), len(known)) for sender in batch.senders], np.intp
        )
        if len(known) > MAX_SENDERS:
            raise InputError(self.name, f"names more than {MAX_SENDERS:,} different ships; split the file")
        if len(batch.remarks) > 1:
            codes = np.array(
                [self._remarks.setdefault(remark, len(self._remarks)) for remark in batch.remarks]
            )
            batch.records["remark"] = codes[batch.records["remark"]]
        if batch.draughts is not None:
            self._heard.grow(len(known))
            self._heard.add_draughts(numbers, batch.draughts)
        if len(batch.records):
            self._waiting.append((batch.records, numbers[batch.sender_of]))
        if sum(len(records) for records, _ in self._waiting) >= RUN_ROWS:
            self._write_run()

    def end_part(self, part: Part) -> None:
        self._write_run()
        habits, self._habits = self._habits, Habits()
        part.notes += habits.notes(part.layout)
        part.is_stream |= habits.counts["static"] > 0
        self.parts.append(part)
        tenths = habits.in_tenths(part.layout)
        if part.layout:  # its doubts about the size of these values are answered
            part.layout.notes = [
                n for n in part.layout.notes if not any(f"units.{name}" in n for name in tenths)
            ]
        place = {"source_file": self.name, "source_sheet": part.sheet}
        self._described.append(place | {"tenths": tenths, "runs_to_360": habits.runs_to_360})

    def finish(self) -> pd.DataFrame:
        """Complete the file, and return its identities."""
        self._heard.grow(len(self._senders))
        senders = [(self.parts[part], sender) for part, sender in self._senders]
        heard = dict(zip(_Heard.NAMES, self._heard.table.T, strict=True))
        in_tenths = [("draught_m" in self._described[part]["tenths"]) for part, _ in self._senders]
        heard["max_draught_m"] = np.where(in_tenths, heard["deepest_tenths"] / 10, heard["deepest"])
        keys = identify(senders, self.vessel)
        distinct, identity_of, identities = sum_up(keys, [sender for _, sender in senders], heard)
        index = np.concatenate(self._entries)
        index["identity"] = identity_of[index["identity"]]
        write_end(self.file, index, distinct, self._described)
        return identities

    def _write_run(self) -> None:
        if not self._waiting:
            return
        senders = np.concatenate([numbers for _, numbers in self._waiting])
        order = np.argsort(senders.astype(np.min_scalar_type(len(self._senders))), kind="stable")
        raw = np.concatenate([records.view(RAW) for records, _ in self._waiting])
        remarks, self._waiting, self._remarks = list(self._remarks), [], {NO_REMARK: 0}
        records, senders = raw.take(order).view(RECORD), senders[order]
        starts = np.flatnonzero(np.diff(senders, prepend=-1))
        self._heard.grow(len(self._senders))
        self.holds_until_s = min(self.holds_until_s, first_due_s(records))
        self._heard.add(senders[starts], starts, records, remarks)
        self._habits.watch(records, senders, remarks)
        entries = np.empty(len(starts), ENTRY)
        offset, entries["remarks_offset"], entries["remarks_size"] = write_run(self.file, records, remarks)
        entries["identity"], entries["part"] = senders[starts], len(self.parts)
        entries["offset"], entries["count"] = (
            offset + starts * RECORD.itemsize,
            np.diff(starts, append=len(records)),
        )
        self._entries.append(entries)
