"""Runs one function for many files or vessels: from the cache where it can, else on workers.

Workers get their arguments and return their results by value. They may leave files in the output folder, but
only the flow's own process writes the warehouse.
"""

import logging
import math
import traceback
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import BrokenExecutor
from contextlib import suppress
from functools import partial

from windfleet.errors import CannotAssessError, MissingExtraError, SettingsError, WindfleetError
from windfleet.tasks.cache import key_of, without_bookkeeping
from windfleet.tasks.digest import Keyed
from windfleet.tasks.job import Failure, Job, TransientError, is_transient
from windfleet.tasks.progress import PROGRESS
from windfleet.tasks.results import Results, has_expired

Work = Callable[..., Results]

# Enough to keep all workers busy to the end, and no more, as each costs a Prefect task run on Dask.
_BATCHES_PER_WORKER = 25
_LARGEST_BATCH = 25


def fan_out(
    job: Job, work: Work, arguments: Mapping[str, tuple[object, ...]]
) -> tuple[dict[str, Results], dict[str, Failure], list[str]]:
    """The results and failures by name, and the names that had to be computed."""
    keys = {name: key_of(work.__name__, values) for name, values in arguments.items()}
    kept = {name: results for name, key in keys.items() if (results := job.cache.get(key)) is not None}
    found = {name: results for name, results in kept.items() if not has_expired(results)}
    missing = [name for name in keys if name not in found]
    failures: dict[str, Failure] = {}
    size = min(_LARGEST_BATCH, max(1, math.ceil(len(missing) / (_BATCHES_PER_WORKER * job.workers.count))))
    batches = [missing[start : start + size] for start in range(0, len(missing), size)]
    futures = [
        job.workers.submit(partial(_work_through, work, [arguments[name] for name in batch]), len(missing))
        for batch in batches
    ]
    try:
        for batch, future in zip(batches, futures, strict=True):
            for name, answer in zip(batch, future.result().value, strict=True):
                if isinstance(answer, Failure):
                    failures[name] = answer
                else:
                    job.cache.put(keys[name], answer)
                    found[name] = answer
            PROGRESS.get().advance(len(found) + len(failures), len(keys))
    except BrokenExecutor as error:
        raise WindfleetError("A worker died, most likely for lack of memory; lower [run] workers") from error
    except Exception as error:
        for future in (
            futures if is_transient(error) else ()
        ):  # the retry must not meet this work still running
            with suppress(Exception):
                future.result()
        raise
    for name, failure in failures.items():
        if not failure.final:
            job.counts["failures"] += 1
            logging.getLogger("windfleet").error("%s failed for %s\n%s", work.__name__, name, failure.trace)
    return {name: without_bookkeeping(found[name]) for name in keys if name in found}, failures, missing


def _work_through(work: Work, batch: Sequence[tuple[object, ...]]) -> Keyed[list[Results | Failure]]:
    """Wrapped, so that Prefect does not search the results for futures."""
    return Keyed([_attempt(work, values) for values in batch], None)


def _attempt(work: Work, arguments: tuple[object, ...]) -> Results | Failure:
    try:
        return work(*arguments)
    except CannotAssessError as error:
        return Failure(str(error), final=True)
    except MissingExtraError as error:
        return Failure(str(error), final=False)
    except (SettingsError, TransientError, OSError, MemoryError):
        raise  # the run's trouble, not this vessel's
    except WindfleetError as error:
        return Failure(str(error), final=False)
    except Exception as error:
        message = f"internal error ({type(error).__name__}: {error}); output/refresh.log has the details"
        return Failure(message, final=False, trace=traceback.format_exc())
