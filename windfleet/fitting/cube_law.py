"""The cube law with one delivered-power coefficient C_D, found as in van Gelderen (2026), section 5.2."""

from dataclasses import dataclass

import numpy as np

from windfleet.arrays import typical
from windfleet.constants import MS_PER_KN, WATER_DENSITY_KG_M3, Floats, Mask
from windfleet.fitting.days import DISPLACEMENT_EXPONENT, Days
from windfleet.ship.power_curve import PowerCurve

SHAFT_EFFICIENCY = 0.99  # Klein Woud and Stapersma (2002), as used by van Gelderen

_DRAUGHT_EXPONENT = 2 / 3 * DISPLACEMENT_EXPONENT
_LOAD_STEP = 0.05  # of MCR: the width of the classes among which the most common is sought
_USUAL_TOP_LOAD = 0.85  # gives those classes a width where MCR is unknown


def delivered_power_coefficient(brake_power_kw: float, speed_kn: float, displacement_t: float) -> float:
    """C_D in P_D = C_D rho^(1/3) displacement^(2/3) v^3, in SI units.

    Delivered power is brake power times the shaft efficiency; the thesis's eq. 5.5 and 5.6 have it inverted.
    """
    hull = WATER_DENSITY_KG_M3 ** (1 / 3) * (1000 * displacement_t) ** (2 / 3)
    return float(1000 * brake_power_kw * SHAFT_EFFICIENCY / (hull * (speed_kn * MS_PER_KN) ** 3))


@dataclass(frozen=True)
class CubeLaw:
    curve: PowerCurve
    used: Mask
    """Which of the days that it was fitted on it rests on."""
    level_error: float
    """Standard error of the logarithm of its level."""

    def predict(self, days: Days) -> Floats:
        return self.curve.power_kw(days.speed_kn, days.draught_m)


def trial_point(day_count: int, mcr_kw: float, speed_kn: float, draught_m: float) -> CubeLaw:
    """Through MCR at the trial speed and the design draught. It uses no report."""
    curve = PowerCurve(mcr_kw, speed_kn, draught_m, 3.0, _DRAUGHT_EXPONENT)
    return CubeLaw(curve, np.zeros(day_count, bool), 0.0)


def fit_cube_laws(days: Days, mcr_kw: float | None, margin_pct: float) -> dict[str, CubeLaw]:
    """The methods that use reports, by name."""
    speed_kn, draught_m = typical(days.speed_kn), typical(days.draught_m)
    unit = PowerCurve(1.0, speed_kn, draught_m, 3.0, _DRAUGHT_EXPONENT)
    shape = unit.power_kw(days.speed_kn, days.draught_m)
    levels_kw = days.power_kw / shape

    def law(level_kw: float, used: Mask) -> CubeLaw:
        error = np.std(np.log(levels_kw)) / np.sqrt(used.sum())
        return CubeLaw(PowerCurve(float(level_kw), speed_kn, draught_m, 3.0, _DRAUGHT_EXPONENT), used, error)

    every = np.ones(len(days), bool)
    modal = _at_modal_load(days.power_kw, mcr_kw or typical(days.power_kw, 95) / _USUAL_TOP_LOAD)
    modal_shape = unit.power_kw(days.speed_kn[modal].mean(), typical(days.draught_m[modal]))
    agreeing = consensus(levels_kw, margin_pct)
    return {
        "consensus": law(levels_kw[agreeing].mean(), agreeing),
        "least_squares": law(float(shape @ days.power_kw / (shape @ shape)), every),
        "mean": law(levels_kw.mean(), every),
        "modal_load": law(days.power_kw[modal].mean() / float(modal_shape), modal),
    }


def consensus(values: Floats, margin_pct: float) -> Mask:
    """The largest set of values that lie within the margin of one value; of equal sets, the tightest."""
    margin = min(margin_pct / 100, 1 - 1e-9)
    ordered = np.sort(values)
    stops = np.searchsorted(ordered, ordered * (1 + margin) / (1 - margin), side="right")
    best = np.lexsort([ordered[stops - 1] / ordered, np.arange(len(ordered)) - stops])[0]
    return np.asarray((values >= ordered[best]) & (values <= ordered[stops[best] - 1]))


def _at_modal_load(power_kw: Floats, mcr_kw: float) -> Mask:
    classes = np.round(power_kw / mcr_kw / _LOAD_STEP)
    found, counts = np.unique(classes, return_counts=True)
    most_common = found[counts == counts.max()]
    return np.asarray(classes == most_common[np.argmin(np.abs(most_common - np.median(classes)))])
