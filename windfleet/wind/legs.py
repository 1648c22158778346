"""The columns of ``track_legs`` that the wind needs, as arrays."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
import pyarrow as pa
from numpy.typing import ArrayLike

from windfleet.constants import EARTH_RADIUS_M, MS_PER_KN, Floats, Indices, Mask, Times
from windfleet.frames import numbers
from windfleet.wind.conditions import SLOWEST_MS


@dataclass(frozen=True)
class Legs:
    """Legs that last some time, in sailing order. What is unknown is NaN or NaT."""

    hours: Floats
    speed_ms: Floats
    draught_m: Floats
    course_deg: Floats
    lat_deg: Floats
    lon_deg: Floats
    voyage: Floats
    middle_utc: Times

    @classmethod
    def from_frame(cls, frame: pd.DataFrame | pa.Table) -> "Legs":
        """From ``track_legs`` rows, of which only ``hours`` and ``speed_kn`` must be there."""
        kept = np.flatnonzero(_numbers(frame, "hours") > 0)
        kept = kept[np.argsort(_numbers(frame, "leg")[kept], kind="stable")]

        def column(name: str) -> Floats:
            return _numbers(frame, name)[kept]

        start_utc = _starts_utc(frame)[kept]
        return cls(
            hours=column("hours"),
            speed_ms=column("speed_kn") * MS_PER_KN,
            draught_m=column("draught_m"),
            course_deg=column("course_deg"),
            lat_deg=column("lat_deg"),
            lon_deg=column("lon_deg"),
            voyage=column("voyage"),
            middle_utc=start_utc + (column("hours") * 1800).round().astype("timedelta64[s]"),
        )

    @cached_property
    def located(self) -> Mask:
        """Whether position and course are known."""
        return np.isfinite(self.lon_deg + self.course_deg) & (np.abs(self.lat_deg) <= 90)

    @cached_property
    def timed(self) -> Mask:
        return ~np.isnat(self.middle_utc)

    def hours_since_departure(self) -> Floats:
        """Time from the first middle of a voyage to each leg's, for legs that are located.

        It comes from positions and speeds, because the hours of a less often sailed route are scaled down.
        """
        elapsed_h = np.zeros(len(self.hours))
        for voyage in np.unique(self.voyage):
            same = np.isnan(self.voyage) if np.isnan(voyage) else self.voyage == voyage
            legs = np.flatnonzero(same & self.located)
            lat, lon = np.radians(self.lat_deg[legs]), np.radians(self.lon_deg[legs])
            points = np.stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])
            step_m = EARTH_RADIUS_M * np.linalg.norm(np.diff(points), axis=0)
            elapsed_h[legs[1:]] = np.cumsum(step_m / np.maximum(self.speed_ms[legs[1:]], SLOWEST_MS)) / 3600
        return elapsed_h

    def by_month(self) -> tuple[Indices, Indices, Floats]:
        """The leg, calendar month and hours of each part. A leg with no time sails in all months equally."""
        parts = np.where(self.timed, 1, 12)
        leg = np.repeat(np.arange(len(parts)), parts)
        timed, month = self.timed[leg], np.empty_like(leg)
        month[timed] = month_index(self.middle_utc[self.timed])
        month[~timed] = np.tile(np.arange(12), np.count_nonzero(~self.timed))
        return leg, month, (self.hours / parts)[leg]


def _numbers(frame: pd.DataFrame | pa.Table, name: str) -> Floats:
    if isinstance(frame, pd.DataFrame):
        if name in frame:
            return pd.to_numeric(frame[name]).to_numpy(dtype=float, na_value=np.nan)
    elif name in frame.column_names:
        return numbers(frame, name)
    return np.full(len(frame), np.nan)


def _starts_utc(frame: pd.DataFrame | pa.Table) -> Times:
    if isinstance(frame, pd.DataFrame):
        if "start_utc" in frame:
            return as_utc(frame["start_utc"])
    elif "start_utc" in frame.column_names:
        return as_utc(frame["start_utc"].to_numpy())
    return np.full(len(frame), np.datetime64("NaT", "s"))


def as_utc(times: ArrayLike) -> Times:
    """Times of any kind and shape, to the second. Those without a zone are UTC already."""
    given = times if isinstance(times, pd.Series) else np.ravel(times)
    if not (isinstance(given.dtype, np.dtype) and given.dtype.kind == "M"):
        given = pd.DatetimeIndex(pd.to_datetime(given, utc=True)).tz_localize(None).to_numpy()
    return np.asarray(given).astype("datetime64[s]").reshape(np.shape(times))


def to_seconds(times: Times) -> Floats:
    """Seconds since 1970; NaN where there is no time."""
    return np.asarray((times - np.datetime64(0, "s")) / np.timedelta64(1, "s"))


def month_index(times: Times) -> Indices:
    """Calendar month, from 0 for January."""
    return times.astype("datetime64[M]").astype(np.intp) % 12
