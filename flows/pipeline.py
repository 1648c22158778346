"""The refresh: from a fleet's files to its warehouse and report."""

import logging
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from prefect import flow

from windfleet.errors import WindfleetError
from windfleet.fleet import load_settings
from windfleet.flows.artifacts import show_in_prefect
from windfleet.flows.output import claim, noting_wrong_settings
from windfleet.paths import output_folder
from windfleet.tasks.job import Job
from windfleet.tasks.publish import (
    StoppedError,
    begin_draft,
    confirm,
    has_nothing_new,
    place_docs,
    publish,
    record,
    tidy_up,
    withdraw_pages,
)
from windfleet.tasks.scan import scan
from windfleet.warehouse.copies import FILE_NAME
from windfleet.warehouse.history import Previous, log_attempt, previous_state
from windfleet.warehouse.publishing import newest

_LOG = logging.getLogger("windfleet")


@flow(name="windfleet-refresh", persist_result=False)
def refresh_flow(folder: str, output: str | None = None, force: bool = False) -> str:
    """Read, clean, fit, simulate, appraise, check and publish. Returns `published` or `unchanged`."""
    # Prefect pickles a served flow with the tasks that its body names, but a plain function by name alone.
    return _refresh(Path(folder), output_folder(folder, output).absolute(), force)


def _refresh(folder: Path, output: Path, force: bool) -> str:
    with _job(folder, output) as job:
        previous = previous_state(newest(job.output / FILE_NAME))
        scan(job)
        if has_nothing_new(job, previous):
            confirm(job)
            status = "unchanged"
        else:
            with ExitStack() as cleanup:
                _recompute(job, previous, force, cleanup)
            status = "published"
        with _published_already(job):
            show_in_prefect(job)
        return status


def _recompute(job: Job, previous: Previous, force: bool, cleanup: ExitStack) -> None:
    # Imported here, so that a night with nothing new does not wait for the library.
    from windfleet.tasks.checker import Checker
    from windfleet.tasks.clean import clean_daily_reports
    from windfleet.tasks.decide import appraise, grade, mcda
    from windfleet.tasks.fit import fit
    from windfleet.tasks.identify import identify
    from windfleet.tasks.ingest import ingest
    from windfleet.tasks.measures import add_measures
    from windfleet.tasks.positions import clean_ais
    from windfleet.tasks.report import prepare_report, report
    from windfleet.tasks.results import merge, only
    from windfleet.tasks.simulate import check_catalogue, simulate
    from windfleet.tasks.tracks import build_tracks
    from windfleet.tasks.validate import validate

    check_catalogue(job)
    checker = Checker(job, cleanup)
    read = ingest(job)
    fleet = identify(job, read)
    ais = clean_ais(job, fleet)
    checker.begin(only(ais.tables, "ais_parts"))
    reports = clean_daily_reports(job, fleet, ais)
    tracks = build_tracks(job, read, fleet, ais, reports)
    fits = fit(job, reports, tracks)
    checker.begin(merge(outcome.tables for outcome in (ais, reports, tracks, fits)))
    savings = simulate(job, read, fleet, tracks, fits)
    if job.settings.measure:
        savings = add_measures(job, fleet, tracks, fits, savings)
    results = grade(job, read, fleet, [ais, reports, tracks, fits, savings])
    checker.begin(results.tables)
    draft = begin_draft(job, results, cleanup)
    results = appraise(job, mcda(job, results))
    checker.begin(results.tables)
    prepare_report()
    results = validate(job, results, previous, checker)
    publish(job, results, previous, force, draft, checker.docs)
    with _published_already(job):
        withdraw_pages(job)
        report(job)
    with _published_already(job):
        place_docs(checker.docs(), job.output)
    with _published_already(job):
        tidy_up(job, results)


@contextmanager
def _published_already(job: Job) -> Iterator[None]:
    """A fault after publishing does not fail the run. It is logged, and the next run tries again."""
    try:
        yield
    except Exception:
        _LOG.exception("A step after publishing failed")
        job.counts["failures"] += 1


@contextmanager
def _job(folder: Path, output: Path) -> Iterator[Job]:
    """Holds the output folder's lock and log, and notes a run that does not publish."""
    with ExitStack() as cleanup:
        with noting_wrong_settings(output):
            job = Job(folder, output, load_settings(folder), cleanup)
        cleanup.enter_context(claim(folder, output))
        log = logging.FileHandler(output / "refresh.log", encoding="utf-8", delay=True)
        log.setFormatter(logging.Formatter("%(asctime)s %(message)s"))
        _LOG.addHandler(log)
        cleanup.callback(log.close)
        cleanup.callback(_LOG.removeHandler, log)
        try:
            yield job
        except Exception as error:
            if not isinstance(error, WindfleetError | OSError):
                _LOG.exception("The refresh failed")
            log_attempt(
                output, record(job, "stopped" if isinstance(error, StoppedError) else "failed", str(error))
            )
            raise
