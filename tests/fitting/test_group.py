import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.cleaning.report_samples import SFOC_G_PER_KWH, sea_days, true_power_kw
from windfleet.cleaning.report_book import in_range
from windfleet.cleaning.reports import clean_reports
from windfleet.fitting import fit_group
from windfleet.frames import to_frame
from windfleet.schemas.fits import POWER_FITS
from windfleet.schemas.settings.fit import Fit
from windfleet.ship import PowerCurve, particulars_of

pytestmark = pytest.mark.filterwarnings("error")
EFFORT = ["me_power_kw", "me_fuel_t"]
SHIP = {"vessel_type": "bulk carrier", "dwt_t": 50_000, "mcr_kw": 12_000, "design_speed_kn": 14.5}


def fit(rows, particulars=None, sisters=(), **options):
    reports = {"Alpha": rows} | {f"Sister {n}": sister for n, sister in enumerate(sisters)}
    cleaned = {
        name: clean_reports(own.assign(vessel_name=name), {}, None, Fit()) for name, own in reports.items()
    }
    tables = fit_group({"Alpha": particulars}, cleaned, Fit(**options))
    return {name: to_frame(table).query("vessel_name == 'Alpha'") for name, table in tables.items()}


def selected(tables):
    (row,) = tables["power_fits"].query("is_selected").to_dict("records")
    return row


def power_kw(tables, speed_kn=12, draught_m=10):
    return float(PowerCurve.from_row(selected(tables)).power_kw(speed_kn, draught_m))


@pytest.mark.parametrize("exponent", [2.6, 3.0, 4.2])
def test_the_law_is_recovered(exponent):
    tables = fit(sea_days(200, exponent=exponent))
    row = selected(tables)
    assert power_kw(tables) == pytest.approx(6000, rel=0.01)
    assert row["speed_exponent"] == pytest.approx(exponent, abs=0.05)
    assert row["draught_exponent"] == pytest.approx(2 / 3, abs=0.03)
    assert (row["basis"], row["sfoc_g_per_kwh"]) == ("measured", pytest.approx(SFOC_G_PER_KWH))


@pytest.mark.parametrize(("effort", "basis"), [("me_power_kw", "measured"), ("me_fuel_t", "fuel")])
@pytest.mark.parametrize("speed", ["sog_kn", "stw_kn"])
def test_speed_and_one_measure_of_effort_are_enough(speed, effort, basis):
    rows = sea_days(200).query("draught_m == 12").rename(columns={"sog_kn": speed})
    tables = fit(rows[["report_time_utc", speed, effort]])
    assert power_kw(tables) == pytest.approx(true_power_kw(12, 12), rel=0.015)
    assert selected(tables)["basis"] == basis and np.isnan(selected(tables)["reference_draught_m"])


def test_particulars_give_a_draught_where_none_is_logged():
    ship = particulars_of(**SHIP)
    assert (
        selected(fit(sea_days().drop(columns="draught_m"), ship))["reference_draught_m"]
        == ship.service_draught_m
    )


def test_power_from_fuel_follows_the_part_load_curve():
    rows, ship = sea_days(noise=0), particulars_of(**SHIP, sfoc_g_per_kwh=170)
    load = rows["me_power_kw"] / 12_000
    rows["me_fuel_t"] = rows["me_power_kw"] * 24e-6 * 170 * (0.455 * load**2 - 0.710 * load + 1.280)
    observed_kw = fit(rows.drop(columns="me_power_kw"), ship)["daily_reports"]["observed_power_kw"]
    np.testing.assert_allclose(observed_kw, rows["me_power_kw"], rtol=1e-3)


def test_weaker_evidence_is_less_certain_and_says_so():
    rows, ship = sea_days(), particulars_of(vessel_type="bulk carrier", dwt_t=50_000)
    fuel_only = rows.drop(columns="me_power_kw")
    total_only = fit(fuel_only.rename(columns={"me_fuel_t": "total_fuel_t"}))
    load_only = fit(rows.drop(columns=EFFORT).assign(me_load_pct=rows["me_power_kw"] / 120), ship)
    spreads = [selected(t)["uncertainty_pct"] for t in (fit(rows), fit(fuel_only), total_only, load_only)]
    assert np.diff(spreads).min() > 1
    assert "Only total fuel" in total_only["notes"]["message"].iloc[0]
    assert "give mcr_kw" in load_only["notes"]["message"].iloc[0]


@pytest.mark.parametrize("count", [1, 2, 4, 9])
def test_a_few_days_give_a_physical_and_less_certain_curve(count):
    tables = fit(sea_days(count, noise=0.08))
    row = selected(tables)
    assert power_kw(tables, 12, 12) == pytest.approx(true_power_kw(12, 12), rel=0.1)
    assert 2.5 < row["speed_exponent"] < 3.5
    assert row["uncertainty_pct"] > selected(fit(sea_days(200, noise=0.08)))["uncertainty_pct"]


