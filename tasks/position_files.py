"""Reads a vessel's positions from the staged files, and writes them to Parquet with their ledgers."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pyarrow.parquet as pq

from windfleet.cleaning.ais_rows import TEXTS, Positions
from windfleet.cleaning.ledger import tally
from windfleet.frames import to_arrow
from windfleet.paths import POSITIONS_FOLDER
from windfleet.readers.ais import Wanted
from windfleet.schemas.ais import AIS_POSITIONS
from windfleet.schemas.reasons import Reason
from windfleet.tasks.cache import atomically
from windfleet.tasks.digest import code_digest, digest
from windfleet.tasks.identify import Heard
from windfleet.tasks.results import Results, pack

_ENDS = ("first_utc", "last_utc")
_RISING = ("time_utc", "source_row")
_REPEATING = (*TEXTS, "imo", "mmsi", "nav_status")
# What lets a query pass over a whole file. A track's positions and speeds span too much for that.
_WITH_STATISTICS = ("vessel_name", "imo", "mmsi", "time_utc")


class Piece(NamedTuple):
    """The identities to take from a staged file, and the number of their rows."""

    file: str
    identities: list[int]
    rows: int
    period: tuple[datetime, datetime] | None
    """The times of their first and last fix, if they have one."""

    def wanted(self, output: Path, since: np.datetime64 | None = None) -> Wanted:
        return Wanted(output / self.file, self.identities, since)


def pieces_of(heard: Sequence[Heard]) -> list[Piece]:
    by_file = defaultdict(list)
    for each in heard:
        by_file[each.staged_file].append(each)
    pieces = []
    for file, found in by_file.items():
        times = [each.static[end] for each in found for end in _ENDS if end in each.static]
        period = (min(times), max(times)) if times else None
        identities = sorted(each.identity for each in found)
        pieces.append(Piece(file, identities, sum(each.rows for each in found), period))
    return pieces


def key_of_pieces(pieces: Sequence[Piece]) -> str:
    """One text, which is quicker to hash than a year of daily files one by one."""
    return repr([(piece.file, piece.identities) for piece in pieces])


def store(rows: Positions, vessel_name: str | None, output: Path, key: object) -> Results:
    """The file is named by what it holds, so that it never changes under a warehouse that lists it."""
    future_rows = int(rows.texts["reject_reason"].holds(Reason.FUTURE_TIME).sum())
    name = f"{POSITIONS_FOLDER}/{digest(code_digest(), key, future_rows)}.parquet"
    table = rows.to_arrow()
    with atomically(output / name) as draft:
        pq.write_table(
            to_arrow(AIS_POSITIONS, table),
            draft,
            use_dictionary=_REPEATING,
            column_encoding=dict.fromkeys(_RISING, "DELTA_BINARY_PACKED"),
            write_statistics=_WITH_STATISTICS,
        )
    part = {"file": name, "vessel_name": vessel_name, "row_count": len(rows)}
    listed = pack({"ais_parts": part | {"size_bytes": (output / name).stat().st_size}})
    return listed | tally(AIS_POSITIONS.name, table if vessel_name else table.drop_columns("vessel_name"))
