import subprocess
import sys
from pathlib import Path

import pytest

from benchmarks.synthetic_fleet import add_day
from windfleet.errors import WindfleetError
from windfleet.flows import refresh
from windfleet.flows.output import claim
from windfleet.tasks import ingest, simulate

pytestmark = pytest.mark.xdist_group("safety")
on_posix = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals and limits")
STATUSES = "SELECT status FROM runs ORDER BY run_id"

# Each run first has to recover from the kill before it.
KILLS_BEFORE_PUBLISHING = [
    (r"os.rename .*hashes.json", 1),
    (r"os.rename .*cache/staged-", 1),
    (r"os.rename .*cache/read_file", 2),
    (r"os.rename .*\.parquet", 2),
    (r"os.rename .*cache/simulate", 2),
    (r"^docs", 1),
    (r"shutil.copyfile .*warehouse.duckdb", 1),
    (r"insert", 12),
    (r"os.rename .*\.publishing", 1),
    (r"os.rename \S*warehouse.new.duckdb \S*warehouse.duckdb", 1),
]
KILLS_AFTER_PUBLISHING = [
    (r"os.rename .*\.quality", 1),
    (r"os.rename .*report.html", 1),
    (r"os.remove .*\.zip", 2),
]


@on_posix
def test_kills_at_many_points_lose_nothing(fleet, contents, from_scratch):
    old = contents(fleet)
    add_day(fleet)
    new = from_scratch(fleet)
    assert new != old
    for kills, expected in ((KILLS_BEFORE_PUBLISHING, old), (KILLS_AFTER_PUBLISHING, new)):
        for step, number in kills:
            command = [
                sys.executable,
                "-P",
                Path(__file__).with_name("killed_refresh.py"),
                fleet,
                step,
                str(number),
            ]
            assert subprocess.run(command, capture_output=True).returncode == -9, step
            assert contents(fleet) == expected, step
    assert refresh(fleet) == "published"
    assert contents(fleet) == new
    assert not [
        path for path in (fleet / "output").rglob("*") if path.suffix == ".tmp" or ".new" in path.name
    ]


@on_posix
@pytest.mark.parametrize("largest_file", [20_000, 1_000_000])
def test_a_full_disk_leaves_the_last_warehouse(fleet, run, ask, contents, largest_file):
    import resource

    before = contents(fleet)
    add_day(fleet)
    done = run(
        "refresh",
        fleet,
        exit_code=1,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (largest_file,) * 2),
    )
    assert "too large" in done.stderr
    assert contents(fleet) == before
    refresh(fleet)
    assert ask(fleet, STATUSES) == [("published",), ("failed",), ("published",)]


def test_a_second_refresh_at_the_same_time_is_refused(fleet, run):
    with claim(fleet, fleet / "output"):
        assert "Another refresh is writing" in run("refresh", fleet, exit_code=1).stderr


def test_a_vessel_that_fails_keeps_the_last_warehouse_unless_forced(fleet, ask, contents, monkeypatch):
    before = contents(fleet)
    ((name,),) = ask(fleet, "SELECT min(vessel_name) FROM vessels")
    real = simulate.describe_exposure
    add_day(fleet)
    with monkeypatch.context() as patch:
        patch.setattr(
            simulate,
            "describe_exposure",
            lambda vessel, wind: real(vessel, wind) if vessel != name else 1 / 0,
        )
        with pytest.raises(WindfleetError, match="internal error"):
            refresh(fleet)
        assert contents(fleet) == before
        refresh(fleet, force=True)
    ((left_out, reason),) = ask(
        fleet, "SELECT vessel_name, not_assessed_reason FROM vessels WHERE data_grade IS NULL"
    )
    assert (left_out, "ZeroDivisionError" in reason) == (name, True)
    assert "ZeroDivisionError" in (fleet / "output" / "refresh.log").read_text()
    assert refresh(fleet) == "published"
    assert ask(fleet, "SELECT count(*) FROM retrofit_candidates") == [(3,)]


def test_a_passing_fault_is_retried(fleet, monkeypatch):
    real, faults = ingest.read_table, [ConnectionResetError("the share went away")]

    def flaky(*arguments):
        if faults:
            raise faults.pop()
        return real(*arguments)

    monkeypatch.setattr(ingest, "read_table", flaky)
    add_day(fleet)
    assert refresh(fleet) == "published"
    assert not faults


def test_a_damaged_warehouse_is_set_aside_and_rebuilt(fleet, contents):
    before = contents(fleet)
    (fleet / "output" / "warehouse.duckdb").write_text("not a database")
    refresh(fleet)
    assert contents(fleet) == before
    assert (fleet / "output" / "warehouse.damaged.duckdb").read_text() == "not a database"


def test_results_never_go_among_the_inputs(fleet, run):
    for output in (fleet, fleet / "ais" / "results"):
        assert "among the input files" in run("refresh", fleet, "--output", output, exit_code=2).stderr
