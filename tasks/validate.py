"""Checks every table with Great Expectations, and compares each result with the previous run's."""

from collections.abc import Iterator, Sequence

import pandas as pd

from windfleet.schemas.audit import QUALITY_CHECKS
from windfleet.tasks.checker import Checker
from windfleet.tasks.job import Job, Outcome, stage
from windfleet.tasks.results import frame_of, merge, pack
from windfleet.tasks.rules import GATE, gate_measures, item_rules
from windfleet.warehouse.history import Previous, Record

_COMPARED = ("success", "unexpected_count", "observed_value")


@stage("Checking quality")
def validate(job: Job, fleet: Outcome, previous: Previous, checker: Checker) -> Outcome:
    """Adds ``quality_checks``, and begins the Data Docs that are put in place after publishing."""
    files = frame_of(fleet.tables, "source_files")
    items = {
        "source_files": files.assign(
            rows_unaccounted=files["rows_read"] - files["rows_kept"] - files["rows_rejected"]
        ),
        "vessel_quality": frame_of(fleet.tables, "vessel_quality"),
        GATE: gate_measures(fleet, previous),
    }
    checks = checker.finish(fleet.tables, items, item_rules(job.settings.quality))
    compared = pd.DataFrame(_with_changes(checks, previous.checks))
    return Outcome(merge([fleet.tables, pack({QUALITY_CHECKS.name: compared})]), failures=fleet.failures)


def _with_changes(checks: Sequence[Record], previous: Sequence[Record]) -> Iterator[Record]:
    def key(check: Record) -> tuple[object, ...]:
        return tuple(check.get(name) for name in QUALITY_CHECKS.key)

    before = {key(check): check for check in previous}
    for check in checks:
        if (old := before.get(key(check))) is None:
            yield check | {"change": "new"}
            continue
        change = "same" if all(check.get(name) == old[name] for name in _COMPARED) else "changed"
        if check["success"] != old["success"]:
            change = "fixed" if check["success"] else "broke"
        yield check | {"change": change} | {f"previous_{name}": old[name] for name in _COMPARED}
