"""Reading an AIS file of any format, into a staged file or into memory."""

import io
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import IO

import pandas as pd

from windfleet.errors import InputError
from windfleet.frames import conform
from windfleet.readers.ais.codes import TABLE
from windfleet.readers.ais.date_clues import OpenDatesError, order_from_surroundings
from windfleet.readers.ais.delimited import read_delimited
from windfleet.readers.ais.headers import NoPositionsError
from windfleet.readers.ais.json_messages import read_json
from windfleet.readers.ais.loading import Loader
from windfleet.readers.ais.nmea import SENTENCE, read_nmea
from windfleet.readers.ais.part import Part
from windfleet.readers.ais.records import Batch
from windfleet.readers.ais.sorter import Sorter
from windfleet.readers.ais.typed import read_parquet, read_sheet
from windfleet.readers.ais.values import Clock
from windfleet.readers.encoding import detect_encoding
from windfleet.readers.files import Member, members
from windfleet.readers.grid import read_grids
from windfleet.readers.reading import Reading
from windfleet.readers.sources import matches
from windfleet.readers.times import decide_date_order
from windfleet.schemas.ais import AIS_POSITIONS
from windfleet.schemas.settings.sources import Source


@dataclass
class StagedAis:
    """How a file was read, and a row of ``identities`` for each distinct name, IMO number and MMSI in it.

    ``identity`` is what ``load_staged`` takes. Of an identity's ``rows``, ``kept_rows`` are a ship's with a
    time and a position, or its static messages; ``first_utc`` and ``last_utc`` are of the former.
    ``loa_m``, ``beam_m``,
    ``max_draught_m`` and ``ais_ship_type`` are null where the file does not tell.
    """

    layout: str
    notes: list[str]
    identities: pd.DataFrame
    rests_on_neighbours: bool
    """Whether the files beside it settled how its dates are read."""
    holds_until_s: float
    """When a row dated in the future starts to count among the ``identities``, in seconds since 1970."""


def stage_ais(path: Path, target: Path, source: Source, name: str) -> StagedAis:
    """Read a file of any size into ``target``, sorted by ship. On an error no ``target`` is left."""
    target.parent.mkdir(parents=True, exist_ok=True)
    try:
        with target.open("wb") as file:
            return _stage(path, file, source, name)[0]
    except BaseException:
        target.unlink(missing_ok=True)
        raise


def read_ais(path: Path, source: Source, name: str) -> Reading:
    """All of a file's positions in memory, in the file's order."""
    file, loader = io.BytesIO(), Loader()
    staged, parts = _stage(path, file, source, name)
    loader.add(file, staged.identities["identity"].tolist())
    rows = conform(AIS_POSITIONS, loader.rows().to_arrow())
    rows = rows.sort_values(["source_sheet", "source_row"], kind="stable", ignore_index=True)
    return Reading(TABLE, rows, staged.layout, staged.notes, [part.layout for part in parts if part.layout])


def _is_nmea(text: str) -> bool:
    """Whether this starts a log of AIS sentences, and not a table that quotes them beside positions."""
    has_header = re.search(r"(?i)\blat(itude)?\b", text.lstrip().partition("\n")[0])
    return not has_header and SENTENCE.search(text) is not None


def _wraps_nmea(text: str) -> bool:
    """Whether these are lines of JSON that hold sentences and their times, but no decoded positions."""
    first = text.lstrip().partition("\n")[0].rstrip()
    return first.endswith("}") and bool(SENTENCE.search(text)) and not re.search('(?i)"lat', text)


