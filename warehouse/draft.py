"""The next warehouse, begun in the background with the results that are already known."""

from collections.abc import Iterator, Mapping
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import duckdb
import pyarrow as pa

from windfleet.warehouse.publishing import add_results, replace_results, revising

Tables = Mapping[str, pa.Table]


class _DiscardedError(Exception):
    """Ends a revision without publishing it."""


class Draft:
    """It is published only by ``finishing``, and must be discarded in any case."""

    def __init__(self, path: Path, known: Tables) -> None:
        self._path, self._known, self._revision = path, known, ExitStack()
        thread = ThreadPoolExecutor(1)
        self._begun: Future[duckdb.DuckDBPyConnection] | None = thread.submit(
            self._revision.enter_context, holding(path, known)
        )
        thread.shutdown(wait=False)

    @contextmanager
    def finishing(self, results: Tables) -> Iterator[duckdb.DuckDBPyConnection]:
        """As ``holding``. If the draft has failed or is gone, the work is done from the start."""
        begun, self._begun = self._begun, None
        if begun is None or begun.exception():
            with holding(self._path, results) as connection:
                yield connection
            return
        with self._revision:
            connection = begun.result()
            same = {
                name for name, rows in self._known.items() if name in results and rows.equals(results[name])
            }
            for name in sorted(self._known.keys() - same):
                connection.execute(f"DELETE FROM {name}")
            add_results(connection, {name: rows for name, rows in results.items() if name not in same})
            yield connection

    def discard(self) -> None:
        begun, self._begun = self._begun, None
        wait([begun] if begun else [])
        with suppress(_DiscardedError), self._revision:
            raise _DiscardedError


@contextmanager
def holding(path: Path, results: Tables) -> Iterator[duckdb.DuckDBPyConnection]:
    """A copy of the warehouse with these results, which takes its place if the block ends without error."""
    with revising(path) as connection:
        replace_results(connection, results)
        yield connection
