"""The next warehouse, begun in the background with the results that are already known."""

from collections.abc import Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import duckdb
import pyarrow as pa

from windfleet.warehouse.copies import log_of
from windfleet.warehouse.publishing import add_results, newest, replace_results, revising

Tables = Mapping[str, pa.Table]


class _DiscardedError(Exception):
    """Ends a revision without publishing it."""


class Draft:
    """It is published only by ``finishing``, and must be discarded in any case."""

    def __init__(self, path: Path, known: Tables) -> None:
        self._path, self._known, self._revision = path, known, ExitStack()
        self._copied, self._is_spent = _stamps(path), False
        thread = ThreadPoolExecutor(1)
        self._begun = thread.submit(self._revision.enter_context, holding(path, known))
        thread.shutdown(wait=False)

    @contextmanager
    def finishing(self, results: Tables) -> Iterator[duckdb.DuckDBPyConnection]:
        """As ``holding``. It starts anew if the draft failed, is gone, or lacks what a client wrote since."""
        if self._is_spent or self._begun.exception() or _stamps(self._path) != self._copied:
            self.discard()
            with holding(self._path, results) as connection:
                yield connection
            return
        self._is_spent = True
        with self._revision:
            connection = self._begun.result()
            same = {
                name for name, rows in self._known.items() if name in results and rows.equals(results[name])
            }
            for name in sorted(self._known.keys() - same):
                connection.execute(f"DELETE FROM {name}")
            add_results(connection, {name: rows for name, rows in results.items() if name not in same})
            yield connection

    def discard(self) -> None:
        self._is_spent = True
        wait([self._begun])
        with suppress(_DiscardedError), self._revision:
            raise _DiscardedError


@contextmanager
def holding(path: Path, results: Tables) -> Iterator[duckdb.DuckDBPyConnection]:
    """A copy of the warehouse with these results, which takes its place if the block ends without error."""
    with revising(path) as connection:
        replace_results(connection, results)
        yield connection


def _stamps(path: Path) -> dict[Path, tuple[int, int]]:
    """They differ after any write to the warehouse."""
    stamps = {}
    for file in (newest(path), log_of(newest(path))):
        with suppress(FileNotFoundError):
            status = file.stat()
            stamps[file] = status.st_size, status.st_mtime_ns
    return stamps
