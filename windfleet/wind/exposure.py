"""A track reduced to hours per cell of speed, draught, wind speed and wind angle."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from scipy.sparse import csr_array

from windfleet.constants import Floats


@dataclass(frozen=True)
class Exposure:
    """The conditions that a vessel meets. The ship is solved once per cell, not per position.

    A *condition* is a pair of speed and draught. Cells form a grid of conditions by wind speeds by wind
    angles, in C order. Time between grid points is shared out linearly among them, so that a sum of
    hours times a value at the grid points integrates that value's linear interpolation.
    """

    speed_ms: Floats
    """Ship speed of each condition."""
    draught_m: Floats
    """Draught of each condition."""
    wind_speed_ms: Floats
    """Grid of true wind speeds 10 m above the sea."""
    wind_angle_deg: Floats
    """Grid of true wind angles from the bow, 0 to 180: port and starboard are folded together."""
    groups: pd.DataFrame
    """One row per part of the track, with its ``voyage`` and its calendar ``month`` (1 to 12)."""
    group_hours: csr_array
    """Hours as sailed, one row per group and one column per cell."""
    shares: Mapping[str, float]
    """Fraction of the hours by source: hindcast, climatology, matrix or imo."""
    notes: tuple[str, ...] = ()
    """Warnings for the user about this vessel's wind."""

    @property
    def shape(self) -> tuple[int, int, int]:
        return len(self.speed_ms), len(self.wind_speed_ms), len(self.wind_angle_deg)

    @cached_property
    def hours(self) -> Floats:
        """Hours as sailed in each cell. Read-only, since every caller gets the same array."""
        hours = np.asarray(self.group_hours.sum(axis=0), dtype=float).reshape(self.shape)
        hours.flags.writeable = False
        return hours

    @property
    def source(self) -> str:
        """The source of most of the hours."""
        return max(sorted(self.shares), key=self.shares.__getitem__)
