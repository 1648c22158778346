"""Yearly emissions with and without a rig."""

import numpy as np

from windfleet.arrays import ratio
from windfleet.constants import Floats
from windfleet.ship import POLLUTANTS, OperatingPoint, emissions
from windfleet.ship.emissions import black_carbon_per_fuel
from windfleet.simulation.engine import GENERATOR_EFFICIENCY
from windfleet.simulation.year import Outcomes, Year

GENERATOR_LOAD_PCT = 60.0  # assumed


def pollutant_columns(outcomes: Outcomes) -> dict[str, object]:
    year = outcomes.year
    generated_kwh = outcomes.device_power_kw * year.hours / GENERATOR_EFFICIENCY
    own_t = emissions(
        outcomes.device_fuel_t, generated_kwh, GENERATOR_LOAD_PCT, year.ship.particulars.fuel_type
    )
    before_t = _main_engine_t(year, year.engine.baseline)
    saved_t = before_t - np.stack([own_t[name] for name in POLLUTANTS], axis=-1)
    for share, point in outcomes.states:
        saved_t -= share[:, None] * _main_engine_t(year, point)
    return {
        "pollutant": POLLUTANTS,
        "baseline_t_per_year": before_t,
        "saved_t_per_year": saved_t,
        "saving_pct": ratio(100 * saved_t, before_t),
    }


def _main_engine_t(year: Year, point: OperatingPoint) -> Floats:
    """With the pollutant as the last axis. Only black carbon depends on the load, and so needs each cell."""
    energy_kwh = year.mean(point.brake_power_kw) * year.hours
    emitted_t = emissions(year.tonnes(point.fuel_kg_per_h), energy_kwh, 0, year.ship.particulars.fuel_type)
    emitted_t["black_carbon"] = year.tonnes(point.fuel_kg_per_h * black_carbon_per_fuel(point.load_pct))
    return np.stack([emitted_t[name] for name in POLLUTANTS], axis=-1)
