"""Accounts for every row read: how many were kept, and why the others were not."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from windfleet.constants import Indices
from windfleet.frames import known_values, to_arrow
from windfleet.schemas import Table
from windfleet.schemas.audit import FLAG_LEDGER, ROW_EXAMPLES, ROW_LEDGER
from windfleet.schemas.reasons import Reason

Key = tuple[Any, ...]

EXAMPLES_PER_REASON = 10
_KIND = ["source_file", "vessel_name", "reject_reason", "flags"]
_PLACE = ["source_sheet", "source_row", "original_values"]
# Shown for a row that is rejected as a whole, where no single value is at fault.
_TELLING = ["time_utc", "report_time_utc", "lat_deg", "lon_deg"]

# Sound rows that are merely not needed.
NO_FAULT = frozenset(
    {Reason.NOT_DATA, Reason.DUPLICATE, Reason.SUPERSEDED, Reason.NOT_UNDER_WAY, Reason.PARTIAL_DAY}
    | {Reason.NOT_IN_FLEET, Reason.NOT_A_SHIP, Reason.NOT_A_POSITION}
    | {Reason.AVERAGED, Reason.SHARED_DATE, Reason.ASSUMED}
)


def tally(table_name: str, rows: pd.DataFrame | pa.Table) -> dict[str, pa.Table]:
    """The ``row_ledger``, ``flag_ledger`` and ``row_examples`` of some rows of a table."""
    columns = _columns(rows)
    kinds, group = _kinds(columns, len(rows))
    by_outcome, by_flag = Counter[Key](), Counter[Key]()
    for (file, vessel, reason, flags), count in zip(kinds, np.bincount(group).tolist(), strict=True):
        by_outcome[table_name, file, vessel, reason] += count
        for flag in flags.split(",") if flags else ():
            by_flag[table_name, file, vessel, *flag.strip().split(":", 1)] += count

    noted = np.flatnonzero(np.array([any(kind[2:]) for kind in kinds], bool)[group])
    noted = noted[np.argsort(group[noted], kind="stable")]
    is_early = np.arange(len(noted)) - np.searchsorted(group[noted], group[noted]) < EXAMPLES_PER_REASON
    examples = pa.table(columns).take(noted[is_early]).to_pylist() if len(noted) else []
    return {
        ROW_LEDGER.name: _ledger(ROW_LEDGER, by_outcome),
        FLAG_LEDGER.name: _ledger(FLAG_LEDGER, by_flag),
        ROW_EXAMPLES.name: to_arrow(
            ROW_EXAMPLES, [_example(table_name, known_values(row)) for row in examples]
        ),
    }


def add_up(earlier: Mapping[str, pa.Table], later: Mapping[str, pa.Table]) -> dict[str, pa.Table]:
    """The tally of all rows from those of two parts. Only the files of the later can be in both."""
    files = later[ROW_LEDGER.name]["source_file"]
    tallied = {}
    for table in (ROW_LEDGER, FLAG_LEDGER, ROW_EXAMPLES):
        before = earlier[table.name]
        is_shared = pc.is_in(before["source_file"], files)
        rows = pa.concat_tables([before.filter(is_shared), later[table.name]])
        joined = _first_examples(rows) if table is ROW_EXAMPLES else _summed(table, rows)
        tallied[table.name] = pa.concat_tables([before.filter(pc.invert(is_shared)), joined])
    return tallied


def _summed(table: Table, rows: pa.Table) -> pa.Table:
    counts = Counter[Key]()
    for *key, count in zip(*rows.to_pydict().values(), strict=True):
        counts[tuple(key)] += count
    return _ledger(table, counts)


def _first_examples(examples: pa.Table) -> pa.Table:
    seen, is_early = Counter[Key](), []
    kinds = examples.select(["source_file", "vessel_name", "reason", "flags"]).to_pydict()
    for kind in zip(*kinds.values(), strict=True):
        seen[kind] += 1
        is_early.append(seen[kind] <= EXAMPLES_PER_REASON)
    return examples.filter(pa.array(is_early, pa.bool_()))


def _columns(rows: pd.DataFrame | pa.Table) -> dict[str, pa.ChunkedArray]:
    """The columns that the ledgers draw on, as far as the rows have them."""
    wanted = [*_KIND, *_PLACE, *_TELLING]
    if isinstance(rows, pd.DataFrame):
        rows = pa.table({name: pa.array(rows[name], from_pandas=True) for name in wanted if name in rows})
    present = set(rows.column_names)
    return {name: rows[name] for name in wanted if name in present}


def _kinds(columns: dict[str, pa.ChunkedArray], count: int) -> tuple[list[Key], Indices]:
    """Each distinct file, vessel, reason and flags, and every row's place in that list."""
    combined, coded = np.zeros(count, np.int64), []
    for name in _KIND:
        codes, values = _codes(columns.get(name), count)
        coded.append((codes, values))
        if len(values) > 1:
            combined = combined * len(values) + codes
    group, distinct = pd.factorize(combined)
    one_of = np.empty(len(distinct), np.intp)
    one_of[group] = np.arange(count)
    return [tuple(values[codes[row]] for codes, values in coded) for row in one_of], group


def _codes(column: pa.ChunkedArray | None, count: int) -> tuple[Indices, list[Any]]:
    """Each row's place among the column's distinct values, and those values."""
    if column is None or column.null_count == count:
        return np.zeros(count, np.intp), [None]
    encoded = column.dictionary_encode().combine_chunks()
    codes, values = encoded.indices, encoded.dictionary.to_pylist()
    if codes.null_count:
        codes, values = codes.cast(pa.int32()).fill_null(len(values)), [*values, None]
    return codes.to_numpy(), values


def _ledger(table: Table, counts: Counter[Key]) -> pa.Table:
    return to_arrow(table, [dict(zip(table.names, (*key, n), strict=True)) for key, n in counts.items()])


def _example(table_name: str, row: dict[str, Any]) -> dict[str, Any]:
    told = " | ".join(f"{name}={row.pop(name)}" for name in _TELLING if name in row)
    reason = row.pop("reject_reason", None)
    return {"table_name": table_name, "reason": reason, "original_values": told or None, **row}


def reason_table() -> pd.DataFrame:
    """The ``reject_reasons`` table."""
    rows = [(reason.value, reason.meaning, reason not in NO_FAULT) for reason in Reason]
    return pd.DataFrame(rows, columns=["reason", "meaning", "is_fault"])
