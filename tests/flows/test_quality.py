import json
import shutil

import pytest

from windfleet.errors import WindfleetError
from windfleet.flows import refresh
from windfleet.schemas import tables
from windfleet.tasks.expectations import Validator
from windfleet.tasks.job import utc_now
from windfleet.tasks.rules import rules_of
from windfleet.warehouse import Warehouse

pytestmark = pytest.mark.xdist_group("quality")


def test_a_broken_file_is_quarantined_and_its_check_follows_it(fleet, ask, run):
    broken, good = fleet / "reports" / "broken.csv", min((fleet / "reports").iterdir())
    check = "SELECT success, change FROM quality_checks WHERE column_name = 'status'"
    check += " AND source_file = 'reports/broken.csv'"
    broken.write_bytes(bytes(range(256)) * 4)
    (fleet / "reports" / "gone.csv").symlink_to(fleet / "nowhere")
    assert "Quarantined: reports/broken.csv" in run("refresh", fleet).stderr
    assert ask(fleet, "SELECT count(*) FROM retrofit_candidates") == [(3,)]
    assert ask(fleet, check) == [(False, "new")]
    files = json.loads(run("audit", fleet, "--format", "json").stdout)
    assert [file["source_file"] for file in files if file["status"] == "quarantined"] == [
        "reports/broken.csv",
        "reports/gone.csv",
    ]

    shutil.copy(good, broken)
    refresh(fleet)
    assert ask(fleet, check) == [(True, "fixed")]
    repeats = ask(fleet, "SELECT count(*) FROM daily_reports WHERE reject_reason = 'duplicate'")
    assert repeats == [(len(good.read_text().splitlines()) - 1,)]


def test_a_sudden_loss_stops_publication_until_it_is_forced(fleet, ask, run, contents):
    before = contents(fleet)
    shutil.rmtree(fleet / "ais")
    assert "positions kept by the previous run are gone" in run("refresh", fleet, exit_code=1).stderr
    assert contents(fleet) == before
    assert "did not publish" in run("audit", fleet).stderr
    assert "critical" in run("audit", fleet, "--output", fleet / "output" / "stopped").stdout

    refresh(fleet, force=True)
    assert ask(fleet, "SELECT status FROM runs ORDER BY run_id") == [
        ("published",),
        ("stopped",),
        ("published",),
    ]
    assert ask(fleet, "SELECT count(*) FROM ais_positions") == [(0,)]
    assert not (fleet / "output" / "stopped").exists()


def test_the_gate_can_forbid_quarantined_files(fleet):
    (fleet / "reports" / "empty.csv").touch()
    with (fleet / "fleet.toml").open("a") as settings:
        settings.write("[quality]\nmax_quarantined_files = 0\n")
    with pytest.raises(WindfleetError, match="At most 0 files are quarantined"):
        refresh(fleet)


def test_the_expectations_of_a_table_catch_what_its_definition_forbids(demo_fleet, tmp_path):
    table = tables()["vessels"]
    with Warehouse.of(demo_fleet) as warehouse:
        rows = warehouse.frame("FROM vessels")
    rows.loc[0, ["beam_m", "fuel_type", "vessel_name"]] = [900, "coal", rows["vessel_name"][1]]
    rules = list(rules_of(table, rows))
    results, _ = Validator(tmp_path, utc_now()).validate(table.name, rows, rules)
    failed = {rule.column for rule, result in zip(rules, results, strict=True) if not result.success}
    assert failed == {"beam_m", "fuel_type", "vessel_name"}
