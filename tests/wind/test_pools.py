"""Pooled legs against the sum over every leg's own distribution."""

import numpy as np
import pytest

from tests.wind.synthetic import rotor_thrust_n
from windfleet.wind import climate_at
from windfleet.wind.encounter import LIGHT_AIR_GRID, SMOOTH_GRID
from windfleet.wind.pools import climate_hours

LEGS = 300
PASSAGES = {  # latitude and longitude of both ends
    "westerlies": ((49, -6), (40, -70)),
    "trade winds": ((28, -16), (13, -59)),
    "doldrums": ((15, -25), (-20, -35)),
    "monsoon": ((12, 52), (6, 80)),
    "across the date line": ((35, 141), (48, 234)),
    "coast": ((-23.2, -43), (-25, -46)),
}


def leg_by_leg(climate, course_deg, hours, grid):
    """Hours by wind speed and angle, from each leg's probabilities round the whole compass."""
    off_bow_deg = np.arange(0, 360, grid.angle_step_deg)
    total = np.zeros((len(grid.speed_ms), len(off_bow_deg)))
    for leg, course in enumerate(course_deg):
        own = type(climate)(*(values[leg] for values in vars(climate).values()))
        total += hours[leg] * own.probability(grid.speed_ms, course + off_bow_deg)
    return total @ (np.minimum(off_bow_deg, 360 - off_bow_deg)[:, None] == grid.angle_deg)


@pytest.mark.parametrize("grid", [SMOOTH_GRID, LIGHT_AIR_GRID])
@pytest.mark.parametrize("month", [1, 7])
@pytest.mark.parametrize("passage", PASSAGES)
def test_a_rotors_thrust_is_that_of_the_legs_one_by_one(passage, month, grid):
    rng = np.random.default_rng(0)
    start, end = np.array(PASSAGES[passage])
    climate = climate_at(*np.linspace(start, end, LEGS).T, month)
    thrust_n = rotor_thrust_n(6.5, grid.speed_ms[:, None], grid.angle_deg).ravel()
    for heading_deg in (0, 90, 180, 270):
        course_deg, hours = rng.normal(heading_deg, 15, LEGS), rng.uniform(0.2, 2, LEGS)
        (pooled,) = climate_hours(climate, course_deg, hours, np.zeros(LEGS, int), 1, grid)
        expected = leg_by_leg(climate, course_deg, hours, grid).ravel()
        assert pooled @ thrust_n == pytest.approx(expected @ thrust_n, rel=1e-3)
        assert np.abs(pooled - expected).sum() < 0.005 * hours.sum()


def test_legs_in_different_rows_are_not_pooled():
    rng = np.random.default_rng(1)
    climate = climate_at(rng.uniform(-60, 60, LEGS), rng.uniform(-180, 180, LEGS), 3)
    course_deg, hours = rng.uniform(0, 360, LEGS), 10 ** rng.uniform(-9, 3, LEGS)
    row = 2 * rng.permutation(LEGS)
    found = climate_hours(climate, course_deg, hours, row, 2 * LEGS, SMOOTH_GRID)
    assert found[row].sum(axis=1) == pytest.approx(hours, rel=1e-12, abs=0)
    assert not found[1::2].any()
    for leg in (0, 100, 299):
        alone = leg_by_leg(climate, course_deg, np.arange(LEGS) == leg, SMOOTH_GRID)
        assert found[row[leg]] / hours[leg] == pytest.approx(alone.ravel(), abs=1e-6)
