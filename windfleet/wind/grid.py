"""The grid of true wind speeds and angles, and how winds between its points are shared out."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from windfleet.constants import Floats, Indices

# Calm, then the middles of 1 m/s bins. These are the IMO matrix's own speeds, and a device's cut-out at a
# whole number of m/s falls on a bin's edge. Two wide bins take storms, in which devices are stowed.
WIND_SPEEDS_MS = np.array([0.0, *np.arange(0.5, 26), 28.0, 35.0])


def bracket(axis: Floats, values: Floats) -> tuple[Indices, Indices, Floats]:
    """The points of an ascending axis on either side of each value, and the weight of the upper one.

    A value on a point, or beyond an end, has that one point on both sides.
    """
    place = np.interp(values, axis, np.arange(len(axis)))
    lower = place.astype(np.intp)
    return lower, lower + (place > lower), place - lower


def angle_from_bow_deg(wind_from_deg: Floats, course_deg: Floats | float = 0.0) -> Floats:
    """True wind angle from 0 (head wind) to 180, port and starboard alike."""
    return np.abs((wind_from_deg - course_deg + 180.0) % 360.0 - 180.0)


def direction_from_deg(east_ms: Floats, north_ms: Floats) -> Floats:
    """Where a wind that blows towards (east, north) comes from, clockwise from north."""
    return np.degrees(np.arctan2(-east_ms, -north_ms)) % 360.0


def ring_areas(speed_ms: Floats) -> Floats:
    """Quadrature weights for the integral of speed x density over speed.

    The integrand starts from calm with a slope, for which the midpoint and trapezoid rules are off by
    +1/24 and -1/12 of the step squared (Euler-Maclaurin). The slowest ring takes the correction.
    """
    moving = speed_ms > 0
    speeds = speed_ms[moving]
    step = speeds[1] - speeds[0]
    first_place = speeds[0] / step
    rings = speeds * np.gradient(speeds)
    rings[0] += step**2 * (first_place**2 - first_place + 1 / 6) / 2
    areas = np.zeros(len(speed_ms))
    areas[moving] = rings
    return areas


@dataclass(frozen=True)
class WindGrid:
    """Wind speeds by angles from the bow, 0 to 180 degrees, flattened in C order."""

    angle_step_deg: float
    halved_below_ms: int = 0
    """Below this speed the steps are 0.5 m/s."""

    @cached_property
    def speed_ms(self) -> Floats:
        return np.union1d(WIND_SPEEDS_MS, np.arange(self.halved_below_ms))

    @cached_property
    def angle_deg(self) -> Floats:
        return np.linspace(0.0, 180.0, round(180 / self.angle_step_deg) + 1)

    @cached_property
    def size(self) -> int:
        return len(self.speed_ms) * len(self.angle_deg)

    @cached_property
    def areas(self) -> Floats:
        """Quadrature weights of the cells, for a density that is added up over port and starboard."""
        return np.outer(ring_areas(self.speed_ms), np.where(self.angle_deg % 180 == 0, 0.5, 1.0)).ravel()

    def share(self, speed_ms: Floats, angle_deg: Floats) -> csr_array:
        """One row per wind, adding to 1 over the four grid points around it.

        Sharing is linear in the square of the speed. Sharing in the speed itself would add 1/6 m2/s2 to
        the mean square, and so overstate every aerodynamic force.
        """
        slow, fast, to_fast = bracket(self.speed_ms**2, speed_ms**2)
        fore, aft, to_aft = bracket(self.angle_deg, angle_deg)
        cells = (
            np.stack([slow, fast], 1)[:, :, None] * len(self.angle_deg) + np.stack([fore, aft], 1)[:, None]
        )
        weights = np.stack([1 - to_fast, to_fast], 1)[:, :, None] * np.stack([1 - to_aft, to_aft], 1)[:, None]
        starts = 4 * np.arange(len(speed_ms) + 1)
        return csr_array((weights.ravel(), cells.ravel(), starts), shape=(len(speed_ms), self.size))
