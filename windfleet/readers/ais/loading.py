"""From staged records to ``ais_positions`` rows."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import IO, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from windfleet.cleaning.ais_rows import Positions, Texts
from windfleet.readers.ais.records import NO_REMARK, RAW, RECORD, VALUES
from windfleet.readers.ais.rules import Remarks, apply_rules
from windfleet.readers.ais.store import Staged


class Wanted(NamedTuple):
    """Some identities of a staged file: all their rows, or those from a time on."""

    path: Path
    identities: Sequence[int]
    since: np.datetime64 | None = None


def load_staged(pieces: Iterable[Wanted]) -> Positions:
    """The rows' ``origin`` is the number of their piece."""
    loader = Loader()
    for path, identities, since in pieces:
        with path.open("rb", buffering=0) as file:
            loader.add(file, identities, since)
    return loader.rows()


class _Stretch(NamedTuple):
    """What the records of one entry have in common. ``first_remark`` is where their run's remarks start."""

    vessel_name: str | None
    imo: int | None
    mmsi: int | None
    source_file: str
    source_sheet: str | None
    tenths: list[str]
    runs_to_360: bool
    first_remark: int
    origin: int


class Loader:
    """Gathers records from any number of files, and makes rows of them all at once."""

    def __init__(self) -> None:
        self._files = 0
        self._data: list[NDArray[np.void]] = []
        self._stretches: list[_Stretch] = []
        self._remarks = [NO_REMARK]

    def add(self, file: IO[bytes], identities: Iterable[int], since: np.datetime64 | None = None) -> None:
        staged = Staged(file)
        first_remarks: dict[int, int] = {}
        for number in sorted(set(map(int, identities))):
            (name, imo, mmsi), entries = staged.identity(number)
            for _, part, offset, count, run, remarks_size in entries:
                records = np.frombuffer(staged.records(offset, count), RAW)
                if since is not None:
                    since_us = since.astype("datetime64[us]").astype(float)
                    records = records[records.view(RECORD)["time_us"] >= since_us]
                if not len(records):
                    continue
                self._data.append(records)
                if run not in first_remarks and records.view(RECORD)["remark"].any():
                    first_remarks[run] = len(self._remarks)
                    self._remarks += staged.remarks(run, remarks_size)
                described = staged.description[part] | {"first_remark": first_remarks.get(run, 0)}
                self._stretches.append(_Stretch(name, imo, mmsi, origin=self._files, **described))
        self._files += 1

    def rows(self) -> Positions:
        counts = [len(data) for data in self._data]
        records, self._data = np.frombuffer(b"".join(data.data for data in self._data), RECORD), []
        values = {name: records[name].astype(float) for name in VALUES}
        codes = records["remark"].astype(np.intp)
        del records

        def each(name: str) -> list[Any]:
            return [getattr(stretch, name) for stretch in self._stretches]

        def spread(items: list[Any], kind: type) -> NDArray[Any]:
            return np.repeat(np.array(items, kind), counts)

        remarks = Remarks(codes + spread(each("first_remark"), np.intp), self._remarks)
        scaled = {name for names in each("tenths") for name in names}
        tenths = {name: spread([name in names for names in each("tenths")], bool) for name in scaled}
        apply_rules(values, remarks, tenths, spread(each("runs_to_360"), bool))

        micros = values.pop("time_us")
        with np.errstate(invalid="ignore"):
            time_utc = micros.astype(np.int64).view("datetime64[us]")
        time_utc[np.isnan(micros)] = np.datetime64("NaT", "us")
        for name in ("imo", "mmsi"):
            values[name] = spread([number or np.nan for number in each(name)], float)
        texts, stretch_of = remarks.columns(), spread(list(range(len(counts))), np.intp)
        for name in ("vessel_name", "source_file", "source_sheet"):
            texts[name] = Texts.of(each(name), stretch_of)
        return Positions(time_utc, values, texts, spread(each("origin"), np.intp))
