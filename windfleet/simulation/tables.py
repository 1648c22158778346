"""The columns of the tables of savings. Values broadcast to an array by option and by row of that option."""

from collections.abc import Sequence

import numpy as np

from windfleet.arrays import ratio
from windfleet.constants import Floats
from windfleet.ship import OperatingPoint
from windfleet.ship.fuels import FUELS
from windfleet.simulation.engine import GENERATOR_EFFICIENCY
from windfleet.simulation.uncertainty import SOURCES, Draws, next_steps
from windfleet.simulation.year import Outcomes, Year

Columns = dict[str, object]
LOAD_BAND_PCT = 10
LEAST_BAND_SHARE = 1e-5
_BANDS = 100 // LOAD_BAND_PCT + 1


def saving_columns(outcomes: Outcomes, draws: Draws) -> Columns:
    """One row for each option."""
    rigs, year, forces = outcomes.rigs, outcomes.year, outcomes.forces
    co2_t_per_t = FUELS[year.ship.particulars.fuel_type].co2_t_per_t
    fuel_t = _interval("{}", outcomes.fuel_saved_t, draws.fuel_saved_t)
    lost_n = year.mean(forces.idle_drag_n) + year.mean(forces.disturbance_loss_n)
    return {
        "device": [rig.device.name for rig in rigs],
        "device_kind": [rig.device.kind for rig in rigs],
        "wind_source": year.exposure.source,
        "baseline_power_kw": year.baseline_power_kw,
        "baseline_fuel_t_per_year": year.baseline_fuel_t,
        **_interval("power_saved_kw", outcomes.power_saved_kw, draws.power_saved_kw),
        **_interval(
            "fuel_saving_pct", 100 * outcomes.fuel_saved_t / year.baseline_fuel_t, draws.fuel_saving_pct
        ),
        **{name.format("fuel_saved_t_per_year"): values for name, values in fuel_t.items()},
        **{name.format("co2_saved_t_per_year"): co2_t_per_t * values for name, values in fuel_t.items()},
        "mean_thrust_kn": (outcomes.availability * year.mean(forces.gross_thrust_n) - lost_n) / 1e3,
        "device_power_kw": outcomes.device_power_kw,
        "device_fuel_t_per_year": outcomes.device_fuel_t,
        "in_use_pct": np.minimum(100 * year.mean(forces.in_use), 100.0),
        **{
            name: [getattr(rig, name) for rig in rigs]
            for name in ("units", "weight_t", "equipment_eur", "installation_eur", "upkeep_eur_per_year")
        },
    }


def _interval(name: str, central: Floats, draws: Floats) -> dict[str, Floats]:
    low, high = _deciles(draws)
    return {name: central, f"{name}_p10": np.minimum(low, central), f"{name}_p90": np.maximum(high, central)}


def _deciles(draws: Floats) -> Floats:
    """The first and last. Sorting first is several times quicker than numpy's own selection."""
    return np.asarray(np.percentile(np.sort(draws), [10, 90], axis=-1))


def uncertainty_columns(year: Year, draws: Draws) -> Columns:
    advice, saved_t = next_steps(year), np.stack([draws.by_source[source] for source in SOURCES], axis=1)
    variance, (low, high) = saved_t.var(axis=-1), _deciles(saved_t)
    order, total = np.argsort(-variance, kind="stable"), variance.sum(axis=1, keepdims=True)
    by_source = {
        "variance_share_pct": 100 * (variance / np.where(total > 0, total, 1)),
        "fuel_saved_t_per_year_p10": low,
        "fuel_saved_t_per_year_p90": high,
    }
    return {
        "source": np.array(SOURCES, object)[order],
        "rank": 1 + np.arange(len(SOURCES)),
        "next_step": np.array([advice[source] for source in SOURCES], object)[order],
        **{name: np.take_along_axis(values, order, axis=1) for name, values in by_source.items()},
    }


