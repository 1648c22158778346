"""The form that AIS, reports and routes share before they become tables."""

from dataclasses import dataclass
from enum import IntEnum
from typing import Any

import numpy as np
import pandas as pd

from windfleet.constants import Floats, Indices, Mask, Times
from windfleet.tracks.geodesy import spherical_point_along

Columns = dict[str, Any]
"""The rows of a table, as an array or a list for each column."""

MAX_SPEED_KN = 50.0  # above the service speed of any merchant ship
_MICROSECONDS_PER_HOUR = 3_600_000_000


class State(IntEnum):
    STOP = 0
    SAIL = 1
    GAP = 2


@dataclass(frozen=True)
class Stretches:
    """Consecutive periods, each wholly stopped, under way or unseen. What is unknown is NaN."""

    state: Indices
    start_h: Floats
    """Hours since 1970."""
    end_h: Floats
    hours: Floats
    """Duration. It differs from end less start on a day on which the ship's clocks were changed."""
    distance_nm: Floats
    """Distance sailed; zero unless under way."""
    start_lat_deg: Floats
    start_lon_deg: Floats
    end_lat_deg: Floats
    end_lon_deg: Floats
    draught_m: Floats
    at_anchor: Mask | None = None
    """Whether the vessel says that it lay at anchor and never moored."""
    moored: Mask | None = None
    """Whether the vessel says that it was moored at some time."""


def to_hours(times: "pd.Series[pd.Timestamp] | Times") -> Floats:
    """Times as hours since 1970."""
    return np.asarray(times, dtype="datetime64[us]").astype(np.int64) / _MICROSECONDS_PER_HOUR


def to_times(hours: Floats) -> Times:
    """Hours since 1970 as times, to the second."""
    return np.round(hours * 3600).astype("datetime64[s]").astype("datetime64[us]")


def numbers(frame: pd.DataFrame, column: str) -> Floats:
    """A column as floats, all NaN if the frame lacks it."""
    if column not in frame:
        return np.full(len(frame), np.nan)
    return frame[column].to_numpy(dtype=float, na_value=np.nan)


def run_starts(values: Indices | Mask) -> Indices:
    """Where each run of equal values begins."""
    return np.flatnonzero(np.r_[True, values[1:] != values[:-1]][: len(values)])


def cut_into_legs(stretches: Stretches, voyage: Indices, max_leg_nm: float) -> Columns:
    """Rows of ``track_legs``: each stretch under way in equal parts along its great circle."""
    sailing = np.flatnonzero(stretches.state == State.SAIL)
    counts = np.maximum(np.ceil(stretches.distance_nm[sailing] / max_leg_nm - 1e-9), 1).astype(np.int64)
    source, parts = np.repeat(sailing, counts), np.repeat(counts, counts)
    part = np.arange(len(source)) - np.repeat(np.cumsum(counts) - counts, counts)
    lat_deg, lon_deg, course_deg = spherical_point_along(
        stretches.start_lat_deg[source],
        stretches.start_lon_deg[source],
        stretches.end_lat_deg[source],
        stretches.end_lon_deg[source],
        (part + 0.5) / parts,
    )
    start_h, end_h = stretches.start_h[source], stretches.end_h[source]
    return {
        "leg": np.arange(1, len(source) + 1),
        "voyage": voyage[source],
        "start_utc": to_times(start_h + (end_h - start_h) * part / parts),
        "hours": stretches.hours[source] / parts,
        "distance_nm": stretches.distance_nm[source] / parts,
        "speed_kn": stretches.distance_nm[source] / stretches.hours[source],
        "course_deg": course_deg,
        "lat_deg": lat_deg,
        "lon_deg": lon_deg,
        "draught_m": stretches.draught_m[source],
    }