def _stage(path: Path, file: IO[bytes], source: Source, name: str) -> tuple[StagedAis, list[Part]]:
    """Dates are read day first until the whole file has been seen; if that was wrong, it is read again."""
    clock = Clock(source)
    sorter, notes = _sort(path, file, clock, name)
    decision = decide_date_order(list(clock.open_dates)) if clock.open_dates else None
    if decision and decision.order is None:
        decision = order_from_surroundings(path, name, list(clock.open_dates)) or decision
    if decision and decision.order is None:
        advice = 'set date_order = "day_first" or "month_first" in [[source]]'
        raise OpenDatesError(name, f"in the column of times, {decision.doubt}; {advice}")
    if decision and decision.order and decision.order != clock.order:
        file.seek(0)
        file.truncate()
        sorter, notes = _sort(path, file, Clock(source, decision.order), name)
    if decision and decision.doubt:
        notes.append(
            f"In the column of times, {decision.doubt}; set date_order in [[source]] if that is wrong"
        )
    for part in sorter.parts:
        if decision and part.layout:
            part.layout.date_order = part.layout.date_order or decision.order
        found = [*(part.layout.notes if part.layout else ()), *part.notes]
        notes += [f"{part.sheet}: {note}" if len(sorter.parts) > 1 else note for note in found]
    identities = sorter.finish()
    notes += _notes_on(identities)
    layout = "; ".join(dict.fromkeys(part.describe() for part in sorter.parts))
    by_neighbours = decision is not None and decision.by_neighbours
    staged = StagedAis(layout, list(dict.fromkeys(notes)), identities, by_neighbours, sorter.holds_until_s)
    return staged, sorter.parts


def _sort(path: Path, file: IO[bytes], clock: Clock, name: str) -> tuple[Sorter, list[str]]:
    sorter, passed_over = Sorter(file, name, clock.source.vessel), []
    for member in members(path, name):
        for part, batches in _parts(member, clock):
            try:
                for batch in batches:
                    sorter.add(batch)
            except NoPositionsError as error:
                passed_over.append(error)
            else:
                sorter.end_part(part)
    if not sorter.parts:
        if passed_over:
            raise InputError(passed_over[0].file, passed_over[0].cause)
        chosen = clock.source.sheet
        raise InputError(
            name, f"no sheet matches sheet = {chosen!r} in [[source]]" if chosen else "the file is empty"
        )
    return sorter, [f"Not read: {error}" for error in passed_over]


def _parts(member: Member, clock: Clock) -> Iterator[tuple[Part, Iterator[Batch]]]:
    def is_chosen(sheet: str | None) -> bool:
        return not (sheet and clock.source.sheet) or matches(clock.source.sheet, sheet)

    container = member.container()
    if container == "workbook":
        for grid in read_grids(member, clock.source):
            if grid.rows and is_chosen(grid.sheet):
                part = Part(grid.label, grid.sheet)
                yield part, read_sheet(grid, part, clock)
    elif is_chosen(member.entry):
        part = Part(member.label, member.entry)
        yield (
            part,
            read_parquet(member, part, clock) if container == "parquet" else _read_text(member, part, clock),
        )


def _read_text(member: Member, part: Part, clock: Clock) -> Iterator[Batch]:
    head = member.head()
    try:
        encoding = detect_encoding(head, member.label, clock.source.encoding)
    except InputError as error:
        raise NoPositionsError(error.file, error.cause) from None
    text = encoding.decode(head[:32_768])
    if re.match(r'\s*\[\s*\[\s*"', text):  # a JSON table: rows as arrays, the header first
        yield from read_sheet(read_grids(member, clock.source)[0], part, clock)
    elif re.match(r"\s*(\{\s*[\"}]|\[\s*[\[{\]])", text) and not _wraps_nmea(text):
        yield from read_json(member, encoding, part, clock)
    else:
        yield from (read_nmea if _is_nmea(text) else read_delimited)(member, encoding, part, clock)


def _notes_on(identities: pd.DataFrame) -> Iterator[str]:
    rows, kept = identities["rows"].sum(), identities["kept_rows"].sum()
    if not rows:
        yield "The file holds no positions"
    elif kept and identities["first_utc"].isna().all():
        yield "The file holds no positions, so it only gives names and sizes to the ships of other files"
    elif 2 * kept < rows:
        yield f"Only {kept:,} of {rows:,} rows have a time and a position that can be used"