def step_columns(outcomes: Outcomes) -> Columns:
    """A force is worth what the ship burns per newton of resistance; a later step has the difference."""
    year, forces, engine, available = (
        outcomes.year,
        outcomes.forces,
        outcomes.year.engine,
        outcomes.availability,
    )

    def worth(force_n: Floats) -> Floats:
        """Its mean in kN, and the power and yearly fuel that it stands for."""
        kw_per_n = engine.baseline.brake_power_kw / engine.resistance_n
        kg_per_n = engine.baseline.fuel_kg_per_h / engine.resistance_n
        return np.array(
            [year.mean(force_n) / 1e3, year.mean(force_n, kw_per_n), year.tonnes(force_n, kg_per_n)]
        )

    def spilled(assist_n: Floats) -> Floats:
        return worth(np.maximum(assist_n - engine.most_assist_n, 0))

    gross = worth(forces.gross_thrust_n)
    steps = {
        "gross thrust": gross,
        "time unavailable": (available - 1) * gross,
        "idle or stowed drag": -worth(forces.idle_drag_n),
        "interaction and deck": -worth(forces.disturbance_loss_n),
        "leeway": -worth(forces.leeway_drag_n),
        "rudder": -worth(forces.rudder_drag_n),
        "heel": -worth(forces.heel_loss_n),
        "minimum engine load": -available * spilled(forces.assist_n)
        - (1 - available) * spilled(forces.idle_assist_n),
    }
    no_force = np.full_like(available, np.nan)
    device = np.array([no_force, outcomes.device_power_kw / GENERATOR_EFFICIENCY, outcomes.device_fuel_t])
    net = np.array([no_force, outcomes.power_saved_kw, outcomes.fuel_saved_t])
    steps["propeller and engine efficiency"] = net + device - sum(steps.values())
    steps["device power"] = -device
    thrust_kn, power_kw, fuel_t = (
        np.stack(list(steps.values()), axis=-1) + 0.0
    )  # which leaves no negative zero
    return {
        "step": 1 + np.arange(len(steps)),
        "item": list(steps),
        "thrust_kn": thrust_kn,
        "power_saved_kw": power_kw,
        "fuel_saved_t_per_year": fuel_t,
        "fuel_saving_pct": 100 * fuel_t / year.baseline_fuel_t,
    }


def engine_columns(outcomes: Outcomes) -> Columns:
    """Every band of load, first for the ship as it is. One that is not used has a share of zero."""
    year = outcomes.year
    bare = _by_band([(np.ones(1), year.engine.baseline)], year.share.sum(axis=1, keepdims=True))
    shares, powers, turns, fuels = np.concatenate([bare, _by_band(outcomes.states, year.share)], axis=1)
    kept = shares * (shares > LEAST_BAND_SHARE)
    shares = np.where(kept > 0, shares, np.nan)
    return {
        "load_band_pct": LOAD_BAND_PCT * np.arange(_BANDS),
        "share_pct": 100 * (kept / kept.sum(axis=1, keepdims=True)),
        "load_pct": 100 * powers / shares / year.ship.particulars.mcr_kw,
        "brake_power_kw": powers / shares,
        "propeller_rpm": turns / shares,
        "sfoc_g_per_kwh": ratio(1e3 * fuels, powers),
    }


def _by_band(states: Sequence[tuple[Floats, OperatingPoint]], share: Floats) -> Floats:
    """Sums of the share of time, and of that times power, rpm and fuel, by option and band."""
    count = len(states[0][0])
    sums = np.zeros((4, count, _BANDS))
    for time, point in states:
        band = (np.minimum(point.load_pct, 100) / LOAD_BAND_PCT + 1e-9).astype(np.intp)
        place = (band + _BANDS * np.arange(count)[:, None, None]).ravel()
        weight = time[:, None, None] * share
        values = (np.ones(1), point.brake_power_kw, point.rpm, point.fuel_kg_per_h)
        for total, value in zip(sums, values, strict=True):
            total += np.bincount(place, (weight * value).ravel(), total.size).reshape(total.shape)
    return sums


def period_columns(outcomes: Outcomes) -> tuple[Columns, Columns]:
    """Savings by voyage, as sailed, and by month, scaled to a year."""
    year, exposure = outcomes.year, outcomes.year.exposure
    baseline = np.broadcast_to(year.engine.baseline.fuel_kg_per_h, year.share.shape)
    rates = np.concatenate([[np.ones(baseline.shape), baseline], outcomes.saved_kg_per_h])
    by_group = exposure.group_hours @ rates.reshape(len(rates), -1).T

    def summed(period: str, factor: float) -> tuple[Columns, Floats]:
        labels = exposure.groups[period].to_numpy(float, na_value=np.nan)
        periods, place = np.unique(labels[~np.isnan(labels)].astype(int), return_inverse=True)
        totals = np.zeros((len(periods), len(rates)))
        np.add.at(totals, place, factor * by_group[~np.isnan(labels)])
        baseline_t, saved_t = totals[:, 1] / 1e3, totals[:, 2:].T / 1e3
        saving_pct = ratio(100 * saved_t, baseline_t)
        columns = {"baseline_fuel_t": baseline_t, "fuel_saved_t": saved_t, "fuel_saving_pct": saving_pct}
        return {period: periods, **columns}, totals[:, 0]

    by_month, hours = summed("month", year.year_factor)
    return summed("voyage", 1.0)[0], by_month | {"hours_underway": hours}
