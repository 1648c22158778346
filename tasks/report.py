"""Draws the report from the published warehouse."""

from windfleet.tasks.cache import atomically
from windfleet.tasks.job import Job, stage
from windfleet.tasks.publish import REPORT
from windfleet.warehouse import Warehouse


def prepare_report() -> None:
    """Loads what drawing needs."""
    from windfleet.report.page import compile_templates

    compile_templates()


@stage("Drawing the report")
def report(job: Job) -> None:
    from windfleet.report import render_report

    with Warehouse.of(job.folder, job.output) as warehouse, atomically(job.output / REPORT) as draft:
        draft.write_text(render_report(warehouse.frame, job.folder.resolve().name), encoding="utf-8")
