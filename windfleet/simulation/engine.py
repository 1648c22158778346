"""The main engine as the solver asks about it, and the generators that feed the devices."""

import numpy as np

from windfleet.constants import Floats
from windfleet.ship import OperatingPoint, Ship
from windfleet.ship.engine import base_sfoc_g_per_kwh

GENERATOR_EFFICIENCY = 0.95  # assumed
TABLE_STEPS = 48


class Engine:
    """A ship's engines in an array of conditions, few of which need differ in speed and draught."""

    def __init__(self, ship: Ship, speed_ms: Floats, draught_m: Floats) -> None:
        self._passage = ship.at(speed_ms, draught_m)
        self.baseline = self._passage.operate(0 * speed_ms)
        self.resistance_n = self._passage.resistance_n
        self.most_assist_n = self._passage.max_assist_n
        self.generator_kg_per_kwh = generator_kg_per_kwh(ship)

        # Fuel at equal steps of assist, from the most that helps down to a drag; beyond that, a straight
        # line.
        pairs, first, pair = np.unique(speed_ms + 1j * draught_m, return_index=True, return_inverse=True)
        self._step_n = (self.most_assist_n + self.resistance_n / 4) / TABLE_STEPS
        most_n, step_n = (values.take(first)[:, None] for values in (self.most_assist_n, self._step_n))
        assists_n = most_n - step_n * np.arange(TABLE_STEPS + 1)
        table = ship.operate(pairs.real[:, None], pairs.imag[:, None], assists_n).fuel_kg_per_h
        self._fuel, self._rise = table[:, :-1].ravel(), np.diff(table).ravel()
        self._start = pair.reshape(speed_ms.shape) * TABLE_STEPS

    def operate(self, assist_n: Floats) -> OperatingPoint:
        return self._passage.operate(assist_n)

    def fuel_kg_per_h(self, assist_n: Floats) -> Floats:
        """Main engine fuel from a table: quick, and close enough to compare settings by."""
        place = np.maximum(self.most_assist_n - assist_n, 0) / self._step_n
        step = np.minimum(place, TABLE_STEPS - 1).astype(np.intp)
        entry = self._start + step
        return self._fuel.take(entry) + (place - step) * self._rise.take(entry)


def generator_kg_per_kwh(ship: Ship) -> float:
    """Fuel for a kWh at the switchboard."""
    return _generator_g_per_kwh(ship) / GENERATOR_EFFICIENCY / 1e3


def _generator_g_per_kwh(ship: Ship) -> float:
    """The power station's on a diesel-electric ship; else an auxiliary engine's, on the main fuel."""
    p = ship.particulars
    if p.drive == "diesel_electric":
        return ship.curve.sfoc_g_per_kwh
    return base_sfoc_g_per_kwh("high_speed", p.fuel_type, p.build_year)
