"""Private copies of a warehouse. The published file is only ever read or replaced whole."""

import shutil
from pathlib import Path

import duckdb

from windfleet.warehouse.ddl import define, literal
from windfleet.warehouse.versions import migrate

FILE_NAME = "warehouse.duckdb"
STOPPED_FOLDER = "stopped"
"""Holds the result of a run that the quality gate stopped."""
# DuckDB 2 otherwise writes files that 1.x clients cannot open.
_STORAGE_VERSION = "v1.2.0"


def log_of(path: Path) -> Path:
    """The write-ahead log, which exists while a client that has written to the file is open."""
    return path.with_name(f"{path.name}.wal")


def open_copy(path: Path, scratch: Path) -> duckdb.DuckDBPyConnection:
    """A writable copy in the folder ``scratch``, in today's format; an empty one where there is no file.

    Copying bytes takes no lock, so it works while any client holds the file.
    """
    copy = scratch / FILE_NAME
    if path.exists():
        shutil.copyfile(path, copy)
        if log_of(path).exists():
            shutil.copyfile(log_of(path), log_of(copy))
    connection = duckdb.connect(config={"autoinstall_known_extensions": False, "memory_limit": "1GB"})
    try:
        connection.execute(f"SET temp_directory = {literal(str(scratch / 'spill'))}")
        connection.execute("SET enable_progress_bar = false")
        # A copy that is cut short is thrown away, so a write-ahead log would protect nothing.
        options = "RECOVERY_MODE no_wal_writes"
        options += "" if copy.exists() else f", STORAGE_VERSION '{_STORAGE_VERSION}'"
        connection.execute(f"ATTACH {literal(str(copy))} AS warehouse ({options}); USE warehouse")
        if migrate(connection, path):
            define(connection)
    except BaseException:
        connection.close()
        raise
    return connection
