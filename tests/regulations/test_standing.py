"""From a vessel's reports and voyages to its standing under each rule."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from tests.economics.fleets import appraise, fleet, option, reports, vessel
from windfleet.cleaning.reports import clean_reports
from windfleet.frames import to_frame
from windfleet.readers import read_table
from windfleet.schemas.settings.fit import Fit
from windfleet.schemas.settings.sources import Source
from windfleet.ship import complete_particulars

CII = 5_000 * 3.114e6 / (50_000 * 50_000)


def as_is(rows):
    return rows[rows["retrofit"].isna()].set_index("year")


def test_cii_counts_all_consumers_all_fuels_and_port_days():
    sea = reports(days=300, distance_nm=200.0, me_fuel_t=20.0, total_fuel_t=23.0, mdo_t=3.0)
    port = {"hours_underway": 0.0, "distance_nm": None, "me_fuel_t": None, "total_fuel_t": None}
    berth = reports(start="2026-10-28", days=65, **port, aux_fuel_t=2.0, boiler_fuel_t=1.0, fuel_type="mdo")
    repeated = reports(days=10, in_totals=False)
    found = appraise(fleet(daily_reports=pd.concat([sea, berth, repeated])))
    co2_t = 6_000 * 3.114 + (900 + 195) * 3.206
    assert found["annual_totals"].loc[0, ["fuel_t", "co2_t"]].tolist() == approx([7_095, co2_t])
    row = as_is(found["cii_ratings"]).loc[2026]
    assert row["attained_cii"] == approx(co2_t * 1e6 / (50_000 * 60_000))
    assert (row["basis"], row["is_partial"]) == ("reports", False)


def test_partial_years_are_marked_and_later_ones_projected():
    rows = as_is(appraise(fleet(daily_reports=reports(start="2024-10-01", days=457)))["cii_ratings"])
    assert rows.index.tolist() == list(range(2024, 2031))
    assert rows["basis"].tolist() == 2 * ["reports"] + 5 * ["projected"]
    assert rows["is_partial"].tolist() == [True] + 6 * [False]
    assert "92 days" in rows.loc[2024, "note"]
    assert rows["attained_cii"].to_numpy() == approx(CII)


@pytest.mark.parametrize("missing", [["distance_nm"], ["me_fuel_t", "total_fuel_t"]])
def test_a_day_at_sea_without_its_fuel_or_distance_biases_nothing(missing):
    days = reports()
    days.loc[:99, missing] = np.nan
    found = appraise(fleet(daily_reports=days))
    assert found["annual_totals"].loc[0, ["reports", "reports_left_out"]].tolist() == [265, 100]
    assert found["cii_ratings"]["attained_cii"][0] == approx(CII)


def test_a_retrofit_saves_main_engine_fuel_only_and_postpones_the_corrective_plan():
    """At 5.19 the ship is C in 2027 by a hair, then D: the third D is 2030. Less 9 % it stays C."""
    days = reports(distance_nm=60_100 / 365)
    found = appraise(fleet(daily_reports=days))
    attained = found["cii_ratings"].query("year == 2030")["attained_cii"].tolist()
    assert attained == approx([CII / 1.202, CII / 1.202 * (1 - 0.1 * 0.9)])
    assert found["cii_outlook"]["corrective_plan_year"].tolist() == [2030, pd.NA]
    assert found["cii_outlook"]["cii_rating_2030"].tolist() == ["D", "C"]


def completed(**given):
    return complete_particulars(vessel(**given))["vessels"].to_pylist()[0]


def test_without_reports_the_cii_is_estimated_with_auxiliaries():
    """The IMO's means for 35,000-60,000 dwt: 260 kW at sea; stopped, 200 kW and 130 kW of boiler."""
    rows = as_is(appraise(fleet([completed()]))["cii_ratings"])
    auxiliary_t = ((260 * 5_000 + 200 * 3_766) * 195 + 130 * 3_766 * 340) / 1e6
    assert set(rows["basis"]) == {"estimated"}
    assert rows["attained_cii"].to_numpy() == approx((5_000 + auxiliary_t) * 3.114e6 / (50_000 * 60_000))


