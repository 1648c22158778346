"""All retrofit options of one vessel, as warehouse tables."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from windfleet.constants import MS_PER_KN
from windfleet.devices import Catalogue, check_retrofits
from windfleet.frames import to_arrow
from windfleet.schemas import Table, performance, savings
from windfleet.schemas.audit import NOTICES
from windfleet.schemas.settings.simulation import Retrofit, Simulation
from windfleet.ship import Ship
from windfleet.simulation import tables
from windfleet.simulation.credit import wind_credit_kw
from windfleet.simulation.deck import lightest_draught_m
from windfleet.simulation.lattice import forces_in, ship_to_solve
from windfleet.simulation.layouts import layout_row, polar_columns
from windfleet.simulation.memory import Memory, Store
from windfleet.simulation.options import Options, Screen
from windfleet.simulation.pollutants import pollutant_columns
from windfleet.simulation.rig import Rig
from windfleet.simulation.uncertainty import Uncertainty
from windfleet.simulation.year import Outcomes, Year
from windfleet.wind import Exposure

NOTABLE_SHARE = 0.25  # of the time, for a note on engine load
HIGHEST_LOAD = 0.98  # the cap that Faber et al. (2020) put on their formula for power


def simulate_vessel(
    ship: Ship,
    exposure: Exposure,
    activity: Mapping[str, Any],
    retrofits: Sequence[Retrofit],
    catalogue: Catalogue,
    settings: Simulation,
    store: Store | None = None,
) -> dict[str, pa.Table]:
    """Simulate the given retrofits, or with none given those that fit, over the vessel's year.

    ``activity`` is its row of ``vessel_activity``. If nothing fits, ``retrofit_savings`` is empty and
    ``excluded_options`` says why. There are ``notices`` for the user too. A ``store``, which must belong to
    this catalogue, makes the next simulation of the vessel quicker and changes no result.
    """
    check_retrofits(retrofits, catalogue)
    ship, doubts = _within_rating(ship, exposure)
    year = Year(ship, exposure, activity, settings)
    lightest_m = lightest_draught_m(ship.particulars, exposure.draught_m)
    screen = Screen(ship, round(year.mean_draught_m, 1), lightest_m, settings)
    options = screen.named(retrofits, catalogue) if retrofits else screen.automatic(catalogue)
    names, left_out = sorted(options.rigs), sorted(options.excluded)
    rigs = [options.rigs[name] for name in names]

    solved_ship = ship_to_solve(year)
    memory = Memory(store, _basis(year, solved_ship, rigs))
    outcomes = Outcomes(year, rigs, forces_in(year, solved_ship, rigs, memory))
    polars = polar_columns(year, solved_ship, rigs, memory)
    credits_kw = memory.recall("credits", lambda: [wind_credit_kw(rig) for rig in rigs])
    memory.save()

    draws = Uncertainty(year).draws(outcomes)
    with_base = {retrofit.name for retrofit in retrofits if retrofit.base_height_m is not None}
    layouts = [
        layout_row(rig, year, screen, name in with_base) for name, rig in zip(names, rigs, strict=True)
    ]
    by_voyage, by_month = tables.period_columns(outcomes)
    bands = _flat([None, *names], tables.engine_columns(outcomes))
    columns: dict[Table, Mapping[str, Any]] = {
        savings.RETROFIT_SAVINGS: {
            "retrofit": names,
            "wind_credit_kw": credits_kw,
            **tables.saving_columns(outcomes, draws),
        },
        savings.SAVING_DRAWS: {"retrofit": names, "fuel_saved_draws_t": list(draws.fuel_saved_t)},
        savings.EXCLUDED_OPTIONS: {
            "retrofit": left_out,
            "reason": [options.excluded[name] for name in left_out],
        },
        savings.SAVINGS_BY_VOYAGE: _flat(names, by_voyage),
        performance.SAVINGS_BY_MONTH: _flat(names, by_month),
        performance.RETROFIT_LAYOUTS: {
            "retrofit": names,
            "is_automatic": not retrofits,
            **{column: [row[column] for row in layouts] for column in next(iter(layouts), ())},
        },
        performance.RETROFIT_POLARS: _flat(names, polars),
        performance.SAVING_STEPS: _flat(names, tables.step_columns(outcomes)),
        performance.ENGINE_POINTS: {name: values[bands["share_pct"] > 0] for name, values in bands.items()},
        performance.POLLUTANT_SAVINGS: _flat(names, pollutant_columns(outcomes)),
        performance.SAVING_UNCERTAINTY: _flat(names, tables.uncertainty_columns(year, draws)),
        NOTICES: {"severity": "warning", "message": [*doubts, *_warnings(year, options, retrofits)]},
    }
    vessel = {"vessel_name": ship.particulars.vessel_name}
    return {table.name: to_arrow(table, {**vessel, **own}) for table, own in columns.items()}


def _basis(year: Year, ship: Ship, rigs: Sequence[Rig]) -> object:
    """All that solving depends on, apart from the devices' own data, the speed and the draught."""
    winds = year.exposure.wind_speed_ms.tobytes(), year.exposure.wind_angle_deg.tobytes()
    placed = [(rig.device.name, rig.positions_m, rig.foot_above_keel_m, rig.tilting) for rig in rigs]
    particulars = replace(ship.particulars, service_draught_m=0.0)  # it only stands in for an unknown draught
    return particulars, ship.curve, ship.part_load_sfoc, placed, winds, year.settings


