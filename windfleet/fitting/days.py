"""A vessel's reports as the arrays that the fits work on."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import pyarrow as pa

from windfleet.arrays import filled, first_known, ratio, typical
from windfleet.cleaning.report_book import in_range, whole_seconds
from windfleet.constants import MS_AT_FORCE_1, MS_PER_KN, WAVE_M_PER_MS2, Floats, Indices, Mask
from windfleet.frames import is_among, is_null, numbers
from windfleet.schemas.reasons import Reason
from windfleet.schemas.settings.fit import Fit
from windfleet.ship import Particulars

TRAINING_SHARE = 0.7
PRESENT_DAYS = 180  # the last stretch of the reports, which stands for the vessel as it is now
DISPLACEMENT_EXPONENT = 1.1  # of draught: a cargo ship's waterplane coefficient over its block coefficient

_LOG_TOLERANCE, _MIN_DAYS_FOR_LOG = 0.01, 20
_DRAUGHT_HOLDS_DAYS = 5.0
# Full sea days that are rejected for these are not fitted, but still count when a fit is scored.
_SCORED = (
    Reason.IMPOSSIBLE_VALUE,
    Reason.NOT_UNDER_WAY,
    Reason.POWER_CONTRADICTS_FUEL,
    Reason.SPEED_CONTRADICTS_DISTANCE,
    Reason.DISTANCE_CONTRADICTS_AIS,
)


@dataclass(frozen=True)
class Days:
    """One entry per report, NaN where unknown. Index it with a mask or with positions."""

    time_days: Floats
    stw_kn: Floats
    sog_kn: Floats
    draught_m: Floats
    displacement_t: Floats
    wind_ms: Floats
    head_share: Floats
    """Cosine of the true wind's angle off the bow."""
    power_kw: Floats
    kept: Mask

    def __len__(self) -> int:
        return len(self.time_days)

    def __getitem__(self, which: Mask | Indices) -> Self:
        return type(self)(*(values[which] for values in vars(self).values()))

    @property
    def speed_kn(self) -> Floats:
        """Through water where that is logged."""
        return first_known(self.stw_kn, self.sog_kn)

    def with_log_factor(self, factor: float) -> Self:
        return replace(self, stw_kn=self.stw_kn * factor)


def days_of(reports: pa.Table, power_kw: Floats, particulars: Particulars | None) -> Days:
    """Every row of ``reports``, in the same order. Displacement stands in where no draught is logged."""
    time_days = whole_seconds(reports, "report_time_utc") / 86400

    def possible(name: str) -> Floats:
        return np.where(in_range(name, values := numbers(reports, name)), values, np.nan)

    kept = is_null(reports, "reject_reason")
    stw_kn, sog_kn = possible("stw_kn"), possible("sog_kn")
    as_logged_kn = np.fmax(numbers(reports, "sog_kn"), numbers(reports, "stw_kn")).clip(0, 1000)
    ends_m = (possible("draught_fore_m") + possible("draught_aft_m")) / 2
    draught_m = first_known(possible("draught_m"), ends_m)
    if particulars and np.isnan(draught_m).all():
        loading = possible("displacement_t") / particulars.displacement_t
        draught_m = particulars.design_draught_m * loading ** (1 / DISPLACEMENT_EXPONENT)
    return Days(
        time_days=time_days,
        stw_kn=np.where(stw_kn > 0, stw_kn, np.nan),
        sog_kn=np.where(stw_kn > 0, sog_kn, first_known(sog_kn, as_logged_kn)),
        draught_m=_carried_forward(time_days, draught_m, kept),
        displacement_t=possible("displacement_t"),
        wind_ms=first_known(
            MS_AT_FORCE_1 * possible("wind_bft") ** 1.5,
            possible("wind_speed_kn") * MS_PER_KN,
            np.sqrt(possible("wave_height_m") / WAVE_M_PER_MS2),
        ),
        head_share=np.cos(np.radians(possible("wind_from_deg") - possible("course_deg"))),
        power_kw=power_kw,
        kept=kept,
    )


def sea_days(reports: pa.Table, days: Days, settings: Fit) -> Indices:
    """The full sea days that have a speed and a power, in order of time, whether or not they look right."""
    full = numbers(reports, "hours_underway") >= settings.full_day_hours
    scored = days.kept | (full & is_among(reports, "reject_reason", *_SCORED))
    rows = np.flatnonzero(scored & (days.speed_kn > 0) & (days.power_kw > 0) & np.isfinite(days.time_days))
    return rows[np.argsort(days.time_days[rows], kind="stable")]


def log_factor(days: Days) -> float:
    """Speed over ground over the log's, of late. Currents cancel in time, so this is the log's error."""
    factors = ratio(days.sog_kn, days.stw_kn)
    recent = days.time_days > days.time_days.max() - PRESENT_DAYS
    enough = np.isfinite(factors[recent]).sum() >= _MIN_DAYS_FOR_LOG
    factor = typical(factors[recent] if enough else factors, at_least=_MIN_DAYS_FOR_LOG)
    return factor if abs(factor - 1) > _LOG_TOLERANCE else 1.0


def relative_log(values: Floats, reference: float) -> Floats:
    """The logarithm of values over a reference; zero where either is unknown."""
    return filled(np.log(np.where(values > 0, values, np.nan) / reference))


def _carried_forward(time_days: Floats, values: Floats, trusted: Mask) -> Floats:
    """Unknown values take the last trusted one, if that is recent."""
    known = np.flatnonzero(trusted & np.isfinite(values) & np.isfinite(time_days))
    if not len(known):
        return values
    known = known[np.argsort(time_days[known], kind="stable")]
    last = known[np.maximum(np.searchsorted(time_days[known], time_days, side="right") - 1, 0)]
    age_days = time_days - time_days[last]
    return first_known(
        values, np.where((age_days >= 0) & (age_days <= _DRAUGHT_HOLDS_DAYS), values[last], np.nan)
    )
