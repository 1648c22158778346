"""Why predictions differ from published savings: one assumption is changed at a time, and kept."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np
import pandas as pd

from windfleet.constants import MS_PER_KN
from windfleet.devices import DeviceSpec, load_catalogue
from windfleet.schemas.settings import Simulation
from windfleet.ship import Hull, Ship, holtrop_resistance
from windfleet.simulation import build_rig
from windfleet.simulation.forces import Forces, solve_forces
from windfleet.simulation.year import Outcomes, Year
from windfleet.wind import WindSources, expose

SEA_MARGIN = 1.15


@dataclass(frozen=True)
class Case:
    """A ship and its rig, with every assumption that a comparison may change."""

    ship: Ship
    legs: pd.DataFrame
    device: DeviceSpec
    units: int
    placing: dict[str, Any] = field(default_factory=dict)
    settings: Simulation = field(default_factory=Simulation)
    wind_factor: float = 1.0

    @classmethod
    def of(cls, ship: Ship, legs: pd.DataFrame, device: str, units: int, **placing: Any) -> Self:
        return cls(ship, legs, load_catalogue()[device], units, placing)

    def outcome(self) -> Outcomes:
        exposure = expose(self.legs, WindSources(), self.ship.particulars.service_draught_m)
        exposure = replace(exposure, wind_speed_ms=self.wind_factor * exposure.wind_speed_ms)
        year = Year(self.ship, exposure, {"year_factor": 1.0}, self.settings)
        rigs = [build_rig(self.ship, self.device, self.units, **self.placing)]
        forces = solve_forces(self.ship, rigs, exposure.speed_ms, exposure.draught_m, exposure, self.settings)
        return Outcomes(year, rigs, Forces(*forces))

    def with_settings(self, **changes: Any) -> Self:
        return replace(self, settings=self.settings.model_copy(update=changes))

    def with_device(self, **changes: Any) -> Self:
        return replace(self, device=replace(self.device, **changes))

    def with_power(self, factor: float) -> Self:
        ship = self.ship
        curve = replace(ship.curve, reference_power_kw=factor * ship.curve.reference_power_kw)
        return replace(self, ship=Ship(ship.particulars, curve, part_load_sfoc=ship.part_load_sfoc))

    def with_fuel(self, t_per_day: float) -> Self:
        """With the main engine burning about this much."""
        return self.with_power(t_per_day / _per_day(self.outcome())[0])

    def with_holtrop(self, speed_kn: float) -> Self:
        """With the calm-water resistance of its hull and a usual sea margin."""
        speed_ms, particulars = speed_kn * MS_PER_KN, self.ship.particulars
        wanted_n = SEA_MARGIN * holtrop_resistance(Hull.of(particulars), speed_ms).total_n
        at = self.ship.at(speed_ms, particulars.design_draught_m)
        return self.with_power(
            float(at.operate(at.resistance_n - wanted_n).brake_power_kw / at.baseline_power_kw)
        )

    def with_mean_wind(self, wind_ms: float) -> Self:
        return replace(self, wind_factor=self.wind_factor * wind_ms / _mean_wind_ms(self.outcome().year))

    def without_allowances(self) -> Self:
        """Always available, and in air that the deck does not disturb."""
        return self.with_device(availability_pct=100.0).with_settings(deck_loss_pct=0.0)


def ladder(steps: Sequence[tuple[str, Case]], published_pct: float) -> str:
    """A table of the cases, each of which keeps the changes above it."""
    header = (
        "| Changes, each added to the last | Mean wind, m/s | Fuel, t a day | Saved, t a day | Saved, % |\n"
        "|---|--:|--:|--:|--:|"
    )
    return "\n".join([header, *_rows(steps), f"| *Published* | | | | *{published_pct:.1f}* |"])


def _rows(steps: Sequence[tuple[str, Case]]) -> Iterator[str]:
    for label, case in steps:
        outcome = case.outcome()
        fuel_t, saved_t = _per_day(outcome)
        wind_ms = _mean_wind_ms(outcome.year)
        yield f"| {label} | {wind_ms:.1f} | {fuel_t:.1f} | {saved_t:.2f} | {100 * saved_t / fuel_t:.1f} |"


def _mean_wind_ms(year: Year) -> float:
    return float(np.average(year.exposure.wind_speed_ms, weights=year.exposure.hours.sum(axis=(0, 2))))


def _per_day(outcome: Outcomes) -> np.ndarray:
    return np.array([outcome.year.baseline_fuel_t, outcome.fuel_saved_t.item()]) * 24 / outcome.year.hours
