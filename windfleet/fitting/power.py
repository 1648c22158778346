"""Each report's brake power from the best evidence, and the engine's specific fuel consumption."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from windfleet.arrays import first_known, percentile, ratio, typical
from windfleet.constants import Floats, Mask
from windfleet.fitting.days import TRAINING_SHARE
from windfleet.frames import is_null, numbers, times
from windfleet.ship import Particulars
from windfleet.ship.engine import base_sfoc_g_per_kwh, part_load_factor
from windfleet.ship.fuels import FUELS

_USUAL_LOAD = 0.55  # where MCR is unknown
_MAIN_ENGINE_SHARE = 0.9  # of all fuel on a sea day, where only the total is logged
_OTHER_FUEL_HEAT = 0.1  # oils differ by less than this in heat, and are counted tonne for tonne
_LOADS = np.linspace(0, 3, 301)

# One standard deviation of the level that each kind of evidence gives, in per cent: this project's estimates.
_METER_PCT, _OWN_SFOC_PCT, _ASSUMED_SFOC_PCT, _TOTAL_FUEL_PCT, _ESTIMATED_MCR_PCT = 3.0, 4.0, 7.0, 10.0, 20.0


@dataclass(frozen=True)
class Power:
    kw: Floats
    from_fuel: Mask
    error_pct: Floats
    """The systematic error of the evidence that each row rests on."""
    logged_sfoc_g_per_kwh: float
    """The median of the days that log both power and fuel; NaN without any."""
    remark: str | None


def observed_power(reports: pa.Table, particulars: Particulars | None) -> Power:
    """Power as logged, else from load and a given MCR, else from fuel, else from load alone."""
    kept = is_null(reports, "reject_reason")
    logged_kw = first_known(numbers(reports, "me_power_kw"), numbers(reports, "observed_power_kw"))
    per_hour = 1e6 * ratio(_as_main_fuel(reports, particulars), numbers(reports, "hours_underway"))
    fuel_g_per_h = numbers(reports, "me_fuel_t") * per_hour
    by_time = np.argsort(times(reports, "report_time_utc"), kind="stable")
    sfoc = np.where(kept, ratio(fuel_g_per_h, logged_kw), np.nan)[by_time]
    sfoc = sfoc[sfoc > 0]

    remark, fuel_pct = None, _OWN_SFOC_PCT if len(sfoc) else _ASSUMED_SFOC_PCT
    if not (kept & ((fuel_g_per_h > 0) | (logged_kw > 0))).any():
        fuel_g_per_h = _MAIN_ENGINE_SHARE * numbers(reports, "total_fuel_t") * per_hour
        fuel_pct = _TOTAL_FUEL_PCT
        if (kept & (fuel_g_per_h > 0)).any():
            remark = (
                f"Only total fuel is logged: {_MAIN_ENGINE_SHARE:.0%} of it is taken as the main engine's"
            )
    if len(sfoc):
        # From the earlier days, so that none that is held out shapes a day that is trained on.
        fuel_kw = fuel_g_per_h / percentile(sfoc[: max(int(TRAINING_SHARE * len(sfoc)), 1)])
    else:
        fuel_kw = _power_from_fuel_kw(fuel_g_per_h, particulars)

    power_kw = first_known(logged_kw, fuel_kw)
    error_pct = np.where(np.isnan(logged_kw), fuel_pct, _METER_PCT)
    if particulars and not (kept & (power_kw > 0)).any():
        power_kw = first_known(power_kw, numbers(reports, "me_load_pct") / 100 * particulars.mcr_kw)
        error_pct[:] = _METER_PCT if known_mcr_kw(particulars) else _ESTIMATED_MCR_PCT
        if (kept & (power_kw > 0)).any() and not known_mcr_kw(particulars):
            remark = "Only engine load is logged, and MCR is an estimate: give mcr_kw in the vessels file"
    return Power(power_kw, np.isnan(logged_kw) & np.isfinite(fuel_kw), error_pct, typical(sfoc), remark)


def known_mcr_kw(particulars: Particulars | None) -> float | None:
    return particulars.mcr_kw if particulars and "mcr_kw" not in particulars.estimated else None


def assumed_sfoc_g_per_kwh(power_kw: Floats | float, particulars: Particulars | None) -> Floats:
    """Consumption at a power, by the particulars, else that of a modern two-stroke on heavy fuel oil."""
    best = particulars.sfoc_g_per_kwh if particulars else base_sfoc_g_per_kwh("slow_speed", "hfo")
    if particulars and particulars.drive == "diesel_electric":
        return np.full(np.shape(power_kw), best)
    mcr_kw = known_mcr_kw(particulars)
    return best * part_load_factor(power_kw / mcr_kw if mcr_kw else np.full(np.shape(power_kw), _USUAL_LOAD))


def _power_from_fuel_kw(fuel_g_per_h: Floats, particulars: Particulars | None) -> Floats:
    mcr_kw = known_mcr_kw(particulars)
    if not mcr_kw:
        return fuel_g_per_h / assumed_sfoc_g_per_kwh(0.0, particulars)
    power_kw = _LOADS * mcr_kw
    sfoc = assumed_sfoc_g_per_kwh(power_kw, particulars)
    return np.asarray(fuel_g_per_h / np.interp(fuel_g_per_h, power_kw * sfoc, sfoc))


def _as_main_fuel(reports: pa.Table, particulars: Particulars | None) -> Floats:
    """Tonnes of the vessel's main fuel that a tonne of each report's fuel is worth."""
    main = FUELS[particulars.fuel_type if particulars else "hfo"].lcv_mj_per_kg
    heat = {name: fuel.lcv_mj_per_kg / main for name, fuel in FUELS.items()}
    worth = np.array([heat.get(name, 1.0) for name in reports["fuel_type"].to_pylist()])
    return np.where(np.abs(worth - 1) > _OTHER_FUEL_HEAT, worth, 1.0)
