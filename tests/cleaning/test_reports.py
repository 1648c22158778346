import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

from tests.cleaning.report_samples import renumbered, sea_days
from windfleet.cleaning.reports import clean_reports
from windfleet.frames import to_frame
from windfleet.schemas.reports import DAILY_REPORTS
from windfleet.schemas.settings.fit import Fit

pytestmark = pytest.mark.filterwarnings("error")
HOUR = pd.Timedelta(hours=1)


def clean(rows, track=None, **given):
    return to_frame(clean_reports(rows, given, track, Fit()))


def reasons(cleaned):
    return cleaned["reject_reason"].dropna().to_dict()


def with_day(day, rows=None, **values):
    rows = sea_days() if rows is None else rows
    for name, value in values.items():
        rows.loc[day, name] = value
    return rows


def test_faultless_reports_come_back_unchanged():
    rows = sea_days()
    cleaned = clean(rows)
    assert list(cleaned) == DAILY_REPORTS.names
    assert cleaned[["reject_reason", "flags", "original_values"]].isna().all(axis=None)
    assert cleaned["in_totals"].all()
    pd.testing.assert_frame_equal(cleaned[list(rows)], rows, check_dtype=False)


def test_no_rows():
    assert list(clean(sea_days(0))) == DAILY_REPORTS.names


PORT = {"hours_underway": 0, "distance_nm": 0, "sog_kn": 0, "me_power_kw": 0, "me_fuel_t": 0}


@pytest.mark.parametrize(
    ("values", "reason", "in_totals"),
    [
        (PORT, "not_under_way", True),
        ({"sog_kn": 1.0, "distance_nm": 24}, "not_under_way", True),
        ({"hours_underway": 12, "distance_nm": 144, "sog_kn": 12}, "partial_day", True),
        ({"me_power_kw": np.nan, "me_fuel_t": np.nan}, "missing_value", True),
        ({"me_power_kw": 0, "me_fuel_t": 0}, "missing_value", True),
        ({"sog_kn": np.nan, "distance_nm": np.nan}, "missing_value", True),
        ({"sog_kn": 88.72}, "impossible_value", True),
        ({"sog_kn": 31}, "impossible_value", True),
        ({"hours_underway": 240}, "impossible_value", True),
        ({"me_power_kw": 249_491}, "impossible_value", True),
        ({"me_power_kw": np.inf}, "impossible_value", True),
        ({"me_fuel_t": -3}, "impossible_value", False),
        ({"me_fuel_t": 300}, "impossible_value", False),
        ({"distance_nm": 2880}, "impossible_value", False),
        ({"me_power_kw": 600}, "power_contradicts_fuel", True),
        ({"me_fuel_t": 5}, "power_contradicts_fuel", True),
        ({"sog_kn": 12, "distance_nm": 150}, "speed_contradicts_distance", True),
        ({"reject_reason": "malformed_row"}, "malformed_row", False),
        ({"report_time_utc": pd.NaT}, "missing_time", False),
        ({"report_time_utc": pd.Timestamp("2190-01-01")}, "future_time", False),
    ],
)
def test_one_faulty_day_costs_that_day_alone(values, reason, in_totals):
    cleaned = clean(with_day(20, **values)).set_index("source_row")
    assert reasons(cleaned) == {22: reason}
    assert cleaned.loc[22, "in_totals"] == in_totals
    assert cleaned["in_totals"].drop(22).all()


def test_a_rejected_value_is_recorded():
    assert clean(with_day(5, sog_kn=88.72)).loc[5, "original_values"] == "sog_kn=88.72"


def test_power_beyond_the_given_engine_is_impossible_unless_the_engine_is_wrong():
    rows = with_day(5, me_power_kw=20_000, me_fuel_t=86)
    assert reasons(clean(rows, mcr_kw=12_000)) == {5: "impossible_value"}
    assert reasons(clean(rows, mcr_kw=1_200)) == {}


