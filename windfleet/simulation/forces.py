"""What the solver finds for a vessel's rigs, reduced to the quantities that a year's results are made of."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from windfleet.constants import Floats
from windfleet.schemas.settings.simulation import Simulation
from windfleet.ship import Ship
from windfleet.simulation.rig import Rig
from windfleet.simulation.solver import Sailing, Solver
from windfleet.wind import Exposure


class Forces(NamedTuple):
    """Arrays by rig, condition and wind. From ``in_use`` on they are means that include downtime."""

    assist_n: Floats
    """Net thrust at the best setting."""
    idle_assist_n: Floats
    weak_assist_n: Floats
    """At the same setting, with the aerodynamic forces at the low end of their range."""
    strong_assist_n: Floats
    high_drag_assist_n: Floats
    """At the same setting, with the higher estimate of the hull's drift drag."""
    low_drag_assist_n: Floats
    gross_thrust_n: Floats
    """In undisturbed air, where the devices are in use."""
    in_use: Floats
    device_power_kw: Floats
    idle_drag_n: Floats
    disturbance_loss_n: Floats
    """To neighbours and deck."""
    leeway_drag_n: Floats
    rudder_drag_n: Floats
    heel_loss_n: Floats


def solve_forces(
    ship: Ship,
    rigs: Sequence[Rig],
    speed_ms: Floats,
    draught_m: Floats,
    winds: Exposure,
    settings: Simulation,
) -> Floats:
    """The fields of ``Forces``, stacked, at pairs of speed and draught in the winds of an exposure."""
    pair, wind_ms, angle_deg = (
        axis.ravel()
        for axis in np.meshgrid(
            range(len(speed_ms)), winds.wind_speed_ms, winds.wind_angle_deg, indexing="ij"
        )
    )
    sailing = Sailing(ship, speed_ms[pair], draught_m[pair], wind_ms, angle_deg, settings)
    stacked = np.empty((len(Forces._fields), len(rigs), len(pair)))
    for number, rig in enumerate(rigs):
        stacked[:, number] = _of_rig(Solver(rig, sailing))
    return stacked.reshape(*stacked.shape[:2], len(speed_ms), len(pair) // len(speed_ms))


def _of_rig(solver: Solver) -> Forces:
    best, idle, device = solver.best, solver.idle, solver.rig.device
    available = device.availability_pct / 100

    def blend(at_best: Floats, when_idle: Floats) -> Floats:
        return available * at_best + (1 - available) * when_idle

    return Forces(
        assist_n=best.assist_n,
        idle_assist_n=idle.assist_n,
        weak_assist_n=solver.assist_n(device.force_range[0]),
        strong_assist_n=solver.assist_n(device.force_range[1]),
        high_drag_assist_n=solver.assist_n(1.0, "effective_draught"),
        low_drag_assist_n=solver.assist_n(1.0, "kijima"),
        gross_thrust_n=best.in_use * best.gross_thrust_n,
        in_use=available * best.in_use,
        device_power_kw=blend(best.device_power_kw, idle.device_power_kw),
        idle_drag_n=(available * best.in_use - 1) * idle.gross_thrust_n,
        disturbance_loss_n=blend(best.gross_thrust_n - best.thrust_n, idle.gross_thrust_n - idle.thrust_n),
        leeway_drag_n=blend(best.leeway_drag_n, idle.leeway_drag_n),
        rudder_drag_n=blend(best.rudder_drag_n, idle.rudder_drag_n),
        heel_loss_n=blend(best.heel_loss_n, idle.heel_loss_n),
    )
