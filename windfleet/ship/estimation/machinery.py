"""A vessel's engine, propeller and propulsion factors from whatever is known."""

from collections.abc import Mapping

from windfleet.constants import MS_PER_KN
from windfleet.ship.engine import base_sfoc_g_per_kwh, transmission_efficiency
from windfleet.ship.estimation.dimensions import TYPICAL
from windfleet.ship.estimation.logged import Logged
from windfleet.ship.estimation.sheet import Sheet
from windfleet.ship.holtrop import propulsion_factors
from windfleet.ship.hull import Hull
from windfleet.ship.propeller import Propeller, calibrate_wake, keller_area_ratio, match_pitch
from windfleet.ship.ship_types import defaults_for

WAKE_RANGE = (0.03, 0.45)  # van Gelderen (2026, 5.4) gives 0.45 as the usual upper end
_DEDUCTION_RANGE = (0.05, 0.28)
_CALIBRATED_WAKE_RANGE = (0.0, 0.55)
_IMO = "Fourth IMO GHG Study (Faber et al. 2020)"

# Assumptions, each named in the basis of what it gives.
_TWO_STROKE_FROM_KW = 4500
_TWO_STROKE_RPM = (50, 250)
_HIGH_SPEED_BELOW_KW = 1000
_RESIDUAL_FUEL_FROM_KW = 3000
_RATED_RPM = {"medium_speed": 600.0, "high_speed": 1600.0}
_MIN_LOAD_PCT = {"slow_speed": 10.0, "medium_speed": 15.0, "high_speed": 15.0, "diesel_electric": 5.0}
_DESIGN_LOAD = 0.85
_HIGHEST_LOGGED_LOAD = 0.9
_NOMINAL_EFFICIENCY = 0.55  # only to size the blade area
_LARGEST_PROPELLER_M = 10.5


def fill_engine(sheet: Sheet, logged: Logged, typical: Mapping[str, float]) -> None:
    ship_type = sheet["imo_ship_type"]
    _fill_power_and_speed(sheet, logged, typical)
    mcr_kw = sheet["mcr_kw"]
    drive = sheet.estimate("drive", defaults_for(ship_type).drive, "Usual for this type")
    if "mcr_rpm" in sheet:
        rpm = sheet["mcr_rpm"]
        speed_class = "slow_speed" if rpm <= 300 else "medium_speed" if rpm <= 900 else "high_speed"
        sheet.estimate("engine_type", speed_class, f"From mcr_rpm, by the classes of the {_IMO}")
    geared = drive == "diesel_electric" or ship_type in ("roro_cargo", "roro_passenger", "cruise")
    usual = "medium_speed" if geared or mcr_kw < _TWO_STROKE_FROM_KW else "slow_speed"
    if mcr_kw < _HIGH_SPEED_BELOW_KW or ship_type == "roro_passenger_high_speed":
        usual = "high_speed"
    engine = sheet.estimate("engine_type", usual, "Usual for this type and power")

    if logged.kw_per_rpm3 and engine == "slow_speed" and drive == "fixed_pitch":
        rated_rpm = (mcr_kw / logged.kw_per_rpm3) ** (1 / 3)
        if _TWO_STROKE_RPM[0] <= rated_rpm <= _TWO_STROKE_RPM[1]:
            sheet.estimate("mcr_rpm", round(rated_rpm), "Reported rpm and power, by the propeller law")

    if logged.fuel_type:
        sheet.observe("fuel_type", logged.fuel_type, "reports", "The fuel reported most often")
    oil = "hfo" if mcr_kw >= _RESIDUAL_FUEL_FROM_KW and engine != "high_speed" else "mdo"
    fuel = sheet.estimate("fuel_type", "lng" if ship_type == "lng_carrier" else oil, "Usual for this engine")
    sfoc = base_sfoc_g_per_kwh(engine, fuel, sheet.get("build_year"))
    sheet.estimate("sfoc_g_per_kwh", sfoc, f"By engine, fuel and age, after the {_IMO}")
    sheet.estimate("min_load_pct", _MIN_LOAD_PCT.get(drive, _MIN_LOAD_PCT[engine]), "Assumed for this engine")


def _fill_power_and_speed(sheet: Sheet, logged: Logged, typical: Mapping[str, float]) -> None:
    """Whichever is missing keeps the typical ship's Admiralty coefficient."""
    growth = (sheet["displacement_t"] / typical["displacement_t"]) ** (2 / 3)
    typical_kw, typical_kn = typical["mcr_kw"] * growth, typical["design_speed_kn"]
    admiralty = f"{TYPICAL}, scaled by the Admiralty formula"
    if "mcr_kw" not in sheet:
        needed_kw = (
            typical_kw * min(max(sheet.get("design_speed_kn", typical_kn) / typical_kn, 0.7), 1.5) ** 3
        )
        least_kw = (logged.top_power_kw or 0) / _HIGHEST_LOGGED_LOAD
        if least_kw > needed_kw:
            sheet.estimate("mcr_kw", least_kw, "The highest power reported, taken as 90 % load")
        sheet.estimate("mcr_kw", needed_kw, admiralty)
    elif (logged.top_power_kw or 0) > 1.2 * sheet["mcr_kw"]:
        sheet.warn(
            f"The reports reach {logged.top_power_kw:,.0f} kW, above mcr_kw of {sheet['mcr_kw']:,g}. "
            "It should be the rating of all main engines together."
        )
    speed_kn = typical_kn * min(max((sheet["mcr_kw"] / typical_kw) ** (1 / 3), 0.75), 1.25)
    if speed_kn < (logged.top_speed_kn or 0) < 2 * speed_kn:
        sheet.estimate("design_speed_kn", logged.top_speed_kn, "The highest speed reported")
    sheet.estimate("design_speed_kn", speed_kn, admiralty)


