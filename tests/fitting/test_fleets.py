"""Reading, cleaning and fitting together, on real ships and on the synthetic fleet."""

import numpy as np
import pandas as pd
import pytest

from windfleet.cleaning.reports import clean_reports
from windfleet.demo import true_coefficients
from windfleet.demo.fleet import demo_vessels
from windfleet.demo.records import daily_reports
from windfleet.demo.sailing import sail
from windfleet.fitting import fit_group
from windfleet.frames import to_frame
from windfleet.readers import read_table
from windfleet.schemas.reports import DAILY_REPORTS
from windfleet.schemas.settings.fit import Fit
from windfleet.schemas.settings.sources import Source
from windfleet.ship import particulars_of


def cleaned(real_data, name):
    rows = read_table(real_data / "reports" / name, "daily_reports", Source(files="*"), name).rows
    ships = rows[rows["report_time_utc"].notna()].groupby("vessel_name")
    return {ship: to_frame(clean_reports(own, {}, None, Fit())) for ship, own in ships}


def selected(reports, particulars=None):
    fits = to_frame(fit_group(particulars or {}, reports, Fit())["power_fits"]).query("is_selected")
    assert len(fits) == len(reports)
    assert (fits["speed_exponent"] >= 2).all() and (fits["draught_exponent"] > 0).all()
    return fits


def test_the_bulkers_yearly_totals_match_a_plain_sum_of_its_file(real_data):
    (reports,) = cleaned(real_data, "capesize-bulker.csv").values()
    counted = reports[reports["in_totals"]]
    ours = counted.groupby(counted["report_time_utc"].dt.year)[["total_fuel_t", "distance_nm"]].sum()
    file = pd.read_csv(real_data / "reports" / "capesize-bulker.csv")
    sums = pd.concat([file.filter(like="CONS").sum(axis=1), file["OBS DIST"]], axis=1)
    np.testing.assert_allclose(ours, sums.groupby(file["DATED"].str[-4:]).sum())
    assert reports.loc[reports["sog_kn"] > 20, "reject_reason"].tolist() == ["impossible_value"] * 3


def test_the_bulker_is_predicted_from_fuel_within_ten_per_cent(real_data):
    fit = selected(cleaned(real_data, "capesize-bulker.csv")).iloc[0]
    assert fit["basis"] == "fuel" and fit["holdout_error_pct"] <= 10


def test_the_container_ships_match_a_free_regression_alone_and_as_sisters(real_data):
    ships = cleaned(real_data, "container-sisters.csv")
    alone = pd.concat(selected({name: reports}) for name, reports in ships.items())
    assert selected(ships)["holdout_error_pct"].median() < alone["holdout_error_pct"].median() <= 7.4


def test_the_noon_form_gives_its_consumption(real_data):
    fit = selected(cleaned(real_data, "container-noon-form.xlsx")).iloc[0]
    assert fit["sfoc_g_per_kwh"] == pytest.approx(178, abs=1)


@pytest.fixture(scope="module")
def truth():
    return true_coefficients()


@pytest.mark.parametrize("vessel", [v for v in demo_vessels() if v.report_layout], ids=lambda v: v.name)
def test_the_demo_fleets_true_coefficients_are_recovered(vessel, truth):
    written = daily_reports(vessel, sail(vessel))[list(vessel.report_layout.columns)]
    rows = written.rename(columns={"time": "report_time_utc"}).filter(DAILY_REPORTS.names)
    given = vessel.design.particulars | {"fuel_type": vessel.design.particulars["fuel_type"].lower()}
    reports = clean_reports(rows.assign(source_row=rows.index), given, None, Fit())
    fit = selected({vessel.name: reports}, {vessel.name: particulars_of(**given)}).iloc[0]
    true = truth[vessel.name]
    assert fit["c_d"] == pytest.approx(true.service_c_d, rel=0.03)
    assert fit["speed_exponent"] == pytest.approx(true.speed_exponent, rel=0.03)
    assert fit["sfoc_g_per_kwh"] == pytest.approx(true.service_sfoc_g_per_kwh, rel=0.03)