@pytest.mark.parametrize("hours", [23, 25])
def test_days_on_which_the_clocks_change_are_full(hours):
    rows = sea_days()
    rows.loc[9, ["hours_underway", "distance_nm", "me_fuel_t"]] *= hours / 24
    assert reasons(clean(rows)) == {}


def test_periods_shorter_than_a_day_are_full_in_a_file_that_uses_them():
    rows = sea_days(12).assign(report_time_utc=pd.date_range("2023-01-01", periods=12, freq="6h"))
    rows[["hours_underway", "distance_nm", "me_fuel_t"]] /= 4
    rows.loc[4, ["hours_underway", "distance_nm", "me_fuel_t"]] /= 2
    assert reasons(clean(rows)) == {4: "partial_day"}


def test_a_dozen_crossings_of_three_hours_are_kept():
    rows = sea_days(12)
    rows[["hours_underway", "distance_nm", "me_fuel_t"]] /= 8
    assert reasons(clean(rows)) == {}


def test_the_first_day_of_1970_is_no_date():
    rows = sea_days()
    rows.loc[0, "report_time_utc"] = pd.Timestamp("1970-01-01")
    assert reasons(clean(rows)) == {0: "missing_time"}


def test_a_ferry_that_never_sails_a_full_day_keeps_its_passages():
    rows = sea_days()
    rows[["hours_underway", "distance_nm", "me_fuel_t"]] /= 2
    rows.loc[4, ["hours_underway", "distance_nm", "me_fuel_t"]] /= 6
    assert reasons(clean(rows)) == {4: "partial_day"}


@pytest.mark.parametrize(
    ("name", "value", "flag"),
    [
        ("draught_m", 0, "zero_for_missing"),
        ("stw_kn", 0, "zero_for_missing"),
        ("me_power_kw", 0, "zero_for_missing"),
        ("draught_m", 120, "impossible_value"),
        ("wind_bft", 45, "impossible_value"),
        ("lat_deg", 91, "impossible_value"),
    ],
)
def test_a_value_that_the_day_can_do_without_is_set_aside(name, value, flag):
    day = clean(with_day(3, **{name: value})).loc[3]
    assert pd.isna(day["reject_reason"]) and np.isnan(day[name])
    assert (day["flags"], day["original_values"]) == (f"{name}:{flag}", f"{name}={value}")


def test_flags_add_to_those_of_the_reader():
    rows = with_day(3, lat_deg=0, lon_deg=0, flags="me_rpm:unreadable_value", original_values="me_rpm=?")
    day = clean(rows).loc[3]
    assert day["flags"] == "me_rpm:unreadable_value,lat_deg:null_island,lon_deg:null_island"
    assert day["original_values"] == "me_rpm=? | lat_deg=0 | lon_deg=0"


def test_a_calm_day_is_calm_but_a_column_of_zeros_is_missing():
    assert clean(with_day(3, sea_days().assign(wind_bft=4.0), wind_bft=0)).loc[3, "wind_bft"] == 0
    assert clean(sea_days().assign(wind_bft=0.0))["wind_bft"].isna().all()


@pytest.mark.parametrize("name", ["sog_kn", "draught_m"])
@pytest.mark.parametrize("dropped", [[], ["distance_nm"]])
def test_a_file_in_tenths_is_converted_and_another_left_alone(name, dropped):
    rows = sea_days().drop(columns=dropped)
    written = rows.copy()
    written.loc[30:, name] *= 10
    written.loc[30:, "source_file"] = "b.csv"
    cleaned = clean(written)
    np.testing.assert_allclose(cleaned[name], rows[name])
    assert cleaned["flags"].fillna("").tolist() == [""] * 30 + [f"{name}:in_tenths"] * 30


def test_tenths_of_a_shallow_draught_show_against_the_design_draught():
    assert (clean(sea_days().assign(draught_m=28.0), design_draught_m=3.2)["draught_m"] == 2.8).all()


