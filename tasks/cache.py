"""What a refresh keeps for the next: results named by the hash of everything they depend on.

An entry is written whole or not at all, and one that is damaged is computed again. Entries are Arrow in a
zip file, not pickles, so that a fleet folder from someone else can run no code.
"""

import os
import uuid
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import pyarrow as pa

from windfleet.paths import CACHE_FOLDER, POSITIONS_FOLDER
from windfleet.tasks.digest import code_digest, digest
from windfleet.tasks.encoding import decode, encode
from windfleet.tasks.results import Results, has_future_rows

# Tables that list bulk files which belong to the entry, by path below the output folder and size.
_FILE_LISTS = ("staged_files", "ais_parts")
_SWEPT = (f"{CACHE_FOLDER}/*", f"{POSITIONS_FOLDER}/*", f".{'?' * 32}.tmp")
_UNSETTLED = "unsettled"
_DRAWN_ON = "drawn_on"


def unsettled(results: Results) -> Results:
    """Marked as not to be kept, since they depend on more than their arguments."""
    return results | {_UNSETTLED: pa.table({})}


def until_the_clock_moves(results: Results) -> Results:
    return unsettled(results) if has_future_rows(results) else results


def key_of(kind: str, depends_on: object) -> str:
    return f"{kind}-{digest(code_digest(), depends_on)}"


@contextmanager
def atomically(path: Path) -> Iterator[Path]:
    """A path to write to, which becomes ``path`` if the block ends without error."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{uuid.uuid4().hex}.tmp")
    try:
        yield draft
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def without_bookkeeping(results: Results) -> Results:
    return {name: rows for name, rows in results.items() if name not in (_UNSETTLED, _DRAWN_ON)}


def is_whole(output: Path, files: Iterable[tuple[str, int]]) -> bool:
    """Whether the files below the output folder are there, each with its size."""
    return all((output / name).is_file() and (output / name).stat().st_size == size for name, size in files)


class Cache:
    """The flow has one. Work that can reuse a part of itself opens its own, and hands back ``drawn_on``."""

    def __init__(self, output: Path) -> None:
        self.output = output
        self.folder = output / CACHE_FOLDER
        self._used: set[Path] = set()

    def get(self, key: str) -> Results | None:
        try:
            with zipfile.ZipFile(self.folder / f"{key}.zip") as entry:
                results = {name: decode(entry.read(name)) for name in entry.namelist()}
        except (OSError, zipfile.BadZipFile, pa.ArrowException):
            return None
        if not is_whole(self.output, _bulk_files(results)):
            return None
        self._use(key, results)
        return results

    def put(self, key: str, results: Results) -> None:
        self._use(key, results)
        for name, _ in _bulk_files(results):  # having no checksum, they must be on disk before they are named
            with (self.output / name).open("rb+") as file:
                os.fsync(file.fileno())
        if _UNSETTLED in results:
            return
        with atomically(self.folder / f"{key}.zip") as draft, zipfile.ZipFile(draft, "w") as entry:
            for name, rows in results.items():
                entry.writestr(name, memoryview(encode(rows)))

    def drawn_on(self) -> Results:
        """The files used so far, to be kept for as long as the results that this is added to."""
        names = sorted(path.relative_to(self.output).as_posix() for path in self._used)
        return {_DRAWN_ON: pa.table({"file": pa.array(names, pa.string())})}

    def keep(self, paths: Iterable[Path]) -> None:
        self._used.update(paths)

    def sweep(self) -> None:
        """Remove what this run did not use, leftovers of killed runs included."""
        found = [path for pattern in _SWEPT for path in self.output.glob(pattern)]
        for path in set(found) - self._used:
            with suppress(OSError):  # Windows keeps a file that is open; the next run removes it
                path.unlink()

    def _use(self, key: str, results: Results) -> None:
        names = [name for name, _ in _bulk_files(results)]
        names += results[_DRAWN_ON]["file"].to_pylist() if _DRAWN_ON in results else []
        self.keep([self.folder / f"{key}.zip", *(self.output / name for name in names)])


def _bulk_files(results: Results) -> list[tuple[str, int]]:
    listed = [row for name in _FILE_LISTS if name in results for row in results[name].to_pylist()]
    return [(row["file"], row["size_bytes"]) for row in listed]
