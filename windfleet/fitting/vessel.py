"""One vessel's own fits: each method tried on the earlier days, scored on the later, and refitted on all."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from windfleet.arrays import typical
from windfleet.constants import Floats, Indices
from windfleet.fitting.cube_law import CubeLaw, fit_cube_laws, trial_point
from windfleet.fitting.days import TRAINING_SHARE, Days, days_of, log_factor, sea_days
from windfleet.fitting.physical import PhysicalFit, fit_physical
from windfleet.fitting.power import assumed_sfoc_g_per_kwh, known_mcr_kw, observed_power
from windfleet.frames import Rows, to_arrow
from windfleet.schemas.reports import DAILY_REPORTS
from windfleet.schemas.settings.fit import Fit
from windfleet.ship import Particulars, PowerCurve

Model = PhysicalFit | CubeLaw

_MIN_TRAINING_DAYS = 3
_MIN_DAYS_TO_SELECT = 5  # held out; with fewer, the lowest error is chance
_MAX_SISTERS = 7
_MIN_SISTER_DAYS = 10


class Vessel:
    """A vessel's reports, with the full sea days among them split by time."""

    def __init__(self, name: str, particulars: Particulars | None, reports: Rows, settings: Fit) -> None:
        self.name, self.particulars, self.settings = name, particulars, settings
        self.reports = to_arrow(DAILY_REPORTS, reports)
        self.power = observed_power(self.reports, particulars)
        self.days = days_of(self.reports, self.power.kw, particulars)
        sea = sea_days(self.reports, self.days, settings)
        earlier, later = np.split(sea, [int(TRAINING_SHARE * len(sea))])
        self.fitted: Indices = sea[self.days.kept[sea]]
        self.training: Indices = earlier[self.days.kept[earlier]]
        self.held_out: Indices = later if len(self.training) >= _MIN_TRAINING_DAYS else later[:0]
        self._first_days_fits: dict[int, PhysicalFit] = {}

    def calibrated(self, rows: Indices) -> Days:
        """All the reports, with the log's error as those rows show it taken out."""
        return self.days.with_log_factor(log_factor(self.days[rows]))

    def days_before(self, time_days: float) -> int:
        """How many of its days a sister may learn from: none that either of them holds out."""
        if np.isinf(time_days):
            return len(self.fitted)
        return int(np.searchsorted(self.days.time_days[self.training], time_days))

    def fit_of_first(self, count: int) -> PhysicalFit:
        if count not in self._first_days_fits:
            rows = self.fitted[:count]
            self._first_days_fits[count] = fit_physical(self.calibrated(rows)[rows])
        return self._first_days_fits[count]


@dataclass(frozen=True)
class Outcome:
    """What one method gave."""

    method: str
    model: Model
    curve: PowerCurve
    holdout_kw: Floats
    """Its predictions for the held-out days, made without them."""
    error_pct: float
    bias_pct: float


class OwnFits(NamedTuple):
    outcomes: list[Outcome]
    selected: Outcome


def fit_vessel(vessel: Vessel, sisters: Sequence[Vessel]) -> OwnFits:
    """Needs at least one day to fit."""
    trials: dict[str, Floats] = {}
    if len(vessel.held_out):
        first_held_out = vessel.days.time_days[vessel.held_out[0]]
        later = vessel.calibrated(vessel.training)[vessel.held_out]
        models = _models(vessel, vessel.training, _sister_fits(sisters, first_held_out))
        trials = {method: model.predict(later) for method, model in models.items()}

    outcomes = []
    for method, model in _models(vessel, vessel.fitted, _sister_fits(sisters, np.inf)).items():
        holdout_kw = trials.get(method, np.empty(0))
        errors_pct = 100 * (holdout_kw / vessel.days.power_kw[vessel.held_out] - 1)
        error_pct, bias_pct = (
            np.median([np.abs(errors_pct), errors_pct], axis=1) if trials else (np.nan, np.nan)
        )
        curve = _completed(vessel, model, float(np.nan_to_num(bias_pct)))
        outcomes.append(Outcome(method, model, curve, holdout_kw, float(error_pct), float(bias_pct)))
    return OwnFits(outcomes, _select(outcomes, vessel))


def _sister_fits(sisters: Sequence[Vessel], before_days: float) -> list[PhysicalFit]:
    """The fits of the sisters with the most days before a time."""
    counts = sorted(
        ((sister.days_before(before_days), sister) for sister in sisters), key=lambda pair: -pair[0]
    )
    return [
        sister.fit_of_first(count) for count, sister in counts[:_MAX_SISTERS] if count >= _MIN_SISTER_DAYS
    ]


def _models(vessel: Vessel, rows: Indices, sisters: Sequence[PhysicalFit]) -> dict[str, Model]:
    """Each method fitted on those rows, in order of preference."""
    days, given = vessel.calibrated(rows)[rows], vessel.particulars
    physical = fit_physical(days, sisters) if sisters else vessel.fit_of_first(len(rows))
    models: dict[str, Model] = {"physical": physical}
    models |= fit_cube_laws(days, known_mcr_kw(given), vessel.settings.consensus_margin_pct)
    if given and not given.estimated & {"mcr_kw", "design_speed_kn"}:
        models["trial"] = trial_point(len(days), given.mcr_kw, given.design_speed_kn, given.design_draught_m)
    return models


def _select(outcomes: list[Outcome], vessel: Vessel) -> Outcome:
    asked = [outcome for outcome in outcomes if outcome.method == vessel.settings.method]
    if asked or len(vessel.held_out) < _MIN_DAYS_TO_SELECT:
        return (asked or outcomes)[0]
    physical, later = outcomes[0], vessel.calibrated(vessel.fitted)[vessel.held_out]

    def is_better(outcome: Outcome) -> bool:
        if outcome.error_pct >= (1 - vessel.settings.switch_margin_pct / 100) * physical.error_pct:
            return False
        # A wild day among the later ones can spoil a mean when it is refitted.
        refitted_pct = 100 * np.median(np.abs(outcome.model.predict(later) / later.power_kw - 1))
        return bool(refitted_pct <= physical.error_pct)

    return min(filter(is_better, outcomes), key=lambda outcome: outcome.error_pct, default=physical)


def _completed(vessel: Vessel, model: Model, bias_pct: float) -> PowerCurve:
    """The model's curve with its basis, consumption and uncertainty."""
    curve, power, rows = model.curve, vessel.power, vessel.fitted
    sfoc = power.logged_sfoc_g_per_kwh
    if np.isnan(sfoc):
        sfoc = float(assumed_sfoc_g_per_kwh(curve.reference_power_kw, vessel.particulars))
    draught_m = curve.reference_draught_m
    if vessel.particulars and np.isnan(typical(vessel.days.draught_m[rows])):
        draught_m = vessel.particulars.service_draught_m
    # What the evidence may be off by, what the days leave open, and how far the level moved after training.
    level_error = max(model.level_error, vessel.fit_of_first(len(rows)).level_error)
    parts_pct = [power.error_pct[rows].mean(), 100 * level_error, bias_pct]
    return replace(
        curve,
        reference_draught_m=draught_m,
        sfoc_g_per_kwh=sfoc,
        uncertainty_pct=float(np.linalg.norm(parts_pct)),
        basis="fuel" if power.from_fuel[rows].mean() > 0.5 else "measured",
    )
