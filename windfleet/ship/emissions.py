"""Exhaust emissions by the factors of the Fourth IMO GHG Study, as van Gelderen (2026, 5.7) applies them."""

import numpy as np
from numpy.typing import ArrayLike

from windfleet.constants import Floats
from windfleet.ship.fuels import FUELS

POLLUTANTS = ("co2", "sox", "nox", "pm10", "ch4", "co", "n2o", "nmvoc", "black_carbon")

# Tables 5.4 and 5.5: a Tier I slow-speed engine on diesel oil.
_G_PER_KWH = {"nox": 17.0, "pm10": 0.18, "ch4": 0.010, "co": 0.044, "n2o": 0.030, "nmvoc": 0.632}
_BLACK_CARBON_LOADS_PCT = (5, 10, 20, 30, 40, 50, 60, 70, 80, 90, 100)
_BLACK_CARBON_PER_FUEL = 1e-5 * np.array([10, 8, 6, 5, 4, 4, 4, 4, 3, 3, 3])
SO2_PER_SULPHUR = 2 * 0.97753
# Residual fuels are taken at the 0.5 % sulphur cap; gases and alcohols have none to speak of.
_SOX_PER_FUEL = {"mdo": 0.0014, "hfo": 0.005 * SO2_PER_SULPHUR, "lfo": 0.005 * SO2_PER_SULPHUR}


def emissions(
    fuel_t: ArrayLike, energy_kwh: ArrayLike, load_pct: ArrayLike, fuel_type: str
) -> dict[str, Floats]:
    """Tonnes of each of ``POLLUTANTS`` from fuel burned and work done at an engine load.

    CO2 and SOx follow the fuel. The rest are a diesel-oil engine's whatever the fuel, and only indicative.
    """
    fuel, energy = np.asarray(fuel_t, dtype=float), np.asarray(energy_kwh, dtype=float)
    return {
        "co2": fuel * FUELS[fuel_type].co2_t_per_t,
        "sox": fuel * _SOX_PER_FUEL.get(fuel_type, 0.0),
        **{name: energy * (grams / 1e6) for name, grams in _G_PER_KWH.items()},
        "black_carbon": fuel * black_carbon_per_fuel(load_pct),
    }


def black_carbon_per_fuel(load_pct: ArrayLike) -> Floats:
    return np.asarray(np.interp(np.asarray(load_pct, float), _BLACK_CARBON_LOADS_PCT, _BLACK_CARBON_PER_FUEL))
