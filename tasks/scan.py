"""Lists the input files and hashes them, which decides what must be read again."""

import hashlib
import json
import os
import time
from pathlib import Path

from windfleet.fleet import InputFile, list_inputs
from windfleet.paths import HASHES_FILE, printable
from windfleet.tasks.cache import atomically
from windfleet.tasks.digest import code_digest, digest
from windfleet.tasks.job import Input, Job, is_transient, stage

# A file can change again within one tick of its file system's clock, so so young a hash is not remembered.
_CLOCK_TICK_NS = 2_000_000_000


@stage("Looking for new files")
def scan(job: Job) -> None:
    take_stock(job)


def take_stock(job: Job) -> None:
    """Sets the job's inputs and fingerprint. A file with the same size and times is not hashed again."""
    memory = job.output / HASHES_FILE
    try:
        known = dict(json.loads(memory.read_bytes()))
    except (OSError, ValueError, TypeError):
        known = {}
    settled_ns = time.time_ns() - _CLOCK_TICK_NS
    job.inputs = [_describe(job.folder, file, known) for file in list_inputs(job.folder, job.settings)]
    settled = [file for file in job.inputs if file.sha256 and file.changed_ns < settled_ns]
    with atomically(memory) as draft:
        draft.write_text(json.dumps({file.stamp: file.sha256 for file in settled}))
    job.cache.keep([memory])
    contents = [(file.name, file.kind, file.sha256, file.problem) for file in job.inputs]
    job.fingerprint = digest(code_digest(), job.settings, contents)


def has_changed(file: Input) -> bool:
    """Whether it was written to or removed since it was hashed."""
    return file.problem is None and (not file.path.exists() or _stamp(file.path) != file.stamp)


def last_scan_ns(output: Path) -> int:
    """When the inputs were last listed, or 0."""
    try:
        return (output / HASHES_FILE).stat().st_mtime_ns
    except OSError:
        return 0


def changed_ns(status: os.stat_result) -> int:
    return max(status.st_mtime_ns, status.st_ctime_ns)


def _describe(folder: Path, file: InputFile, known: dict[str, str]) -> Input:
    path = folder / file.name
    if (shown := printable(file.name)) != file.name:
        return Input(shown, file.kind, path, problem="its name is not UTF-8 text; rename it")
    try:
        status, stamp = path.stat(), _stamp(path)
        if not path.is_file():
            return Input(
                file.name, file.kind, path, problem="it is not a file, or not one that can be opened"
            )
        sha256 = known.get(stamp) or _hash(path)
    except OSError as error:
        if is_transient(error):
            raise
        return Input(file.name, file.kind, path, problem=f"it cannot be opened: {error.strerror}")
    return Input(file.name, file.kind, path, status.st_size, sha256, stamp, changed_ns(status))


def _stamp(path: Path) -> str:
    status = path.stat()
    return f"{path.name}:{status.st_ino}:{status.st_size}:{status.st_mtime_ns}:{status.st_ctime_ns}"


def _hash(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
