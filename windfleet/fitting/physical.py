"""A robust Bayesian regression of log power on speed, draught, weather and time.

ln P = level + n ln(v / v0) + m ln(T / T0) + (a + b cos(wind angle)) (U / 10 m/s)^2 (v0 / v)^2 + drift(t)

Wind and waves add a force that hardly depends on the ship's speed, while calm-water resistance grows with its
square: hence the last factor. The drift is a steady trend plus a level that wanders and returns.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from windfleet.arrays import filled, percentile, typical
from windfleet.constants import HOURS_PER_YEAR, Floats, Mask
from windfleet.fitting.days import PRESENT_DAYS, Days, relative_log
from windfleet.ship.power_curve import PowerCurve


class _Term(NamedTuple):
    """What is believed of a coefficient before any report is seen."""

    mean: float
    spread: float
    between_sisters: float
    lowest: float
    highest: float


# Speed centres on the cube law, and draught a little under the Admiralty law's 2/3. The bounds keep out what
# regression makes of speeds measured with error and of ballast passages sailed fast. 4.8 is the steepest
# exponent in Rautiainen (2024). The other figures are this project's own.
_TERMS = {
    "speed": _Term(3.0, 0.4, 0.15, 2.4, 4.8),
    "draught": _Term(0.55, 0.25, 0.1, 0.2, 1.2),
    "wind": _Term(0.12, 0.05, 0.02, 0.0, 0.6),
    "head_wind": _Term(0.04, 0.04, 0.02, 0.0, 0.4),
}
_MEAN, _SPREAD, _BETWEEN_SISTERS, _LOWEST, _HIGHEST = np.array(list(_TERMS.values())).T
_LEVEL, _SPEED, _DRAUGHT, _WIND, _HEAD_WIND, _TREND = range(6)
_SHAPE, _DRIFT = slice(_SPEED, _TREND), slice(_TREND, None)
_WEATHER, _KNOTS = slice(_WIND, _TREND), slice(_TREND + 1, None)

SISTER_LEVEL_SPREAD = 0.08
"""By how much the power of sisters differs, through hull condition and meters."""


class _Drift(NamedTuple):
    trend_spread_per_year: float
    wander: float
    memory_days: float
    log_odds: float


# Hulls age in different ways, and the evidence of a vessel's own days chooses among these.
_DRIFTS = (
    _Drift(0.015, 0.04, 120, 0.0),  # seasons and trades outweigh fouling
    _Drift(0.06, 0.01, 120, -2.0),  # steady fouling
    _Drift(0.015, 0.12, 700, -2.0),  # dockings and cleanings
)
_TREND_PER_YEAR = 0.01
_DAYS_PER_YEAR = HOURS_PER_YEAR / 24
_KNOT_DAYS, _MAX_KNOTS = 30, 60
_TREND_HOLDS_DAYS = 730  # beyond the days fitted
_LOWEST_SERVICE_EXPONENT = 2.0

_WIND_UNIT_MS, _STRONGEST_WIND_MS, _SLOWEST_SHARE = 10.0, 22.0, 0.6
_DAYS_PER_INDEPENDENT_DAY = 3.0  # errors persist through a passage
_DEGREES_OF_FREEDOM = 4.0  # of Student's t, for the errors
_USUAL_SCATTER, _USUAL_SCATTER_DAYS = 0.1, 3.0  # stands in for the scatter of a few days
_SIGMA_PER_MEDIAN = 1.4826
_OUTLIER_SIGMAS = 4.0
_ROUNDS, _ROUNDS_BEFORE_CHOICE = 9, 4
_FREE, _FIXED = 1e-2, 1e12  # precisions


@dataclass(frozen=True)
class _Frame:
    """What a fit measures from: its typical day, and the times between which drift is interpolated."""

    speed_kn: float
    draught_m: float
    wind_squared: float
    knot_days: Floats

    @classmethod
    def of(cls, days: Days) -> Self:
        first, last = days.time_days[0], max(days.time_days[-1], days.time_days[0] + 1)
        winds = _wind_squared(days)[np.isfinite(days.wind_ms)]
        knot_days = np.linspace(first, last, min(int((last - first) / _KNOT_DAYS) + 2, _MAX_KNOTS))
        return cls(
            typical(days.speed_kn), typical(days.draught_m), winds.mean() if len(winds) else 0, knot_days
        )

    def design(self, days: Days, memory_days: float = np.inf) -> Floats:
        """One row per day and one column per coefficient. Unknown weather counts as the average."""
        slowness = (self.speed_kn / np.fmax(days.speed_kn, _SLOWEST_SHARE * self.speed_kn)) ** 2
        wind = filled(_wind_squared(days), self.wind_squared) * slowness * (self.wind_squared > 0)
        shape = [relative_log(days.speed_kn, self.speed_kn), relative_log(days.draught_m, self.draught_m)]
        weather = [wind, wind * filled(days.head_share)]
        return np.column_stack(
            [np.ones(len(days)), *shape, *weather, self.drift(days.time_days, memory_days)]
        )

    def drift(self, time_days: Floats, memory_days: float) -> Floats:
        first, last = self.knot_days[[0, -1]]
        time_days = filled(time_days, last).clip(first - _TREND_HOLDS_DAYS, last + _TREND_HOLDS_DAYS)
        within = time_days.clip(first, last)
        nearness = 1 - np.abs(within[:, None] - self.knot_days) / (self.knot_days[1] - first)
        fading = np.exp(-np.abs(time_days - within) / memory_days)
        return np.column_stack([(time_days - last) / _DAYS_PER_YEAR, nearness.clip(0) * fading[:, None]])


@dataclass(frozen=True)
class PhysicalFit:
    days: Days
    frame: _Frame
    memory_days: float
    coefficients: Floats
    covariance: Floats
    used: Mask
    """The days that are no outliers."""

    def predict(self, days: Days) -> Floats:
        """The median power of each day, in its own weather and the fouling of its time."""
        design = self.frame.design(days, self.memory_days)
        weather = design[:, _WEATHER] @ self.coefficients[_WEATHER]
        # Past this the weather term is eased, or in a storm power would fall as speed rises.
        limit = (self.coefficients[_SPEED] - 1) / 2
        excess = np.fmax(weather / limit, 1)
        log_kw = design @ self.coefficients - limit * (excess - 1 - np.log(excess))
        return np.asarray(np.exp(log_kw) * np.sign(days.speed_kn))

    @cached_property
    def curve(self) -> PowerCurve:
        """The power law that gives the energy of the days fitted, had the hull been as it is at present."""
        days, frame = self.days[self.used], self.frame
        exponent = self.coefficients[_SPEED] - 2 * self.coefficients[_WIND] * frame.wind_squared
        exponent = max(exponent, _LOWEST_SERVICE_EXPONENT)
        shape = (frame.speed_kn, frame.draught_m, float(exponent), float(self.coefficients[_DRAUGHT]))
        since = (self._present[_DRIFT] - frame.drift(days.time_days, np.inf)) @ self.coefficients[_DRIFT]
        unit_kw = PowerCurve(1.0, *shape).power_kw(days.speed_kn, days.draught_m)
        return PowerCurve(float(days.power_kw @ np.exp(since) / unit_kw.sum()), *shape)

    @property
    def level_error(self) -> float:
        """Standard error of the logarithm of the curve's level."""
        return float(np.sqrt(self._present @ self.covariance @ self._present))

    @property
    def weather_pct(self) -> float:
        """Power that the average weather adds at the reference speed; NaN where none is logged."""
        return float(100 * np.expm1(self.coefficients[_WIND] * self.frame.wind_squared)) or np.nan

    @property
    def fouling_pct(self) -> float:
        """Power at present over that of the average day fitted, less one."""
        mean_drift = self.frame.drift(self.days.time_days[self.used], np.inf).mean(axis=0)
        return float(100 * np.expm1((self._present[_DRIFT] - mean_drift) @ self.coefficients[_DRIFT]))

    @property
    def speed_is_bounded(self) -> bool:
        return not _LOWEST[0] + 1e-4 < self.coefficients[_SPEED] < _HIGHEST[0] - 1e-4

    @cached_property
    def _present(self) -> Floats:
        """The design row of the typical day over the last half year."""
        recent_days = self.days.time_days[self.days.time_days > self.days.time_days[-1] - PRESENT_DAYS]
        return np.append([1, 0, 0, self.frame.wind_squared, 0], self.frame.drift(recent_days, np.inf).mean(0))


