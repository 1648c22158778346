import json

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from windfleet.constants import MS_PER_KN
from windfleet.errors import CannotAssessError, SettingsError
from windfleet.frames import to_frame
from windfleet.schemas.common import IMO_SHIP_TYPES
from windfleet.schemas.vessels import TECHNICAL
from windfleet.ship import (
    Hull,
    Particulars,
    Ship,
    complete_particulars,
    curve_from_particulars,
    holtrop_resistance,
    particulars_of,
)

MR = {"vessel_type": "MR 2", "dwt_t": 48_000, "loa_m": 183, "beam_m": 32.2, "design_draught_m": 12.8}


def completed(*arguments):
    return {name: to_frame(rows) for name, rows in complete_particulars(*arguments).items()}


def complete(given=None, ais=None, reports=None):
    frames = completed({"vessel_name": "A", **(given or {})}, ais or {}, pd.DataFrame(reports))
    origins = frames["vessel_particulars"].set_index("particular")
    return Particulars.from_row(frames["vessels"].iloc[0]), origins, " ".join(frames["notes"]["message"])


def assert_usable(p):
    for column in TECHNICAL:
        value = getattr(p, column.name)
        if value is not None and column.type != "text":
            assert column.minimum <= value <= column.maximum, column.name
    assert max(p.lpp_m, p.lwl_m) <= p.loa_m * 1.002
    ship = Ship(p, curve_from_particulars(p))
    assert 0 < ship.resistance_n(0.8 * p.design_speed_kn * MS_PER_KN) < np.inf
    return ship


@pytest.mark.parametrize("ship_type", IMO_SHIP_TYPES)
@pytest.mark.parametrize("loa_m", [20, 45, 100, 200, 300, 400])
def test_a_type_and_a_length_give_a_ship_that_adds_up(ship_type, loa_m):
    p = particulars_of(imo_ship_type=ship_type, loa_m=loa_m)
    ship, speed_ms = assert_usable(p), p.design_speed_kn * MS_PER_KN
    assert p.propeller_diameter_m < p.design_draught_m < p.depth_m
    assert p.dwt_t < p.displacement_t
    assert 0.2 < ship.resistance_n(speed_ms) * speed_ms / 1e3 / ship.curve.power_kw(p.design_speed_kn) < 0.8
    calm_n = holtrop_resistance(Hull.of(p, p.service_draught_m), np.linspace(0, speed_ms, 5)).total_n
    assert calm_n[0] == approx(0, abs=1e-6) and (np.diff(calm_n) > 0).all()


def any_value(column):
    if column.type == "text":
        return st.sampled_from([*column.choices, "?"])
    logs = st.floats(np.log(max(column.minimum, 0.01)), np.log(column.maximum)).map(np.exp)
    return logs | st.sampled_from([column.minimum, column.maximum, -1, np.inf, "n/a"])


@settings(max_examples=200)
@given(st.fixed_dictionaries({}, optional={column.name: any_value(column) for column in TECHNICAL}))
def test_any_mix_of_values_gives_a_usable_ship_or_a_reason(values):
    try:
        p, _, _ = complete(values)
    except CannotAssessError as error:
        assert "size" in str(error)
    else:
        assert_usable(p)


# Reference designs, largely from MAN's propulsion trend papers, seen second-hand.
@pytest.mark.parametrize(
    ("label", "dwt_t", "lpp_m", "beam_m", "draught_m", "mcr_kw"),
    [
        ("Handysize bulker", 42_000, 177, 30.5, 11.5, 6500),
        ("Kamsarmax", 82_000, 225, 32.26, 14.4, 9700),
        ("Capesize", 180_000, 282, 45, 18.3, 16_250),
        ("MR tanker", 47_000, 174, 32.2, 12.2, 9310),
        ("VLCC", 301_781, 320, 60, 21.58, 27_159),
        ("Container feeder", 21_000, 165, 25.6, 10, 10_500),
        ("14,000 TEU", 152_000, 350, 50.8, 16, 49_400),
    ],
)
def test_reference_ships_from_deadweight_or_from_dimensions(label, dwt_t, lpp_m, beam_m, draught_m, mcr_kw):
    p = particulars_of(vessel_type=label, dwt_t=dwt_t)
    assert (p.lpp_m, p.beam_m, p.design_draught_m) == approx((lpp_m, beam_m, draught_m), rel=0.06)
    assert p.mcr_kw == approx(mcr_kw, rel=0.3)
    assert particulars_of(vessel_type=label, lpp_m=lpp_m, beam_m=beam_m).dwt_t == approx(dwt_t, rel=0.1)


