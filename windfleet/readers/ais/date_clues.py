"""What settles day and month for a file too short to do so itself, such as one day's."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

import numpy as np

from windfleet.errors import InputError
from windfleet.readers.encoding import detect_encoding
from windfleet.readers.files import members
from windfleet.readers.times import DateDecision, DateOrder, decide_date_order, parse_times

_DATE_IN_NAME = re.compile(r"(?<!\d)(20\d\d)[-_./]?(0[1-9]|1[0-2])[-_./]?([0-3]\d)(?!\d)")
_OPEN_DATE = re.compile(r"(?<![\d.-])\d\d?([-/])\d\d?\1(?:\d{4}|\d\d)(?!\d)")
_ORDERS: tuple[DateOrder, ...] = ("day_first", "month_first")
_NEIGHBOURS = 40
_HEAD_BYTES = 2048


class OpenDatesError(InputError):
    """Nothing tells day from month, though files that arrive beside this one may."""


def order_from_surroundings(path: Path, name: str, dates: Sequence[str]) -> DateDecision | None:
    """By a date in the file's path, else by the files beside it that have the same first line."""
    days = {order: parse_times(list(dates), order).values.astype("datetime64[D]") for order in _ORDERS}
    if any(np.isnat(values).any() for values in days.values()):
        return None  # the file contradicts itself
    named = {"-".join(parts) for parts in _DATE_IN_NAME.findall(name)}
    fitting = [order for order in _ORDERS if named & set(days[order].astype(str))]
    if len(fitting) == 1:
        return _decided(fitting[0], dates[0], "the date in the file's name shows")
    order = decide_date_order([*dates, *_dates_beside(path)]).order
    return _decided(order, dates[0], "the files beside it show", by_neighbours=True) if order else None


def _decided(order: DateOrder, example: str, why: str, by_neighbours: bool = False) -> DateDecision:
    doubt = f"dates such as {example!r} were read {order.replace('_', ' ')}, as {why}"
    return DateDecision(order, doubt, by_neighbours)


def _dates_beside(path: Path) -> Iterator[str]:
    header = _head(path).partition("\n")[0]
    files = sorted(file for file in path.parent.iterdir() if file.suffix == path.suffix)
    place = files.index(path) if path in files else 0
    for file in files[max(place - _NEIGHBOURS, 0) : place + _NEIGHBOURS] if header else ():
        first, _, rest = _head(file).partition("\n")
        if first == header and (found := _OPEN_DATE.search(rest)):
            yield found[0]


def _head(path: Path) -> str:
    with suppress(InputError, OSError):
        for member in members(path, path.name) if path.is_file() else ():
            head = member.head()[:_HEAD_BYTES]
            return detect_encoding(head, member.label, None).decode(head)
    return ""