def fit_physical(days: Days, sisters: Sequence[PhysicalFit] = ()) -> PhysicalFit:
    """Fit one or more days, in order of time. The fits of sister ships replace the general priors."""
    frame = _Frame.of(days)
    design, log_kw = frame.design(days), np.log(days.power_kw)
    mean, precision = _prior(frame, sisters, design, log_kw)
    priors = {drift: _with_drift(precision, frame, drift) for drift in _DRIFTS}
    drift, coefficients, unexplained = _DRIFTS[0], mean.copy(), log_kw - design @ mean
    coefficients[_LEVEL] += percentile(unexplained)
    for done in range(_ROUNDS):
        weights, used = _weights(log_kw - design @ coefficients)
        normal, moment = design.T * weights @ design, design.T @ (weights * unexplained)
        if done == _ROUNDS_BEFORE_CHOICE:
            drift = max(_DRIFTS, key=lambda one: one.log_odds + _evidence(priors[one], normal, moment))
        posterior = priors[drift] + normal
        coefficients = _within_bounds(mean, posterior, moment)
    covariance = np.asarray(np.linalg.inv(posterior), dtype=np.float64)
    return PhysicalFit(days, frame, drift.memory_days, coefficients, covariance, used)


def _wind_squared(days: Days) -> Floats:
    return np.asarray((np.minimum(days.wind_ms, _STRONGEST_WIND_MS) / _WIND_UNIT_MS) ** 2)


