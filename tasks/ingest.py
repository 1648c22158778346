"""Reads each new or changed file into canonical rows. One that cannot be understood is quarantined."""

import uuid
from collections.abc import Callable
from pathlib import Path

import pandas as pd
import pyarrow as pa

from windfleet.cleaning.ledger import NO_FAULT
from windfleet.errors import InputError, WindfleetError
from windfleet.frames import Frames
from windfleet.notices import Notice, notice_frame
from windfleet.paths import CACHE_FOLDER
from windfleet.readers import read_table, severity_of, source_for
from windfleet.readers.ais import stage_ais
from windfleet.readers.ais.date_clues import OpenDatesError
from windfleet.schemas.settings.sources import Source
from windfleet.tasks.cache import unsettled
from windfleet.tasks.digest import Keyed, code_digest, digest
from windfleet.tasks.fan_out import fan_out
from windfleet.tasks.job import Input, Job, Outcome, TransientError, stage
from windfleet.tasks.results import Results, expiring, merge, only, pack, rows_of
from windfleet.tasks.scan import has_changed, take_stock
from windfleet.tasks.workers import is_much_work
from windfleet.wind import check_matrix_file, check_wind_file, is_wind_file

_MISPLACED = (
    "Not used: put reports in reports/, AIS in ais/, and call the particulars vessels.csv or vessels.xlsx"
)
_STILL_WRITTEN = "It changed while it was being read; the next refresh reads it again"
_NOT_WIND = "Not used: wind/ is for netCDF and GRIB files; name a probability matrix in [wind] matrix"


@stage("Reading files")
def ingest(job: Job) -> Outcome:
    """The rows of each file that was read, and every file's status."""
    if any(map(has_changed, job.inputs)):  # as on a retry
        take_stock(job)
    files = {file.name: file for file in job.inputs}
    arguments = {
        name: (
            Keyed(file, (name, file.kind, file.sha256, file.problem)),
            source_for(job.settings.source, name),
            Keyed(job.output, None),
        )
        for name, file in files.items()
    }
    if is_much_work(sum(file.size_bytes or 0 for file in job.inputs if file.kind == "ais_positions")):
        job.workers.warm_up("windfleet.tasks.positions")
    read, failures, computed = fan_out(job, read_file, arguments)
    job.counts["files_read"] = len(computed)
    read |= {name: _quarantined(files[name], f"{name}: {fault.message}") for name, fault in failures.items()}
    everything = merge(only(results, "source_files", "notices") for results in read.values())
    listed = rows_of(everything, "source_files").to_pylist()
    faults = [row["message"] for row in listed if row["status"] == "quarantined"]
    if faults and all(row["status"] != "read" for row in listed):
        raise WindfleetError("\n".join(["No input file can be read, so nothing is published.", *faults[:20]]))
    return Outcome(everything, dict(sorted(read.items())), failures)


def read_file(keyed: Keyed[Input], source: Source, output: Keyed[Path]) -> Results:
    file = keyed.value
    if file.problem:
        return _quarantined(file, f"{file.name}: {file.problem}")
    try:
        if file.kind == "ais_positions":
            results = _stage_positions(file, source, output.value)
        else:
            results = _READERS.get(file.kind, _read_rows)(file, source)
    except OpenDatesError as error:
        results = unsettled(_quarantined(file, str(error)))
    except InputError as error:
        results = _quarantined(file, str(error))
    except FileNotFoundError:
        if file.path.exists():
            raise
    if not file.path.exists():
        raise TransientError(f"{file.name} was removed while it was being read")
    if has_changed(file):  # a live log, say: use what was read, but do not remember it under the old hash
        notices = notice_frame([Notice("info", _STILL_WRITTEN, file.name)])
        return unsettled(merge([results, pack({"notices": notices})]))
    return results


def _read_rows(file: Input, source: Source) -> Results:
    reading = read_table(file.path, file.kind, source, file.name)
    notes = [*reading.notes, *(_route_faults(file, reading.rows) if file.kind == "route_waypoints" else [])]
    status = _status(file, "read", notes, layout=reading.layout, rows_read=len(reading.rows))
    return pack({**status, file.kind: reading.rows})


def _route_faults(file: Input, rows: pd.DataFrame) -> list[str]:
    is_kept = rows["reject_reason"].isna()
    if len(rows.loc[is_kept, ["lat_deg", "lon_deg"]].drop_duplicates()) < 2:
        raise InputError(file.name, "a route needs at least two different waypoints")
    faulty = rows.loc[~is_kept & ~rows["reject_reason"].isin(list(NO_FAULT)), "source_row"]
    return [f"The route is sailed without the waypoint of row {row}, which cannot be used" for row in faulty]


def _stage_positions(file: Input, source: Source, output: Path) -> Results:
    """AIS is too large to hand on, so it goes to a file, and only a summary by ship comes back."""
    draft = output / CACHE_FOLDER / f"staged-{uuid.uuid4().hex}.tmp"
    staged = stage_ais(file.path, draft, source, file.name)
    # The notes tell how its dates were read, which the files beside it may have settled.
    content = draft.name if has_changed(file) else (file.sha256, staged.notes)
    name = f"{CACHE_FOLDER}/staged-{digest(code_digest(), file.name, source, content)}"
    draft.replace(output / name)
    rows_read = int(staged.identities["rows"].sum())
    status = _status(file, "read", staged.notes, layout=staged.layout, rows_read=rows_read)
    listed = pa.table({"file": [name], "size_bytes": [(output / name).stat().st_size]})
    results = pack({**status, "identities": staged.identities}) | {"staged_files": listed}
    return unsettled(results) if staged.rests_on_neighbours else expiring(results, staged.holds_until_s)


def _check_wind(file: Input, _source: Source) -> Results:
    if not is_wind_file(file.path):
        return pack(_status(file, "ignored", [_NOT_WIND], message=_NOT_WIND))
    return pack(_status(file, "read", layout=check_wind_file(file.path, file.name)))


_READERS: dict[str, Callable[[Input, Source], Results]] = {
    "wind": _check_wind,
    "wind_matrix": lambda file, _: pack(
        _status(file, "read", layout=check_matrix_file(file.path, file.name))
    ),
    "device": lambda file, _: pack(_status(file, "read")),  # the catalogue reads it
    "unknown": lambda file, _: pack(_status(file, "ignored", [_MISPLACED], message=_MISPLACED)),
}


def _quarantined(file: Input, message: str) -> Results:
    notice = Notice("error", f"Quarantined: {message}", file.name)
    return pack(_status(file, "quarantined", message=message) | {"notices": notice_frame([notice])})


def _status(file: Input, status: str, notes: list[str] | None = None, **columns: object) -> Frames:
    row = {"source_file": file.name, "kind": file.kind, "size_bytes": file.size_bytes, "sha256": file.sha256}
    return {
        "source_files": pd.DataFrame([{**row, "status": status, **columns}]),
        "notices": notice_frame(Notice(severity_of(note), str(note), file.name) for note in notes or []),
    }


def files_with(read: Outcome, status: str, kind: str | None = None) -> list[str]:
    """Names of the input files of a status, and of a kind if one is given."""
    rows = rows_of(read.tables, "source_files").select(["source_file", "status", "kind"]).to_pylist()
    return sorted(
        row["source_file"] for row in rows if row["status"] == status and kind in (None, row["kind"])
    )
