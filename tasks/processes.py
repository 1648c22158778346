"""Processes of this machine that work for a refresh, and end with it."""

import gc
import os
import signal
import sys
import threading
import time
import warnings
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import Executor
from contextlib import ExitStack, contextmanager, suppress
from contextvars import ContextVar
from importlib import import_module
from multiprocessing import resource_tracker
from typing import Any

import loky
import pyarrow as pa
from loky.backend import resource_tracker as loky_tracker

from windfleet.tasks.encoding import decode, encode

_ONE_THREAD = dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"), "1")
# Left to itself, glibc hands each large temporary array back to the system, and faults the next one in anew.
_REUSE_MEMORY = {
    "MALLOC_MMAP_THRESHOLD_": str(32 << 20),
    "MALLOC_TRIM_THRESHOLD_": str(128 << 20),
    "ARROW_DEFAULT_MEMORY_POOL": "system",  # so that Arrow and numpy reuse what the other has freed
}
# Python would otherwise take a user's random.py in the working folder for its own module of that name.
_SAFE_PATH = "PYTHONSAFEPATH"
_IDLE_S = 120
_PIPE_BYTES = 1 << 20
_STARTED_AHEAD: ContextVar[Mapping[str, tuple[Executor, ExitStack]]] = ContextVar("pools")


class _Pool(loky.ProcessPoolExecutor):  # type: ignore[misc]
    """Ctrl+C reaches every process of a terminal. These leave it to their parent, which ends them."""

    def submit(self, *work: Any) -> Any:
        if os.name != "posix":
            return super().submit(*work)
        # Processes start here and inherit the mask, whereas a handler could be set only after their imports.
        before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
        try:
            return super().submit(*work)
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, before)


def process_pool(count: int, cleanup: ExitStack) -> Executor:
    """Its processes start with the first work, and are killed when ``cleanup`` closes."""
    _start_trackers()
    # Unlike multiprocessing, loky does not run the caller's script again in each worker.
    pool = _Pool(
        count,
        job_reducers={pa.Table: _reduce},
        timeout=_IDLE_S,
        initializer=_prepare,
        initargs=(os.getpid(),),
        env={_SAFE_PATH: "1"} | _ONE_THREAD | (_REUSE_MEMORY if sys.platform == "linux" else {}),
    )
    cleanup.callback(pool.shutdown, kill_workers=True)
    _widen_pipes(pool)
    executor: Executor = pool
    return executor


@contextmanager
def started_ahead(role: str, count: int) -> Iterator[Executor]:
    """A pool to warm up, which a refresh within the block takes over."""
    with ExitStack() as cleanup:
        pool = process_pool(count, cleanup)
        token = _STARTED_AHEAD.set({**_STARTED_AHEAD.get({}), role: (pool, cleanup)})
        try:
            yield pool
        finally:
            _STARTED_AHEAD.reset(token)


def take_over(role: str, cleanup: ExitStack) -> Executor | None:
    """The pool that was started ahead, if any. It ends with ``cleanup``, before the run's lock does."""
    if role not in _STARTED_AHEAD.get({}):
        return None
    pool, own_cleanup = _STARTED_AHEAD.get()[role]
    cleanup.callback(own_cleanup.close)
    return pool


def import_for_good(module: str) -> None:
    """What an import makes is never garbage, so the collector need not search it."""
    gc.disable()
    try:
        import_module(module)
    finally:
        gc.freeze()
        gc.enable()


def _widen_pipes(pool: Any) -> None:
    """Through the usual 64 kB, a worker's result goes in many pieces, and each waits for Python's lock."""
    if sys.platform == "linux":
        import fcntl

        with suppress(AttributeError, OSError):  # another loky, or a lower limit: it is only slower
            for queue in (pool._call_queue, pool._result_queue):
                fcntl.fcntl(queue._writer.fileno(), fcntl.F_SETPIPE_SZ, _PIPE_BYTES)


def _start_trackers() -> None:
    """The processes that tidy up after a pool take no environment but this one's own."""
    with ExitStack() as restore:
        if _SAFE_PATH not in os.environ:
            os.environ[_SAFE_PATH] = "1"
            restore.callback(os.environ.pop, _SAFE_PATH, None)
        loky_tracker.ensure_running()
        if os.name == "posix":
            resource_tracker.ensure_running()


def _reduce(rows: pa.Table) -> tuple[Callable[[pa.Buffer], pa.Table], tuple[pa.Buffer]]:
    """A table's own pickle takes five times as long, and holds all that a slice was cut from."""
    return decode, (encode(rows),)


def _prepare(parent: int) -> None:
    """A worker is as quiet as the command, and ends if its parent is killed."""

    def end_with_parent() -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        os._exit(0)

    warnings.simplefilter("ignore")
    gc.set_threshold(50_000)  # by default it searches the libraries' many objects again and again
    if os.name == "posix":  # elsewhere the idle limit ends it
        threading.Thread(target=end_with_parent, daemon=True).start()
