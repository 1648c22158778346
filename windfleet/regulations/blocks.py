"""Gathers each vessel's arrays into one table, since a frame per vessel would cost more than the sums."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from windfleet.frames import conform
from windfleet.schemas import Table

Block = Mapping[str, Any]
"""Columns that broadcast against each other: scalars, one value an option, one a year."""


def stack(table: Table, blocks: Iterable[Block]) -> pd.DataFrame:
    """One row for each element of each block. All blocks have the same columns; None and NaN are null."""
    parts: dict[str, list[Any]] = {}
    kinds = {column.name: object if column.type in ("text", "boolean") else float for column in table.columns}
    for block in blocks:
        arrays = np.broadcast_arrays(*(np.asarray(value, dtype=kinds[name]) for name, value in block.items()))
        for name, array in zip(block, arrays, strict=True):
            parts.setdefault(name, []).append(array.ravel())
    return conform(table, {name: np.concatenate(arrays) for name, arrays in parts.items()})


def by_vessel(frame: pd.DataFrame) -> dict[str, list[dict[str, Any]]]:
    """The rows of a small table by vessel, without their nulls."""
    grouped: dict[str, list[dict[str, Any]]] = {}
    names = [str(name) for name in frame.columns]
    for values, known in zip(frame.to_numpy(dtype=object), frame.notna().to_numpy(), strict=True):
        row = {name: value for name, value, keep in zip(names, values, known, strict=True) if keep}
        grouped.setdefault(row["vessel_name"], []).append(row)
    return grouped
