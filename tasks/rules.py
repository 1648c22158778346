"""What is expected of the results: of each table by its definition, and of each file, vessel and run."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import pandas as pd

from windfleet.cleaning.summary import count_rows
from windfleet.schemas import Table
from windfleet.tasks.results import frame_of

if TYPE_CHECKING:  # the checker's process needs none of these
    from windfleet.schemas.settings import Quality
    from windfleet.tasks.job import Outcome
    from windfleet.warehouse.history import Previous

GATE = "runs"
_WATCHED = {"daily_reports": "reports", "ais_positions": "positions", "vessel_rows": "particulars"}


@dataclass(frozen=True)
class Rule:
    """An expectation, by its name in Great Expectations. An ``itemised`` one has a result per row."""

    expectation: str
    column: str | None
    description: str
    severity: str
    arguments: Mapping[str, Any] = field(default_factory=dict)
    itemised: bool = False


def _between(
    column: str, low: float | None, high: float | None, text: str, severity: str, itemised: bool = True
) -> Rule:
    limits = {"min_value": low, "max_value": high}
    return Rule("expect_column_values_to_be_between", column, text, severity, limits, itemised)


def rules_of(table: Table, rows: pd.DataFrame) -> Iterator[Rule]:
    """For the kept rows. An empty column is passed over, and elsewhere the DDL enforces required columns."""
    order = {"column_list": table.names}
    yield Rule(
        "expect_table_columns_to_match_ordered_list", None, "Has the documented columns", "error", order
    )
    if len(rows) and not table.read:
        text = f"No two rows have the same {', '.join(table.key)}"
        if len(table.key) == 1:
            yield Rule("expect_column_values_to_be_unique", table.key[0], text, "error")
        else:
            yield Rule(
                "expect_compound_columns_to_be_unique", None, text, "error", {"column_list": list(table.key)}
            )
    for column in table.columns:
        name, low, high = column.name, column.minimum, column.maximum
        if column.required and table.read and len(rows):
            yield Rule("expect_column_values_to_not_be_null", name, f"{name} is never empty", "error")
        if rows[name].isna().all():
            continue
        if column.choices:
            text = f"{name} is one of {', '.join(column.choices)}"
            yield Rule(
                "expect_column_values_to_be_in_set", name, text, "error", {"value_set": list(column.choices)}
            )
        if (low, high) != (None, None):
            limits = [
                f"{word} {limit:,.10g}"
                for word, limit in (("at least", low), ("at most", high))
                if limit is not None
            ]
            yield _between(name, low, high, f"{name} is {' and '.join(limits)}", "error", itemised=False)


def item_rules(settings: "Quality") -> dict[str, list[Rule]]:
    """By the table whose rows they judge one by one."""
    faulty = settings.warn_faulty_pct
    few_faults = _between(
        "faulty_pct", None, faulty, f"At most {faulty:g} % of the rows are faulty", "warning"
    )
    stale, coverage, error = (
        settings.stale_after_days,
        settings.warn_coverage_pct,
        settings.warn_holdout_error_pct,
    )
    readable = {"value_set": ["quarantined"]}
    return {
        "source_files": [
            Rule(
                "expect_column_values_to_not_be_in_set",
                "status",
                "The file can be read",
                "error",
                readable,
                True,
            ),
            _between("rows_unaccounted", 0, 0, "Rows kept and rejected add up to rows read", "error"),
            few_faults,
        ],
        "vessel_quality": [
            few_faults,
            _between(
                "stale_days", None, stale, f"Its data ends within {stale:g} days of the fleet's", "warning"
            ),
            _between(
                "coverage_pct", coverage, None, f"At least {coverage:g} % of its period is seen", "warning"
            ),
            _between(
                "holdout_error_pct", None, error, f"Its fit is within {error:g} % on later days", "warning"
            ),
        ],
        GATE: list(_gate(settings)),
    }


def _gate(settings: "Quality") -> Iterator[Rule]:
    def limit(column: str, most: float, text: str) -> Rule:
        return _between(column, None, most, text, "critical")

    loss, faulty = settings.max_loss_pct, settings.max_rejected_pct
    for noun in (*_WATCHED.values(), "vessels"):
        kept = "assessed" if noun == "vessels" else "kept"
        text = f"At most {loss:g} % of the {noun} {kept} by the previous run are gone (quality.max_loss_pct)"
        yield limit(f"{noun}_lost_pct", loss, text)
    for noun in _WATCHED.values():
        text = f"At most {faulty:g} % of the {noun} are faulty (quality.max_rejected_pct)"
        yield limit(f"{noun}_faulty_pct", faulty, text)
    if (files := settings.max_quarantined_files) is not None:
        yield limit(
            "quarantined_files",
            files,
            f"At most {files} files are quarantined (quality.max_quarantined_files)",
        )
    yield limit("vessels_failed", 0, "No vessel that the previous run assessed fails with an internal error")


def gate_measures(fleet: "Outcome", previous: "Previous") -> pd.DataFrame:
    """One row with the columns that the gate judges, each null where there is nothing to judge."""
    counts = count_rows(frame_of(fleet.tables, "row_ledger"), "table_name")
    vessels, files = frame_of(fleet.tables, "vessels"), frame_of(fleet.tables, "source_files")

    def lost_pct(now: float, before: float) -> float | None:
        return max(0.0, 100 * (1 - now / before)) if before else None

    measures = {
        "vessels_lost_pct": lost_pct(vessels["data_grade"].count(), len(previous.assessed)),
        "quarantined_files": (files["status"] == "quarantined").sum(),
        "vessels_failed": sum(
            name in previous.assessed for name, fault in fleet.failures.items() if not fault.final
        ),
    }
    for table, noun in _WATCHED.items():
        measures[f"{noun}_lost_pct"] = lost_pct(
            counts["rows_kept"].get(table, 0), previous.rows_kept.get(table, 0)
        )
        measures[f"{noun}_faulty_pct"] = counts["faulty_pct"].get(table)
    return pd.DataFrame([measures], dtype=float)
