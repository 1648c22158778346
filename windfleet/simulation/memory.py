"""What one simulation of a vessel leaves for the next."""

from collections.abc import Callable, Mapping
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

Arrays = Mapping[str, NDArray[Any]]
"""Flat arrays by name."""


class Store(Protocol):
    """Keeps arrays under a description of all that they depend on, and may lose them at any time."""

    def get(self, basis: object) -> Arrays: ...

    def put(self, basis: object, arrays: Arrays) -> None: ...


class Memory:
    """The arrays of one basis. Results are the same whether they were kept or are worked out again."""

    def __init__(self, store: Store | None = None, basis: object = None) -> None:
        self._store, self._basis = store, basis
        self._kept = {} if store is None else store.get(basis)
        self._used: dict[str, NDArray[Any]] = {}

    def __contains__(self, name: str) -> bool:
        return name in self._used or name in self._kept

    def __getitem__(self, name: str) -> NDArray[Any]:
        if name not in self._used:
            self._used[name] = self._kept[name]
        return self._used[name]

    def __setitem__(self, name: str, values: NDArray[Any]) -> None:
        self._used[name] = values

    def recall(self, name: str, work_out: Callable[[], object]) -> NDArray[Any]:
        if name not in self:
            self[name] = np.asarray(work_out(), dtype=float).ravel()
        return self[name]

    def save(self) -> None:
        """Keep what was used, if any of it is new."""
        if self._store is not None and self._used.keys() - self._kept.keys():
            self._store.put(self._basis, self._used)
