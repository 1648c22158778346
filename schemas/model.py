"""The vocabulary in which tables are defined."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

ColumnType = Literal["text", "integer", "real", "reals", "boolean", "timestamp"]


@dataclass(frozen=True)
class Column:
    """One quantity. ``minimum`` and ``maximum`` bound what is physically possible, not what is usual."""

    name: str
    type: ColumnType
    meaning: str
    unit: str = ""
    minimum: float | None = None
    maximum: float | None = None
    choices: tuple[str, ...] = ()
    required: bool = False

    @property
    def comment(self) -> str:
        return f"{self.meaning} [{self.unit}]" if self.unit else self.meaning


@dataclass(frozen=True)
class Table:
    """A warehouse table.

    ``key`` orders its rows, and identifies each. A ``kept`` table outlives the run that wrote it; the
    others are replaced by every refresh. In a table of rows ``read`` from users' files, ranges and
    required columns hold only where there is no ``reject_reason``.
    """

    name: str
    meaning: str
    columns: tuple[Column, ...]
    key: tuple[str, ...]
    kept: bool = False

    @property
    def names(self) -> list[str]:
        return [column.name for column in self.columns]

    @property
    def read(self) -> bool:
        return "reject_reason" in self.names

    def __getitem__(self, name: str) -> Column:
        return self._by_name[name]

    def __hash__(self) -> int:
        return hash(self.name)

    @cached_property
    def _by_name(self) -> dict[str, Column]:
        return {column.name: column for column in self.columns}


@dataclass(frozen=True)
class View:
    """A warehouse view, whose query is ``warehouse/views/<name>.sql``.

    A column takes its meaning from ``columns``, else from the first of ``sources`` that has its name.
    """

    name: str
    meaning: str
    sources: tuple["Table | View", ...]
    columns: tuple[Column, ...] = ()

    def __getitem__(self, name: str) -> Column:
        for column in self.columns:
            if column.name == name:
                return column
        for source in self.sources:
            try:
                return source[name]
            except KeyError:
                continue
        raise KeyError(f"{self.name}.{name}")


def text(name: str, meaning: str, choices: tuple[str, ...] = ()) -> Column:
    return Column(name, "text", meaning, choices=choices)


def real(
    name: str, meaning: str, unit: str = "", minimum: float | None = None, maximum: float | None = None
) -> Column:
    return Column(name, "real", meaning, unit, minimum, maximum)


def integer(name: str, meaning: str, minimum: int | None = None, maximum: int | None = None) -> Column:
    return Column(name, "integer", meaning, minimum=minimum, maximum=maximum)


def boolean(name: str, meaning: str) -> Column:
    return Column(name, "boolean", meaning)


def timestamp(name: str, meaning: str) -> Column:
    return Column(name, "timestamp", meaning, "UTC")


def required(column: Column) -> Column:
    return replace(column, required=True)


def with_interval(column: Column) -> tuple[Column, ...]:
    """The column, followed by its 10th and 90th percentiles."""
    bounds = [
        replace(column, name=f"{column.name}_p{level}", meaning=f"{level}th percentile of {column.name}")
        for level in (10, 90)
    ]
    return (column, *bounds)