def _prior(
    frame: _Frame, sisters: Sequence[PhysicalFit], design: Floats, log_kw: Floats
) -> tuple[Floats, Floats]:
    """The mean of all coefficients, and the precision of the level and the shape."""
    shape, variance, level_precision = _MEAN, _SPREAD**2, _FREE
    if sisters:
        estimates = np.array([sister.coefficients[_SHAPE] for sister in sisters])
        weights = 1 / np.array([np.diag(one.covariance)[_SHAPE] + _BETWEEN_SISTERS**2 for one in sisters])
        shape = np.average(estimates, axis=0, weights=weights)
        variance = np.minimum(variance, _BETWEEN_SISTERS**2 + 1 / weights.sum(axis=0))
    mean = np.r_[0, shape, _TREND_PER_YEAR, np.zeros(len(frame.knot_days))]
    mean[_LEVEL] = percentile(log_kw - design @ mean)
    if sisters:
        levels = np.log([sister.curve.power_kw(frame.speed_kn, frame.draught_m) for sister in sisters])
        level = percentile(levels) - mean[_WIND] * frame.wind_squared
        # A vessel far from its sisters has another meter or another unit, and is not drawn towards them.
        level_precision = 1 / (SISTER_LEVEL_SPREAD**2 + (level - mean[_LEVEL]) ** 2)
        mean[_LEVEL] = level
    return mean, np.r_[level_precision, 1 / variance]


def _with_drift(precision: Floats, frame: _Frame, drift: _Drift) -> Floats:
    """The prior precision matrix. The wandering level is an Ornstein-Uhlenbeck process on the knots."""
    count = len(frame.knot_days)
    kept = np.exp(-(frame.knot_days[1] - frame.knot_days[0]) / drift.memory_days)
    steps = (np.eye(count) - kept * np.eye(count, k=-1)) / np.sqrt(1 - kept**2)
    steps[0, 0] = 1
    matrix = np.diag(np.concatenate([precision, [drift.trend_spread_per_year**-2], np.zeros(count)]))
    matrix[_KNOTS, _KNOTS] = steps.T @ steps / drift.wander**2
    return matrix


def _weights(residuals: Floats) -> tuple[Floats, Mask]:
    """The precision of each day under Student's t, and whether it is near enough to count at all."""
    sizes = np.abs(residuals)
    scatter = _SIGMA_PER_MEDIAN * percentile(sizes)
    day_count = len(sizes) + _USUAL_SCATTER_DAYS
    variance = (scatter**2 * len(sizes) + _USUAL_SCATTER**2 * _USUAL_SCATTER_DAYS) / day_count
    used = sizes <= max(_OUTLIER_SIGMAS * np.sqrt(variance), sizes.min())
    robust = (_DEGREES_OF_FREEDOM + 1) / (_DEGREES_OF_FREEDOM + sizes**2 / variance)
    return used * robust / (variance * _DAYS_PER_INDEPENDENT_DAY), used


def _evidence(prior: Floats, normal: Floats, moment: Floats) -> float:
    """The log marginal likelihood, but for terms that no prior changes."""
    posterior = prior + normal
    volume = np.linalg.slogdet(prior)[1] - np.linalg.slogdet(posterior)[1]
    return float(volume + moment @ np.linalg.solve(posterior, moment)) / 2


def _within_bounds(mean: Floats, posterior: Floats, moment: Floats) -> Floats:
    """The most probable coefficients, with each that would pass its bound held there."""
    posterior, moment = posterior.copy(), moment.copy()
    for _ in range(len(_TERMS) + 1):
        coefficients = mean + np.linalg.solve(posterior, moment)
        bounded = coefficients[_SHAPE].clip(_LOWEST, _HIGHEST)
        excess = np.abs(coefficients[_SHAPE] - bounded) / _SPREAD
        coefficients[_SHAPE] = bounded
        if excess.max() < 1e-4:
            break
        worst = _SHAPE.start + int(excess.argmax())
        posterior[worst, worst] += _FIXED
        moment[worst] += _FIXED * (coefficients[worst] - mean[worst])
    return np.asarray(coefficients)
