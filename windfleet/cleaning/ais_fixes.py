"""A vessel's fixes as arrays, and the geometry that the cleaning rules share."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from windfleet.constants import EARTH_RADIUS_NM, Floats, Indices, Mask


@dataclass(frozen=True)
class Fixes:
    """Fixes in order of time. Degrees of longitude may run from -180 or from 0."""

    hours: Floats
    lat_deg: Floats
    lon_deg: Floats

    def __len__(self) -> int:
        return len(self.hours)

    def __getitem__(self, which: Indices | Mask | slice) -> Self:
        return type(self)(self.hours[which], self.lat_deg[which], self.lon_deg[which])

    @cached_property
    def step_hours(self) -> Floats:
        return np.diff(self.hours)

    @cached_property
    def step_nm(self) -> Floats:
        """Great-circle length of each step, by the haversine formula.

        Differences are taken in double precision. The sines then need only single precision, which is
        several times faster.
        """
        half_radian = np.float32(np.pi / 360)
        north = np.sin(np.diff(self.lat_deg).astype(np.float32) * half_radian)
        east = np.sin(np.diff(self.lon_deg).astype(np.float32) * half_radian)
        cosine = np.cos(self.lat_deg.astype(np.float32) * (2 * half_radian))
        haversine = np.clip(north**2 + cosine[:-1] * cosine[1:] * east**2, 0, 1)
        miles: Floats = 2 * EARTH_RADIUS_NM * np.arcsin(np.sqrt(haversine)).astype(np.float64)
        return miles

    def course_deg(self, steps: Indices) -> Floats:
        """Course made good on those steps, clockwise from north; meant for short ones."""
        east = (self.lon_deg[steps + 1] - self.lon_deg[steps] + 180) % 360 - 180
        north = self.lat_deg[steps + 1] - self.lat_deg[steps]
        return np.degrees(np.arctan2(east * np.cos(np.radians(self.lat_deg[steps])), north))


def runs_between(breaks: Mask) -> tuple[Indices, Indices]:
    """First and last item of each run, given for each step whether it starts a new one."""
    steps = np.flatnonzero(breaks)
    return np.append(0, steps + 1), np.append(steps, len(breaks))


def angle_between_deg(first_deg: Floats, second_deg: Floats | float) -> Floats:
    return np.abs((first_deg - second_deg + 180) % 360 - 180)
