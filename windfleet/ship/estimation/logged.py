"""What a vessel's daily reports tell of its particulars."""

from dataclasses import dataclass
from statistics import multimode

import numpy as np
import pyarrow as pa

from windfleet.arrays import first_known
from windfleet.constants import Floats
from windfleet.frames import is_null, numbers

_FEWEST_VALUES = 3
_HIGH_PCT = 97  # near the greatest, but clear of typing errors
_NOMINAL_T_PER_KWH = 185e-6
_SLOWEST_KN = 4.0
_STEADY_RATIO = 1.1


@dataclass(frozen=True)
class Logged:
    """Summaries of the kept reports; None where they do not log the quantity.

    Each has only the digits that reports can settle, so one more day seldom changes a vessel's particulars.
    """

    deepest_m: float | None = None
    deepest_origin: str = "reports"
    mean_draught_m: float | None = None
    most_cargo_t: float | None = None
    heaviest_t: float | None = None
    heaviest_draught_m: float | None = None
    top_speed_kn: float | None = None
    top_power_kw: float | None = None
    kw_per_kn3: float | None = None
    mcr_kw: float | None = None
    kw_per_rpm3: float | None = None
    """Not rounded, as the rated rpm that follows from it is."""
    fuel_type: str | None = None


def summarise(reports: pa.Table) -> Logged:
    kept = is_null(reports, "reject_reason")
    if not kept.any():
        return Logged()

    def column(name: str) -> Floats:
        values = numbers(reports, name)[kept]
        return np.where(values > 0, values, np.nan)

    hours, measured_kw, displacement = (
        column("hours_underway"),
        column("me_power_kw"),
        column("displacement_t"),
    )
    draught = first_known(column("draught_m"), (column("draught_fore_m") + column("draught_aft_m")) / 2)
    speed = first_known(column("stw_kn"), column("sog_kn"), column("distance_nm") / hours)
    speed = np.where(speed >= _SLOWEST_KN, speed, np.nan)
    power = first_known(measured_kw, column("me_fuel_t") / hours / _NOMINAL_T_PER_KWH)
    heavy = displacement >= (_percentile(displacement, 75) or np.inf)
    fuels = multimode(reports["fuel_type"].filter(kept).drop_null().to_pylist())
    return Logged(
        deepest_m=_to_tenths(_percentile(draught, _HIGH_PCT)),
        mean_draught_m=_to_tenths(float(np.nanmean(draught))) if _percentile(draught, 50) else None,
        most_cargo_t=_to_digits(_percentile(column("cargo_t"), _HIGH_PCT), 3),
        heaviest_t=_to_digits(_percentile(displacement[heavy], 50), 3),
        heaviest_draught_m=_to_tenths(_percentile(draught[heavy], 50)),
        top_speed_kn=_to_tenths(_percentile(speed, _HIGH_PCT)),
        top_power_kw=_to_digits(_percentile(power, _HIGH_PCT), 2),
        kw_per_kn3=_to_digits(_percentile(power / speed**3, 50), 2),
        mcr_kw=_to_digits(_steady(100 * measured_kw / column("me_load_pct")), 3),
        kw_per_rpm3=_percentile(power / column("me_rpm") ** 3, 50),
        fuel_type=min(fuels, default=None),
    )


def _steady(values: Floats) -> float | None:
    """The median of what should be one constant, or None where it is not: "load" means many things."""
    low, median, high = (_percentile(values, level) for level in (25, 50, 75))
    return median if low and high and high <= _STEADY_RATIO * low else None


def _percentile(values: Floats, level: float) -> float | None:
    known = np.sort(values[np.isfinite(values)])
    if len(known) < _FEWEST_VALUES:
        return None
    return float(f"{known[int((len(known) - 1) * (level / 100))]:.6g}")


def _to_tenths(value: float | None) -> float | None:
    return value and round(value, 1)


def _to_digits(value: float | None, digits: int) -> float | None:
    return value and float(f"{value:.{digits}g}")
