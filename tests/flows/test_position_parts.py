"""A history that is cleaned in two parts must give what it gives when it is cleaned whole."""

import duckdb
import numpy as np
import pandas as pd
import pytest

from benchmarks.synthetic_fleet import add_day, write_fleet
from tests.flows.long_tracks import AT_CUT, CUT, FAULTS, PER_DAY, staged, voyages, with_fault
from windfleet.cleaning.ais_seam import Seam
from windfleet.flows import refresh
from windfleet.schemas.settings import Ais, Tracks
from windfleet.tasks import position_parts
from windfleet.tasks.cache import Cache, without_bookkeeping
from windfleet.tasks.digest import Keyed
from windfleet.tasks.position_files import key_of_pieces, pieces_of
from windfleet.tasks.positions import clean_vessel_positions


def clean(output, heard, fewest_rows=0):
    pieces = pieces_of(heard)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(position_parts, "FEWEST_ROWS", fewest_rows)
        return clean_vessel_positions(
            "Alpha", Keyed(pieces, key_of_pieces(pieces)), Keyed(output, None), Ais(), Tracks()
        )


def files_of(results):
    return results["ais_parts"]["file"].to_pylist()


def stored(output, results):
    paths = [str(output / file) for file in files_of(results)]
    return duckdb.execute("FROM read_parquet(?) ORDER BY source_file, source_row", [paths]).df()


def in_order(table):
    return table.sort_by([(name, "ascending") for name in table.column_names]).to_pylist()


def as_whole(output, heard):
    """Checks the results against those of one part, and returns them."""
    results, whole = clean(output, heard), clean(output, heard, fewest_rows=np.inf)
    assert len(files_of(whole)) == 1
    rows = stored(output, results)
    assert len(rows) == sum(each.rows for each in heard)
    pd.testing.assert_frame_equal(rows, stored(output, whole))
    for name in ("row_ledger", "flag_ledger", "row_examples"):
        assert in_order(results[name]) == in_order(whole[name])
    for name in ("vessel_activity", "voyages", "track_pauses"):
        pd.testing.assert_frame_equal(results[name].to_pandas(), whole[name].to_pandas(), rtol=1e-9)
    # Another joining of steps moves a little distance from the end of one month to the start of the next.
    months = [each["monthly_coverage"].to_pandas() for each in (results, whole)]
    pd.testing.assert_frame_equal(*months, atol=1)
    return results


