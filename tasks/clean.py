"""Gives every daily report a verdict, vessel by vessel."""

from collections.abc import Mapping
from typing import Any

import pyarrow as pa

from windfleet.cleaning.ledger import tally
from windfleet.cleaning.report_checks import comparable_part
from windfleet.cleaning.reports import clean_reports
from windfleet.frames import with_columns
from windfleet.schemas.reasons import Reason
from windfleet.schemas.settings import Fit
from windfleet.tasks.cache import until_the_clock_moves
from windfleet.tasks.fan_out import fan_out
from windfleet.tasks.identify import Fleet
from windfleet.tasks.job import Job, Outcome, stage
from windfleet.tasks.results import LEDGERS, Results, merge, only


@stage("Cleaning reports")
def clean_daily_reports(job: Job, fleet: Fleet, ais: Outcome) -> Outcome:
    arguments = {
        name: (rows, fleet.roster.given[name], _seen_by_ais(ais, name), job.settings.fit)
        for name, rows in sorted(fleet.reports.items())
    }
    cleaned, failures, _ = fan_out(job, clean_vessel_reports, arguments)
    for name in failures:
        reasons = fleet.reports[name]["reject_reason"].fill_null(Reason.NOT_CLEANED.value)
        cleaned[name] = _with_ledgers(with_columns(fleet.reports[name], {"reject_reason": reasons}))
    return Outcome(merge(only(results, *LEDGERS) for results in cleaned.values()), cleaned, failures)


def clean_vessel_reports(
    rows: pa.Table, given: Mapping[str, Any], track: Results | None, fit: Fit
) -> Results:
    return until_the_clock_moves(_with_ledgers(clean_reports(rows, given, track, fit)))


def _seen_by_ais(ais: Outcome, name: str) -> Results | None:
    return comparable_part(ais.items[name]) if ais.items.get(name) else None


def _with_ledgers(reports: pa.Table) -> Results:
    return {"daily_reports": reports, **tally("daily_reports", reports)}
