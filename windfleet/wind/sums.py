"""Sorting legs into classes, and adding them up by class."""

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csc_array

from windfleet.constants import Floats, Indices


def classify(*columns: Floats | Indices) -> tuple[Indices, Indices]:
    """The class of each row, and the first row of each class, for columns of whole numbers.

    Equal rows share a class. Classes ascend by the first column, then by the next.
    """
    key = np.zeros(len(columns[0]))
    for column in columns:
        least = column.min()
        key = key * (column.max() - least + 1) + (column - least)
    # Legs in a row are mostly alike, so only the first of each run is sorted.
    starts = np.flatnonzero(np.concatenate([[True], key[1:] != key[:-1]]))
    _, first, of_run = np.unique(key[starts], return_index=True, return_inverse=True)
    return np.repeat(of_run, np.diff(starts, append=len(key))), starts[first]


def batches(items: Indices, size: int) -> list[Indices]:
    return [items[start : start + size] for start in range(0, len(items), size)]


def summing(row: Indices, hours: NDArray[np.floating], rows: int) -> csc_array:
    """The matrix that adds distributions, each times its hours, into the given rows."""
    return csc_array((hours, row, np.arange(len(row) + 1)), shape=(rows, len(row)))
