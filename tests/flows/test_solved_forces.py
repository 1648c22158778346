import pytest

from benchmarks.synthetic_fleet import add_day
from windfleet.flows import refresh

pytestmark = pytest.mark.xdist_group("solved")
SAVED = "SELECT sum(fuel_saved_t_per_year) FROM retrofit_savings"


def entries(fleet):
    return sorted((fleet / "output" / "cache").glob("solved-*"))


def test_they_outlive_a_run_that_needs_none_and_serve_the_next_day(fleet, ask):
    kept, saved = entries(fleet), ask(fleet, SAVED)
    assert len(kept) == 3
    with (fleet / "fleet.toml").open("a") as settings:
        settings.write("[prices]\nfuel_eur_per_t = 900\n")
    refresh(fleet)
    assert entries(fleet) == kept
    add_day(fleet)
    refresh(fleet)
    assert len(entries(fleet)) == 3 and set(entries(fleet)) & set(kept)
    assert ask(fleet, SAVED) != saved


def test_a_flipped_bit_in_them_changes_no_result(fleet, contents, from_scratch):
    for path in entries(fleet):
        content = bytearray(path.read_bytes())
        content[len(content) // 2] ^= 0x40
        path.write_bytes(content)
    add_day(fleet)
    refresh(fleet)
    assert contents(fleet) == from_scratch(fleet)


def test_they_are_not_used_for_a_device_that_changed_under_its_name(fleet, contents, from_scratch):
    before = contents(fleet)["retrofit_polars"]
    with (fleet / "fleet.toml").open("a") as settings:
        settings.write('[[device]]\nname = "rotor-24x4"\nmax_force_kn = 30\n')
    refresh(fleet)
    assert contents(fleet) == from_scratch(fleet)
    assert contents(fleet)["retrofit_polars"] != before
