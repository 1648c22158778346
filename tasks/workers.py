"""Where batches of work run: on threads, in processes of this machine, or on Dask."""

import logging
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, nullcontext
from functools import cached_property, partial
from typing import Any, Protocol

import loky

from windfleet.errors import MissingExtraError, WindfleetError
from windfleet.schemas.settings import Run
from windfleet.tasks.digest import Keyed
from windfleet.tasks.processes import import_for_good, process_pool, started_ahead, take_over

# Threads take turns at Python's lock, but a small fleet never wins back the start of a process.
_PROCESSES_FROM_ITEMS = 20
_MUCH_AIS_BYTES = 200_000_000
# Each process takes about 400 MB.
_MOST_WORKERS_UNASKED = 6
_ROLE = "workers"


class Pending(Protocol):
    def result(self) -> Any: ...


class Workers:
    """Each kind is started at first need, and stopped when ``cleanup`` closes."""

    def __init__(self, settings: Run, cleanup: ExitStack) -> None:
        self.count = _count(settings)
        self._address, self._cleanup = settings.dask, cleanup
        self._ahead = take_over(_ROLE, cleanup)
        self._has_processes = self._ahead is not None

    def submit(self, work: Callable[[], Any], items: int) -> Pending:
        """Start one batch of a stage that has ``items`` files or vessels in all."""
        if self._address:
            return self._dask(work)
        is_worth_it = items >= (2 if self._has_processes else _PROCESSES_FROM_ITEMS)
        return self._processes(work) if is_worth_it and self.count > 1 else self._threads(work)

    def warm_up(self, module: str) -> None:
        """Let processes start and import a module that a later stage needs."""
        for _ in range(self.count if self.count > 1 and not self._address else 0):
            self._processes(partial(import_for_good, module))

    @cached_property
    def _threads(self) -> Callable[[Callable[[], Any]], Pending]:
        pool = ThreadPoolExecutor(self.count)
        self._cleanup.callback(pool.shutdown, cancel_futures=True)
        return pool.submit

    @cached_property
    def _processes(self) -> Callable[[Callable[[], Any]], Pending]:
        self._has_processes = True
        return (self._ahead or process_pool(self.count, self._cleanup)).submit

    @cached_property
    def _dask(self) -> Callable[[Callable[[], Any]], Pending]:
        try:
            from prefect_dask.task_runners import DaskTaskRunner
        except ImportError as error:
            raise MissingExtraError("dask", "[run] dask") from error
        cluster: dict[str, Any] = {
            "n_workers": self.count,
            "threads_per_worker": 1,
            "silence_logs": logging.CRITICAL,
        }
        cluster |= {"host": "127.0.0.1", "dashboard_address": None}
        where: Any = {"cluster_kwargs": cluster} if self._address == "local" else {"address": self._address}
        try:
            runner = self._cleanup.enter_context(DaskTaskRunner(**where))
            runner.client  # noqa: B018  (connects)
        except (OSError, ValueError) as error:
            raise WindfleetError(
                f"Dask at {self._address} ([run] dask) cannot be reached: {error}"
            ) from error
        return partial(_submit_to_dask, runner)


def is_much_work(ais_bytes: int, new_files: int = 0) -> bool:
    """Whether processes will pay, before it is known how many vessels there are."""
    return new_files >= _PROCESSES_FROM_ITEMS or ais_bytes > _MUCH_AIS_BYTES


def start_workers_ahead(settings: Run, module: str, cleanup: ExitStack) -> None:
    """Warms up processes for the ``Workers`` of a refresh that runs before ``cleanup`` closes."""
    if (count := _count(settings)) > 1 and not settings.dask:
        pool = cleanup.enter_context(started_ahead(_ROLE, count))
        for _ in range(count):
            pool.submit(import_for_good, module)


def _count(settings: Run) -> int:
    return settings.workers or min(int(loky.cpu_count()), _MOST_WORKERS_UNASKED)


def _submit_to_dask(runner: Any, work: Callable[[], Any]) -> Any:
    from prefect.context import TaskRunContext

    # Prefect would send every worker the calling stage's arguments too, which are the whole fleet.
    stage = TaskRunContext.get()
    with stage.model_copy(update={"parameters": {}}) if stage else nullcontext():
        return runner.submit(prefect_task(_batch, name="batch"), {"work": Keyed(work, None)})


def prefect_task(function: Callable[..., Any], **options: Any) -> Any:
    """Made when it is needed, so that worker processes do not spend a second and 100 MB importing Prefect."""
    from prefect import task
    from prefect.cache_policies import NO_CACHE

    make: Any = task
    return make(function, cache_policy=NO_CACHE, persist_result=False, **options)


def _batch(work: Keyed[Callable[[], Any]]) -> Any:
    return work.value()
