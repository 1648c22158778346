from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from scripts.validation.common import ship_of
from tests.simulation.ships import ONE_OF_EACH, simulate, tanker
from windfleet.schemas.settings import Retrofit
from windfleet.ship import Ship
from windfleet.simulation import forces, lattice

EACH = [Retrofit(name=device, device=device) for device in ONE_OF_EACH]
ROTORS = [Retrofit(name="rotors", device="rotor-30x5", units=3)]


class Shelf(dict):
    """A store in memory."""

    def get(self, basis):
        return super().get(repr(basis), {})

    def put(self, basis, arrays):
        self[repr(basis)] = dict(arrays)


def track(ship, slowest=0.7, fastest=0.85, count=200):
    """Synthetic legs in the North Atlantic, laden and light, at shares of the design speed."""
    random, particulars = np.random.default_rng(1), ship.particulars
    columns = {
        "speed_kn": random.uniform(slowest, fastest, count) * particulars.design_speed_kn,
        "draught_m": random.choice([0.65, 0.97], count) * particulars.design_draught_m,
        "course_deg": random.uniform(0, 360, count),
    }
    return pd.DataFrame(columns).assign(voyage=1, hours=10.0, lat_deg=45.0, lon_deg=-30.0)


def with_power(ship, factor):
    return Ship(
        ship.particulars, replace(ship.curve, reference_power_kw=factor * ship.curve.reference_power_kw)
    )


def assert_same(first, second):
    assert first.keys() == second.keys()
    for name, frame in first.items():
        pd.testing.assert_frame_equal(frame, second[name], check_exact=True)


@pytest.fixture
def solved(monkeypatch):
    """The number of conditions in each call of the solver."""
    counts = []

    def counting(ship, rigs, speed_ms, *more):
        counts.append(len(speed_ms))
        return forces.solve_forces(ship, rigs, speed_ms, *more)

    monkeypatch.setattr(lattice, "solve_forces", counting)
    return counts


@pytest.mark.parametrize(
    ("given", "slowest", "fastest"),
    [
        ({"vessel_type": "tanker", "dwt_t": 50_000}, 0.6, 0.9),
        ({"vessel_type": "general cargo", "loa_m": 120, "drive": "controllable_pitch"}, 0.4, 0.9),
        ({"vessel_type": "ro-pax", "loa_m": 190, "design_speed_kn": 25}, 0.7, 0.9),
        ({"vessel_type": "ro-pax", "loa_m": 190, "design_speed_kn": 25}, 0.45, 0.6),  # near minimum load
    ],
)
def test_savings_are_within_1_percent_of_solving_each_condition(monkeypatch, given, slowest, fastest):
    ship = ship_of(vessel_name="Synthetic", **given)
    legs, columns = track(ship, slowest, fastest), ["fuel_saved_t_per_year", "power_saved_kw"]
    usual = simulate(ship, EACH, legs=legs)["retrofit_savings"]
    monkeypatch.setattr(lattice, "MOST_CONDITIONS_SOLVED_DIRECTLY", 99)
    direct = simulate(ship, EACH, legs=legs)["retrofit_savings"]
    assert usual[columns].to_numpy() == pytest.approx(direct[columns].to_numpy(), rel=0.01)
    assert usual["baseline_fuel_t_per_year"].equals(direct["baseline_fuel_t_per_year"])


def test_a_little_more_data_and_a_refit_are_not_solved_again_yet_change_the_result(solved):
    ship, store, legs = tanker(), Shelf(), track(tanker())
    before = simulate(ship, ROTORS, legs=legs, store=store)["retrofit_savings"]
    later = {"ship": with_power(ship, 1.001), "retrofits": ROTORS, "legs": pd.concat([legs, legs[:1]])}
    after = simulate(**later, store=store)
    assert len(solved) == 1
    assert after["retrofit_savings"]["baseline_power_kw"].item() != before["baseline_power_kw"].item()
    assert_same(after, simulate(**later))


def test_only_the_nodes_around_a_new_speed_are_solved(solved):
    ship, store, legs = tanker(), Shelf(), track(tanker())
    simulate(ship, ROTORS, legs=legs, store=store)
    longer = pd.concat([legs, legs[:1].assign(speed_kn=7.5, hours=20.0)])
    after = simulate(ship, ROTORS, legs=longer, store=store)
    assert 4 <= solved[1] < solved[0] / 2
    assert_same(after, simulate(ship, ROTORS, legs=longer))


@pytest.mark.parametrize(
    "change",
    [
        {"ship": with_power(tanker(), 0.9)},
        {"ship": tanker(rudder_area_m2=20)},
        {"retrofits": [ROTORS[0].model_copy(update={"tilting": True})]},
        {"retrofits": [ROTORS[0].model_copy(update={"base_height_m": 20})]},
        {"retrofits": [ROTORS[0].model_copy(update={"positions_m": (-50, 0, 50)})]},
        {"retrofits": [ROTORS[0].model_copy(update={"device": "rotor-24x4"})]},
        {"deck_loss_pct": 20},
        {"model": "thesis"},
    ],
)
def test_nothing_stale_is_used_after_a_change(change):
    store, case = Shelf(), {"ship": tanker(), "retrofits": ROTORS, "legs": track(tanker())}
    simulate(**case, store=store)
    assert_same(simulate(**case | change, store=store), simulate(**case | change))


def test_a_vessel_on_which_nothing_fits_still_has_its_baseline():
    ship = tanker(max_air_draught_m=15)
    frames = simulate(ship, ROTORS, legs=track(ship), store=Shelf())
    assert frames["retrofit_savings"].empty and frames["saving_steps"].empty
    assert frames["excluded_options"]["retrofit"].tolist() == ["rotors"]
    assert frames["engine_points"]["share_pct"].sum() == pytest.approx(100)