def test_given_values_stand_and_every_particular_has_an_origin():
    given = {"vessel_name": "A", **MR, "imo": 9000001, "eu_share_pct": 50, "fuel_type": "HFO", "mcr_kw": None}
    frames = completed(given, {"loa_m": 180}, pd.DataFrame())
    row, origins = frames["vessels"].iloc[0], frames["vessel_particulars"].set_index("particular")
    assert row[[*MR, "imo", "eu_share_pct", "fuel_type"]].tolist() == [*MR.values(), 9000001, 50, "hfo"]
    assert json.loads(row["particular_origins"]) == origins["origin"].to_dict()
    assert origins["origin"][["loa_m", "mcr_kw"]].tolist() == ["given", "estimated"]
    assert {c.name for c in TECHNICAL} - set(origins.index) == {
        "build_year",
        "ice_class",
        "max_air_draught_m",
    }
    assert origins["basis"].str.len().min() > 5
    assert frames["notes"].empty


@pytest.mark.parametrize(
    ("loa_m", "beam_m", "code", "expected"),
    [
        (400, 59, 70, "container"),
        (292, 45, 70, "bulk_carrier"),
        (90, 13, 79, "general_cargo"),
        (330, 38, 60, "cruise"),
        (183, 32, 80, "tanker"),
    ],
)
def test_ais_alone(loa_m, beam_m, code, expected):
    p, origins, notes = complete(ais={"loa_m": loa_m, "beam_m": beam_m, "ais_ship_type": code})
    assert (p.imo_ship_type, p.loa_m, origins["origin"]["loa_m"]) == (expected, loa_m, "ais")
    assert ("guessed" in notes) == (expected != "tanker")


@pytest.mark.parametrize(("deepest_m", "origin"), [(12.6, "ais"), (7.5, "estimated"), (25.5, "estimated")])
def test_an_ais_draught_counts_only_if_it_can_be_a_full_load(deepest_m, origin):
    p, origins, _ = complete(
        ais={"loa_m": 183, "beam_m": 32, "ais_ship_type": 80, "max_draught_m": deepest_m}
    )
    assert origins["origin"]["design_draught_m"] == origin
    assert 11.5 < p.design_draught_m < 13.5


@pytest.mark.parametrize(
    "logged",
    [
        {"draught_m": [14.3, 7.5]},
        {"cargo_t": [78_000, 0]},
        {"displacement_t": [94_000, 46_000]},
        {"me_power_kw": [6000, 6000]},
        {"me_fuel_t": [26.5, 26.5], "hours_underway": [24, 24]},
    ],
)
def test_one_logged_quantity_tells_a_kamsarmax(logged):
    reports = {name: values * 10 for name, values in (logged | {"stw_kn": [12, 12]}).items()}
    assert complete({"vessel_type": "bulker"}, reports=reports)[0].loa_m == approx(229, rel=0.1)


def test_logged_values_are_rounded_so_that_one_more_day_changes_nothing():
    rise = np.linspace(0, 0.001, 101)
    logged = {"draught_m": 12.43, "stw_kn": 12.52, "me_power_kw": 6012, "me_load_pct": 70, "me_rpm": 80}
    reports = pd.DataFrame({name: value * (1 + rise) for name, value in logged.items()})
    before, after = (complete({"vessel_type": "bulker"}, reports=rows)[0] for rows in (reports[:-1], reports))
    assert before == after
    # 6,012 kW at 70 % is 8,589 kW, which the propeller law reaches at 80 rpm / 0.7^(1/3) = 90.1 rpm.
    assert (after.service_draught_m, after.mcr_kw, after.mcr_rpm) == (12.4, 8590, 90)


def test_rejected_reports_are_not_evidence():
    reports = {"draught_m": [12.0] * 5 + [3.0] * 20, "reject_reason": [None] * 5 + ["not_under_way"] * 20}
    assert complete(MR, reports=reports)[0].service_draught_m == 12


