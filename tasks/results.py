"""Results travel between stages, workers and the cache as Arrow tables by warehouse name."""

import time
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

import pandas as pd
import pyarrow as pa

from windfleet.frames import Frames, Rows, no_rows, to_arrow, to_frame
from windfleet.schemas import tables
from windfleet.schemas.reasons import Reason

Results = dict[str, pa.Table]

LEDGERS = ("row_ledger", "flag_ledger", "row_examples", "notices")
_EXPIRY = "expiry"


def pack(frames: Mapping[str, Rows]) -> Results:
    """Warehouse tables take their defined shape. The library's ``notes`` become notices."""
    frames = dict(frames)
    if (notes := frames.pop("notes", None)) is not None:
        if isinstance(notes, pd.DataFrame) and "severity" not in notes:
            notes = notes.assign(severity="warning")
        frames["notices"] = notes
    return {
        name: to_arrow(tables()[name], rows) if name in tables() else _as_given(rows)
        for name, rows in frames.items()
    }


def _as_given(rows: Rows) -> pa.Table:
    """A table that has no definition."""
    if isinstance(rows, pd.DataFrame):
        return pa.Table.from_pandas(rows, preserve_index=False)
    return pa.Table.from_pylist(rows) if isinstance(rows, Sequence) else pa.table(rows)


def merge(parts: Iterable[Results]) -> Results:
    """The rows of all parts, table by table."""
    found = defaultdict(list)
    for part in parts:
        for name, rows in part.items():
            found[name].append(rows)
    return {name: pa.concat_tables(rows) for name, rows in found.items()}


def only(results: Results, *names: str) -> Results:
    return {name: results[name] for name in names if name in results}


def rows_of(results: Results, name: str) -> pa.Table:
    """A warehouse table, empty where no stage gave it rows."""
    return results[name] if name in results else no_rows(tables()[name])


def frame_of(results: Results, name: str) -> pd.DataFrame:
    return to_frame(rows_of(results, name))


def frames_of(results: Results, *names: str) -> Frames:
    return {name: frame_of(results, name) for name in names or results}


def expiring(results: Results, until_s: float) -> Results:
    """Marked to be worked out again from that time on, in seconds since 1970."""
    return results | {_EXPIRY: pa.table({"until_s": [until_s]})}


def has_expired(results: Results) -> bool:
    return _EXPIRY in results and bool(results[_EXPIRY]["until_s"][0].as_py() <= time.time())


def has_future_rows(results: Results) -> bool:
    """Whether a row is rejected for a time that may yet come, so that tomorrow's result could differ."""
    return Reason.FUTURE_TIME in rows_of(results, "row_ledger")["reason"].to_pylist()
