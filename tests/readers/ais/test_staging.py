import pandas as pd
import pytest

from windfleet.errors import InputError, WindfleetError
from windfleet.frames import conform
from windfleet.readers.ais import Wanted, load_staged, read_ais, stage_ais
from windfleet.schemas.ais import AIS_POSITIONS
from windfleet.schemas.settings.sources import Source


def load(pieces):
    return conform(AIS_POSITIONS, load_staged(Wanted(*piece) for piece in pieces).to_arrow())


@pytest.fixture
def stage(tmp_path):
    def stage(text, name="a"):
        (tmp_path / name).write_text(text, "utf-8")
        target = tmp_path / f"{name}.staged"
        return target, stage_ais(tmp_path / name, target, Source(), name).identities

    return stage


def test_each_ship_comes_back_from_many_runs(track, stage, tmp_path, monkeypatch):
    monkeypatch.setattr("windfleet.readers.ais.chunks.CHUNK_BYTES", 600)
    monkeypatch.setattr("windfleet.readers.ais.sorter.RUN_ROWS", 15)
    other = track.assign(MMSI=219000999, VesselName="Aurora", IMO="bad", Length=[90] * 39 + [400], Draft=5.5)
    both = pd.concat([track, other]).sort_values("BaseDateTime", kind="stable")
    target, ships = stage(both.to_csv(index=False) + "broken\n")

    assert ships.vessel_name.fillna("").tolist() == ["", "Aurora", "São Bjørn"]
    assert ships[["rows", "kept_rows"]].to_numpy().tolist() == [[1, 0], [40, 40], [40, 40]]
    assert (ships.first_utc[1], ships.last_utc[1]) == (track.BaseDateTime.min(), track.BaseDateTime.max())
    assert (ships.loa_m[1], ships.max_draught_m[1]) == (90, 5.5)
    aurora = load([(target, [1])])
    assert aurora.source_row.tolist() == list(range(3, 82, 2))
    assert set(aurora.original_values) == {"imo=bad"}
    everything = conform(AIS_POSITIONS, load([(target, ships.identity)]).sort_values("source_row"))
    pd.testing.assert_frame_equal(everything, read_ais(tmp_path / "a", Source(), "a").rows)


def test_files_keep_their_own_habits_when_loaded_together(track, stage):
    plain, _ = stage(track.assign(SOG=12.0).to_csv(index=False), "a")
    tenths, ships = stage(track.assign(SOG=120, Draft=114).to_csv(index=False), "b")
    rows = load([(plain, [0]), (tenths, [0])])
    assert set(rows.sog_kn) == {12}
    assert rows.source_file.tolist() == ["a"] * 40 + ["b"] * 40
    assert ships.max_draught_m[0] == 11.4


def test_nothing_loads_as_an_empty_table():
    pd.testing.assert_frame_equal(conform(AIS_POSITIONS, load([])), conform(AIS_POSITIONS))


def test_a_failure_leaves_no_file_and_a_damaged_one_is_refused(track, stage, tmp_path):
    with pytest.raises(InputError):
        stage("a,b\n1,2\n")
    assert not (tmp_path / "a.staged").exists()
    target, _ = stage(track.to_csv())
    target.write_bytes(target.read_bytes()[:-9])
    with pytest.raises(WindfleetError, match="damaged"):
        load([(target, [0])])