def test_one_speed_gives_the_cube_law():
    rows = sea_days().assign(sog_kn=12.0).drop(columns=["distance_nm", "me_fuel_t"])
    rows["me_power_kw"] = true_power_kw(12, rows["draught_m"]) * np.random.default_rng(0).normal(1, 0.03, 60)
    assert power_kw(fit(rows), 10) == pytest.approx(true_power_kw(10), rel=0.02)


def test_a_quarter_of_wild_days_moves_nothing():
    rows = sea_days(200)
    rows.loc[::4, EFFORT] *= np.random.default_rng(1).choice([0.3, 2, 3], 50)[:, None]
    tables = fit(rows)
    assert power_kw(tables) == pytest.approx(6000, rel=0.01)
    assert tables["daily_reports"]["fit_role"][:140].tolist() == ["outlier", "train", "train", "train"] * 35


def test_power_rises_with_speed_and_draught_whatever_the_reports_say():
    rows = sea_days(200)
    rows[EFFORT] = rows[EFFORT].div(
        true_power_kw(rows["sog_kn"], rows["draught_m"] ** 2 / 10, 3.5) / 6000, axis=0
    )
    tables = fit(rows, method="physical")
    assert selected(tables)["speed_exponent"] >= 2 and selected(tables)["draught_exponent"] > 0
    assert "held at its bound" in tables["notes"]["message"].iloc[0]


def windy_days(count=300):
    rows = sea_days(count).assign(wind_speed_kn=np.random.default_rng(2).uniform(0, 30, count))
    added = 1 + 0.15 * (rows["wind_speed_kn"] / 19.44) ** 2 * (12 / rows["sog_kn"]) ** 2
    rows[EFFORT] = rows[EFFORT].mul(added, axis=0)
    return rows


def test_the_curve_holds_the_average_weather_and_predictions_the_days_own():
    rows = windy_days()
    tables = fit(rows)
    curve_kw = PowerCurve.from_row(selected(tables)).power_kw(rows["sog_kn"], rows["draught_m"])
    assert curve_kw.sum() == pytest.approx(rows["me_power_kw"].sum(), rel=0.01)
    assert selected(tables)["weather_pct"] == pytest.approx(15 * 300 / 19.44**2, rel=0.25)
    assert selected(tables)["holdout_error_pct"] < 2


def test_predictions_rise_with_speed_even_in_a_hurricane():
    rows = windy_days(330)
    rows.loc[300:, EFFORT] = np.nan
    rows.loc[300:, ["wind_speed_kn", "draught_m"]] = 70, 10
    rows.loc[300:, "sog_kn"] = np.linspace(4, 16, 30)
    predicted_kw = fit(rows.drop(columns="distance_nm"))["daily_reports"]["predicted_power_kw"]
    assert (np.diff(predicted_kw[300:]) > 0).all()


def test_steady_fouling_is_foreseen_and_the_curve_is_that_of_the_last_half_year():
    rows = sea_days(730)
    rows[EFFORT] = rows[EFFORT].mul(np.exp(0.08 * np.arange(730) / 365), axis=0)
    tables = fit(rows)
    assert selected(tables)["holdout_error_pct"] < 1.6  # the noise alone gives 1.35
    assert power_kw(tables) == pytest.approx(6000 * np.exp(0.08 * 640 / 365), rel=0.01)


def test_a_docking_is_followed():
    rows = sea_days(730)
    rows.loc[:399, EFFORT] *= 1.25
    tables = fit(rows)
    assert power_kw(tables) == pytest.approx(6000, rel=0.015)
    assert selected(tables)["holdout_error_pct"] < 4


def test_a_log_that_reads_low_does_not_bias_the_curve_at_the_tracks_speeds():
    rows = sea_days()
    tables = fit(rows.assign(stw_kn=0.93 * rows["sog_kn"]))
    assert power_kw(tables) == pytest.approx(6000, rel=0.015)
    assert selected(tables)["log_factor"] == pytest.approx(1 / 0.93)


def test_the_error_is_the_median_over_all_of_the_last_days():
    rows = sea_days(100)
    rows.loc[80:89, "me_power_kw"] *= 0.3
    tables = fit(rows)
    days = tables["daily_reports"]
    assert (days["reject_reason"][80:90] == "power_contradicts_fuel").all()
    assert days.index[days["fit_role"] == "holdout"].tolist() == list(range(70, 100))
    errors = (days["holdout_power_kw"] / rows["me_power_kw"] - 1).abs()
    assert selected(tables)["holdout_error_pct"] == pytest.approx(100 * errors.median())


@pytest.mark.parametrize("method", ["physical", "consensus", "least_squares", "mean", "modal_load"])
def test_nothing_of_the_later_period_reaches_the_held_out_predictions(method):
    def held_out_kw(factor):
        own, sister = sea_days(100), sea_days(300, seed=1, exponent=3.4)
        for rows in (own, sister):
            rows.loc[70:, EFFORT] *= factor
        return fit(own, sisters=[sister], method=method)["daily_reports"]["holdout_power_kw"][70:]

    np.testing.assert_allclose(held_out_kw(1), held_out_kw(1.4), rtol=1e-12, equal_nan=False)


