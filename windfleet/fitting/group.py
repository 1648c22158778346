"""The power curves of a group of sister ships, as warehouse tables."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from statistics import multimode
from typing import Any

import numpy as np
import pyarrow as pa

from windfleet.arrays import filled, typical
from windfleet.fitting.cube_law import delivered_power_coefficient
from windfleet.fitting.days import DISPLACEMENT_EXPONENT, log_factor
from windfleet.fitting.physical import SISTER_LEVEL_SPREAD, PhysicalFit
from windfleet.fitting.vessel import Outcome, OwnFits, Vessel, fit_vessel
from windfleet.frames import Rows, no_rows, to_arrow, with_columns
from windfleet.notices import Notice, notice_table
from windfleet.schemas.fits import POWER_FITS
from windfleet.schemas.reports import DAILY_REPORTS
from windfleet.schemas.settings.fit import Fit
from windfleet.ship import Particulars, PowerCurve, curve_from_particulars
from windfleet.ship.fuels import FUELS
from windfleet.ship.hull import displacement_t

_NOTABLE_LOG_ERROR = 0.03


def fit_group(
    particulars: Mapping[str, Particulars | None], reports: Mapping[str, Rows], settings: Fit
) -> dict[str, pa.Table]:
    """``power_fits``, ``daily_reports`` and ``notes`` for sister ships, or for one vessel alone.

    ``reports`` are as ``clean_reports`` returns them. A vessel gets its own fit, else its sisters' curve,
    else one from its particulars; with none of these it has no row in ``power_fits``.
    """
    names = sorted({*particulars, *reports})
    vessels = [Vessel(name, particulars.get(name), reports.get(name, []), settings) for name in names]
    proven = [vessel for vessel in vessels if len(vessel.fitted) >= settings.min_days]
    own = {
        vessel.name: fit_vessel(vessel, [sister for sister in proven if sister is not vessel])
        for vessel in vessels
        if vessel in proven or (len(vessel.fitted) and not proven and not vessel.particulars)
    }
    lenders = [(vessel, own[vessel.name].selected.curve) for vessel in proven]

    rows, tables, notices = [], [], []
    for vessel in vessels:
        fits = own.get(vessel.name)
        if fits:
            rows += [_own_row(vessel, outcome, outcome is fits.selected) for outcome in fits.outcomes]
            tables.append(_with_own_predictions(vessel, fits.selected))
        else:
            curves = [_borrowed(vessel, lenders)] if lenders else []
            curves += [curve_from_particulars(vessel.particulars)] if vessel.particulars else []
            rows += [_row(vessel, curve, curve.basis, curve is curves[0]) for curve in curves]
            tables.append(_with_predictions(vessel, curves[0] if curves else None))
        notices += [note._replace(vessel_name=vessel.name) for note in _notices(vessel, fits, proven)]
    return {
        "power_fits": to_arrow(POWER_FITS, rows),
        "daily_reports": pa.concat_tables(tables) if tables else no_rows(DAILY_REPORTS),
        "notes": notice_table(notices),
    }


def _borrowed(vessel: Vessel, lenders: Sequence[tuple[Vessel, PowerCurve]]) -> PowerCurve:
    """The sisters' curves averaged, the surer ones counting for more."""
    curves = [curve for _, curve in lenders]
    weights = [1 / (curve.uncertainty_pct**2 + (100 * SISTER_LEVEL_SPREAD) ** 2) for curve in curves]

    def mean(values: Sequence[float]) -> float:
        return float(np.average(values, weights=weights))

    def heat(ship: Vessel) -> float:
        return FUELS[ship.particulars.fuel_type if ship.particulars else "hfo"].lcv_mj_per_kg

    speed_kn = mean([curve.reference_speed_kn for curve in curves])
    draught_m = typical(np.array([curve.reference_draught_m for curve in curves]))
    levels = np.log([curve.power_kw(speed_kn, draught_m) for curve in curves])
    spread_pct = 100 * max(SISTER_LEVEL_SPREAD, float(levels.std()))
    if vessel.particulars and np.isnan(draught_m):
        draught_m = vessel.particulars.service_draught_m
    return PowerCurve(
        reference_power_kw=float(np.exp(mean(levels.tolist()))),
        reference_speed_kn=speed_kn,
        reference_draught_m=draught_m,
        speed_exponent=mean([curve.speed_exponent for curve in curves]),
        draught_exponent=mean([curve.draught_exponent for curve in curves]),
        sfoc_g_per_kwh=mean([curve.sfoc_g_per_kwh * heat(ship) for ship, curve in lenders]) / heat(vessel),
        uncertainty_pct=float(np.hypot(mean([curve.uncertainty_pct for curve in curves]), spread_pct)),
        basis="sisters",
    )