def fill_propeller(sheet: Sheet) -> None:
    defaults = defaults_for(sheet["imo_ship_type"])
    draught = sheet["design_draught_m"]
    count = sheet.estimate("propellers", defaults.propellers, "Usual for this type")
    usual_m = min(defaults.propeller_slope * draught + defaults.propeller_offset_m, 0.75 * draught)
    diameter = sheet.estimate(
        "propeller_diameter_m",
        min(usual_m, _LARGEST_PROPELLER_M),
        "From the draught (Kristensen and Luetzen)",
    )
    shaft_kw = sheet["mcr_kw"] * transmission_efficiency(sheet["drive"], sheet["engine_type"])
    power_kw = (
        sheet.estimate("propeller_design_power_kw", _DESIGN_LOAD * shaft_kw, "Assumed: 85 % of MCR") / count
    )
    speed_ms = MS_PER_KN * sheet.estimate(
        "propeller_design_speed_kn", sheet["design_speed_kn"], "The design speed"
    )
    blades = sheet.estimate("propeller_blades", 5 if power_kw > 25_000 else 4, "Usual for this power")
    thrust_n = 1e3 * power_kw * _NOMINAL_EFFICIENCY / (0.75 * speed_ms)
    keller = keller_area_ratio(thrust_n, diameter, blades, max(draught - 0.55 * diameter, 0), count == 1)
    area = sheet.estimate("propeller_area_ratio", max(keller, 0.4), "Keller's cavitation criterion")

    form = (sheet[name] for name in ("lwl_m", "beam_m", "design_draught_m", "block_coefficient"))
    length, beam, draught, block = form
    hull = Hull.typical(length, beam, draught, block, defaults.midship_coefficient, sheet["design_speed_kn"])
    factors = propulsion_factors(
        hull, speed_ms, diameter, area, sheet.get("propeller_pitch_ratio", 1.0), count
    )
    power_kw *= sheet.estimate(
        "relative_rotative_efficiency", factors.relative_rotative_efficiency, "Holtrop (1984)"
    )
    _estimate_within(sheet, "thrust_deduction", factors.thrust_deduction, _DEDUCTION_RANGE)
    _calibrate_wake(sheet, power_kw, speed_ms)
    _estimate_within(sheet, "wake_fraction", factors.wake_fraction, WAKE_RANGE)

    inflow_ms = speed_ms * (1 - sheet["wake_fraction"])
    direct = sheet["engine_type"] == "slow_speed" and sheet["drive"] != "diesel_electric"
    rpm_share = (sheet["propeller_design_power_kw"] / shaft_kw) ** (1 / 3)  # the propeller law
    if "propeller_pitch_ratio" not in sheet:
        rpm = sheet.get("propeller_design_rpm", direct and sheet.get("mcr_rpm", 0) * rpm_share) or None
        rule = "that absorbs the design power at the known rpm" if rpm else "of best efficiency"
        pitch = match_pitch(diameter, area, blades, power_kw, inflow_ms, rpm)
        sheet.estimate("propeller_pitch_ratio", pitch, f"The Wageningen B-series pitch {rule}")
    matched = _propeller(sheet).absorbing(power_kw, inflow_ms)
    rpm = sheet.estimate(
        "propeller_design_rpm", matched.rpm, "Where the B-series propeller absorbs the design power"
    )
    if direct:
        sheet.estimate("mcr_rpm", rpm / rpm_share, "The propeller's, on a direct drive")
    sheet.estimate("mcr_rpm", _RATED_RPM.get(sheet["engine_type"], 100.0), "Usual for this class of engine")


def _propeller(sheet: Sheet) -> Propeller:
    return Propeller(
        *(sheet[f"propeller_{name}"] for name in ("diameter_m", "pitch_ratio", "area_ratio", "blades"))
    )


def _calibrate_wake(sheet: Sheet, power_kw: float, speed_ms: float) -> None:
    needs = ("diameter_m", "pitch_ratio", "design_rpm", "design_power_kw")
    if "wake_fraction" in sheet or not sheet.is_known(*(f"propeller_{name}" for name in needs)):
        return
    if not (sheet.is_known("propeller_design_speed_kn") or sheet.is_known("design_speed_kn")):
        return
    wake = calibrate_wake(_propeller(sheet), power_kw, sheet["propeller_design_rpm"], speed_ms)
    if wake is not None and _CALIBRATED_WAKE_RANGE[0] <= wake <= _CALIBRATED_WAKE_RANGE[1]:
        sheet.estimate(
            "wake_fraction", wake, "Calibrated on the propeller's design point (van Gelderen 2026)"
        )
    else:
        sheet.warn(
            "No plausible wake lets this propeller absorb propeller_design_power_kw at propeller_design_rpm, "
            "so the wake is estimated from the hull. Check those two, the diameter and the pitch ratio."
        )


def _estimate_within(sheet: Sheet, name: str, value: float, bounds: tuple[float, float]) -> None:
    bounded = min(max(value, bounds[0]), bounds[1])
    caveat = (
        "" if bounded == value else f" gives an implausible {value:.2f} for this hull; bounded at {bounded:g}"
    )
    sheet.estimate(name, bounded, f"Holtrop (1984){caveat}")