def test_reports_of_the_main_engine_alone_say_so():
    days = reports(me_fuel_t=5_000 / 365, total_fuel_t=None)
    rows = as_is(appraise(fleet([completed()], daily_reports=days))["cii_ratings"])
    assert rows.loc[2026, "attained_cii"] == approx(CII)
    assert "about 11% higher" in rows.loc[2026, "note"]
    assert rows.loc[2027, "attained_cii"] == approx(1.113 * CII, rel=1e-3)


def test_a_vessel_without_deadweight_has_totals_but_no_rating():
    found = appraise(fleet([{"vessel_name": "Alpha"}], [], daily_reports=reports()))
    assert found["annual_totals"]["fuel_t"].tolist() == approx([5_000])
    assert found["cii_ratings"][["attained_cii", "rating"]].isna().all(axis=None)
    assert "dwt_t" in found["cii_ratings"]["note"][0]


def test_eeoi_includes_ballast_and_needs_cargo():
    laden_half = np.where(np.arange(364) % 2, 40_000.0, 0.0)
    totals = appraise(fleet(daily_reports=reports(days=364, cargo_t=laden_half)))["annual_totals"]
    assert totals["eeoi"][0] == approx(5_000 * 3.114e6 / (20_000 * 50_000))
    seldom = np.where(np.arange(365) < 30, 40_000.0, np.nan)
    assert appraise(fleet(daily_reports=reports(cargo_t=seldom)))["annual_totals"]["eeoi"].isna().all()


def test_dual_fuel_and_a_power_limit_in_the_design_indices():
    ship = vessel(fuel_type="lng", engine_type="medium_speed", sfoc_g_per_kwh=155.0, limited_mcr_kw=5_000.0)
    row = appraise(fleet([ship], []))["design_indices"].iloc[0]
    main, auxiliary = 155 * 2.75 + 5.9 * 3.206, 400 * 215 * 3.114
    assert row["attained_eedi"] == approx((6_000 * main + auxiliary) / (50_000 * 14))
    assert row["attained_eexi"] == approx(
        (4_150 * main + auxiliary) / (50_000 * 14 * (4_150 / 6_000) ** (1 / 3))
    )


def voyages(*ends):
    rows = pd.DataFrame(ends, columns=["from_country", "to_country"])
    return rows.assign(vessel_name="Alpha", voyage=rows.index + 1, distance_nm=1_000.0, hours=80.0)


@pytest.mark.parametrize(
    ("ends", "share_pct", "basis"),
    [
        ([("NL", "NO")], 100, "port_calls"),
        ([("NL", "GB"), ("GB", "US")], 25, "port_calls"),
        ([("US", "CN")], 0, "port_calls"),
        ([("NL", None), (None, "US")], 50, "port_calls"),
        ([("NL", None), (None, None), (None, None)], 7, "default"),
    ],
)
def test_eu_share_from_port_calls(ends, share_pct, basis):
    row = appraise(fleet(voyages=voyages(*ends)), {"eu_share_pct": 7})["eu_scope"].iloc[0]
    assert (row["eu_share_pct"], row["eu_share_basis"]) == (approx(share_pct), basis)


def test_a_given_eu_share_overrides_port_calls():
    found = appraise(
        fleet([vessel(eu_share_pct=30.0)], voyages=voyages(("NL", "DE")), daily_reports=reports())
    )
    allowances_t = as_is(found["eu_compliance"]).loc[2026, "allowances_t"]
    assert allowances_t == approx(0.3 * 5_000 * (3.114 + 28 * 0.00005 + 265 * 0.00018))


def test_time_in_eu_ports_is_wholly_in_scope():
    stops = pd.DataFrame(
        {"vessel_name": "Alpha", "kind": "stop", "hours": [90.0, 10.0], "country": ["NL", "US"]}
    )
    row = appraise(fleet(voyages=voyages(("NL", "US")), track_pauses=stops))["eu_scope"].iloc[0]
    assert row["eu_auxiliary_share_pct"] == approx((5_000 * 50 + 3_766 * 90) / 8_766)


