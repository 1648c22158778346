"""One refresh in progress, and what makes a function one of its stages."""

import errno
import time
from collections import Counter
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import dataclass, is_dataclass
from datetime import UTC, datetime
from functools import wraps
from pathlib import Path
from typing import Any, Concatenate, ParamSpec, TypeAlias, TypeVar

from windfleet.errors import WindfleetError
from windfleet.schemas.settings import Settings
from windfleet.tasks.cache import Cache
from windfleet.tasks.progress import PROGRESS
from windfleet.tasks.results import Results
from windfleet.tasks.workers import Workers, prefect_task

Arguments = ParamSpec("Arguments")
Returned = TypeVar("Returned")

# What a network share or a busy machine answers for a moment.
_PASSING_FAULTS = {errno.EIO, errno.EAGAIN, errno.EBUSY, errno.ESTALE, errno.EMFILE, errno.ENFILE}


class TransientError(WindfleetError):
    """A fault that may be gone in a moment, such as a file that is still being written."""


def utc_now() -> datetime:
    return datetime.now(UTC).replace(tzinfo=None)


@dataclass(frozen=True)
class Input:
    """An input file as it was when the run began."""

    name: str
    kind: str
    path: Path
    size_bytes: int | None = None
    sha256: str | None = None
    stamp: str = ""
    """Differs after any change to the file."""
    changed_ns: int = 0
    problem: str | None = None
    """Why it cannot be opened."""


class Job:
    """Not a dataclass, so that Prefect passes it to tasks without searching it for futures."""

    def __init__(self, folder: Path, output: Path, settings: Settings, cleanup: ExitStack) -> None:
        self.folder, self.output, self.settings = folder, output, settings
        self.started_utc = utc_now()
        self.cache = Cache(output)
        self.workers = Workers(settings.run, cleanup)
        self.timings: dict[str, float] = {}
        self.counts: Counter[str] = Counter()
        """Work done in this run, by its column in the ``runs`` table."""
        self.inputs: list[Input] = []
        self.fingerprint: str | None = None


@dataclass(frozen=True)
class Failure:
    """Why one file or vessel has no result. Only a verdict on the data is ``final``."""

    message: str
    final: bool
    trace: str = ""


Stage: TypeAlias = Callable[Concatenate[Job, Arguments], Returned]


class Outcome:
    """What a stage hands on: rows for the warehouse, and what later stages need of each file or vessel."""

    def __init__(
        self,
        tables: Results,
        items: dict[str, Results] | None = None,
        failures: dict[str, Failure] | None = None,
    ) -> None:
        self.tables = tables
        self.items = items or {}
        """By the name of the file or vessel."""
        self.failures = failures or {}


def is_transient(error: BaseException | None) -> bool:
    """Whether the same work may succeed in a moment."""
    passing = isinstance(error, OSError) and error.errno in _PASSING_FAULTS
    return passing or isinstance(error, TransientError | TimeoutError | ConnectionError)


def _should_retry(_task: object, _run: object, state: Any) -> bool:
    return is_transient(state.data if isinstance(state.data, BaseException) else None)


def stage(title: str) -> Callable[[Stage[Arguments, Returned]], Stage[Arguments, Returned]]:
    """Makes a function a Prefect task that shows progress, is timed, and is retried on transient faults."""

    def decorate(function: Stage[Arguments, Returned]) -> Stage[Arguments, Returned]:
        @wraps(function)
        def as_task(job: Job, /, *arguments: Arguments.args, **named: Arguments.kwargs) -> Returned:
            names = {"name": function.__name__, "task_run_name": title, "description": function.__doc__}
            retries = {"retries": 2, "retry_delay_seconds": [2, 15], "retry_condition_fn": _should_retry}
            task = prefect_task(_timed, **names, **retries)
            returned: Returned = task(function, title, job, *map(_unsearched, arguments), **named)
            return returned

        return as_task

    return decorate


def _unsearched(argument: object) -> object:
    """Prefect would go through every value within a dataclass, twice, to look for futures."""
    from prefect.utilities.annotations import quote

    return quote(argument) if is_dataclass(argument) else argument


def _timed(function: Callable[..., Any], title: str, job: Job, *arguments: Any, **named: Any) -> Any:
    # Not a closure: Prefect pickles a running task for Dask, and the progress display cannot be pickled.
    started = time.perf_counter()
    PROGRESS.get().begin(title)
    returned = function(job, *arguments, **named)
    job.timings[function.__name__] = round(time.perf_counter() - started, 2)
    PROGRESS.get().end()
    return returned