def test_selection_follows_the_error_with_a_margin_for_the_physical_model():
    rows = sea_days(60, noise=0.05, seed=1)
    errors = fit(rows)["power_fits"].set_index("method")["holdout_error_pct"]
    lead_pct = 100 * (1 - errors.min() / errors["physical"])
    assert lead_pct > 1
    assert selected(fit(rows, switch_margin_pct=lead_pct - 1))["method"] == errors.idxmin()
    assert selected(fit(rows, switch_margin_pct=lead_pct + 1))["method"] == "physical"


def test_a_winner_that_a_late_wild_day_spoils_is_not_selected():
    rows = sea_days(60, noise=0.05, seed=1).drop(columns="distance_nm")
    rows.loc[58, "sog_kn"] = 3.1
    tables = fit(rows, consensus_margin_pct=0.1, switch_margin_pct=0)
    assert tables["power_fits"].set_index("method")["holdout_error_pct"].idxmin() == "mean"
    assert power_kw(tables) == pytest.approx(6000, rel=0.03)


def test_sisters_lend_their_exponent_to_a_ship_of_one_speed():
    rows = sea_days(20).assign(
        sog_kn=12.0, distance_nm=288.0, draught_m=10.0, me_power_kw=6600, me_fuel_t=28.5
    )
    tables = fit(rows, sisters=[sea_days(200, seed=1, exponent=3.6)], method="physical")
    assert selected(tables)["speed_exponent"] == pytest.approx(3.6, abs=0.1)
    assert power_kw(tables) == pytest.approx(6600, rel=0.01)


def test_a_vessel_with_too_few_reports_takes_a_sisters_curve_else_its_particulars():
    ship = particulars_of(**SHIP)
    borrowed, alone = fit(sea_days(2), ship, [sea_days(100)]), fit(sea_days(2), ship)
    assert (selected(borrowed)["basis"], selected(alone)["basis"]) == ("sisters", "particulars")
    assert power_kw(borrowed) == pytest.approx(6000, rel=0.02)
    assert 8 < selected(borrowed)["uncertainty_pct"] < selected(alone)["uncertainty_pct"]
    assert alone["daily_reports"]["predicted_power_kw"].notna().all()
    assert "fit.min_days" in alone["notes"]["message"].iloc[0]


def test_nothing_to_go_on_gives_no_fit_and_loses_no_row():
    tables = fit(sea_days().drop(columns=EFFORT))
    assert tables["power_fits"].empty and len(tables["daily_reports"]) == 60
    assert "a fit needs" in tables["notes"]["message"].iloc[0]
    assert not len(fit_group({}, {}, Fit())["power_fits"])


def test_rejected_rows_get_a_prediction_too():
    rows = sea_days()
    rows.loc[5, EFFORT] = np.nan
    rows.loc[6, ["hours_underway", "distance_nm", "sog_kn", *EFFORT]] = 0
    days = fit(rows)["daily_reports"]
    expected_kw = true_power_kw(rows["sog_kn"], rows["draught_m"])
    np.testing.assert_allclose(days["predicted_power_kw"], expected_kw, rtol=0.03)
    assert days["fit_role"][5:7].isna().all()


_COLUMNS = ["hours_underway", "distance_nm", "sog_kn", "stw_kn", "draught_m", "wind_bft", *EFFORT]
_CELLS = st.tuples(
    st.integers(0, 24),
    st.integers(0, 24),
    st.sampled_from(_COLUMNS),
    st.sampled_from([np.nan, 0, -1, 1e-3, 0.4, 3, 25, 44, 1e5, 1e30, np.inf]),
)


@settings(max_examples=40)
@given(st.integers(0, 25), st.lists(_CELLS, max_size=8), st.sets(st.sampled_from(_COLUMNS), max_size=4))
def test_any_damage_gives_one_sound_curve_and_every_row(count, cells, absent):
    rows = sea_days(count).reindex(columns=["report_time_utc", "source_row", *_COLUMNS])
    for first, last, name, value in cells:
        rows.loc[first : max(first, last), name] = value
    tables = fit(rows.drop(columns=list(absent)), particulars_of(**SHIP))
    days, row = tables["daily_reports"], selected(tables)
    assert days["source_row"].tolist() == rows["source_row"].tolist()
    kept = days[days["reject_reason"].isna()]
    assert all((in_range(name, kept[name]) | kept[name].isna()).all() for name in _COLUMNS)
    assert days.loc[days["sog_kn"].notna(), "predicted_power_kw"].between(0, 1e300).all()
    assert row["speed_exponent"] >= 2 and row["draught_exponent"] > 0
    curve = pd.Series(vars(PowerCurve.from_row(row))).drop("basis").astype(float)
    assert (curve > 0).all() and np.isfinite(curve).all()
    assert list(tables["power_fits"]) == POWER_FITS.names
