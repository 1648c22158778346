"""Wageningen B-series propellers (Oosterveld and van Oossanen 1975), and matching them to a ship."""

from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial.polynomial import polyroots, polyval
from numpy.typing import ArrayLike

from windfleet.constants import GRAVITY_MS2, WATER_DENSITY_KG_M3, Floats
from windfleet.paths import packaged_rows

PITCH_RATIOS = (0.5, 1.4)
AREA_RATIOS = (0.3, 1.05)
_ATMOSPHERE_LESS_VAPOUR_PA = 99_047.0


@cache
def _terms(quantity: str) -> Floats:
    names = ("coefficient", "j_exp", "pd_exp", "ear_exp", "z_exp")
    rows = [row for row in packaged_rows("ship/data/wageningen_b.csv") if row["quantity"] == quantity]
    return np.array([[float(row[name]) for row in rows] for name in names])


class OpenWaterPoint(NamedTuple):
    """One propeller working in undisturbed water."""

    advance_ratio: float
    rpm: float
    thrust_n: float
    torque_nm: float
    efficiency: float


@dataclass(frozen=True)
class Propeller:
    """A B-series propeller: 2 to 7 blades, area ratio 0.3 to 1.05, pitch ratio 0.5 to 1.4."""

    diameter_m: float
    pitch_ratio: float
    area_ratio: float
    blades: int

    def _cubic(self, quantity: str) -> Floats:
        coefficient, j, pitch, area, blades = _terms(quantity)
        terms = coefficient * self.pitch_ratio**pitch * self.area_ratio**area * self.blades**blades
        return np.asarray(np.bincount(j.astype(int), terms), dtype=float)

    @cached_property
    def _kt(self) -> Floats:
        return self._cubic("KT")

    @cached_property
    def _kq(self) -> Floats:
        return self._cubic("KQ")

    def kt(self, advance_ratio: ArrayLike) -> Floats:
        return np.asarray(polyval(np.asarray(advance_ratio, dtype=float), self._kt))

    def kq(self, advance_ratio: ArrayLike) -> Floats:
        return np.asarray(polyval(np.asarray(advance_ratio, dtype=float), self._kq))

    @cached_property
    def zero_thrust_advance_ratio(self) -> float:
        return _first_root(self._kt)

    def absorbing(self, power_kw: float, advance_speed_ms: float) -> OpenWaterPoint:
        """Where it absorbs an open-water power (van Gelderen 2026, eq. 5.9), or its thrust ends if sooner."""
        loading = (
            1e3 * power_kw / (2 * np.pi * WATER_DENSITY_KG_M3 * self.diameter_m**2 * advance_speed_ms**3)
        )
        j = min(_first_root(self._kq - [0, 0, 0, loading]), self.zero_thrust_advance_ratio)
        kt, kq = float(self.kt(j)), float(self.kq(j))
        revs = advance_speed_ms / (j * self.diameter_m)
        force = WATER_DENSITY_KG_M3 * revs**2 * self.diameter_m**4
        return OpenWaterPoint(
            j, 60 * revs, kt * force, kq * force * self.diameter_m, j * kt / (2 * np.pi * kq)
        )

    def advance_speed_ms(self, power_kw: float, rpm: float) -> float | None:
        """The inflow in which it absorbs an open-water power at a shaft speed; None if there is none."""
        revs = rpm / 60
        kq = 1e3 * power_kw / (2 * np.pi * WATER_DENSITY_KG_M3 * revs**3 * self.diameter_m**5)
        j = _first_root(self._kq - [kq, 0, 0, 0])
        return j * revs * self.diameter_m if j < self.zero_thrust_advance_ratio else None


def _first_root(polynomial: Floats) -> float:
    """The smallest positive real root, or infinity."""
    roots = np.asarray(polyroots(polynomial), dtype=complex)
    return float(roots.real[(abs(roots.imag) < 1e-9) & (roots.real > 0)].min(initial=np.inf))


def calibrate_wake(propeller: Propeller, power_kw: float, rpm: float, speed_ms: float) -> float | None:
    """The wake fraction at which a propeller meets its design point (van Gelderen 2026, 5.4).

    ``power_kw`` is the open-water power: that at the propeller times the relative rotative efficiency.
    """
    inflow_ms = propeller.advance_speed_ms(power_kw, rpm)
    return None if inflow_ms is None else 1 - inflow_ms / speed_ms


def keller_area_ratio(
    thrust_n: float, diameter_m: float, blades: int, immersion_m: float, single: bool
) -> float:
    """The blade area that keeps cavitation tolerable, after Keller, within the series' range."""
    pressure_pa = _ATMOSPHERE_LESS_VAPOUR_PA + WATER_DENSITY_KG_M3 * GRAVITY_MS2 * immersion_m
    needed = (0.2 if single else 0.1) + (1.3 + 0.3 * blades) * thrust_n / (diameter_m**2 * pressure_pa)
    return float(np.clip(needed, *AREA_RATIOS))


@lru_cache(maxsize=256)  # sister ships ask the same
def match_pitch(
    diameter_m: float, area_ratio: float, blades: int, power_kw: float, inflow_ms: float, rpm: float | None
) -> float:
    """The pitch ratio that absorbs an open-water power at ``rpm``; without one, the most efficient."""
    pitches = np.linspace(*PITCH_RATIOS, 19)
    points = [Propeller(diameter_m, p, area_ratio, blades).absorbing(power_kw, inflow_ms) for p in pitches]
    if rpm is None:
        return float(pitches[np.argmax([point.efficiency for point in points])])
    return float(np.interp(1 / rpm, [1 / point.rpm for point in points], pitches))