def by_week(rows):
    return {f"{week:02}.csv": part for week, part in rows.groupby(np.arange(len(rows)) // (7 * PER_DAY))}


@pytest.mark.parametrize(
    ("last", "cut"), [("2024-03-03T23:59", "2024-02"), ("2024-03-04", "2024-03"), ("2024-04-03", "2024-03")]
)
def test_the_cut_moves_on_the_fourth_of_a_month(last, cut):
    assert Seam.before(np.datetime64(last, "us")).cut == np.datetime64(cut)


@pytest.mark.parametrize("seed", range(6))
def test_an_ordinary_track_is_cut_and_joined_under_way_or_in_port(tmp_path, seed):
    assert len(files_of(as_whole(tmp_path, staged(tmp_path, {"a.csv": voyages(seed)})))) == 2


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_anywhere_gets_the_verdicts_of_the_whole_track(tmp_path, fault, seed):
    seed += 10 * list(FAULTS).index(fault)
    rows = with_fault(voyages(seed), fault, seed)
    as_whole(tmp_path, staged(tmp_path, by_week(rows) if seed % 3 == 0 else {"a.csv": rows}))


@pytest.mark.parametrize(
    ("fault", "day", "days", "reason"),
    [
        ("second ship", -30, 2, "shared_mmsi"),
        ("second ship", 10, 2, "shared_mmsi"),
        ("clock behind", 10, 0.1, "impossible_value"),
        ("clock ahead", -10, 0.1, "future_time"),
        ("displaced", -1, 2, "position_jump"),
    ],
)
def test_what_only_the_whole_track_shows_is_cleaned_whole(tmp_path, fault, day, days, reason):
    rows = FAULTS[fault](voyages(1), AT_CUT + day * PER_DAY, round(days * PER_DAY))
    results = as_whole(tmp_path, staged(tmp_path, {"a.csv": rows}))
    assert reason in results["row_ledger"]["reason"].to_pylist()
    assert len(files_of(results)) == 1
    assert len(list((tmp_path / "ais").iterdir())) == 1


def test_a_track_that_the_later_part_makes_the_largest_wins_as_in_the_whole(tmp_path):
    """A clock is put back by eight hours, so that for those hours two tracks compete."""
    rows = FAULTS["time zone"](voyages(0), 0, 27 * PER_DAY)
    results = as_whole(tmp_path, staged(tmp_path, {"a.csv": rows}))
    assert len(files_of(results)) == 1


def test_static_messages_in_a_file_of_their_own_give_draughts_to_both_parts(tmp_path):
    rows = voyages(5).assign(draught=np.nan)
    messages = rows[:: 2 * PER_DAY].assign(lat=np.nan, lon=np.nan, draught=9.5, message_type=5)
    results = as_whole(tmp_path, staged(tmp_path, {"fixes.csv": rows, "static.csv": messages}))
    assert len(files_of(results)) == 2
    assert set(results["track_legs"]["draught_m"].to_pylist()) == {9.5}


def test_the_track_does_not_depend_on_how_rows_are_shared_among_files(tmp_path):
    rows = voyages(2)
    one = clean(tmp_path, staged(tmp_path, {"a.csv": rows}))
    for files in (by_week(rows), {"even.csv": rows[::2], "odd.csv": rows[1::2][::-1]}):
        assert clean(tmp_path, staged(tmp_path, files))["track_legs"].equals(one["track_legs"])


def test_a_new_day_reads_and_writes_only_the_later_part(tmp_path):
    rows = voyages(3)
    rows.loc[len(rows) - 5, ["time", "lat"]] = pd.Timestamp("2024-01-20"), 91
    heard = staged(tmp_path, by_week(rows[:-PER_DAY]))
    before = clean(tmp_path, heard)
    cache = Cache(tmp_path)
    cache.put("vessel", before)
    cache.keep(tmp_path / each.staged_file for each in heard[6:])  # from 26 February on
    cache.sweep()

    night = staged(tmp_path, {"night.csv": rows[-PER_DAY:]})
    after = clean(tmp_path, heard + night)
    assert files_of(after)[0] == files_of(before)[0]
    settled = np.count_nonzero(before["track_legs"]["start_utc"].to_numpy() < CUT)
    assert after["track_legs"][:settled].equals(before["track_legs"][:settled])
    (scratch := tmp_path / "scratch").mkdir()
    afresh = as_whole(
        scratch, staged(scratch, by_week(rows[:-PER_DAY])) + staged(scratch, {"night.csv": rows[-PER_DAY:]})
    )
    assert without_bookkeeping(after) == without_bookkeeping(afresh)


def test_late_edited_and_removed_files_and_a_lost_part_are_noticed(tmp_path):
    files = by_week(voyages(4))
    late = {name: rows for name, rows in files.items() if name != "02.csv"}
    edited = files | {"01.csv": files["01.csv"].assign(heading=511)}
    earlier = [files_of(as_whole(tmp_path, staged(tmp_path, each)))[0] for each in (late, files, edited)]
    assert len(set(earlier)) == 3
    (tmp_path / earlier[0]).unlink()
    assert files_of(as_whole(tmp_path, staged(tmp_path, late)))[0] == earlier[0]


def test_refreshes_keep_the_earlier_file_until_the_cut_moves(prefect, tmp_path, ask, contents, from_scratch):
    def parts():
        refresh(tmp_path)
        listed = {tmp_path / "output" / file for (file,) in ask(tmp_path, "SELECT file FROM ais_parts")}
        assert set((tmp_path / "output" / "ais").iterdir()) == listed
        assert len(listed) == 2
        return {(path, path.stat().st_mtime_ns) for path in listed}

    write_fleet(tmp_path, vessels=1, ais_rows=21_000, days=93)  # until 2 April
    first = parts()
    add_day(tmp_path)
    assert len(parts() & first) == 1
    assert contents(tmp_path) == from_scratch(tmp_path)
    add_day(tmp_path)
    assert not parts() & first
