"""Rows of ``ais_positions`` as plain arrays: on a month of one vessel, pandas costs more than cleaning."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
import pandas as pd
import pyarrow as pa
from numpy.typing import NDArray

from windfleet.constants import Floats, Indices, Mask, Times
from windfleet.schemas.ais import AIS_POSITIONS

TEXTS = tuple(column.name for column in AIS_POSITIONS.columns if column.type == "text")
_NUMBERS = tuple(column.name for column in AIS_POSITIONS.columns if column.type in ("integer", "real"))


@dataclass(frozen=True)
class Texts:
    """A column of text as ``distinct[codes]``. The code 0 stands for null."""

    codes: NDArray[np.int32]
    distinct: list[str]

    @classmethod
    def of(cls, texts: Sequence[str | None], codes: Indices) -> Self:
        """``texts[codes]``, where the texts may repeat or be None."""
        places = {"": 0}
        recoded = np.array([places.setdefault(text or "", len(places)) for text in texts], np.int32)
        return cls(recoded[codes] if len(places) > 1 else np.zeros(len(codes), np.int32), list(places))

    def holds(self, text: str) -> Mask:
        return np.asarray(self.codes == (self.distinct.index(text) if text in self.distinct else -1))

    def ranks(self, rows: Indices) -> Floats:
        """A key that sorts those rows alphabetically."""
        return np.argsort(np.argsort(np.array(self.distinct, object))).astype(float)[self.codes[rows]]

    def extended(self, rows: Indices, codes: Indices, texts: Sequence[str], separator: str) -> Self:
        """With ``texts[codes]`` added in those rows, joining each distinct pair only once."""
        places = {text: place for place, text in enumerate(self.distinct)}
        pair_codes, pairs = pd.factorize(self.codes[rows].astype(np.intp) * len(texts) + codes)
        joined = [
            separator.join(filter(None, (self.distinct[pair // len(texts)], texts[pair % len(texts)])))
            for pair in pairs.tolist()
        ]
        all_codes = self.codes.copy()
        all_codes[rows] = np.array([places.setdefault(text, len(places)) for text in joined])[pair_codes]
        return type(self)(all_codes, list(places))

    def to_arrow(self) -> pa.Array:
        is_null = self.codes == 0
        if is_null.all():
            return pa.nulls(len(is_null), pa.large_string())
        codes = pa.array(self.codes - 1, mask=is_null if is_null.any() else None)
        return pa.DictionaryArray.from_arrays(
            codes, pa.array(self.distinct[1:], pa.large_string()), safe=False
        )


@dataclass(frozen=True)
class Positions:
    """Every column of the table. Integers are floats too, so that NaN can stand for null."""

    time_utc: Times
    numbers: dict[str, Floats]
    texts: dict[str, Texts]
    origin: Indices
    """The number of the staged file, or the row of the frame, that each came from."""

    @classmethod
    def of_frame(cls, rows: pd.DataFrame) -> Self:
        """Columns that the frame lacks are null."""
        rows = rows.reindex(columns=AIS_POSITIONS.names)
        coded = {name: pd.factorize(rows[name]) for name in TEXTS}
        return cls(
            rows["time_utc"].to_numpy("datetime64[us]"),
            {name: rows[name].to_numpy(np.float64, na_value=np.nan) for name in _NUMBERS},
            {name: Texts.of([*map(str, texts), None], codes) for name, (codes, texts) in coded.items()},
            np.arange(len(rows)),
        )

    def __len__(self) -> int:
        return len(self.time_utc)

    @property
    def is_kept(self) -> Mask:
        return np.asarray(self.texts["reject_reason"].codes == 0)

    def take(self, rows: Indices | slice) -> Self:
        return type(self)(
            self.time_utc[rows],
            {name: values[rows] for name, values in self.numbers.items()},
            {name: Texts(texts.codes[rows], texts.distinct) for name, texts in self.texts.items()},
            self.origin[rows],
        )

    def where(self, is_wanted: Mask) -> Self:
        """Those rows, without a copy if they lie together."""
        rows = np.flatnonzero(is_wanted)
        lie_together = len(rows) and rows[-1] - rows[0] + 1 == len(rows)
        return self.take(slice(rows[0], rows[-1] + 1) if lie_together else rows)

    def kept(self, *names: str) -> list[Floats]:
        """Columns of the rows that are not rejected."""
        is_kept = self.is_kept
        return [self.numbers[name][is_kept] for name in names]

    def named(self, vessel_name: str | None) -> Self:
        names = Texts.of([vessel_name], np.zeros(len(self), np.intp))
        return type(self)(self.time_utc, self.numbers, self.texts | {"vessel_name": names}, self.origin)

    def reject(self, rows: Indices, codes: Indices, reasons: Sequence[str]) -> None:
        """Give ``reasons[codes]`` to those rows, which have none yet."""
        self.texts["reject_reason"] = self.texts["reject_reason"].extended(rows, codes, reasons, "")

    def to_arrow(self) -> pa.Table:
        """Text comes as dictionaries."""
        columns: dict[str, Any] = {name: texts.to_arrow() for name, texts in self.texts.items()}
        columns["time_utc"] = _masked(self.time_utc, np.isnat(self.time_utc))
        for name, values in self.numbers.items():
            is_null = np.isnan(values)
            if AIS_POSITIONS[name].type == "integer":
                with np.errstate(invalid="ignore"):
                    columns[name] = _masked(values.astype(np.int64), is_null)
            else:
                columns[name] = _masked(values, is_null)
        return pa.table({name: columns[name] for name in AIS_POSITIONS.names})


def _masked(values: NDArray[Any], is_null: Mask) -> pa.Array:
    """As ``pa.array`` with a mask, which sets the bits one by one and is slow."""
    valid = pa.py_buffer(np.packbits(~is_null, bitorder="little")) if is_null.any() else None
    data = pa.py_buffer(np.ascontiguousarray(values).view(np.uint8))
    return pa.Array.from_buffers(pa.from_numpy_dtype(values.dtype), len(values), [valid, data])
