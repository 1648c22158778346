"""Fits each vessel's power curve, sister ships together."""

from collections.abc import Mapping

import pyarrow as pa
import pyarrow.compute as pc

from windfleet.fitting import fit_group, sister_groups
from windfleet.schemas.settings import Fit
from windfleet.ship import Particulars
from windfleet.tasks.fan_out import fan_out
from windfleet.tasks.job import Job, Outcome, stage
from windfleet.tasks.results import Results, frame_of, merge, only, pack, rows_of
from windfleet.tasks.tracks import particulars_in


@stage("Fitting power curves")
def fit(job: Job, reports: Outcome, tracks: Outcome) -> Outcome:
    """Hands on each vessel's selected fit."""
    groups = {names[0]: names for names in map(sorted, sister_groups(frame_of(tracks.tables, "vessels")))}
    arguments = {
        first: (
            {name: particulars_in(tracks.items[name]) for name in names},
            {name: rows_of(reports.items.get(name, {}), "daily_reports") for name in names},
            job.settings.fit,
        )
        for first, names in sorted(groups.items())
    }
    fitted, failed, computed = fan_out(job, fit_sisters, arguments)
    job.counts["vessels_fitted"] = sum(len(groups[first]) for first in computed)
    failures = {name: failure for first, failure in failed.items() for name in groups[first]}
    unfitted = [only(reports.items.get(name, {}), "daily_reports") for name in failures]
    tables = merge([*fitted.values(), *unfitted])
    selected = rows_of(tables, "power_fits").filter(pc.field("is_selected"))
    names = selected["vessel_name"].to_pylist()
    return Outcome(
        tables, {name: {"power_fits": selected.slice(row, 1)} for row, name in enumerate(names)}, failures
    )


def fit_sisters(
    particulars: Mapping[str, Particulars | None], reports: Mapping[str, pa.Table], fit: Fit
) -> Results:
    return pack(fit_group(particulars, reports, fit))
