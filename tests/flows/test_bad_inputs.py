"""One bad file or vessel costs only itself, and no row is lost."""

import os
import shutil
import sys

import pytest

from benchmarks.synthetic_fleet import add_day
from windfleet.errors import WindfleetError
from windfleet.flows import refresh
from windfleet.tasks import clean, positions

pytestmark = pytest.mark.xdist_group("bad_inputs")
UNACCOUNTED = "FROM source_files WHERE rows_read != rows_kept + rows_rejected"


@pytest.mark.skipif(sys.platform != "linux", reason="needs a file system that takes any bytes as a name")
def test_bad_routes_matrices_and_names_in_an_oddly_named_folder(fleet, ask, tmp_path):
    before = ask(fleet, "SELECT count(*) FROM ais_positions")
    shutil.copytree(fleet, tmp_path / "year=2024" / "it's 2")
    fleet = shutil.move(fleet, tmp_path / "year=2024" / "it's [2]")
    ((name,),) = ask(fleet, "SELECT min(vessel_name) FROM vessels")
    (fleet / "ais" / os.fsdecode(b"Bj\xf8rn.csv")).write_text("mmsi,time,lat,lon\n")
    (fleet / "still.csv").write_text("lat_deg,lon_deg\n50,-10\n50,-10\n")
    (fleet / "matrix.csv").write_text("nothing,of\nthe,kind\n")
    with (fleet / "fleet.toml").open("a") as settings:
        settings.write(f'[[route]]\nvessel = "{name}"\nfile = "still.csv"\nspeed_kn = 12\n')
        settings.write('[wind]\nmatrix = "matrix.csv"\n')
    refresh(fleet)
    quarantined = ask(fleet, "SELECT source_file FROM source_files WHERE status = 'quarantined'")
    assert quarantined == [("ais/Bj\\xf8rn.csv",), ("matrix.csv",), ("still.csv",)]
    assert ask(fleet, "SELECT wind_source, count(*) FROM retrofit_candidates GROUP BY 1") == [("imo", 3)]
    assert ask(fleet, "SELECT count(*) FROM ais_positions") == before


def test_rows_outlive_a_fault_in_their_cleaning(fleet, ask, monkeypatch):
    add_day(fleet)
    for module, name in ((positions, "clean_rows"), (clean, "clean_reports")):
        monkeypatch.setattr(module, name, lambda *_: 1 / 0)
    refresh(fleet, force=True)
    assert not ask(fleet, UNACCOUNTED)
    assert ask(fleet, "SELECT count(*) FROM vessels WHERE not_assessed_reason LIKE '%internal error%'") == [
        (3,)
    ]
    reasons = "SELECT DISTINCT table_name FROM row_ledger WHERE reason = 'not_cleaned' ORDER BY 1"
    assert ask(fleet, reasons) == [("ais_positions",), ("daily_reports",)]


def test_dates_that_other_files_settle_follow_those_files(prefect, ask, tmp_path):
    def write(name, date):
        fixes = "".join(f"Alpha,{date} {hour:02}:00,50,{-10 - hour / 4}\n" for hour in range(6))
        (tmp_path / "ais" / name).write_text(f"vessel_name,time_utc,lat_deg,lon_deg\n{fixes}")

    (tmp_path / "ais").mkdir()
    write("a.csv", "03/04/2024")
    with pytest.raises(WindfleetError, match="date_order"):
        refresh(tmp_path)
    for neighbour, month in (("25/04/2024", 4), ("04/25/2024", 3)):
        write("b.csv", neighbour)
        refresh(tmp_path)
        months = "SELECT DISTINCT month(time_utc) FROM ais_positions WHERE source_file = 'ais/a.csv'"
        assert ask(tmp_path, months) == [(month,)]


def test_nothing_is_published_when_no_file_can_be_read(prefect, run, tmp_path):
    (tmp_path / "vessels.csv").write_bytes(bytes(range(256)))
    assert "nothing is published.\nvessels.csv: " in run("refresh", tmp_path, exit_code=1).stderr
    assert not (tmp_path / "output" / "warehouse.duckdb").exists()


def test_wrong_settings_show_in_the_audit(fleet, run):
    (fleet / "fleet.toml").write_text("[price]")
    run("refresh", fleet, exit_code=2)
    assert "did you mean prices" in run("audit", fleet).stderr
