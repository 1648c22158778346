"""How each option is laid out, and its polar at the vessel's mean speed and draught."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from windfleet.constants import MS_PER_KN, Floats
from windfleet.ship import Ship
from windfleet.simulation.deck import deck_of
from windfleet.simulation.engine import GENERATOR_EFFICIENCY
from windfleet.simulation.lattice import uses_lattice
from windfleet.simulation.memory import Memory
from windfleet.simulation.options import Screen
from windfleet.simulation.rig import TILTING_COST_FACTOR, Rig
from windfleet.simulation.solver import Sailing, Solver, as_modelled
from windfleet.simulation.year import Year

POLAR_WINDS_MS, POLAR_ANGLES_DEG = (5.0, 10.0, 15.0), np.arange(0.0, 181, 15)
_SOLVED = ("thrust_n", "side_force_n", "assist_n", "device_power_kw", "leeway_deg", "rudder_deg", "heel_deg")


def usual_condition(year: Year) -> tuple[float, float]:
    """The mean speed in knots and the mean draught, rounded so that the polars can be kept for weeks."""
    steps = 2 if uses_lattice(year) else 10
    speed_kn, draught_m = (
        max(round(steps * mean), 1) / steps for mean in (year.mean_speed_ms / MS_PER_KN, year.mean_draught_m)
    )
    return speed_kn, draught_m


def polar_columns(year: Year, ship: Ship, rigs: Sequence[Rig], memory: Memory) -> dict[str, object]:
    """By option and wind. The settings are chosen for ``ship``, and the savings are the year's own ship's."""
    speed_kn, draught_m = usual_condition(year)
    wind_ms, angle_deg = (
        axis.ravel() for axis in np.meshgrid(POLAR_WINDS_MS, POLAR_ANGLES_DEG, indexing="ij")
    )

    def solve() -> list[list[Floats]]:
        same = np.ones_like(wind_ms)
        sailing = Sailing(
            ship, speed_kn * MS_PER_KN * same, draught_m * same, wind_ms, angle_deg, year.settings
        )
        states = [Solver(rig, sailing).best for rig in rigs]
        return [[getattr(state, name) for state in states] for name in _SOLVED]

    solved = memory.recall(f"polars {speed_kn} {draught_m}", solve)
    found = dict(zip(_SOLVED, solved.reshape(len(_SOLVED), len(rigs), len(wind_ms)), strict=True))
    passage, device_kw = year.ship.at(speed_kn * MS_PER_KN, draught_m), found["device_power_kw"]
    before, after = passage.operate(), passage.operate(found.pop("assist_n"))
    saved_kg_per_h = before.fuel_kg_per_h - after.fuel_kg_per_h - year.engine.generator_kg_per_kwh * device_kw
    columns = {
        "wind_speed_ms": wind_ms,
        "wind_angle_deg": angle_deg,
        "thrust_kn": found.pop("thrust_n") / 1e3,
        "side_force_kn": found.pop("side_force_n") / 1e3,
        **found,
        "power_saved_kw": before.brake_power_kw - after.brake_power_kw - device_kw / GENERATOR_EFFICIENCY,
        "fuel_saving_pct": 100 * saved_kg_per_h / before.fuel_kg_per_h,
    }
    return {name: values.round(6) + 0.0 for name, values in columns.items()}


def layout_row(rig: Rig, year: Year, screen: Screen, base_is_given: bool) -> dict[str, Any]:
    settings, device = year.settings, as_modelled(rig, year.settings).device
    speed_kn, draught_m = usual_condition(year)
    if settings.model == "thesis":
        assumptions = ["Van Gelderen's preset: no shear, device power, idle drag, side force or limits."]
    else:
        assumptions = [f"Wind grows with height to the power {settings.shear_exponent:.3f}."]
        if not device.flight_height_m:
            assumptions.append(f"Disturbed air on deck costs {settings.deck_loss_pct:g} % of the thrust.")
    if settings.model == "four_dof":
        assumptions.append(
            f"Depowered beyond {settings.max_rudder_deg:g} degrees of rudder, "
            f"{settings.max_heel_deg:g} of heel or {settings.max_leeway_deg:g} of leeway; "
            f"drift drag method: {settings.drift_drag}."
        )
    if not base_is_given:
        assumptions.append("Base height is estimated from the depth and type.")
    if not deck_of(rig.ship.particulars).free_length_is_given:
        assumptions.append("Free deck is assumed for the type.")
    if rig.tilting:
        assumptions.append(
            f"The tilting foundation adds {100 * (TILTING_COST_FACTOR - 1):.0f} % to the costs."
        )
    return {
        "model": settings.model,
        "height_m": device.height_m,
        "width_m": device.width_m,
        "area_m2": rig.units * device.area_m2,
        "positions_m": list(rig.positions_m),
        "base_height_m": float(rig.foot_m(screen.mean_draught_m)),
        "air_draught_m": rig.air_draught_m(screen.lightest_draught_m),
        "mounting": rig.mounting,
        "availability_pct": device.availability_pct,
        "max_wind_ms": device.max_wind_ms,
        "polar_speed_kn": speed_kn,
        "polar_draught_m": draught_m,
        "assumptions": " ".join(assumptions),
        "device_source": device.source,
    }