def test_mcr_comes_from_power_and_load_only_where_they_agree():
    power = np.linspace(3000, 7000, 20)
    assert complete(MR, reports={"me_power_kw": power, "me_load_pct": power / 88})[0].mcr_kw == 8800
    assert "mcr_kw" in complete(MR, reports={"me_power_kw": power, "me_load_pct": 50.0})[0].estimated


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("dwt_t", 48),
        ("beam_m", 105.6),
        ("loa_m", 18.3),
        ("loa_m", 600),
        ("mcr_kw", 95),
        ("lpp_m", 190),
        ("displacement_t", 40_000),
        ("depth_m", 11),
        ("wake_fraction", 0.9),
        ("drive", "oars"),
    ],
)
def test_an_implausible_value_is_reported_and_replaced(name, value):
    p, _, notes = complete(MR | {name: value})
    assert notes.startswith(name)
    assert p.estimated & (MR.keys() | {name}) == {name}
    assert p.displacement_t == approx(58_000, rel=0.1)


def test_contradictions_that_cannot_be_settled_are_reported():
    assert "block coefficient" in complete(MR | {"design_draught_m": 9})[2]
    assert "all main engines" in complete(MR | {"mcr_kw": 4000}, reports={"me_power_kw": [7000] * 5})[2]
    design = {"propeller_diameter_m": 6, "propeller_pitch_ratio": 0.7, "propeller_design_power_kw": 8000}
    assert (
        "No plausible wake" in complete(MR | design | {"propeller_design_rpm": 60, "design_speed_kn": 15})[2]
    )


def test_an_implausible_wake_is_bounded_and_says_so():
    p, origins, _ = complete({"vessel_type": "bulker", "loa_m": 200, "beam_m": 40, "block_coefficient": 0.88})
    assert p.wake_fraction == 0.45
    assert "bounded at 0.45" in origins["basis"]["wake_fraction"]


def test_a_sized_propeller_turns_at_the_engines_speed():
    p = particulars_of(**MR, mcr_kw=9000, mcr_rpm=115, design_speed_kn=14.5)
    point = Ship(p, curve_from_particulars(p)).propeller.absorbing(
        0.85 * 9000 * 0.99 * p.relative_rotative_efficiency, 14.5 * MS_PER_KN * (1 - p.wake_fraction)
    )
    assert point.rpm == approx(115 * 0.85 ** (1 / 3), rel=2e-3)


def test_nothing_that_tells_the_size():
    with pytest.raises(CannotAssessError, match="give dwt_t or loa_m"):
        complete({"vessel_type": "tanker", "design_speed_kn": 14}, {"loa_m": 0}, {"stw_kn": [12] * 9})
    with pytest.raises(CannotAssessError, match="incomplete"):
        Particulars.from_row({"vessel_name": "A"})


def test_particulars_of_is_not_silent():
    with pytest.raises(SettingsError, match="dwt is not a column"):
        particulars_of(dwt=5000)
    with pytest.warns(UserWarning, match="beam_m"):
        particulars_of(**MR | {"beam_m": 105.6})


def test_real_container_ships_without_particulars(real_data):
    names = {"SPEED_THROUGH_WATER": "stw_kn", "HORSE_POWER": "me_power_kw", "LOAD_PCT": "me_load_pct"}
    names |= {
        "FORE_DRAFT": "draught_fore_m",
        "AFTER_DRAFT": "draught_aft_m",
        "DISPLACEMENT": "displacement_t",
    }
    fleet = pd.read_csv(real_data / "reports" / "container-sisters.csv").rename(columns=names)
    for _, reports in fleet.groupby(fleet.columns[0]):
        p, _, _ = complete(reports=reports.filter(names.values()))
        assert p.imo_ship_type == "container" and 320 < p.loa_m < 380 and p.mcr_kw > 45_000


def test_reported_rpm_sets_the_pitch():
    def sized(rpm):
        return complete(MR | {"mcr_kw": 8000}, reports={"me_power_kw": [4096] * 5, "me_rpm": rpm})[0]

    assert sized(80).mcr_rpm == approx(100)
    assert sized(80).propeller_pitch_ratio > sized(96).propeller_pitch_ratio
