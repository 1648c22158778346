"""What the checker is asked to do: run a suite of rules on some rows, or write the Data Docs.

Each function depends on its arguments alone, so the checker's process may end and start again between calls.
"""

import math
import shutil
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from windfleet.frames import known_values
from windfleet.schemas import tables
from windfleet.schemas.ais import AIS_POSITIONS
from windfleet.tasks.rules import GATE, Rule, rules_of

if TYPE_CHECKING:
    from windfleet.tasks.expectations import Validator
    from windfleet.warehouse.history import Record

_MOST_ROWS_CHECKED = 50_000
_MOST_VESSELS_CHECKED = 10


@dataclass(frozen=True)
class Site:
    """Where a run drafts its Data Docs, and the time that they show."""

    folder: Path
    started_utc: datetime


@dataclass(frozen=True)
class Checked:
    """A suite's rows of ``quality_checks``, and by its title what the Data Docs are drawn from."""

    checks: list["Record"]
    documents: dict[str, str]


def sample(rows: pa.Table, is_read: bool, most: int = _MOST_ROWS_CHECKED) -> pa.Table:
    """The kept rows, or an even sample of very many."""
    places = np.flatnonzero(pc.is_null(rows["reject_reason"])) if is_read else np.arange(len(rows))
    if len(places) == len(rows) <= most:
        return rows
    return rows.take(places[:: max(1, math.ceil(len(places) / most))])


def check_table(site: Site, name: str, rows: pa.Table) -> Checked:
    """The rows against their table's definition."""
    frame = rows.to_pandas(use_threads=False)  # nullable integers would be compared one at a time
    return _check(site, name, name, frame, list(rules_of(tables()[name], frame)) if len(frame) else [])


def check_positions(site: Site, output: Path, parts: pa.Table) -> Checked:
    """A sample from all the files of some vessels in ``parts``, so that the newest positions are in it."""
    named = (
        parts.drop_columns("is_embedded")
        .drop_null()
        .sort_by([("vessel_name", "ascending"), ("file", "ascending")])
    )
    vessels = sample(pa.table({"name": named["vessel_name"].unique()}), False, _MOST_VESSELS_CHECKED)["name"]
    files = named.filter(pc.is_in(named["vessel_name"], vessels))["file"].to_pylist()
    if not files:
        return Checked([], {})
    samples = []
    for file in files:
        with pq.ParquetFile(output / file) as part:
            samples.append(sample(part.read(use_threads=False), True, _MOST_ROWS_CHECKED // len(files)))
    return check_table(site, AIS_POSITIONS.name, pa.concat_tables(samples))


def check_items(site: Site, name: str, rows: pd.DataFrame, rules: Sequence[Rule]) -> Checked:
    """Each row by itself, against the rules that have a value to judge."""
    applying = [rule for rule in rules if rows[rule.column].notna().any()]
    return _check(site, "gate" if name == GATE else f"{name}, one by one", name, rows, applying)


def write_docs(site: Site, documents: Mapping[str, str]) -> None:
    shutil.rmtree(site.folder, ignore_errors=True)
    _validator(site).write_docs(documents)


def prepare(site: Site) -> None:
    """Get Great Expectations ready before there is anything to check."""
    _validator(site)


@lru_cache(maxsize=1)
def _validator(site: Site) -> "Validator":
    from windfleet.tasks.expectations import Validator

    return Validator(site.folder, site.started_utc)


def _check(site: Site, title: str, name: str, rows: pd.DataFrame, rules: Sequence[Rule]) -> Checked:
    if not rules:
        return Checked([], {})
    results, document = _validator(site).validate(title, rows, rules)
    checks = [
        {"table_name": name, **check}
        for rule, result in zip(rules, results, strict=True)
        for check in _checks(rule, result, rows)
    ]
    return Checked(checks, {title: document})


def _checks(rule: Rule, result: Any, rows: pd.DataFrame) -> Iterator["Record"]:
    check = {"column_name": rule.column, "expectation": rule.expectation, "description": rule.description}
    check["severity"] = rule.severity
    if not rule.itemised:
        unexpected = result.result.get("unexpected_count")
        yield check | {
            "success": bool(result.success),
            "rows_checked": len(rows),
            "unexpected_count": unexpected,
        }
        return
    # An expectation that could not run names no rows, and then none has passed.
    failed = set(result.result.get("unexpected_index_list", [] if result.success else rows.index))
    for index, row in enumerate(map(known_values, rows.to_dict("records"))):
        if (value := row.get(rule.column or "")) is not None:
            subject = {name: row.get(name) for name in ("source_file", "vessel_name")}
            outcome = {
                "success": index not in failed,
                "rows_checked": 1,
                "unexpected_count": int(index in failed),
            }
            yield (
                check
                | subject
                | outcome
                | {"observed_value": None if isinstance(value, str) else float(value)}
            )
