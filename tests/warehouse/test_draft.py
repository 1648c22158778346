import threading

import duckdb
import pyarrow as pa
import pytest

from windfleet.warehouse import Warehouse, create, draft
from windfleet.warehouse.draft import Draft


def vessels(*names):
    return {"vessels": pa.table({"vessel_name": names})}


def ask(path, sql):
    with Warehouse(path) as warehouse:
        return [value for (value,) in warehouse.query(sql)[1]]


@pytest.fixture
def path(tmp_path):
    create(tmp_path / "warehouse.duckdb", vessels("Old"))
    return tmp_path / "warehouse.duckdb"


def test_a_table_that_changed_after_the_draft_began_is_published_as_it_ended(path):
    with Draft(path, vessels("Early")).finishing(vessels("Late")):
        pass
    assert ask(path, "SELECT vessel_name FROM vessels") == ["Late"]


def test_a_retry_starts_anew(path):
    begun = Draft(path, vessels("New"))
    with pytest.raises(TimeoutError), begun.finishing(vessels("New")):
        raise TimeoutError
    assert ask(path, "SELECT vessel_name FROM vessels") == ["Old"]
    with begun.finishing(vessels("New")):
        pass
    assert ask(path, "SELECT vessel_name FROM vessels") == ["New"]


@pytest.mark.parametrize("setting", ["", "PRAGMA disable_checkpoint_on_shutdown;"])
def test_what_a_client_writes_after_the_draft_began_is_kept(path, setting):
    begun = Draft(path, vessels("New"))
    begun._begun.result()
    with duckdb.connect(path) as client:
        client.execute(f"{setting} CREATE TABLE mine AS SELECT 7")
    with begun.finishing(vessels("New")):
        pass
    assert ask(path, "FROM mine") == [7]
    assert ask(path, "SELECT vessel_name FROM vessels") == ["New"]


def test_an_interrupt_in_the_wait_for_the_draft_leaves_nothing_behind(path, monkeypatch):
    def interrupt():
        raise KeyboardInterrupt

    def write(*_):
        is_writing.set()
        may_end.wait()

    is_writing, may_end = threading.Event(), threading.Event()
    monkeypatch.setattr(draft, "replace_results", write)
    begun = Draft(path, vessels("New"))
    is_writing.wait()
    monkeypatch.setattr(begun._begun, "exception", interrupt)
    with pytest.raises(KeyboardInterrupt), begun.finishing(vessels("New")):
        pass
    threading.Timer(0.1, may_end.set).start()
    begun.discard()
    assert list(path.parent.iterdir()) == [path]
    assert ask(path, "SELECT vessel_name FROM vessels") == ["Old"]
