"""Puts a run's results in the warehouse's place, unless the quality gate stops it."""

import json
import shutil
from collections.abc import Callable
from contextlib import ExitStack, suppress
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc

from windfleet import __version__
from windfleet.errors import WindfleetError
from windfleet.paths import CACHE_FOLDER, DOCS_FOLDER
from windfleet.tasks.cache import atomically, is_whole
from windfleet.tasks.digest import versions
from windfleet.tasks.job import Job, Outcome, stage, utc_now
from windfleet.tasks.results import Results, has_future_rows, rows_of
from windfleet.warehouse import history
from windfleet.warehouse.copies import FILE_NAME, STOPPED_FOLDER, log_of
from windfleet.warehouse.draft import Draft, holding
from windfleet.warehouse.publishing import embed_positions, newest, revising

REPORT = "report.html"
# Holds the fingerprint of the last run that finished everything, with no failure to try again.
_SEAL = f"{CACHE_FOLDER}/complete"
_COUNTS = ("files_read", "vessels_fitted", "vessels_simulated", "failures")


class StoppedError(WindfleetError):
    """The quality gate kept the last good warehouse."""


def has_nothing_new(job: Job, previous: history.Previous) -> bool:
    """Whether the output folder already holds all that these inputs, settings and code give."""
    seal, written = job.output / _SEAL, (REPORT, f"{DOCS_FOLDER}/index.html")
    is_sealed = seal.is_file() and seal.read_text("utf-8", "replace") in (job.fingerprint, _for_today(job))
    is_there = all((job.output / name).is_file() for name in written) and is_whole(job.output, previous.parts)
    return is_sealed and is_there and previous.fingerprint == job.fingerprint


@stage("Recording that nothing is new")
def confirm(job: Job) -> None:
    with revising(job.output / FILE_NAME) as connection:
        history.carry_checks_over(connection)
        history.add_runs(
            connection, history.attempts(job.output), record(job, "unchanged"), job.settings.run.keep_runs
        )
    _forget_attempts(job.output)


def begin_draft(job: Job, fleet: Outcome, cleanup: ExitStack) -> Draft:
    """Writes the tables so far while the business case and the checks are worked out."""
    known = {name: rows for name, rows in fleet.tables.items() if name not in ("ais_parts", "notices")}
    draft = Draft(job.output / FILE_NAME, known)
    cleanup.callback(draft.discard)
    return draft


@stage("Publishing")
def publish(
    job: Job, fleet: Outcome, previous: history.Previous, force: bool, draft: Draft, docs: Callable[[], Path]
) -> None:
    """The report and the Data Docs follow later, but a run that is stopped waits for its ``docs``."""
    broken = rows_of(fleet.tables, "quality_checks").filter(
        (pc.field("severity") == "critical") & ~pc.field("success")
    )
    faults = [
        f"  {check['description']}; found {check['observed_value']:.4g}" for check in broken.to_pylist()
    ]
    if faults and not force:
        draft.discard()
        stopped = job.output / STOPPED_FOLDER
        shutil.rmtree(stopped, ignore_errors=True)
        _write(job, stopped, fleet.tables, record(job, "stopped", "\n".join(faults)))
        place_docs(docs(), stopped)
        raise StoppedError(
            "\n".join(["Stopped by the quality gate, so the warehouse is as it was. Expected:", *faults])
            + f"\n`windfleet audit {job.folder} --output {stopped}` shows this run; --force publishes it"
        )
    (job.output / _SEAL).unlink(missing_ok=True)
    if previous.is_damaged:
        draft.discard()
        log_of(job.output / FILE_NAME).unlink(missing_ok=True)
        with suppress(FileNotFoundError):  # on a retry
            newest(job.output / FILE_NAME).replace(job.output / "warehouse.damaged.duckdb")
    message = "\n".join(["Forced past the quality gate:", *faults]) if faults else None
    _write(job, job.output, fleet.tables, record(job, "published", message), draft)
    _forget_attempts(job.output)


def withdraw_pages(job: Job) -> None:
    """Better no report and Data Docs than those of an older run."""
    (job.output / REPORT).unlink(missing_ok=True)
    shutil.rmtree(job.output / DOCS_FOLDER, ignore_errors=True)


def place_docs(drafted: Path, folder: Path) -> None:
    if drafted.is_dir():
        drafted.replace(folder / DOCS_FOLDER)


def tidy_up(job: Job, fleet: Outcome) -> None:
    """The last step of a run that published."""
    job.cache.sweep()
    if not job.counts["failures"]:
        with atomically(job.output / _SEAL) as draft:
            draft.write_text(_for_today(job) if has_future_rows(fleet.tables) else str(job.fingerprint))


def _for_today(job: Job) -> str:
    return f"{job.fingerprint} {job.started_utc:%Y-%m-%d}"


def record(job: Job, status: str, message: str | None = None) -> history.Record:
    """The job's row of ``runs``."""
    now = utc_now()
    return {
        "started_utc": job.started_utc,
        "finished_utc": now,
        "status": status,
        "message": message,
        "duration_s": (now - job.started_utc).total_seconds(),
        "windfleet_version": __version__,
        "versions": json.dumps(versions()),
        "settings": job.settings.model_dump_json(),
        "fingerprint": job.fingerprint,
        "timings": json.dumps(job.timings),
        **{name: job.counts[name] for name in _COUNTS},
    }


def _write(job: Job, folder: Path, results: Results, run: history.Record, draft: Draft | None = None) -> None:
    """Only the published warehouse has a draft, and may hold the positions."""
    parts = rows_of(results, "ais_parts").sort_by([("vessel_name", "ascending"), ("file", "ascending")])
    embeds = (
        draft is not None and sum(parts["row_count"].to_pylist()) <= job.settings.run.max_embedded_positions
    )
    files = parts["file"].to_pylist()
    listed = parts.drop_columns(["file", "is_embedded"])
    listed = listed.append_column(
        "file", pa.array([("" if folder == job.output else "../") + name for name in files], pa.string())
    )
    listed = listed.append_column("is_embedded", pa.array([embeds] * len(parts), pa.bool_()))
    results = results | {"ais_parts": listed}
    with draft.finishing(results) if draft else holding(folder / FILE_NAME, results) as connection:
        embed_positions(connection, [job.output / name for name in files if embeds])
        history.add_runs(connection, history.attempts(folder), run, job.settings.run.keep_runs)


def _forget_attempts(output: Path) -> None:
    history.forget_attempts(output)
    shutil.rmtree(output / STOPPED_FOLDER, ignore_errors=True)
