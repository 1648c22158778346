"""A vessel's fuel and distance in each calendar year: as reported, else its typical year."""

import math
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from windfleet.constants import HOURS_PER_YEAR, Floats
from windfleet.errors import CannotAssessError
from windfleet.regulations import cii
from windfleet.regulations.totals import CO2_T_PER_T, Logbook, Totals, is_partial
from windfleet.regulations.vessel import Vessel
from windfleet.schemas.common import FUEL_TYPES
from windfleet.ship import Particulars, typical_year
from windfleet.ship.fleet_means import AUXILIARY_HFO_G_PER_KWH, BOILER_HFO_G_PER_KWH, average_ship
from windfleet.ship.fuels import FUELS

# Reports that cover less than this are too few to stand for a year.
_LEAST_HOURS, _LEAST_DISTANCE_NM = 14 * 24.0, 500.0
# The study's mean ship gets a note from this far above the CII's reference line.
_NOTABLE_EXCESS = 0.1


@dataclass(frozen=True)
class Year:
    fuels_t: Floats
    """All consumers, in the order of ``FUEL_TYPES``."""
    main_fuel_t: float
    distance_nm: float
    basis: str
    is_partial: bool = False
    note: str = ""

    @property
    def co2_t(self) -> float:
        return float(self.fuels_t @ CO2_T_PER_T)


@dataclass(frozen=True)
class Operation:
    reported: dict[int, Year]
    typical: Year | None
    """Stands for every other year; None if too little is known."""


def operation_of(vessel: Vessel, book: Logbook | None) -> Operation:
    estimate = _estimated(vessel)
    if book is None:
        return Operation({}, estimate)
    reported = {
        year: _reported(totals, estimate, is_partial(year, totals))
        for year, totals in book.years.items()
        if totals.distance_nm > 0 and totals.co2_t > 0
    }
    return Operation(reported, _projected(book.recent, estimate) or estimate)


def _auxiliary_fuel_t(ship: Particulars, hours_underway: float) -> float:
    """The means of the Fourth IMO GHG Study (2020), as tonnes of the main fuel."""
    loads = typical_year(ship)
    stopped = max(HOURS_PER_YEAR - hours_underway, 0.0)
    # Loads at berth are those of cargo work. A ship that lies idle more than most does no more of that.
    at_berth = loads.berth_share * min(stopped, HOURS_PER_YEAR - loads.hours_underway)
    hours = np.array([hours_underway, stopped - at_berth, at_berth])
    engines_kwh = hours @ [loads.aux_sea_kw, loads.aux_anchor_kw, loads.aux_berth_kw]
    boilers_kwh = hours @ [loads.boiler_sea_kw, loads.boiler_anchor_kw, loads.boiler_berth_kw]
    hfo_t = (engines_kwh * AUXILIARY_HFO_G_PER_KWH + boilers_kwh * BOILER_HFO_G_PER_KWH) / 1e6
    return float(hfo_t * FUELS["hfo"].lcv_mj_per_kg / FUELS[ship.fuel_type].lcv_mj_per_kg)


def _bias_note(ship: Particulars) -> str:
    """The study's fuel is modelled, whereas the reference lines are fitted to reported fuel."""
    average = average_ship(ship)
    if average is None or cii.capacity_unit(ship.imo_ship_type) != "dwt":
        return ""
    dwt_t, fuel_t, distance_nm = average
    attained = cii.attained_cii(fuel_t * FUELS["hfo"].co2_t_per_t, dwt_t, distance_nm)
    excess = float(attained / cii.required_cii(ship.imo_ship_type, dwt_t, 2019)) - 1
    if excess < _NOTABLE_EXCESS:
        return ""
    return (
        f" Those means put the average ship of this type and size {100 * excess:.0f} % above the 2019 "
        "reference line, so the rating is likely too poor: add daily reports."
    )


def _estimated(vessel: Vessel) -> Year | None:
    """The simulation's baseline, else the power curve at the mean speed, with the IMO's auxiliary loads."""
    hours = vessel.activity.get("hours_underway_per_year", 0.0)
    distance_nm = vessel.activity.get("distance_nm_per_year", 0.0)
    if not (hours > 0 and distance_nm > 0):
        return None
    main_fuel_t = float(vessel.of_options("baseline_fuel_t_per_year").max(initial=0.0))
    if not main_fuel_t:
        fit = vessel.fit
        speed_ratio = distance_nm / hours / fit.get("reference_speed_kn", math.nan)
        power_kw = fit.get("reference_power_kw", math.nan) * speed_ratio ** fit.get("speed_exponent", 3.0)
        main_fuel_t = power_kw * hours * fit.get("sfoc_g_per_kwh", vessel.number("sfoc_g_per_kwh")) / 1e6
    if not main_fuel_t > 0:
        return None
    fuel_t, note = (
        main_fuel_t,
        "Estimated from the power curve, with the IMO's mean auxiliary and boiler loads.",
    )
    with suppress(CannotAssessError):
        ship = Particulars.from_row(vessel.particulars)
        fuel_t += _auxiliary_fuel_t(ship, hours)
        note += _bias_note(ship)
    return Year(
        fuel_t * (np.array(FUEL_TYPES) == vessel.fuel), main_fuel_t, distance_nm, "estimated", note=note
    )


def _main_share(estimate: Year | None) -> float:
    return estimate.main_fuel_t / float(estimate.fuels_t.sum()) if estimate else 1.0


def _main_fuel_t(totals: Totals, estimate: Year | None) -> float:
    return (
        totals.main_fuel_t if totals.main_fuel_t > 0 else float(totals.fuels_t.sum()) * _main_share(estimate)
    )


def _reported(totals: Totals, estimate: Year | None, partial: bool) -> Year:
    notes = [f"The reports cover {totals.hours / 24:.0f} days of the year."] if partial else []
    if totals.left_out:
        notes.append(f"Reports left out for lack of fuel or distance: {totals.left_out}.")
    if totals.main_engine_only:
        more = f"about {1 / _main_share(estimate) - 1:.0%} " if _main_share(estimate) < 1 else ""
        notes.append(f"Only the main engine's fuel is logged: the true value is {more}higher.")
    main_fuel_t = _main_fuel_t(totals, estimate)
    return Year(totals.fuels_t, main_fuel_t, totals.distance_nm, "reports", partial, " ".join(notes))


def _projected(recent: Totals | None, estimate: Year | None) -> Year | None:
    """The latest reports' fuel per mile, on the year for which the savings were simulated."""
    if recent is None or recent.hours < _LEAST_HOURS or recent.distance_nm < _LEAST_DISTANCE_NM:
        return None
    main_fuel_t, fuels_t, note = _main_fuel_t(recent, estimate), recent.fuels_t, ""
    if recent.main_engine_only:
        fuels_t = fuels_t / _main_share(estimate)
        note = "Only the main engine's fuel is logged: the IMO's mean auxiliary and boiler loads are added."
    if not main_fuel_t > 0:
        return None
    scale = estimate.main_fuel_t / main_fuel_t if estimate else HOURS_PER_YEAR / recent.hours
    return Year(fuels_t * scale, main_fuel_t * scale, recent.distance_nm * scale, "projected", note=note)
