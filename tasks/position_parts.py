"""Cleans a long history in two parts, and keeps the earlier in the cache for the nights to come.

A file that reaches the seam, or has no fix to tell, is shared out by time. Any other belongs to one part with
all its rows, so that a rejected row with an old time in tonight's file leaves the earlier part as it is.
"""

from collections.abc import Callable, Sequence
from datetime import datetime
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa

from windfleet.cleaning.ais import Cleaned
from windfleet.cleaning.ais_rows import Positions
from windfleet.cleaning.ais_seam import Seam, is_evidence
from windfleet.cleaning.ledger import add_up
from windfleet.constants import Mask
from windfleet.readers.ais import load_staged
from windfleet.schemas.reasons import Reason
from windfleet.schemas.settings import Ais, Tracks
from windfleet.tasks.cache import Cache, key_of, unsettled, without_bookkeeping
from windfleet.tasks.position_files import Piece, key_of_pieces, store
from windfleet.tasks.results import Results, merge, only
from windfleet.tracks.positions import SEGMENTED, Habits, segment, track_from_segments
from windfleet.tracks.segments import Segments
from windfleet.tracks.stretches import to_hours

# With fewer rows, or less of a past, a second part costs more than it saves.
FEWEST_ROWS = 20_000
_SHORTEST_PAST = np.timedelta64(28, "D")


def segments_of(
    rows: Positions, tracks: Tracks, before: Habits, period_h: tuple[float, float] = (-np.inf, np.inf)
) -> tuple[Segments, Habits]:
    return segment(to_hours(rows.time_utc[rows.is_kept]), rows.kept(*SEGMENTED), tracks, before, period_h)


def seam_of(pieces: Sequence[Piece]) -> Seam | None:
    """Where to cut a vessel's history, if it is long enough."""
    periods = [piece.period for piece in pieces if piece.period]
    if not periods or sum(piece.rows for piece in pieces) < FEWEST_ROWS:
        return None
    first_utc, last_utc = min(first for first, _ in periods), max(last for _, last in periods)
    seam = Seam.before(np.datetime64(last_utc, "us"))
    return seam if np.datetime64(first_utc, "us") <= seam.cut - _SHORTEST_PAST else None


class TwoParts:
    """One vessel's history, cut at a seam."""

    def __init__(
        self, name: str, pieces: Sequence[Piece], seam: Seam, output: Path, ais: Ais, tracks: Tracks
    ) -> None:
        self.name, self.seam, self.output, self.ais, self.tracks = name, seam, output, ais, tracks
        self.cache = Cache(output)
        start, end = seam.start.astype(datetime), seam.end.astype(datetime)
        self._earlier = [piece for piece in pieces if not piece.period or piece.period[0] < end]
        self._later = [piece for piece in pieces if not piece.period or piece.period[1] >= start]
        self._shared = {piece.file for piece in self._earlier} & {piece.file for piece in self._later}
        self._key = (name, key_of_pieces(self._earlier), str(seam.cut), ais)

    def joined(self) -> Results | None:
        """The vessel's tables, or None if it must be cleaned whole. Then no Parquet file has been written."""
        if (agreed := self._agreed()) is None:
            return None
        if not (earlier := self._remembered("earlier_rows", self._store)):
            return None
        rows, segments = agreed
        own = rows.where(~self._is_shared(rows, self._later) | (rows.time_utc >= self.seam.cut))
        later = store(own, self.name, self.output, ("later", self._key, key_of_pieces(self._later)))
        files = merge(only(part, "ais_parts") for part in (earlier, later))
        return track_from_segments(self.name, segments, self.tracks) | files | add_up(earlier, later)

    def _agreed(self) -> tuple[Positions, Segments] | None:
        """The later part's cleaned rows and the whole track, if the parts agree at the seam."""
        rows = load_staged(
            piece.wanted(self.output, self.seam.start if piece.file in self._shared else None)
            for piece in self._later
        )
        unseen_by_earlier = ~self._is_shared(rows, self._later) & (rows.time_utc < self.seam.end)
        if (unseen_by_earlier & is_evidence(rows)).any() or not self.seam.can_join(rows):
            return None
        if not (told := self._remembered("earlier_track", self._tell, self.tracks)):
            return None
        cleaned = self.seam.clean_later(rows.named(self.name), settings=self.ais, **_values(told["seam"]))
        if cleaned is None:
            return None
        earlier, habits = Segments(**_values(told["segments"])), Habits(**_values(told["habits"]))
        later, later_habits = segments_of(cleaned.rows, self.tracks, habits, (self.seam.cut_h, np.inf))
        if not earlier.meets(later) or later_habits.max_gap_hours != habits.max_gap_hours:
            return None
        return cleaned.rows, earlier.followed_by(later)

    def _remembered(self, kind: str, compute: Callable[[], Results], *depends_on: object) -> Results:
        key = key_of(kind, (self._key, *depends_on))
        if (results := self.cache.get(key)) is None:
            results = compute()
            self.cache.put(key, unsettled(results) if self._earlier_has_future_rows else results)
        return without_bookkeeping(results)

    def _tell(self) -> Results:
        """What the later part needs of the earlier; nothing if that cannot stand by itself."""
        if (cleaned := self._earlier_cleaned) is None:
            return {}
        segments, habits = segments_of(cleaned.rows, self.tracks, Habits(), (-np.inf, self.seam.cut_h))
        seam = {"speed_limit_kn": cleaned.own_speed_limit_kn, "shared_fixes": self.seam.shared_fixes(cleaned)}
        return {"segments": _row(vars(segments)), "habits": _row(vars(habits)), "seam": _row(seam)}

    def _store(self) -> Results:
        if (cleaned := self._earlier_cleaned) is None:
            return {}
        rows = cleaned.rows
        own = rows.where(~(self._is_shared(rows, self._earlier) & (rows.time_utc >= self.seam.cut)))
        return store(own, self.name, self.output, ("earlier", self._key))

    @cached_property
    def _earlier_rows(self) -> Positions:
        return load_staged(piece.wanted(self.output) for piece in self._earlier).named(self.name)

    @cached_property
    def _earlier_cleaned(self) -> Cleaned | None:
        rows = self._earlier_rows
        is_shared = self._is_shared(rows, self._earlier)
        unseen_by_later = ~is_shared & (rows.time_utc >= self.seam.start)
        if (unseen_by_later & is_evidence(rows)).any():
            return None
        return self.seam.clean_earlier(rows, is_shared, self.ais)

    @property
    def _earlier_has_future_rows(self) -> bool:
        """Those of a shared file are the later part's."""
        rows = self._earlier_rows
        is_future = rows.texts["reject_reason"].holds(Reason.FUTURE_TIME)
        return bool(is_future.any() and not self._is_shared(rows, self._earlier)[is_future].all())

    def _is_shared(self, rows: Positions, pieces: Sequence[Piece]) -> Mask:
        return np.array([piece.file in self._shared for piece in pieces], bool)[rows.origin]


def _row(values: dict[str, Any]) -> pa.Table:
    """Numbers and arrays of any length as one row, for the cache."""
    return pa.table({name: [value] for name, value in values.items()})


def _values(row: pa.Table) -> dict[str, Any]:
    cells = {name: row[name][0] for name in row.column_names}
    return {
        name: cell.values.to_numpy(zero_copy_only=False) if isinstance(cell, pa.ListScalar) else cell.as_py()
        for name, cell in cells.items()
    }
