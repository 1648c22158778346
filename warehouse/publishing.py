"""Atomic publishing: change a private copy, then put it in the published file's place."""

import os
import shutil
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from typing import TypeAlias

import duckdb
import pandas as pd
import pyarrow as pa

from windfleet.errors import WindfleetError
from windfleet.frames import to_arrow
from windfleet.schemas import tables
from windfleet.warehouse.copies import FILE_NAME, log_of, open_copy
from windfleet.warehouse.ddl import define, parquet_rows, table_body

Rows: TypeAlias = pd.DataFrame | pa.Table

KEPT_RESULT = "warehouse.new.duckdb"


@contextmanager
def revising(path: Path) -> Iterator[duckdb.DuckDBPyConnection]:
    """A connection to a copy of the warehouse, which takes its place if the block ends without error.

    Tables and views that users added come along. The caller must hold the output folder's lock.
    """
    scratch = path.parent / ".publishing"
    shutil.rmtree(scratch, ignore_errors=True)
    scratch.mkdir(parents=True)
    try:
        with open_copy(newest(path), scratch) as connection:
            yield connection
            connection.execute("CHECKPOINT warehouse")
        _replace(scratch / FILE_NAME, path)
    except (duckdb.IOException, duckdb.FatalException, duckdb.TransactionException) as error:
        raise WindfleetError(f"The warehouse could not be written, and is as it was: {error}") from error
    finally:
        shutil.rmtree(scratch, ignore_errors=True)


def newest(path: Path) -> Path:
    """The warehouse, or the result that an earlier run could not put in its place."""
    kept = path.with_name(KEPT_RESULT)
    return kept if kept.exists() else path


def replace_results(connection: duckdb.DuckDBPyConnection, results: Mapping[str, Rows]) -> None:
    """Empty every table that answers for the latest run, then insert the results."""
    connection.execute("BEGIN")
    for table in tables().values():
        if not table.kept:
            connection.execute(f"CREATE OR REPLACE TABLE {table.name} {table_body(table)}")
    define(connection)
    # The checkpoint frees the old rows' blocks for the new ones, so the file does not grow night by night.
    connection.execute("COMMIT; CHECKPOINT warehouse")
    add_results(connection, results)


def add_results(connection: duckdb.DuckDBPyConnection, results: Mapping[str, Rows]) -> None:
    def fill(name: str) -> None:
        with connection.cursor() as own:
            insert(own.execute("USE warehouse"), name, results[name])

    # DuckDB writes a table of this size mostly on one thread, so the largest goes beside the rest.
    with ThreadPoolExecutor(2) as threads:
        list(threads.map(fill, sorted(results, key=lambda name: -len(results[name]))))


def insert(connection: duckdb.DuckDBPyConnection, name: str, rows: Rows) -> None:
    """Add rows in the order of the table's key."""
    table = tables()[name]
    connection.register("new_rows", to_arrow(table, rows) if isinstance(rows, pd.DataFrame) else rows)
    order = ", ".join(f'"{column}"' for column in table.key)
    connection.execute(f"INSERT INTO {name} BY NAME SELECT * FROM new_rows ORDER BY {order}")
    connection.unregister("new_rows")


def embed_positions(connection: duckdb.DuckDBPyConnection, parts: Sequence[Path]) -> None:
    if parts:
        connection.execute(f"INSERT INTO ais_positions BY NAME {parquet_rows(parts)}")


def create(path: Path, results: Mapping[str, Rows]) -> None:
    """Publish a warehouse that holds these tables."""
    with revising(path) as connection:
        replace_results(connection, results)


def _replace(new: Path, path: Path) -> None:
    with new.open("rb+") as file:
        os.fsync(file.fileno())
    # By way of this name, so that a result is kept when Windows refuses to replace an open file.
    kept = new.replace(path.with_name(KEPT_RESULT))
    try:
        # A client's log belongs to the old file, and DuckDB would replay it onto the new one.
        log_of(path).unlink(missing_ok=True)
        kept.replace(path)
    except PermissionError as error:
        raise WindfleetError(
            f"{path} cannot be replaced while another program holds it open. The result is kept as "
            f"{kept}; the next refresh publishes it once that program has closed the file"
        ) from error
