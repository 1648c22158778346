"""Forces from a fixed lattice of speeds and draughts, which a new day of data does not move.

Solving is most of a simulation's work. A track's own conditions and its fitted curve shift a little every
night, but the lattice and a rounded curve seldom do, so what was solved on them can be kept.
"""

import math
from collections.abc import Sequence

import numpy as np

from windfleet.constants import MS_PER_KN, Floats
from windfleet.ship import PowerCurve, Ship
from windfleet.simulation.forces import Forces, solve_forces
from windfleet.simulation.memory import Memory
from windfleet.simulation.rig import Rig
from windfleet.simulation.year import Year

Node = tuple[int, int]
"""Steps of speed from 1 m/s, and of draught from 1 m."""

# Steps are in the logarithm. Twice as wide, they would put savings 1 % low.
SPEED_STEP, DRAUGHT_STEP = 0.05, 0.1
MOST_CONDITIONS_SOLVED_DIRECTLY = 3
SLOW_POWER_RATIO, MOST_SLOW_SHARE = 1.5, 0.1  # times the minimum load, and of the energy
# The curve only decides where devices are eased off. It is rounded up, since easing them too soon loses far
# more than easing them too late.
POWER_STEP, POWER_MARGIN = 0.04, 1.02
EXPONENT_STEP = 1 / 6  # so that the usual exponents, 3 and 2/3, are kept
PIVOT_STEP, SFOC_STEP = 0.2, 0.1
_STORED = np.int16


def uses_lattice(year: Year) -> bool:
    """Not for a route's few conditions, nor for a slow steamer, whose saving turns on its exact power."""
    power_kw = year.engine.baseline.brake_power_kw
    slow_kw = float(year.mean(power_kw * (power_kw < SLOW_POWER_RATIO * year.ship.min_power_kw)))
    is_slow = slow_kw > MOST_SLOW_SHARE * year.baseline_power_kw
    return len(year.speed_ms) > MOST_CONDITIONS_SOLVED_DIRECTLY and not is_slow


def ship_to_solve(year: Year) -> Ship:
    """The ship for which device settings are chosen. What they save is worked out on the ship itself."""
    ship, curve = year.ship, year.ship.curve
    if not uses_lattice(year):
        return ship
    speed_kn = _rounded(year.mean_speed_ms, PIVOT_STEP) / MS_PER_KN
    draught_m = _rounded(year.mean_draught_m, PIVOT_STEP)
    steps = math.ceil(math.log(POWER_MARGIN * float(curve.power_kw(speed_kn, draught_m))) / POWER_STEP)
    draught_exponent = curve.draught_exponent if curve.reference_draught_m > 0 else 0.0
    rounded = PowerCurve(
        math.exp(steps * POWER_STEP),
        speed_kn,
        draught_m,
        EXPONENT_STEP * round(curve.speed_exponent / EXPONENT_STEP),
        EXPONENT_STEP * round(draught_exponent / EXPONENT_STEP),
        _rounded(curve.sfoc_g_per_kwh, SFOC_STEP),
    )
    return Ship(ship.particulars, rounded, part_load_sfoc=ship.part_load_sfoc)


def forces_in(year: Year, ship: Ship, rigs: Sequence[Rig], memory: Memory) -> Forces:
    """The forces in each of the year's cells. ``ship`` is that of ``ship_to_solve``."""
    exposure, settings = year.exposure, year.settings
    if not uses_lattice(year):
        return Forces(*solve_forces(ship, rigs, exposure.speed_ms, exposure.draught_m, exposure, settings))
    corners = [_corners(*pair) for pair in zip(year.speed_ms, exposure.draught_m, strict=True)]
    nodes = sorted({node for around in corners for node in around})
    if missing := [node for node in nodes if f"steps {node}" not in memory]:
        speed_ms, draught_m = np.exp(np.array(missing) * [SPEED_STEP, DRAUGHT_STEP]).T
        solved = solve_forces(ship, rigs, speed_ms, draught_m, exposure, settings)
        for place, node in enumerate(missing):
            memory[f"steps {node}"], memory[f"step {node}"] = _in_steps(solved[:, :, place])

    shape = len(Forces._fields), len(rigs), year.share.shape[1]
    stacked = np.empty((*shape[:2], *year.share.shape), np.float32)
    for condition, around in enumerate(corners):
        total = np.zeros(shape, np.float32)
        for node, weight in around.items():
            step = (weight * memory[f"step {node}"]).astype(np.float32).reshape(*shape[:2], 1)
            total += step * memory[f"steps {node}"].reshape(shape)
        stacked[:, :, condition] = total
    return Forces(*stacked.astype(float))


def _corners(speed_ms: float, draught_m: float) -> dict[Node, float]:
    """The nodes around a condition, and their weights in bilinear interpolation."""
    (speed, to_faster), (draught, to_deeper) = (
        divmod(math.log(value) / step, 1)
        for value, step in ((speed_ms, SPEED_STEP), (draught_m, DRAUGHT_STEP))
    )
    return {
        (int(speed) + faster, int(draught) + deeper): by_speed * by_draught
        for faster, by_speed in enumerate((1 - to_faster, to_faster))
        for deeper, by_draught in enumerate((1 - to_deeper, to_deeper))
    }


def _in_steps(values: Floats) -> tuple[np.typing.NDArray[_STORED], Floats]:
    """Each row as whole numbers of a step of its own, which take a quarter of the space."""
    step = np.abs(values).max(axis=-1, keepdims=True) / np.iinfo(_STORED).max
    return np.rint(values / np.where(step > 0, step, 1)).astype(_STORED).ravel(), step.ravel()


def _rounded(value: float, step: float) -> float:
    return math.exp(step * round(math.log(value) / step))
