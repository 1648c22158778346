import multiprocessing
from contextlib import ExitStack

import pandas as pd
import psutil
import pyarrow as pa
import pytest

from windfleet.errors import WindfleetError
from windfleet.schemas.settings import Settings
from windfleet.tasks.checker import Checker
from windfleet.tasks.job import Job
from windfleet.tasks.results import pack
from windfleet.tasks.rules import item_rules
from windfleet.tasks.suites import sample

SOUND = pack({"vessels": pd.DataFrame({"vessel_name": ["A", "B"], "beam_m": [30.0, 32.0]})})
FAULTY = pack(
    {
        "vessels": pd.DataFrame(
            {
                "vessel_name": ["A", "A", "B", "C"],
                "beam_m": [900, 30, None, 901],
                "build_year": pd.array([2010, None, 1066, 2015], "Int64"),
                "fuel_type": ["coal", None, None, None],
            }
        )
    }
)
ITEMS = {"vessel_quality": pd.DataFrame({"vessel_name": ["A", "B"], "faulty_pct": [0.0, 99.0]})}
RULES = {"vessel_quality": item_rules(Settings().quality)["vessel_quality"][:1]}


@pytest.fixture
def start(tmp_path):
    with ExitStack() as cleanup:
        yield lambda: Checker(Job(tmp_path, tmp_path, Settings(), cleanup), cleanup)


def failures(checks):
    return {
        (check["column_name"], check.get("vessel_name")): check["unexpected_count"]
        for check in checks
        if not check["success"]
    }


def test_the_shortcuts_change_no_result(start, monkeypatch):
    with_shortcuts = start().finish(FAULTY, ITEMS, RULES)
    assert failures(with_shortcuts) == {
        ("vessel_name", None): 2,
        ("beam_m", None): 2,
        ("build_year", None): 1,
        ("fuel_type", None): 1,
        ("faulty_pct", "B"): 1,
    }
    # A daemon may start no process, so its checker is a thread, with Great Expectations as it comes.
    monkeypatch.setitem(multiprocessing.current_process()._config, "daemon", True)
    assert start().finish(FAULTY, ITEMS, RULES) == with_shortcuts


def test_a_table_that_changes_after_its_check_began_is_checked_again(start):
    checker = start()
    checker.begin(SOUND)
    assert failures(checker.finish(FAULTY, {}, {}))["beam_m", None] == 2
    (page,) = checker.docs().rglob("vessels.html")
    assert "coal" in page.read_text("utf-8")


def test_data_docs_that_failed_are_drawn_again_on_a_retry(start, tmp_path):
    (tmp_path / ".quality").write_text("in the way")
    checker = start()
    checker.finish(SOUND, {}, {})
    with pytest.raises(OSError, match="quality"):
        checker.docs()
    (tmp_path / ".quality").unlink()
    assert (checker.docs() / "index.html").is_file()


def test_a_checker_that_dies_passes_nothing(start):
    before = set(psutil.Process().children())
    checker = start()
    for child in set(psutil.Process().children()) - before:
        if "resource_tracker" not in " ".join(child.cmdline()):
            child.kill()
    with pytest.raises(WindfleetError, match="quality checks died"):
        checker.finish(SOUND, {}, {})


def test_a_sample_is_spread_evenly_over_the_kept_rows():
    rows = pa.table({"row": range(8), "reject_reason": [None, "duplicate", *[None] * 6]})
    assert sample(rows, True, 3)["row"].to_pylist() == [0, 4, 7]
    assert sample(rows, True, 7)["row"].to_pylist() == [0, 2, 3, 4, 5, 6, 7]
    assert sample(rows, False, 4)["row"].to_pylist() == [0, 2, 4, 6]
