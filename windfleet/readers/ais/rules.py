"""The rules that judge a row by itself. The codes for "not available" are those of ITU-R M.1371."""

from collections.abc import Callable, Mapping
from datetime import UTC, datetime
from functools import partial

import numpy as np
import pandas as pd

from windfleet.cleaning.ais_rows import Texts
from windfleet.constants import Floats, Indices, Mask
from windfleet.readers.ais.records import Records, Remark
from windfleet.schemas.ais import AIS_POSITIONS, EARLIEST_FIX, FUTURE_MARGIN
from windfleet.schemas.reasons import Reason

FULL_SCALE_DRAUGHT_M = 25.5  # sent for any greater draught, and by transponders that were never set
_EARLIEST_US = EARLIEST_FIX.timestamp() * 1e6
NO_LATITUDE, NO_LONGITUDE = 91, 181
_NOT_AVAILABLE: dict[str, Callable[[Floats], Mask]] = {
    "sog_kn": lambda speed: (speed == 102.3) | (speed == 1023),
    "cog_deg": lambda course: course >= 360,
    "heading_deg": lambda heading: heading >= 360,
    "nav_status": lambda status: status > 15,
}


class Remarks:
    """The remark of each row, as ``distinct[codes]``. Text is made once for each distinct case."""

    def __init__(self, codes: Indices, distinct: list[Remark]) -> None:
        self.codes, self.distinct = codes, distinct

    def reject(self, where: Mask, reason: Reason, name: str = "", values: Floats | None = None) -> None:
        """Reject the rows that have no reason yet, recording what the column held if ``values`` are given."""
        self._change(where, values, partial(_rejected, reason, name))

    def flag(self, where: Mask, reason: Reason, name: str, values: Floats | None = None) -> None:
        self._change(where, values, partial(_flagged, reason, name))

    def columns(self) -> dict[str, Texts]:
        by_column = zip(Remark._fields, zip(*self.distinct, strict=True), strict=True)
        return {name: Texts.of(texts, self.codes) for name, texts in by_column}

    def _change(self, where: Mask, values: Floats | None, change: Callable[[Remark, float], Remark]) -> None:
        rows = np.flatnonzero(where)
        if len(rows):
            held = np.full(len(rows), np.nan) if values is None else values[rows]
            value_codes, distinct_values = pd.factorize(held, use_na_sentinel=False)
            codes, cases = pd.factorize(self.codes[rows] * len(distinct_values) + value_codes)
            self.codes[rows] = len(self.distinct) + codes
            for case in cases.tolist():
                before, value = divmod(case, len(distinct_values))
                self.distinct.append(change(self.distinct[before], distinct_values[value]))


def has_fix(records: Records) -> Mask:
    """Whether a row has a past time and a place on earth."""
    times, lat, lon = (records[name].copy() for name in ("time_us", "lat_deg", "lon_deg"))
    on_earth = (np.abs(lat) <= 90) & (lon >= -180) & (lon <= 360) & (lon != NO_LONGITUDE)
    return np.asarray(
        on_earth & ((lat != 0) | (lon != 0)) & (times >= _EARLIEST_US) & (times <= _latest_us())
    )


def first_due_s(records: Records) -> float:
    """When the first row that is dated in the future ceases to be, in seconds since 1970; else infinity."""
    times = records["time_us"]
    return float(times[times > _latest_us()].min(initial=np.inf)) / 1e6 - FUTURE_MARGIN.total_seconds()


def apply_rules(values: dict[str, Floats], remarks: Remarks, tenths: Mapping[str, Mask], wraps: Mask) -> None:
    """Correct the values in place, and reject or flag. ``wraps`` marks longitudes that run to 360."""
    times, lat, lon = values["time_us"], values["lat_deg"], values["lon_deg"]
    if wraps.any():
        west = wraps & (lon > 180) & (lon <= 360) & (lon != NO_LONGITUDE)
        lon[west] = np.round(lon[west] - 360, 10)
    remarks.reject(np.isnan(times), Reason.MISSING_TIME)
    for name, axis, code in (("lat_deg", lat, NO_LATITUDE), ("lon_deg", lon, NO_LONGITUDE)):
        remarks.reject(np.isnan(axis) | (axis == code), Reason.MISSING_POSITION, name, axis)
    for name, axis, limit in (("lat_deg", lat, 90), ("lon_deg", lon, 180)):
        remarks.reject(np.abs(axis) > limit, Reason.IMPOSSIBLE_VALUE, name, axis)
    remarks.reject((lat == 0) & (lon == 0), Reason.NULL_ISLAND)
    remarks.reject(times > _latest_us(), Reason.FUTURE_TIME)
    remarks.reject(times < _EARLIEST_US, Reason.IMPOSSIBLE_VALUE)

    for name in ("sog_kn", "cog_deg", "heading_deg", "draught_m", "nav_status"):
        written = values[name]
        meant = np.round(np.where(tenths[name], written / 10, written) if name in tenths else written, 10)
        lowest, highest = AIS_POSITIONS[name].minimum or 0.0, AIS_POSITIONS[name].maximum or 0.0
        outside = (meant < lowest) | (meant > highest) | (meant == 360)
        if outside.any():
            is_code = _NOT_AVAILABLE[name](meant) if name in _NOT_AVAILABLE else meant == 0
            reason = Reason.NOT_AVAILABLE if name in _NOT_AVAILABLE else Reason.ZERO_FOR_MISSING
            remarks.flag(is_code, reason, name, written)
            remarks.flag(outside & ~is_code, Reason.IMPOSSIBLE_VALUE, name, written)
            meant[outside] = np.nan
        if name in tenths:
            remarks.flag(tenths[name] & (meant > 0), Reason.IN_TENTHS, name)
        values[name] = meant


def _latest_us() -> float:
    return (datetime.now(UTC) + FUTURE_MARGIN).timestamp() * 1e6


def _rejected(reason: Reason, name: str, before: Remark, value: float) -> Remark:
    if before.reject_reason:
        return before
    return Remark(reason.value, before.flags, _with_original(before, name, value))


def _flagged(reason: Reason, name: str, before: Remark, value: float) -> Remark:
    if before.reject_reason:
        return before
    flags = ",".join(filter(None, (before.flags, f"{name}:{reason.value}")))
    return Remark(None, flags, _with_original(before, name, value))


def _with_original(before: Remark, name: str, value: float) -> str | None:
    original = None if np.isnan(value) else f"{name}={value:.12g}"
    return " | ".join(filter(None, (before.original_values, original))) or None