@pytest.mark.parametrize(("name", "value"), [("sog_kn", 12.0), ("me_power_kw", 6000.0), ("me_fuel_t", 26.0)])
def test_a_stuck_column_is_set_aside(name, value):
    cleaned = clean(with_day(slice(20, 39), **{name: value}))
    assert cleaned.index[cleaned["flags"] == f"{name}:stuck_value"].tolist() == list(range(20, 40))
    assert reasons(cleaned) == {}


def test_a_frozen_position_and_a_draught_that_ignores_the_cargo_are_stuck():
    rows = sea_days().assign(lat_deg=10.0, lon_deg=20.0, draught_m=9.0)
    cleaned = clean(rows.assign(displacement_t=5000 * sea_days()["draught_m"]))
    assert cleaned["draught_m"].isna().all() and cleaned["lat_deg"][2:].isna().all()


def test_steady_steaming_is_not_stuck():
    steady_power = sea_days().assign(me_power_kw=6000.0, me_fuel_t=26.0)
    steady_speed = sea_days().assign(sog_kn=12.0, distance_nm=288.0)
    assert clean(steady_power)["flags"].isna().all() and clean(steady_speed)["flags"].isna().all()


def test_methanol_and_turbines_are_not_taken_for_contradictions():
    rows = sea_days()
    rows["me_fuel_t"] *= 350 / 180
    assert reasons(clean(rows.assign(fuel_type="methanol"))) == reasons(clean(rows)) == {}


@pytest.mark.parametrize("absent", ["sog_kn", "distance_nm", "hours_underway"])
def test_speed_distance_and_hours_follow_from_each_other(absent):
    rows = sea_days()
    rows.loc[9, ["hours_underway", "distance_nm", "me_fuel_t"]] /= 2
    cleaned = clean(rows.drop(columns=absent))
    np.testing.assert_allclose(cleaned[absent], rows[absent])
    assert reasons(cleaned) == {9: "partial_day"}


def test_hours_are_the_time_since_the_previous_report_but_not_across_a_missing_one():
    rows = sea_days(8)[["report_time_utc", "sog_kn", "me_fuel_t"]].drop(index=5)
    rows.loc[2:, "report_time_utc"] += HOUR
    cleaned = clean(rows)
    assert cleaned["hours_underway"].tolist() == [24, 24, 25, 24, 24, 24, 24]
    assert (cleaned["flags"] == "hours_underway:assumed").all()


def test_one_report_for_two_days_keeps_its_distance():
    rows = sea_days().drop(index=5, columns="hours_underway")
    rows.loc[6, ["distance_nm", "me_fuel_t"]] *= 2
    cleaned = clean(rows.assign(stw_kn=rows["sog_kn"]))
    assert cleaned["distance_nm"].tolist() == rows["distance_nm"].tolist()


def test_speed_follows_from_positions():
    rows = sea_days(5).drop(columns=["sog_kn", "distance_nm"]).assign(lat_deg=np.arange(5) * 5.0, lon_deg=-30)
    np.testing.assert_allclose(clean(rows)["sog_kn"][1:], 300 / 24, rtol=0.01)


def test_draught_fuel_and_power_are_derived():
    rows = sea_days(3).drop(columns=["draught_m", "me_power_kw", "me_fuel_t"])
    rows = rows.assign(draught_fore_m=7, draught_aft_m=9, total_fuel_t=29, aux_fuel_t=3, me_load_pct=60)
    day = clean(rows, mcr_kw=10_000).loc[0]
    assert (day["draught_m"], day["me_fuel_t"], day["observed_power_kw"]) == (8, 26, 6000)


def test_a_distance_gives_way_to_two_speeds_that_agree():
    day = clean(with_day(4, sog_kn=12, stw_kn=12.2, distance_nm=28.8)).loc[4]
    assert pd.isna(day["reject_reason"])
    assert (day["distance_nm"], day["original_values"]) == (288, "distance_nm=28.8")


