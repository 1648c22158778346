"""Intervals of a saving, and what they owe to each source of uncertainty.

Each source is put at its 10th and 90th percentile with the device settings held, and a draw moves along the
lines through those points. So the ship is not solved again for a draw. The standard deviations here are
assumptions, explained in the methods pages. The sources set the spread of the draws, and the model's own
result is their median.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from statistics import NormalDist
from typing import Any

import numpy as np

from windfleet.constants import HOURS_PER_YEAR, Z90, Floats
from windfleet.schemas.settings.simulation import Simulation
from windfleet.simulation.year import Outcomes, Year

# Standard deviations, as fractions. Of wind speed, and of what wrong wind angles do to a saving. Those of the
# climatology are sized so that its interval holds the result on ERA5 at Horns Rev, where it is 17 % low.
WIND_SPEED_SD = {"hindcast": 0.04, "matrix": 0.06, "climatology": 0.08, "imo": 0.12}
WIND_PATTERN_SD = {"hindcast": 0.02, "matrix": 0.05, "climatology": 0.12, "imo": 0.15}
# Of fuel per kWh, by the evidence for the power curve.
SFOC_SD = {"measured": 0.03, "fuel": 0.04, "sisters": 0.05, "particulars": 0.07}
# Of yearly time under way: planned, a fleet average, a whole year observed, and hardly any of it observed.
ROUTE_TIME_SD, AVERAGE_TIME_SD, SEEN_TIME_SD, UNSEEN_TIME_SD = 0.08, 0.25, 0.04, 0.20
UNSEEN_TRADE_SD = 0.12
WEATHER_SYSTEM_HOURS = 36.0  # one independent sample of wind, whose saving scatters by its own mean
# Of the saving: from the propulsion model, and from each particular that had to be estimated.
PROPULSION_SD = 0.03
ESTIMATE_SD = {
    "loa_m": 0.02,
    "beam_m": 0.02,
    "design_draught_m": 0.02,
    "mcr_kw": 0.02,
    "depth_m": 0.02,
    "propeller_diameter_m": 0.04,
    "propeller_pitch_ratio": 0.02,
    "rudder_area_m2": 0.015,
    "min_load_pct": 0.015,
}
_VARIABLES = ("level", "sfoc", "force", "drift", "speed", "pattern", "trade", "time", "particulars")
SOURCES = ("power_fit", "device_coefficients", "drift_drag", "wind", "coverage", "particulars")


@dataclass(frozen=True)
class Draws:
    """Equally likely outcomes, by option and draw."""

    fuel_saved_t: Floats
    fuel_saving_pct: Floats
    power_saved_kw: Floats
    by_source: dict[str, Floats]
    """Draws of the yearly fuel saving if only that source were uncertain."""


def wind_factors(shares: Mapping[str, float]) -> tuple[float, float]:
    """10th and 90th percentile of the true wind speeds over the modelled ones."""
    spread = Z90 * sum(share * WIND_SPEED_SD[source] for source, share in shares.items())
    return float(np.exp(-spread)), float(np.exp(spread))


def standard_scores(settings: Simulation) -> dict[str, Floats]:
    """Seeded draws of each uncertain variable, in standard deviations, and the same for every vessel.

    The second half mirrors the first.
    """
    return dict(zip(_VARIABLES, _normal_draws(settings.seed, settings.draws).copy(), strict=True))


class Uncertainty:
    """One vessel's uncertain factors, which its options share so that they compare draw by draw."""

    def __init__(self, year: Year) -> None:
        self.year, ship = year, year.ship
        self._z = standard_scores(year.settings)

        shares = year.exposure.shares
        estimated = [sd for name, sd in ESTIMATE_SD.items() if name in ship.particulars.estimated]
        time_sd, trade_sd = _coverage_sd(year)
        self._level_sd = float(np.log1p(ship.curve.uncertainty_pct / 100))
        spreads = {
            "level": self._level_sd,
            "sfoc": SFOC_SD[ship.curve.basis],
            "pattern": sum(share * WIND_PATTERN_SD[source] for source, share in shares.items()),
            "trade": trade_sd,
            "time": time_sd,
            "particulars": float(np.linalg.norm([PROPULSION_SD, *estimated])),
        }
        self._factor = {name: np.exp(sd * self._z[name]) for name, sd in spreads.items()}
        self._factor["time"] = np.minimum(self._factor["time"], max(HOURS_PER_YEAR / year.hours, 1.0))

    def draws(self, outcomes: Outcomes) -> Draws:
        year, factor, saved_t = self.year, self._factor, outcomes.fuel_saved_t[:, None]
        shift_t = {name: self._along(name, *ends) for name, ends in self._shifts_t(outcomes).items()}
        scale = factor["pattern"] * factor["trade"] * factor["particulars"]
        engine = year.engine
        most_t = year.tonnes(engine.baseline.fuel_kg_per_h - engine.fuel_kg_per_h(engine.most_assist_n))
        ceiling_t = factor["level"] * np.maximum(most_t, saved_t)
        drawn_t = scale * _together(saved_t, np.array(list(shift_t.values())))
        # Settings that are held cannot adapt to a draw, which biases the draws low. The median is put back.
        yearly = factor["sfoc"] * factor["time"]
        drawn_t = np.minimum(
            drawn_t + np.median(saved_t / yearly - drawn_t, axis=1, keepdims=True), ceiling_t
        )
        more_kw = (drawn_t - saved_t) * self._kw_per_t(outcomes)[:, None]
        return Draws(
            fuel_saved_t=drawn_t * yearly,
            fuel_saving_pct=100 * drawn_t / (year.baseline_fuel_t * factor["level"]),
            power_saved_kw=outcomes.power_saved_kw[:, None] + more_kw,
            by_source={
                "power_fit": (saved_t + shift_t["level"]) * factor["sfoc"],
                "device_coefficients": saved_t + shift_t["force"],
                "drift_drag": saved_t + shift_t["drift"],
                "wind": (saved_t + shift_t["speed"]) * factor["pattern"],
                "coverage": saved_t * factor["trade"] * factor["time"],
                "particulars": saved_t * factor["particulars"],
            },
        )

    def _kw_per_t(self, outcomes: Outcomes) -> Floats:
        """Each option's own ratio of power to fuel saved, or the engine's where it saves next to nothing."""
        average = self.year.baseline_power_kw / self.year.baseline_fuel_t
        own = outcomes.power_saved_kw / np.where(outcomes.fuel_saved_t != 0, outcomes.fuel_saved_t, np.nan)
        return np.where((average / 2 < own) & (own < 2 * average), own, average)

    def _shifts_t(self, outcomes: Outcomes) -> dict[str, list[Floats]]:
        """What each variable adds to the yearly savings at its 10th and at its 90th percentile."""
        year, forces, engine = self.year, outcomes.forces, self.year.engine
        unaided_t = year.tonnes(engine.fuel_kg_per_h(0 * engine.resistance_n))

        def saved_t(assist_n: Floats) -> Floats:
            return np.asarray(
                outcomes.availability * (unaided_t - year.tonnes(engine.fuel_kg_per_h(assist_n)))
            )

        central_t = saved_t(forces.assist_n)
        levels = np.exp(np.array([-Z90, Z90]) * self._level_sd)
        return {
            # A ship with more resistance is the same ship with less wind thrust, scaled up.
            "level": [level * saved_t(forces.assist_n / level) - central_t for level in levels],
            "force": [saved_t(end) - central_t for end in (forces.weak_assist_n, forces.strong_assist_n)],
            "drift": [
                saved_t(end) - central_t for end in (forces.high_drag_assist_n, forces.low_drag_assist_n)
            ],
            "speed": [
                year.tonnes_in_other_wind(outcomes.saved_kg_per_h, factor) - outcomes.fuel_saved_t
                for factor in wind_factors(year.exposure.shares)
            ],
        }

    def _along(self, variable: str, low: Floats, high: Floats) -> Floats:
        z = self._z[variable] / Z90
        return np.asarray(np.where(z < 0, -low[:, None] * z, high[:, None] * z))


