"""A propeller's open-water diagram, turned into tables that need no search and hold at any loading.

Thrust and power are written as speeds: U^2 = Va^2 + T / (rho D^2) and W^3 = Va^3 + P / (rho D^2). Then Va / U
and Va / W run from 0 at the bollard to 1 at no load, and the whole diagram is a smooth function of either.
"""

from dataclasses import replace
from functools import cached_property

import numpy as np

from windfleet.constants import WATER_DENSITY_KG_M3, Floats
from windfleet.ship.propeller import PITCH_RATIOS, Propeller

_STEPS = 2048
_GRID = np.linspace(0, 1, _STEPS + 1)
_LEAST_EFFICIENCY_SHARE = 0.6
TINY = 1e-12


class _Table:
    """Linear interpolation on the even grid from 0 to 1."""

    def __init__(self, argument: Floats, values: Floats) -> None:
        self._values = np.interp(_GRID, argument, values)
        self._slopes = np.append(np.diff(self._values), 0.0)

    def __call__(self, argument: Floats) -> Floats:
        position = argument * _STEPS
        with np.errstate(invalid="ignore"):  # NaN in gives NaN out, through the fraction
            index = position.astype(np.intp)
        slope, value = self._slopes.take(index, mode="clip"), self._values.take(index, mode="clip")
        return np.asarray(value + slope * (position - index))


class OpenWater:
    """Thrust, power and shaft speed of a ship's propellers together, which share the load equally."""

    def __init__(self, propeller: Propeller, count: int) -> None:
        self._diameter_m = propeller.diameter_m
        self._scale = WATER_DENSITY_KG_M3 * propeller.diameter_m**2 * count
        j = _GRID * propeller.zero_thrust_advance_ratio
        kt, kp = np.maximum(propeller.kt(j), 0), 2 * np.pi * propeller.kq(j)
        kp = np.maximum(kp, _ideal_power(kt, j) + 1e-3)  # the regression's corners beat momentum theory
        u, w = np.sqrt(j**2 + kt), np.cbrt(j**3 + kp)
        self._power = _Table(j / u, kp / u**3)
        self._revs = _Table(j / u, 1 / u)

        # A power curve may ask for less than the propeller needs to turn idle. Such a ship still has a
        # resistance, so past the peak the efficiency is not let fall below a share of its best.
        efficiency = j * kt / kp
        least = _LEAST_EFFICIENCY_SHARE * efficiency.max()
        held = (j > j[efficiency.argmax()]) & (efficiency < least)
        light = _GRID[np.greater(_GRID, (j / w)[~held].max())]
        self._thrust = _Table(
            np.append((j / w)[~held], light), np.append((kt / w**2)[~held], least * (1 - light**3) / light)
        )
        self._diagram = propeller, j, kt, kp

    @cached_property
    def _parabola(self) -> list[_Table]:
        _, j, kt, _ = self._diagram
        return [_Table(j / np.sqrt(j**2 + kt), values) for values in _pitch_parabola(*self._diagram)]

    def thrust_n(self, power_w: Floats, inflow_ms: Floats) -> Floats:
        w = np.cbrt(inflow_ms * inflow_ms * inflow_ms + power_w / self._scale + TINY)
        return np.asarray(self._scale * w * w * self._thrust(inflow_ms / w))

    def _loading(self, thrust_n: Floats, inflow_ms: Floats) -> tuple[Floats, Floats]:
        u = np.sqrt(inflow_ms * inflow_ms + thrust_n / self._scale + TINY)
        return u, inflow_ms / u

    def power_w(self, thrust_n: Floats, inflow_ms: Floats) -> Floats:
        """At the design pitch."""
        u, lightness = self._loading(thrust_n, inflow_ms)
        return np.asarray(self._scale * u * u * u * self._power(lightness))

    def rpm(self, thrust_n: Floats, inflow_ms: Floats) -> Floats:
        """At the design pitch."""
        u, lightness = self._loading(thrust_n, inflow_ms)
        return np.asarray(60 / self._diameter_m * u * self._revs(lightness))

    def pitch_parabola(self, thrust_n: Floats, inflow_ms: Floats) -> tuple[Floats, Floats]:
        """Shedding a share s of this thrust by pitch alone saves a share slope s - bend s^2 of the power."""
        lightness = self._loading(thrust_n, inflow_ms)[1]
        slope, bend = self._parabola
        return slope(lightness), bend(lightness)


def _pitch_parabola(propeller: Propeller, j: Floats, kt: Floats, kp: Floats) -> tuple[Floats, Floats]:
    """It starts along the series' own slope and ends at the torque of the pitch that gives no thrust."""
    pitches = np.linspace(PITCH_RATIOS[0], propeller.pitch_ratio, 8)
    finer = [replace(propeller, pitch_ratio=pitch) for pitch in pitches]
    idle_j = [each.zero_thrust_advance_ratio for each in finer]
    idle_kq = [float(each.kq(each.zero_thrust_advance_ratio)) for each in finer]
    most = np.clip(1 - 2 * np.pi * np.interp(j, idle_j, idle_kq) / kp, 0.01, 0.99)
    nudged = replace(propeller, pitch_ratio=propeller.pitch_ratio - 0.01)
    torque_per_thrust = (propeller.kq(j) - nudged.kq(j)) / (propeller.kt(j) - nudged.kt(j))
    slope = np.clip(
        2 * np.pi * torque_per_thrust * kt / kp, most, 1.9 * most
    )  # convex, and falling to the end
    return slope, slope - most


def _ideal_power(thrust: Floats, inflow: Floats) -> Floats:
    """Of an actuator disc, in the same units."""
    return np.asarray(0.5 * thrust * (inflow + np.sqrt(inflow * inflow + 8 / np.pi * thrust)))
