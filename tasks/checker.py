"""Runs Great Expectations beside the refresh, in a process of its own.

Loading it, checking and drawing the Data Docs take seconds of pure Python, which a thread would take from the
flow. The process is always on this machine, and writes nothing but the draft of the Data Docs.
"""

import multiprocessing
import os
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import BrokenExecutor, Future, ThreadPoolExecutor
from contextlib import ExitStack, suppress
from functools import partial
from pathlib import Path
from typing import Any, Generic, TypeVar

import pandas as pd
import pyarrow as pa

from windfleet.errors import WindfleetError
from windfleet.schemas import tables
from windfleet.schemas.ais import AIS_POSITIONS
from windfleet.tasks import suites
from windfleet.tasks.job import Job
from windfleet.tasks.processes import import_for_good, process_pool, started_ahead, take_over
from windfleet.tasks.results import Results
from windfleet.tasks.rules import Rule
from windfleet.tasks.shortcuts import with_shortcuts
from windfleet.warehouse.history import Record

Answer = TypeVar("Answer")

_DRAFT_DOCS = ".quality"
_ROLE = "checker"
_NICENESS = 5


class _Request(Generic[Answer]):
    """Work under way. If it has failed, asking again does it again, as a stage's retry expects."""

    def __init__(self, submit: Callable[[], Future[Answer]]) -> None:
        self._submit = submit
        self._future: Future[Answer] | None = None
        with suppress(BrokenExecutor):  # ``answer`` says so
            self._future = submit()

    def answer(self) -> Answer:
        future, self._future = self._future, None
        try:
            future = future or self._submit()
            answer = future.result()
        except BrokenExecutor as error:
            raise WindfleetError("The quality checks died, most likely for lack of memory") from error
        self._future = future
        return answer


class Checker:
    """Starts loading at once, and is stopped when ``cleanup`` closes."""

    def __init__(self, job: Job, cleanup: ExitStack) -> None:
        self._output = job.output
        self._site = suites.Site(job.output / _DRAFT_DOCS, job.started_utc)
        self._submit = _start(cleanup)
        self._begun: dict[str, tuple[pa.Table, _Request[suites.Checked]]] = {}
        self._submit(partial(suites.prepare, self._site))

    def begin(self, results: Results) -> None:
        """Start on these tables. One that a later stage changes is checked again."""
        for name, rows in _to_check(results).items():
            if name not in self._begun or not self._begun[name][0].equals(rows):
                if name == AIS_POSITIONS.name:
                    work = partial(suites.check_positions, self._site, self._output, rows)
                else:
                    sampled = suites.sample(rows, tables()[name].read)
                    work = partial(suites.check_table, self._site, name, sampled)
                self._begun[name] = rows, self._request(work)

    def finish(
        self, results: Results, items: Mapping[str, pd.DataFrame], rules: Mapping[str, Sequence[Rule]]
    ) -> list[Record]:
        """The checks of these tables, and of the ``items`` one by one. Their Data Docs are begun."""
        self.begin(results)
        requests = [self._begun[name][1] for name in _to_check(results)]
        requests += [
            self._request(partial(suites.check_items, self._site, name, rows, rules[name]))
            for name, rows in items.items()
        ]
        answers = [request.answer() for request in requests]
        documents = {title: text for answer in answers for title, text in answer.documents.items()}
        self._docs = self._request(partial(suites.write_docs, self._site, documents))
        return [check for answer in answers for check in answer.checks]

    def docs(self) -> Path:
        """The draft of the Data Docs, once it is whole."""
        self._docs.answer()
        return self._site.folder

    def _request(self, work: Callable[[], Answer]) -> _Request[Answer]:
        return _Request(partial(self._submit, work))


def start_checker_ahead(cleanup: ExitStack) -> None:
    """For a large fleet. It gives way to the workers, and so uses the moments in which they wait."""
    process = cleanup.enter_context(started_ahead(_ROLE, 1))
    if os.name == "posix":
        process.submit(os.nice, _NICENESS)
    process.submit(with_shortcuts, partial(import_for_good, "windfleet.tasks.expectations"))


def _start(cleanup: ExitStack) -> Callable[[Callable[[], Any]], Future[Any]]:
    if multiprocessing.current_process().daemon:  # such as a pool's worker, which may have no children
        thread = ThreadPoolExecutor(1)
        cleanup.callback(thread.shutdown, cancel_futures=True)
        return thread.submit
    process = take_over(_ROLE, cleanup) or process_pool(1, cleanup)
    return lambda work: process.submit(with_shortcuts, work)


def _to_check(results: Results) -> Results:
    """The tables that have rows. The list of their files stands for the positions."""
    given = results | {AIS_POSITIONS.name: results.get("ais_parts", pa.table({}))}
    return {name: given[name] for name in tables() if len(given.get(name, ()))}