@cache
def _normal_draws(seed: int, count: int) -> Floats:
    """A Latin hypercube in mirrored pairs, rid of chance correlation to steady the percentiles."""
    half = np.random.default_rng(seed).standard_normal((len(_VARIABLES), count // 2))
    half = np.linalg.solve(np.linalg.cholesky(half @ half.T), half)
    quantiles = np.array([NormalDist().inv_cdf((rank + 0.5) / count) for rank in range(count)])
    return np.asarray(quantiles[np.hstack([half, -half]).argsort(axis=1).argsort(axis=1)])


def _together(saved_t: Floats, shifts_t: Floats) -> Floats:
    """The savings after all shifts. Losses compound, so several small ones cannot make one negative."""
    # Too near zero, ratios mean nothing.
    is_small = (saved_t <= 0) | (np.abs(shifts_t).max(axis=(0, 2))[:, None] > 2 * saved_t)
    ratios = 1 + shifts_t / np.where(is_small, 1.0, saved_t)
    compounded_t = saved_t * (np.maximum(ratios, 0).prod(axis=0) + np.minimum(ratios, 0).sum(axis=0))
    return np.asarray(np.where(is_small, saved_t + shifts_t.sum(axis=0), compounded_t))


def yearly_time_sd(activity: Mapping[str, Any]) -> float:
    """Of the yearly time under way, from a row of ``vessel_activity`` without its nulls."""
    observed_sd = float(np.hypot(SEEN_TIME_SD, UNSEEN_TIME_SD * _unseen(activity)))
    by_source = {"route": ROUTE_TIME_SD, "fleet_average": AVERAGE_TIME_SD}
    return by_source.get(activity.get("profile_source", ""), observed_sd)


def _unseen(activity: Mapping[str, Any]) -> float:
    return float(1 - min(activity.get("hours_observed", 0.0) / HOURS_PER_YEAR, 1.0))


def _coverage_sd(year: Year) -> tuple[float, float]:
    """Of the yearly time under way, and of the saving from seeing only part of the trade and weather."""
    activity = year.activity
    if activity.get("profile_source") == "route":
        return ROUTE_TIME_SD, 0.0
    samples = 1 + year.hours / year.year_factor / WEATHER_SYSTEM_HOURS
    weather_sd = year.exposure.shares.get("hindcast", 0.0) / np.sqrt(samples)
    return yearly_time_sd(activity), float(np.hypot(UNSEEN_TRADE_SD * _unseen(activity), weather_sd))


def next_steps(year: Year) -> dict[str, str]:
    """For each source, the data that would narrow it on this vessel."""
    ship, activity = year.ship, year.activity
    estimated = sorted(
        ship.particulars.estimated & ESTIMATE_SD.keys(), key=lambda name: (-ESTIMATE_SD[name], name)
    )
    if year.exposure.source == "hindcast":
        wind = "Compare the hindcast with the ship's anemometer, and cover more years."
    elif activity.get("track_source") == "none":
        wind = "Add AIS or a [[route]], so that the wind is that of the vessel's own trade."
    else:
        wind = "Put a hindcast of the track in wind/: `windfleet wind download` fetches one."
    if activity.get("profile_source") == "route":
        coverage = "Check the route's days_per_year against a year of AIS or reports."
    elif activity.get("hours_observed", 0.0) < 0.9 * HOURS_PER_YEAR:
        coverage = "Add AIS or daily reports for a whole year without gaps."
    else:
        coverage = "Confirm that the vessel will stay in this trade."
    return {
        "power_fit": "Add more daily reports with both shaft power and fuel."
        if ship.curve.basis == "measured"
        else "Add the vessel's own daily reports with shaft power and fuel.",
        "device_coefficients": "Ask the maker for measured forces, and give them as a [[device]] file.",
        "drift_drag": "Commission drift tests or CFD of the hull and rudder.",
        "wind": wind,
        "coverage": coverage,
        "particulars": f"Give {', '.join(estimated[:4])} in the particulars."
        if estimated
        else "Check the propulsion model against the vessel's tank tests or sea trials.",
    }