def test_fueleu_penalty_escalates_and_a_surplus_is_pooled():
    vessels = [
        vessel(eu_share_pct=100.0),
        vessel("Gas", eu_share_pct=100.0, fuel_type="lng", engine_type="slow_speed"),
    ]
    found = appraise(fleet(vessels, [option(wind_credit_kw=900.0), option("Gas")]))
    alpha = as_is(found["eu_compliance"].query("vessel_name == 'Alpha'"))
    assert alpha.loc[2025:2027, "escalated_penalty_eur"].tolist() == approx(
        [311_044, 342_148, 373_253], abs=1
    )
    pooled = found["fueleu_pool"].set_index(["fleet", "year"])
    surplus_t = (89.3368 - 82.868) * 5_000 * 49.1 / 1000
    assert pooled.loc[("as_is", 2027), "balance_t"] == approx(surplus_t - 487.5, abs=0.2)
    assert pooled.loc[("as_is", 2027), "pooled_penalty_eur"] == 0
    separate = pooled.loc["with_candidates", "separate_penalty_eur"]
    assert separate.loc[2026:2027].tolist() == approx([311_044, 0], abs=1)


def test_the_real_bulker_matches_an_independent_sum(real_data):
    path = real_data / "reports" / "capesize-bulker.csv"
    raw = pd.read_csv(path, encoding="utf-8-sig")
    fuel = raw.filter(like=" CONS")
    co2_t = (fuel * [3.114 if "HFO" in name else 3.206 for name in fuel]).sum(axis=1)
    year = pd.to_datetime(raw["DATED"], dayfirst=True).dt.year
    expected = co2_t.groupby(year).sum() * 1e6 / (180_000 * raw["OBS DIST"].groupby(year).sum())

    rows = read_table(path, "daily_reports", Source(files=path.name), path.name).rows
    ship = vessel(rows["vessel_name"][0], dwt_t=180_000.0)
    found = appraise(fleet([ship], [], daily_reports=to_frame(clean_reports(rows, ship, None, Fit()))))
    attained = found["cii_ratings"].query("basis == 'reports'").set_index("year")["attained_cii"]
    assert attained.to_dict() == approx(expected.to_dict(), rel=0.005)


def test_a_plan_that_is_due_before_the_retrofit_stays_due():
    """At 6.23 the ship is E from 2025. Less 36 % it is rated B or better."""
    days = reports(start="2025-01-01")
    found = appraise(fleet(options=[option(saved_t=2_000.0)], daily_reports=days))["cii_outlook"]
    assert found["corrective_plan_year"].tolist() == [2025, 2025]
    assert found["next_corrective_plan_year"].tolist() == [2027, pd.NA]


def test_without_gross_tonnage_the_eu_scope_is_unknown():
    found = appraise(fleet([vessel(gt=None, eu_share_pct=100.0)]))
    assert found["eu_scope"][["in_ets", "in_fueleu"]].isna().all(axis=None)
    assert not found["cash_flows"][["allowances_t", "fueleu_eur"]].any(axis=None)


def suezmax_year(hours):
    """Tonnes outside the main engine, and the note, of the IMO's mean tanker of 120,000-200,000 dwt."""
    given = {"vessel_name": "Alpha", "vessel_type": "crude oil tanker", "dwt_t": 155_878.0}
    tables = fleet([complete_particulars(given)["vessels"].to_pylist()[0]])
    tables["vessel_activity"]["hours_underway_per_year"] = hours
    row = as_is(appraise(tables)["cii_ratings"]).loc[2026]
    return row["attained_cii"] * 155_878 * 60_000 / 3.114e6 - 5_000, row["note"]


def test_the_mean_tanker_burns_what_the_imo_says_and_is_told_to_rate_poorly():
    """Faber et al. (2020): 1.8 kt in auxiliaries and 3.5 kt in boilers; 4.34 in all, on a line at 3.57."""
    fuel_t, note = suezmax_year(220 * 24.0)
    assert fuel_t == approx(5_300, abs=100)
    assert "22 % above the 2019 reference line" in note


def test_idle_time_beyond_the_usual_is_spent_at_anchor():
    anchor_less_sea_t_per_h = ((770 - 860) * 195 + (500 - 300) * 340) / 1e6
    assert suezmax_year(1_000.0)[0] - suezmax_year(4_000.0)[0] == approx(3_000 * anchor_less_sea_t_per_h)
