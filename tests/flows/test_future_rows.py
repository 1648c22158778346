"""Rows that were dated in the future count once their day has come, although their file is unchanged."""

from datetime import UTC, datetime
from types import SimpleNamespace

import pytest

from tests.flows.conftest import SETTINGS
from tests.flows.long_tracks import voyages
from windfleet.cleaning import ais
from windfleet.flows import refresh
from windfleet.readers.ais import rules
from windfleet.tasks import job, position_parts, results


@pytest.fixture
def set_clock(monkeypatch):
    def to(*day):
        now = datetime(*day, tzinfo=UTC)
        for module in (rules, ais, job):
            monkeypatch.setattr(module, "datetime", SimpleNamespace(now=lambda _: now))
        monkeypatch.setattr(results, "time", SimpleNamespace(time=now.timestamp))

    return to


def test_a_file_is_read_again_when_its_rows_fall_due(
    prefect, tmp_path, monkeypatch, set_clock, ask, contents, from_scratch
):
    monkeypatch.setattr(position_parts, "FEWEST_ROWS", 0)
    (tmp_path / "fleet.toml").write_text(SETTINGS)
    (tmp_path / "vessels.csv").write_text("vessel_name,mmsi,vessel_type,dwt_t\nAlpha,219000001,tanker,9000\n")
    (tmp_path / "ais").mkdir()
    rows = voyages(0)  # until 24 March
    rows[rows.time < "2024-02-20"].to_csv(tmp_path / "ais" / "past.csv", index=False)
    rows[rows.time >= "2024-02-20"].to_csv(tmp_path / "ais" / "ahead.csv", index=False)
    set_clock(2024, 2, 25)
    refresh(tmp_path)
    set_clock(2024, 4, 1)
    refresh(tmp_path)
    assert ask(tmp_path, "SELECT files_read FROM runs WHERE month(started_utc) = 4") == [(1,)]
    assert ask(tmp_path, "SELECT count(*) FROM ais_parts") == [(2,)]
    assert contents(tmp_path) == from_scratch(tmp_path)
