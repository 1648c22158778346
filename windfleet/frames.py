"""Stages exchange tables named and typed as in ``windfleet.schemas``; this gives rows that shape."""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
import pyarrow as pa

from windfleet.constants import Floats, Mask, Times
from windfleet.schemas import Table

Frames = dict[str, pd.DataFrame]
"""What a stage returns: frames by warehouse table name."""

Rows: TypeAlias = pd.DataFrame | pa.Table | Mapping[str, Any] | Sequence[Mapping[str, Any]]
"""A frame, an Arrow table, columns by name, or a list of rows. NaN and NaT stand for null.

A column is an array or a list, or one value for all rows. Single values alone make one row.
"""

_ARROW_TYPES = {
    "text": pa.large_string(),
    "integer": pa.int64(),
    "real": pa.float64(),
    "reals": pa.list_(pa.float64()),
    "boolean": pa.bool_(),
    "timestamp": pa.timestamp("us"),
}
_PANDAS_TYPES = {pa.int64(): pd.Int64Dtype(), pa.bool_(): pd.BooleanDtype()}


@cache
def arrow_schema(table: Table) -> pa.Schema:
    return pa.schema([(column.name, _ARROW_TYPES[column.type]) for column in table.columns])


@cache
def no_rows(table: Table) -> pa.Table:
    return arrow_schema(table).empty_table()


def to_arrow(table: Table, rows: Rows) -> pa.Table:
    """The rows with exactly the table's columns. Absent ones are null; an unknown one is a bug."""
    schema = arrow_schema(table)
    if isinstance(rows, pa.Table) and rows.schema.equals(schema, check_metadata=True):
        return rows
    columns, count = _columns(rows)
    if unknown := columns.keys() - table.names:
        raise KeyError(f"{table.name} has no column {sorted(unknown)}")
    if not count:
        return no_rows(table)
    arrays = [_array(columns.get(column.name), _ARROW_TYPES[column.type], count) for column in table.columns]
    return pa.Table.from_arrays(arrays, schema=schema)


def to_frame(rows: pa.Table) -> pd.DataFrame:
    """Text as ``str``, reals as ``float64``, times as naive UTC, integers and booleans nullable."""
    frame: pd.DataFrame = rows.to_pandas(types_mapper=_PANDAS_TYPES.get, use_threads=False)
    return frame


def conform(table: Table, rows: Rows | None = None) -> pd.DataFrame:
    """A frame with all the table's columns, in order and typed, on a fresh index; empty without rows."""
    typed = no_rows(table) if rows is None else to_arrow(table, rows)
    return to_frame(typed) if len(typed) else _empty_frame(table).copy(deep=False)


def with_columns(rows: pa.Table, changed: Mapping[str, Any]) -> pa.Table:
    """The rows with some columns replaced, each by an array, a list or one value."""
    schema, count = rows.schema, len(rows)
    for name, values in changed.items():
        field = schema.field(name)
        rows = rows.set_column(schema.get_field_index(name), field, _array(values, field.type, count))
    return rows


def numbers(rows: pa.Table, name: str) -> Floats:
    """A column as floats, NaN where null. The array may be read-only."""
    return np.asarray(rows[name].to_numpy(), dtype=float)


def times(rows: pa.Table, name: str) -> Times:
    """A column of times, NaT where null."""
    return np.asarray(rows[name].to_numpy())


def is_null(rows: pa.Table, name: str) -> Mask:
    return np.asarray(rows[name].is_null().to_numpy())


def is_among(rows: pa.Table, name: str, *values: object) -> Mask:
    return np.array([value in values for value in rows[name].to_pylist()], dtype=bool)


def known_values(row: Mapping[Any, Any]) -> dict[str, Any]:
    """A row without its nulls."""
    return {name: value for name, value in row.items() if not pd.isna(value)}


@cache
def _empty_frame(table: Table) -> pd.DataFrame:
    return to_frame(no_rows(table))


def _columns(rows: Rows) -> tuple[Mapping[Any, Any], int]:
    """The columns by name, and the number of rows."""
    if isinstance(rows, pd.DataFrame):
        return (dict(rows.items()) if len(rows) else dict.fromkeys(rows.columns)), len(rows)
    if isinstance(rows, pa.Table):
        return dict(zip(rows.column_names, rows.columns, strict=True)), len(rows)
    if isinstance(rows, Mapping):
        return rows, next((len(values) for values in rows.values() if _is_column(values)), min(len(rows), 1))
    return {name: [row.get(name) for row in rows] for name in set().union(*rows)}, len(rows)


def _is_column(values: Any) -> bool:
    return hasattr(values, "__len__") and not isinstance(values, str) and getattr(values, "ndim", 1) > 0


def _starts_with_text(values: Any) -> bool:
    return isinstance(values, list | np.ndarray) and len(values) > 0 and isinstance(values[0], str)


def _array(values: Any, kind: pa.DataType, count: int) -> pa.Array:
    if values is None:
        return pa.nulls(count, kind)
    if isinstance(values, str) and pa.types.is_large_string(kind):
        return pa.repeat(pa.scalar(values, kind), count)
    if not _is_column(values):
        single = _array([values[()] if isinstance(values, np.ndarray) else values], kind, 1)
        return single if count == 1 else pa.repeat(single[0], count)
    if _starts_with_text(values) and pa.types.is_large_string(kind):  # saves a cast
        return pa.array(values, kind, from_pandas=True)
    if not isinstance(values, pa.Array | pa.ChunkedArray):
        values = pa.array(list(values) if getattr(values, "ndim", 1) > 1 else values, from_pandas=True)
    if values.null_count == len(values):
        return pa.nulls(len(values), kind)
    return values if values.type == kind else values.cast(kind, safe=not pa.types.is_timestamp(kind))
