"""A vessel's year as weighted conditions, and what rigs do to its engine over it."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from windfleet.constants import Floats
from windfleet.errors import CannotAssessError
from windfleet.frames import known_values
from windfleet.schemas.settings.simulation import Simulation
from windfleet.ship import Ship
from windfleet.simulation.engine import GENERATOR_EFFICIENCY, Engine
from windfleet.simulation.forces import Forces
from windfleet.simulation.rig import Rig
from windfleet.simulation.solver import SLOWEST_MS, as_modelled, ship_as_modelled
from windfleet.wind import Exposure


class Year:
    """The share of a vessel's time in each cell. Values in the cells are arrays by condition and wind."""

    def __init__(
        self, ship: Ship, exposure: Exposure, activity: Mapping[str, Any], settings: Simulation
    ) -> None:
        self.ship, self.settings = ship_as_modelled(ship, settings), settings
        self.exposure, self.activity = exposure, known_values(activity)
        sailed = exposure.hours
        self.hours = float(self.activity.get("year_factor", np.nan) * sailed.sum())
        if not self.hours > 0:
            raise CannotAssessError(
                "its time under way in a year is unknown: add AIS, reports or a [[route]]"
            )
        self.year_factor = float(self.activity["year_factor"])
        self.share: Floats = sailed.reshape(len(sailed), -1) / sailed.sum()
        self.speed_ms = np.maximum(exposure.speed_ms, SLOWEST_MS)
        self.engine = Engine(self.ship, self.speed_ms[:, None], exposure.draught_m[:, None])
        self.mean_speed_ms = float(self.mean(exposure.speed_ms[:, None]))
        self.mean_draught_m = float(self.mean(exposure.draught_m[:, None]))
        self.baseline_fuel_t = float(self.tonnes(self.engine.baseline.fuel_kg_per_h))
        self.baseline_power_kw = float(self.mean(self.engine.baseline.brake_power_kw))

    def mean(self, values: Floats | NDArray[np.bool_], weight: Floats | float = 1.0) -> Floats:
        """Over the cells, for each rig if the values have that axis too."""
        # Not a dot product, whose rounding would depend on the number of threads.
        return np.asarray(np.einsum("...cw,cw->...c", values, self.share * weight).sum(axis=-1))

    def tonnes(self, kg_per_h: Floats, weight: Floats | float = 1.0) -> Floats:
        return self.mean(kg_per_h, weight) * (self.hours / 1e3)

    def tonnes_in_other_wind(self, kg_per_h: Floats, factor: float) -> Floats:
        """If all winds were ``factor`` times as fast."""
        share = _stretched(self.exposure.wind_speed_ms, factor) @ self.share.reshape(self.exposure.shape)
        by_condition = np.einsum("...cw,cw->...c", kg_per_h, share.reshape(self.share.shape))
        return np.asarray(by_condition.sum(axis=-1) * (self.hours / 1e3))


class Outcomes:
    """Rigs over a year: at their best when available, and idle otherwise. The first axis is the rig."""

    def __init__(self, year: Year, rigs: Sequence[Rig], forces: Forces) -> None:
        self.year, self.rigs, self.forces, engine = year, rigs, forces, year.engine
        self.availability = np.array(
            [as_modelled(rig, year.settings).device.availability_pct / 100 for rig in rigs]
        )
        best, idle = engine.operate(forces.assist_n), engine.operate(forces.idle_assist_n)
        self.states = ((self.availability, best), (1 - self.availability, idle))
        """Each with its share of the time."""
        available = self.availability[:, None, None]
        self.saved_kg_per_h = (
            engine.baseline.fuel_kg_per_h
            - (available * best.fuel_kg_per_h + (1 - available) * idle.fuel_kg_per_h)
            - engine.generator_kg_per_kwh * forces.device_power_kw
        )
        self.fuel_saved_t = year.tonnes(self.saved_kg_per_h)
        self.device_power_kw = year.mean(forces.device_power_kw)
        self.device_fuel_t = engine.generator_kg_per_kwh * self.device_power_kw * year.hours / 1e3
        self.brake_power_kw = sum(share * year.mean(point.brake_power_kw) for share, point in self.states)
        self.power_saved_kw = (
            year.baseline_power_kw - self.brake_power_kw - self.device_power_kw / GENERATOR_EFFICIENCY
        )


def _stretched(speeds_ms: Floats, factor: float) -> Floats:
    """The matrix that moves hours to winds ``factor`` times as fast, keeping their mean square."""
    return np.array(
        [np.interp((factor * speeds_ms) ** 2, speeds_ms**2, unit) for unit in np.eye(len(speeds_ms))]
    )
