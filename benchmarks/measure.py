"""Wall time and peak memory of a command, with all the processes that it starts."""

import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from typing import NamedTuple

import psutil

_SECONDS_BETWEEN_SAMPLES = 0.25


class Measured(NamedTuple):
    seconds: float
    peak_gb: float
    printed: str


def measure(*arguments: object) -> Measured:
    """Runs Python with these arguments. Memory is the largest sum of resident sizes seen."""
    with tempfile.TemporaryFile("w+") as printed, tempfile.TemporaryFile("w+") as errors:
        started, peak = time.perf_counter(), 0
        process = subprocess.Popen([sys.executable, *map(str, arguments)], stdout=printed, stderr=errors)
        # A thread waits, to time the end exactly. Sampling more often would slow the command.
        with ThreadPoolExecutor(1) as thread:
            ended = thread.submit(lambda: (process.wait(), time.perf_counter()))
            while wait([ended], _SECONDS_BETWEEN_SAMPLES).not_done:
                with suppress(psutil.Error):
                    root = psutil.Process(process.pid)
                    peak = max(peak, sum(each.memory_info().rss for each in [root, *root.children(True)]))
        seconds = ended.result()[1] - started
        printed.seek(0)
        errors.seek(0)
        if process.returncode:
            sys.exit(f"{arguments} failed:\n{errors.read()}")
        return Measured(seconds, peak / 1e9, printed.read())


def fastest(times: int, *arguments: object) -> float:
    return min(measure(*arguments).seconds for _ in range(times))
