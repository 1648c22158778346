"""Runs rules through Great Expectations, and writes its Data Docs. Importing it takes seconds."""

from collections.abc import Mapping, Sequence
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import great_expectations as gx
import pandas as pd
from great_expectations.core import ExpectationValidationResult, RunIdentifier
from great_expectations.core.expectation_validation_result import ExpectationSuiteValidationResultSchema
from great_expectations.data_context.types.base import (
    DataContextConfig,
    InMemoryStoreBackendDefaults,
    ProgressBarsConfig,
)
from great_expectations.data_context.types.resource_identifiers import (
    ExpectationSuiteIdentifier,
    ValidationResultIdentifier,
)
from great_expectations.expectations.registry import get_expectation_impl

from windfleet.tasks.rules import Rule

_SEVERITIES = {"info": "info", "warning": "warning", "error": "warning", "critical": "critical"}


class Validator:
    """A context that lives in memory, apart from the Data Docs that it writes to ``docs``."""

    def __init__(self, docs: Path, started_utc: datetime) -> None:
        site: Any = {
            "class_name": "SiteBuilder",
            "show_how_to_buttons": False,
            "store_backend": {
                "class_name": "TupleFilesystemStoreBackend",
                "base_directory": str(docs.absolute()),
            },
            "site_index_builder": {"class_name": "DefaultSiteIndexBuilder"},
        }
        config = DataContextConfig(
            store_backend_defaults=InMemoryStoreBackendDefaults(),
            progress_bars=ProgressBarsConfig(globally=False),
            analytics_enabled=False,
            data_docs_sites={"quality": site},
        )
        self._context = gx.get_context(config, mode="ephemeral")
        # One asset serves all tables, as adding each would write out the whole configuration again.
        asset = self._context.data_sources.add_pandas("windfleet").add_dataframe_asset("warehouse")
        self._batch = asset.add_batch_definition_whole_dataframe("kept rows")
        self._run = RunIdentifier("refresh", started_utc.replace(tzinfo=UTC))

    def validate(
        self, name: str, rows: pd.DataFrame, rules: Sequence[Rule]
    ) -> tuple[list[ExpectationValidationResult], str]:
        """The result of each rule, in their order, and all of them as a document for ``write_docs``."""
        suite = gx.ExpectationSuite(name, [_expectation(number, rule) for number, rule in enumerate(rules)])
        form: Any = "COMPLETE" if any(rule.itemised for rule in rules) else "BASIC"
        outcome = self._batch.get_batch({"dataframe": rows}).validate(suite, result_format=form)
        outcome.meta |= {"run_id": self._run, "expectation_suite_name": name}
        return sorted(outcome.results, key=_number_of), ExpectationSuiteValidationResultSchema().dumps(
            outcome
        )

    def write_docs(self, documents: Mapping[str, str]) -> None:
        """A page for each suite, by its name."""
        store: Any = self._context.validation_results_store
        for name, document in documents.items():
            key = ValidationResultIdentifier(ExpectationSuiteIdentifier(name), self._run, name)
            store.store_backend.set(store.key_to_tuple(key), document)
        self._context.build_data_docs()


def _number_of(result: Any) -> int:
    return int(result.expectation_config.meta["number"])


def _expectation(number: int, rule: Rule) -> Any:
    column = {"column": rule.column} if rule.column else {}
    described = {
        "description": rule.description,
        "severity": _SEVERITIES[rule.severity],
        "meta": {"number": number},
    }
    kind: Any = get_expectation_impl(rule.expectation)
    return kind(**column, **rule.arguments, **described)
