"""An AIS track between the fixes that end its stretches, in a form in which two parts can be joined."""

from dataclasses import dataclass, fields
from typing import Self

import numpy as np

from windfleet.constants import Floats, Indices, Mask
from windfleet.tracks.stretches import State, Stretches


@dataclass(frozen=True)
class Segments:
    """The first four arrays are of the fixes, and the others of the stretches between them."""

    time_h: Floats
    lat_deg: Floats
    lon_deg: Floats
    draught_m: Floats
    state: Indices
    distance_nm: Floats
    anchor_votes: Indices
    """The fixes that say "at anchor", less those that do not."""
    moored: Mask

    def meets(self, later: Self) -> bool:
        """Whether both have stretches, and the later starts at the fix at which this ends."""
        if not (len(self.state) and len(later.state)):
            return False
        end, start = [fixes[-1] for fixes in self._fixes()], [fixes[0] for fixes in later._fixes()]
        return np.array_equal(end, start, equal_nan=True)

    def followed_by(self, later: Self) -> Self:
        """One track of two that meet. A stop across the seam becomes one stop."""
        fixes = [np.append(own[:-1], other) for own, other in zip(self._fixes(), later._fixes(), strict=True)]
        state, distance_nm, votes, moored = (
            np.append(getattr(self, field.name), getattr(later, field.name))
            for field in fields(self)[len(fixes) :]
        )
        edges = edges_outside_stops(state)
        first = edges[:-1]
        time_h, lat_deg, lon_deg, draught_m = (values[edges] for values in fixes)
        sums = np.add.reduceat(votes, first), np.logical_or.reduceat(moored, first)
        return type(self)(time_h, lat_deg, lon_deg, draught_m, state[first], distance_nm[first], *sums)

    def stretches(self) -> Stretches:
        return Stretches(
            state=self.state,
            start_h=self.time_h[:-1],
            end_h=self.time_h[1:],
            hours=np.diff(self.time_h),
            distance_nm=self.distance_nm,
            start_lat_deg=self.lat_deg[:-1],
            start_lon_deg=self.lon_deg[:-1],
            end_lat_deg=self.lat_deg[1:],
            end_lon_deg=self.lon_deg[1:],
            draught_m=self.draught_m[:-1],
            at_anchor=(self.anchor_votes > 0) & ~self.moored,
            moored=self.moored,
        )

    def _fixes(self) -> list[Floats]:
        return [self.time_h, self.lat_deg, self.lon_deg, self.draught_m]


def edges_outside_stops(state: Indices) -> Indices:
    """The ends of one or more steps, less those that lie within a stop."""
    within_stop = (state[:-1] == State.STOP) & (state[1:] == State.STOP)
    return np.flatnonzero(np.r_[True, ~within_stop, True])