def _row(vessel: Vessel, curve: PowerCurve, method: str, is_selected: bool) -> dict[str, Any]:
    row = {"vessel_name": vessel.name, "method": method, "is_selected": is_selected, "n_used": 0}
    if vessel.particulars:
        row["c_d"] = _c_d(curve, float(displacement_t(vessel.particulars, curve.reference_draught_m)))
    return row | vars(curve)


def _own_row(vessel: Vessel, outcome: Outcome, is_selected: bool) -> dict[str, Any]:
    curve, model, days = outcome.curve, outcome.model, vessel.days[vessel.fitted]
    row = _row(vessel, curve, outcome.method, is_selected) | {
        "n_used": int(model.used.sum()),
        "n_holdout": len(vessel.held_out),
        "holdout_error_pct": outcome.error_pct,
        "holdout_bias_pct": outcome.bias_pct,
    }
    if isinstance(model, PhysicalFit):
        row |= {"weather_pct": model.weather_pct, "fouling_pct": model.fouling_pct}
    deeper = filled(days.draught_m / curve.reference_draught_m, 1.0)
    mass_t = typical(days.displacement_t / deeper**DISPLACEMENT_EXPONENT, at_least=len(days) // 2 + 1)
    if vessel.particulars and (outcome.method == "trial" or np.isnan(mass_t)):
        loading_known = np.isfinite(days.draught_m).any()
        draught_m = curve.reference_draught_m if loading_known else vessel.particulars.design_draught_m
        mass_t = float(displacement_t(vessel.particulars, draught_m))
    factor = 1.0 if outcome.method == "trial" else log_factor(days)
    by_log = replace(curve, reference_speed_kn=curve.reference_speed_kn / factor)
    return row | {"c_d": _c_d(by_log, mass_t), "log_factor": factor}


def _c_d(curve: PowerCurve, mass_t: float) -> float:
    return delivered_power_coefficient(curve.reference_power_kw, curve.reference_speed_kn, mass_t)


def _with_predictions(vessel: Vessel, curve: PowerCurve | None) -> pa.Table:
    predicted_kw = curve.power_kw(vessel.days.speed_kn, vessel.days.draught_m) if curve else np.nan
    powers = {"observed_power_kw": vessel.power.kw, "predicted_power_kw": predicted_kw}
    return with_columns(vessel.reports, powers)


def _with_own_predictions(vessel: Vessel, selected: Outcome) -> pa.Table:
    roles, holdout_kw = np.full(len(vessel.days), None), np.full(len(vessel.days), np.nan)
    roles[vessel.fitted] = np.where(selected.model.used, "train", "outlier")
    roles[vessel.held_out], holdout_kw[vessel.held_out] = "holdout", selected.holdout_kw
    columns = {
        "observed_power_kw": vessel.power.kw,
        "predicted_power_kw": selected.model.predict(vessel.calibrated(vessel.fitted)),
        "holdout_power_kw": holdout_kw,
        "fit_role": roles,
    }
    return with_columns(vessel.reports, columns)


def _notices(vessel: Vessel, fits: OwnFits | None, proven: Sequence[Vessel]) -> Iterator[Notice]:
    """What a reader of the curve should know, and could not see from it."""
    if not fits:
        if len(vessel.reports):
            yield Notice("warning", _why_no_fit(vessel))
        if proven:
            yield Notice(
                "info", f"Its power curve is that of its sisters: {', '.join(v.name for v in proven)}"
            )
        return
    if vessel.power.remark:
        yield Notice("warning", vessel.power.remark)
    asked, model = vessel.settings.method, fits.selected.model
    if asked not in ("auto", fits.selected.method):
        yield Notice(
            "warning", f"The {asked} fit needs mcr_kw and design_speed_kn: {fits.selected.method} is used"
        )
    factor = log_factor(vessel.days[vessel.fitted])
    if abs(factor - 1) > _NOTABLE_LOG_ERROR:
        message = (
            f"Speed over ground is usually {factor:.2f} times the log's; the curve is corrected for that"
        )
        yield Notice("info", message)
    if isinstance(model, PhysicalFit) and model.speed_is_bounded:
        message = (
            "Its reports suggest a speed exponent that no hull has, so the exponent is held at its bound"
        )
        yield Notice("info", message)


def _why_no_fit(vessel: Vessel) -> str:
    found = f"{len(vessel.fitted)} of its {len(vessel.reports)} reports can be fitted"
    reasons = vessel.reports["reject_reason"].drop_null().to_pylist()
    if len(vessel.fitted):
        cause = f"fit.min_days asks for {vessel.settings.min_days}"
    elif len(reasons) == len(vessel.reports):
        cause = f"the most common reason is {min(multimode(reasons))}"
    else:
        cause = "a fit needs a speed or distance, and power, fuel, or load with mcr_kw"
    return f"It has no fit of its own: {found}, and {cause}"