def _flat(names: Sequence[str | None], columns: tables.Columns) -> dict[str, NDArray[Any]]:
    """The rows of all options, one option after another."""
    arrays = {"retrofit": np.array(names, object)[:, None]} | {k: np.asarray(v) for k, v in columns.items()}
    return dict(zip(arrays, map(np.ravel, np.broadcast_arrays(*arrays.values())), strict=True))


def _within_rating(ship: Ship, exposure: Exposure) -> tuple[Ship, list[str]]:
    """Lower a curve that is only an estimate, if its mean power is more than the known engine can give."""
    curve, particulars = ship.curve, ship.particulars
    power_kw = curve.power_kw(exposure.speed_ms / MS_PER_KN, exposure.draught_m)
    load = float(np.average(power_kw, weights=exposure.hours.sum(axis=(1, 2)))) / particulars.mcr_kw
    if curve.basis != "particulars" or "mcr_kw" in particulars.estimated or load <= HIGHEST_LOAD:
        return ship, []
    # Moving the reference speed, not its power, keeps the fuel per kWh at every load.
    speed_kn = curve.reference_speed_kn * (load / HIGHEST_LOAD) ** (1 / curve.speed_exponent)
    doubt = (
        f"At the speeds sailed, the power estimated from the particulars is {100 * load:.0f} % of the "
        f"{particulars.mcr_kw:,.0f} kW installed, so {100 * HIGHEST_LOAD:.0f} % is used. Add daily reports, "
        "or check the speeds, design_speed_kn and mcr_kw."
    )
    lowered = replace(curve, reference_speed_kn=speed_kn)
    return Ship(particulars, lowered, part_load_sfoc=ship.part_load_sfoc), [doubt]


def _warnings(year: Year, options: Options, retrofits: Sequence[Retrofit]) -> Iterator[str]:
    yield from options.doubts
    if retrofits:
        yield from (f"Retrofit '{name}' is left out. {reason}" for name, reason in options.excluded.items())
    elif not options.rigs:
        yield "No device in the catalogue fits. The table excluded_options has the reasons."
    engine, particulars = year.engine, year.ship.particulars
    if (share := float(year.mean(engine.most_assist_n <= 1e-3 * engine.resistance_n))) > NOTABLE_SHARE:
        yield (
            f"For {100 * share:.0f} % of the time under way the engine is already at its minimum load of "
            f"{particulars.min_load_pct:g} %, where wind saves nothing. Check mcr_kw and min_load_pct."
        )
    if (
        share := float(year.mean(engine.baseline.brake_power_kw > 1.05 * particulars.mcr_kw))
    ) > NOTABLE_SHARE:
        yield (
            f"For {100 * share:.0f} % of the time under way the power curve asks for more than the "
            f"{particulars.mcr_kw:,.0f} kW installed. Check the speeds and mcr_kw."
        )