def ais_track(rows, gap_days=()):
    """Each day's true distance as one leg."""
    days = pd.DataFrame({"start_utc": rows["report_time_utc"] - 24 * HOUR, "hours": 24.0})
    legs = days.assign(distance_nm=rows["distance_nm"]).drop(index=list(gap_days))
    return {
        "track_legs": pa.table(legs),
        "track_pauses": pa.table(days.loc[list(gap_days)].assign(kind="gap")),
    }


@pytest.mark.parametrize("speed_kn", [6, 19])
def test_a_distance_that_ais_rules_out(speed_kn):
    rows = with_day(20, sog_kn=speed_kn, distance_nm=24 * speed_kn)
    cleaned = clean(rows, ais_track(sea_days()))
    assert reasons(cleaned) == {20: "distance_contradicts_ais"}
    assert not cleaned.loc[20, "in_totals"]
    assert reasons(clean(rows, ais_track(sea_days(), gap_days=[20]))) == {}


@pytest.mark.parametrize("shift_hours", [-12, -9, 11])
def test_ships_time_and_bare_dates_do_not_contradict_ais(shift_hours):
    rows = with_day(slice(20, 25), **PORT)
    shifted = rows.assign(report_time_utc=rows["report_time_utc"] + shift_hours * HOUR)
    assert set(reasons(clean(shifted, ais_track(rows))).values()) == {"not_under_way"}


@pytest.mark.parametrize("shift_hours", [0, -12, 8])
def test_overlapping_exports_count_once_whatever_their_clock_and_order(shift_hours):
    rows = sea_days()
    second = rows[30:].assign(source_file="b.csv", wind_bft=4.0).round({"me_power_kw": 0})
    second["report_time_utc"] += shift_hours * HOUR
    both = pd.concat([rows[:40], second])
    cleaned = clean(both)
    repeats = cleaned[cleaned["reject_reason"] == "duplicate"]
    assert repeats["source_file"].tolist() == ["a.csv"] * 10  # the emptier rows
    assert cleaned.loc[cleaned["in_totals"], "distance_nm"].sum() == pytest.approx(rows["distance_nm"].sum())
    pd.testing.assert_frame_equal(cleaned, clean(both.sample(frac=1, random_state=1)))


RESENDS = {
    "next line": lambda rows, fix: renumbered(rows[:11], fix, rows[11:]),
    "at the end": lambda rows, fix: renumbered(rows, fix),
    "newest first": lambda rows, fix: renumbered(rows[:10:-1], fix, rows[10::-1]),
    "below newest first": lambda rows, fix: renumbered(rows[::-1], fix),
    "in a file of its own": lambda rows, fix: pd.concat([rows, fix.assign(source_file="0.csv")]),
    "timed anew": lambda rows, fix: renumbered(
        rows, fix.assign(report_time_utc=fix["report_time_utc"] - HOUR)
    ),
}


@pytest.mark.parametrize("start", ["2023-01-01 12:00", "2023-01-01"])
@pytest.mark.parametrize("resend", RESENDS)
def test_a_corrected_report_supersedes_the_first(resend, start):
    rows = sea_days(start=start)
    fix = rows.loc[[10]].assign(me_fuel_t=rows.loc[10, "me_fuel_t"] + 1)
    cleaned = clean(RESENDS[resend](rows, fix))
    assert list(reasons(cleaned).values()) == ["superseded"]
    assert cleaned.loc[cleaned["in_totals"], "me_fuel_t"].sum() == pytest.approx(rows["me_fuel_t"].sum() + 1)


def test_events_that_share_a_date_all_count():
    rows = sea_days(start="2023-01-01")
    rows.loc[[10, 20], ["hours_underway", "distance_nm", "me_fuel_t"]] /= 2
    stays = rows.loc[[10, 20, 20]].assign(**PORT | {"me_fuel_t": [1.0, 2.0, 3.0]})
    rows.loc[31, "report_time_utc"] = rows.loc[30, "report_time_utc"]  # eastwards over the date line
    cleaned = clean(renumbered(pd.concat([rows, stays]).sort_index()))
    assert cleaned["in_totals"].all()
    assert (cleaned["flags"] == "report_time_utc:shared_date").sum() == 2
