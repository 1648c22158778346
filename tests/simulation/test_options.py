import pytest

from scripts.validation.common import ship_of
from tests.simulation.ships import atlantic, simulate, tanker
from windfleet.devices import load_catalogue
from windfleet.schemas.settings import Device, Retrofit, Simulation
from windfleet.simulation import build_rig
from windfleet.simulation.options import Screen


def screen(ship, **settings):
    draught_m = ship.particulars.design_draught_m
    return Screen(ship, draught_m, 0.7 * draught_m, Simulation(**settings))


def automatic(ship, catalogue=None, **settings):
    return screen(ship, **settings).automatic(catalogue or load_catalogue())


def test_options_span_kinds_sizes_and_counts():
    options = automatic(tanker())
    rigs = options.rigs.values()
    assert {rig.device.kind for rig in rigs} == {device.kind for device in load_catalogue()}
    assert len({rig.device.name for rig in rigs if rig.device.kind == "rotor"}) >= 3
    assert {1, 2, 3, 4} <= {rig.units for rig in rigs}
    assert not options.rigs.keys() & options.excluded.keys()


def test_a_short_deck_allows_fewer_units_and_says_so():
    options = automatic(tanker(free_deck_length_m=32))
    assert max(rig.units for rig in options.rigs.values()) == 2
    assert options.excluded["3 x rotor-35x5"] == "Deck space: it needs 55 m of deck, and 32 m is free."


def test_bridges_and_cargo_work_call_for_tilting_at_a_price():
    under_bridge = automatic(tanker(max_air_draught_m=30)).rigs
    bulker = automatic(ship_of(vessel_name="Synthetic", vessel_type="bulk carrier", loa_m=229)).rigs
    fixed = automatic(tanker()).rigs["2 x rotor-35x5"]
    for rigs in (under_bridge, bulker):
        assert rigs["2 x rotor-35x5 tilting"].equipment_eur > fixed.equipment_eur == 2 * 1_050_000
    assert under_bridge["2 x flapped-wing-33"].mounting == "folding"


def test_where_nothing_fits_every_device_has_a_reason():
    frames = simulate(tanker(free_deck_length_m=0))
    assert frames["retrofit_savings"].empty
    assert len(frames["excluded_options"]) == len(list(load_catalogue()))
    assert "No device" in frames["notices"]["message"].item()


def test_kinds_can_be_chosen_and_own_devices_take_part():
    own = [Device(name="Quoted", like="rotor-24x4"), Device(name="Spare", like="rotor-24x4", automatic=False)]
    rigs = automatic(tanker(), load_catalogue(own), kinds=("rotor",)).rigs
    assert {rig.device.kind for rig in rigs.values()} == {"rotor"}
    assert "2 x Quoted" in rigs and not any("Spare" in name for name in rigs)


def test_a_rule_of_thumb_only_raises_a_doubt_about_a_named_option():
    many = [Retrofit(name="many", device="rotor-35x5", units=10)]
    assumed = screen(tanker()).named(many, load_catalogue())
    assert "many" in assumed.rigs and "may not fit" in assumed.doubts[0]
    assert (
        "Deck space" in screen(tanker(free_deck_length_m=100)).named(many, load_catalogue()).excluded["many"]
    )


def test_a_position_beyond_the_bow_is_excluded():
    named = [Retrofit(name="far", device="rotor-30x5", positions_m=(150,))]
    assert "150 m from midships" in screen(tanker()).named(named, load_catalogue()).excluded["far"]


def test_a_given_base_height_holds_at_the_mean_draught_and_rises_in_ballast():
    frames = simulate(tanker(), [Retrofit(name="one", device="rotor-28x4", base_height_m=12)])
    layout, mean_m = frames["retrofit_layouts"].iloc[0], round((260 * 11 + 240 * 7.7) / 500, 1)
    assert layout["base_height_m"] == pytest.approx(12)
    assert layout["air_draught_m"] == pytest.approx(12 + 28 + mean_m - 7.7)


def test_units_stand_evenly_on_a_given_deck():
    first, second, third = build_rig(tanker(free_deck_length_m=90), "rotor-24x4", 3).positions_m
    assert [second - first, third - second] == pytest.approx([30, 30], abs=0.02)


@pytest.mark.parametrize("draughts_m", [[float("nan")] * 2, [11.0, 10.5]])
def test_a_track_that_shows_no_ballast_leg_must_clear_a_bridge_in_ballast(draughts_m):
    named = [Retrofit(name="one", device="rotor-28x4")]
    foot_m = build_rig(tanker(lpp_m=175), "rotor-28x4", 1).foot_above_keel_m
    top_m = foot_m + 28 - (2 + 0.02 * 175)
    legs = atlantic(tanker()).assign(draught_m=draughts_m)
    layouts = simulate(tanker(lpp_m=175), named, legs=legs)["retrofit_layouts"]
    assert layouts["air_draught_m"].tolist() == pytest.approx([top_m])
    low = simulate(tanker(lpp_m=175, max_air_draught_m=top_m + 3), named, legs=legs)
    assert "at a draught of 5.5 m" in low["excluded_options"]["reason"][0]
