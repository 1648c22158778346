import subprocess
import sys
from pathlib import Path

import duckdb
import pandas as pd
import pytest

from windfleet.errors import SettingsError, WindfleetError
from windfleet.schemas import tables, views
from windfleet.warehouse import Warehouse, create, versions
from windfleet.warehouse.ddl import SQL_TYPES
from windfleet.warehouse.publishing import KEPT_RESULT, newest, revising


def publish(path, *names):
    create(path, {"vessels": pd.DataFrame({"vessel_name": names})})
    return path


def names_in(path):
    with Warehouse(path) as warehouse:
        return [name for (name,) in warehouse.query("SELECT vessel_name FROM vessels")[1]]


@pytest.fixture
def path(tmp_path):
    return publish(tmp_path / "o'dd folder" / "warehouse.duckdb", "Old")


def test_the_migrations_give_exactly_the_tables_of_the_schemas():
    with duckdb.connect() as connection:
        versions.migrate(connection, "memory")
        found = connection.sql(
            "SELECT table_name, column_name, data_type FROM duckdb_columns WHERE NOT internal"
        )
        defined = {(t.name, c.name, SQL_TYPES[c.type]) for t in tables().values() for c in t.columns}
        assert set(found.fetchall()) == defined, (
            "A change to a table needs a new file in warehouse/migrations"
        )


def test_every_table_view_and_column_has_a_comment_in_a_file_that_old_clients_open(path):
    with duckdb.connect(path, read_only=True) as connection:
        for catalogue in ("duckdb_tables", "duckdb_views", "duckdb_columns"):
            assert not connection.sql(f"FROM {catalogue} WHERE NOT internal AND comment IS NULL").fetchall()
        assert {name for (name,) in connection.sql("SHOW TABLES").fetchall()} == {*tables(), *views()}
        (tags,) = connection.sql(
            "SELECT tags FROM duckdb_databases WHERE database_name = 'warehouse'"
        ).fetchall()[0]
        assert tags["storage_version"].startswith("v1.2")


def test_a_failure_while_writing_leaves_the_warehouse_as_it_was(path):
    before = path.read_bytes()
    with pytest.raises(ZeroDivisionError), revising(path) as connection:
        connection.execute("DELETE FROM vessels; CHECKPOINT")
        raise ZeroDivisionError
    assert path.read_bytes() == before
    assert [file.name for file in path.parent.iterdir()] == [path.name]


@pytest.mark.parametrize("read_only", [True, False])
def test_a_client_that_holds_the_file_blocks_neither_reading_nor_publishing(path, read_only):
    script = f"import duckdb, sys; c = duckdb.connect(sys.argv[1], {read_only}); print(flush=True); input()"
    script += "; print(c.sql('SELECT vessel_name FROM vessels').fetchall()[0][0])"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-c", script, path], **pipes) as client:
        client.stdout.readline()
        assert names_in(path) == ["Old"]
        assert names_in(publish(path, "New")) == ["New"]
        assert client.communicate("\n")[0].strip() == "Old"


def test_where_an_open_file_cannot_be_replaced_the_result_is_kept(path, monkeypatch):
    def replace_as_windows_does(source, target, replace=Path.replace):
        if target == path:
            raise PermissionError(13, "Access is denied")
        return replace(source, target)

    with monkeypatch.context() as patch, pytest.raises(WindfleetError, match=f"kept as .*{KEPT_RESULT}"):
        patch.setattr(Path, "replace", replace_as_windows_does)
        publish(path, "New")
    assert (names_in(path), names_in(newest(path))) == (["Old"], ["New"])
    assert newest(publish(path, "Newer")) == path


def test_a_newer_format_is_refused_and_not_touched(path):
    with duckdb.connect(path) as connection:
        connection.execute("INSERT INTO schema_version VALUES (999)")
    before = path.read_bytes()
    for action in (names_in, publish):
        with pytest.raises(WindfleetError, match=r"format version 999.*upgrade windfleet"):
            action(path)
    assert path.read_bytes() == before


def test_an_older_format_is_read_through_its_migrations_and_upgraded_on_publishing(path, monkeypatch):
    known = versions.migrations()
    monkeypatch.setattr(versions, "migrations", lambda: [*known, "CREATE TABLE later AS SELECT 7 AS seven"])
    before = path.read_bytes()
    with Warehouse(path) as warehouse:
        assert warehouse.query("SELECT seven, vessel_name FROM later, vessels")[1] == [(7, "Old")]
    assert path.read_bytes() == before
    with duckdb.connect(publish(path, "New"), read_only=True) as connection:
        assert connection.sql("SELECT max(version) FROM schema_version").fetchall()[0] == (len(known) + 1,)


def test_an_analysts_own_table_survives_publishing(path):
    with duckdb.connect(path) as connection:
        connection.execute("CREATE TABLE mine AS SELECT 42 AS answer")
    with Warehouse(publish(path, "New")) as warehouse:
        assert warehouse.records("FROM mine") == [{"answer": 42}]


@pytest.mark.parametrize(
    "query", ["DELETE FROM vessels", "COPY vessels TO 'out.csv'", "SELEC 1", "FROM nowhere", ""]
)
def test_a_query_that_writes_or_is_wrong_is_wrong_usage(path, query, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with Warehouse(path) as warehouse, pytest.raises(SettingsError):
        warehouse.query(query)
    assert names_in(path) == ["Old"]
    assert not (tmp_path / "out.csv").exists()


@pytest.mark.parametrize(
    "given",
    [["A1", "A2", "B1"], ["A2", "A1", "B1"], ["B1", "A1", "A2"], ["A1", "B1", "A2"]],
)
def test_rows_are_stored_in_the_order_of_their_key(path, given):
    rows = pd.DataFrame([(name, retrofit) for name, retrofit in given], columns=["vessel_name", "retrofit"])
    create(path, {"excluded_options": rows.assign(reason="too tall")})
    with Warehouse(path) as warehouse:
        stored = warehouse.query("SELECT vessel_name || retrofit FROM excluded_options")[1]
    assert stored == [("A1",), ("A2",), ("B1",)]


def test_what_a_client_left_in_the_write_ahead_log_survives_publishing(path):
    with duckdb.connect(path) as client:
        client.execute("PRAGMA disable_checkpoint_on_shutdown; CREATE TABLE mine AS SELECT 7")
    assert path.with_name(f"{path.name}.wal").exists()
    create(path, {})
    with Warehouse(path) as warehouse:
        assert warehouse.query("FROM mine")[1] == [(7,)]
