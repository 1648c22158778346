"""Each option's business case at one set of prices, with intervals from seeded draws."""

from collections.abc import Mapping
from functools import cache
from statistics import NormalDist

import numpy as np
from numpy.typing import ArrayLike

from windfleet.constants import Z90, Floats
from windfleet.economics.cash import Cases, Flows
from windfleet.economics.metrics import catch, irr_pct, npv, payback_years, present_values
from windfleet.regulations.blocks import Block
from windfleet.regulations.vessel import Row, Vessel
from windfleet.schemas.settings import Settings
from windfleet.schemas.settings.money import Prices
from windfleet.simulation.uncertainty import standard_scores

_DEFAULT_DRAWS = 200
# One standard deviation, assumed: of the wind credit that a verifier accepts, and of an estimated MCR.
_CREDIT_SD_PCT, _ESTIMATED_MCR_SD_PCT = 20.0, 20.0


def draw_cases(vessel: Vessel, draws: Mapping[str, ArrayLike], settings: Settings) -> Cases:
    """Factors are log-normal, with the central case as their median.

    The wind credit follows the draws of the device's forces, as the savings do. The rest are independent.
    """
    finance = settings.finance
    given = {name: np.asarray(values, dtype=float) for name, values in draws.items()}
    count = max((len(values) for values in given.values()), default=0) or _DEFAULT_DRAWS
    saved_t = [_savings_t(option, given.get(option["retrofit"]), count) for option in vessel.options]
    forces = standard_scores(settings.simulation)["force"]
    credit = _factors(_CREDIT_SD_PCT, forces if len(forces) == count else _normal_scores(count, seed=3))
    if vessel.is_estimated("mcr_kw"):
        credit = credit * _factors(_ESTIMATED_MCR_SD_PCT, _normal_scores(count, seed=4))
    worth = _factors(finance.fueleu_value_uncertainty_pct, _normal_scores(count, seed=5))
    return Cases(
        saved_t=np.column_stack(
            [vessel.of_options("fuel_saved_t_per_year"), np.reshape(saved_t, (-1, count))]
        ),
        price_factor=_factors(finance.capex_uncertainty_pct, _normal_scores(count, seed=1)),
        credit_factor=credit,
        fueleu_value_pct=np.minimum(finance.fueleu_value_pct * worth, 100.0),
    )


def _factors(sd_pct: float, scores: Floats) -> Floats:
    return np.asarray(np.exp(np.sqrt(np.log1p((sd_pct / 100) ** 2)) * np.r_[0.0, scores]))


def case_block(vessel: Vessel, flows: Flows, saved_t: Floats, scenario: str, prices: Prices) -> Block:
    """Rows of ``business_cases``, but for the ranks."""
    times, rate_pct, net_eur = flows.times_years, prices.discount_rate_pct, flows.net_eur(prices)
    value_eur, central_eur = npv(net_eur, rate_pct, times), net_eur[:, 0]
    # Each draw's CO2 follows its fuel.
    central_t = saved_t[:, :1]
    relative = np.divide(saved_t, central_t, out=np.ones_like(saved_t), where=central_t != 0)
    lifetime_co2_t = vessel.of_options("co2_saved_t_per_year")[:, None] * relative * times[-1]
    eu_eur = flows.allowances_t[:, 0] * prices.ets_eur_per_t + flows.items_eur["fueleu_eur"][:, 0]
    fuel_t = npv(flows.fuel_t[:, 0], rate_pct, times)
    discounted = payback_years(present_values(central_eur, rate_pct, times), times, extrapolate=False)
    return {
        "vessel_name": vessel.name,
        "retrofit": vessel.retrofits,
        "scenario": scenario,
        **_with_interval("capex_eur", 0.0 - net_eur[:, :, 0]),
        "net_saving_eur_per_year": central_eur[:, 1] / times[1] if len(times) > 1 else np.nan,
        **_with_interval("npv_eur", value_eur),
        "npv_positive_pct": 100 * (value_eur[:, 1:] > 0).mean(axis=1),
        "irr_pct": irr_pct(central_eur, times),
        **_with_interval("payback_years", payback_years(net_eur, times)),
        "discounted_payback_years": _finite(discounted),
        "break_even_fuel_eur_per_t": prices.fuel_eur_per_t
        - value_eur[:, 0] / np.where(fuel_t > 0, fuel_t, np.nan),
        **_with_interval("abatement_cost_eur_per_t", catch(0.0, value_eur, lifetime_co2_t)),
        "abatement_cost_before_eu_eur_per_t": catch(
            npv(eu_eur, rate_pct, times), value_eur[:, 0], lifetime_co2_t[:, 0]
        ),
    }


@cache
def _normal_scores(count: int, seed: int) -> Floats:
    """Evenly spaced quantiles of the standard normal distribution, shuffled.

    The second half mirrors the first, as in the draws of savings, so that chance does not move a median.
    """
    random = np.random.default_rng(seed)
    half = random.permutation([NormalDist().inv_cdf((index + 0.5) / count) for index in range(count // 2)])
    half *= random.choice([-1, 1], len(half))
    return np.concatenate([half, np.zeros(count % 2), -half])


def _savings_t(option: Row, draws: Floats | None, count: int) -> Floats:
    """The option's draws; without any, a split normal distribution through its percentiles."""
    if draws is not None and len(draws):
        return draws[np.arange(count) * len(draws) // count]
    central = option.get("fuel_saved_t_per_year", 0.0)
    low, high = (option.get(f"fuel_saved_t_per_year_p{level}", central) for level in (10, 90))
    scores = _normal_scores(count, seed=2) / Z90
    return np.asarray(central + scores * np.where(scores < 0, central - low, high - central))


def _finite(values: Floats) -> Floats:
    return np.where(np.isfinite(values), values, np.nan)


def _with_interval(name: str, cases: Floats) -> dict[str, Floats]:
    """Percentiles are draws, not blends of two: "never" sorts last and stays null.

    An interval is widened, where it must be, to hold the central case.
    """
    central, ordered = cases[:, 0], np.sort(cases[:, 1:], axis=1)
    tenth = round(0.1 * (ordered.shape[1] - 1))
    low, high = np.fmin(ordered[:, tenth], central), np.maximum(ordered[:, -1 - tenth], central)
    bounds = {"": central, "_p10": low, "_p90": high}
    return {name + suffix: _finite(values) for suffix, values in bounds.items()}
