import os
import time
from contextlib import ExitStack

import pyarrow as pa
import pytest

from windfleet.flows.head_start import get_ahead
from windfleet.schemas.settings import Run
from windfleet.tasks import processes, workers
from windfleet.tasks.processes import process_pool
from windfleet.tasks.workers import Workers


def write_reports(folder, count):
    (folder / "fleet.toml").write_text("[run]\nworkers = 2\n")
    (folder / "reports").mkdir()
    for number in range(count):
        (folder / "reports" / f"{number}.csv").write_text("date\n")


def mark_as_scanned(folder):
    memory = folder / "output" / "cache" / "hashes.json"
    memory.parent.mkdir(parents=True)
    memory.write_text("{}")
    os.utime(memory, (time.time() + 10,) * 2)


@pytest.mark.parametrize(
    ("files", "is_scanned", "pools"), [(20, False, 2), (19, False, 0), (20, True, 0)], ids=str
)
def test_processes_start_ahead_only_for_much_that_is_new(tmp_path, monkeypatch, files, is_scanned, pools):
    started = []
    monkeypatch.setattr(
        processes, "process_pool", lambda *given: started.append(given) or process_pool(*given)
    )
    write_reports(tmp_path, files)
    if is_scanned:
        mark_as_scanned(tmp_path)
    with ExitStack() as cleanup:
        get_ahead(tmp_path, tmp_path / "output", cleanup)
        assert len(started) == pools


@pytest.mark.skipif(os.name != "posix", reason="needs signal 0")
def test_a_run_takes_over_the_processes_and_ends_them(monkeypatch):
    settings = Run(workers=2)
    with ExitStack() as ahead, ExitStack() as run:
        workers.start_workers_ahead(settings, "json", ahead)
        monkeypatch.delattr(workers, "process_pool")
        worker = Workers(settings, run).submit(os.getpid, 2).result()
        assert worker != os.getpid()
        run.close()
        with pytest.raises(ProcessLookupError):
            os.kill(worker, 0)
    with ExitStack() as run:
        assert Workers(settings, run).submit(os.getpid, 2).result() == os.getpid()


def test_tables_come_back_from_a_process_as_they_went():
    ports = [pa.array(names).dictionary_encode() for names in (["Vigo", None], ["Brest", "Vigo"])]
    rows = pa.table({"port": pa.chunked_array(ports), "fuel_t": [1.5, None, 3.0, 4.0]}, metadata={"a": "b"})
    sent = [rows, rows.slice(1, 2), rows.slice(0, 0), pa.table({})]
    with ExitStack() as cleanup:
        returned = process_pool(1, cleanup).submit(list, sent).result()
    assert [(table.schema, table.schema.metadata, table.to_pylist()) for table in returned] == [
        (table.schema, table.schema.metadata, table.to_pylist()) for table in sent
    ]
