"""The owner's cash flows, kept apart from the prices so that any price can be put on them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from windfleet.constants import HOURS_PER_YEAR, Floats
from windfleet.economics.metrics import present_values
from windfleet.economics.terms import Terms
from windfleet.regulations.blocks import Block
from windfleet.regulations.cii import capacity_unit
from windfleet.regulations.compliance import Relief, Years
from windfleet.regulations.vessel import Vessel
from windfleet.schemas.settings.money import Finance, Prices


@dataclass(frozen=True)
class Cases:
    """What is uncertain, by case. The first case is the central one, and the rest are equally likely."""

    saved_t: Floats
    """Yearly, by option and case."""
    price_factor: Floats
    """On equipment and installation."""
    credit_factor: Floats
    """On the wind credit over propulsion power, which sets FuelEU's reward factor."""
    fueleu_value_pct: Floats


@dataclass(frozen=True)
class Flows:
    """Arrays by option, case and time."""

    times_years: Floats
    fuel_t: Floats
    allowances_t: Floats
    items_eur: dict[str, Floats]
    """What depends on no price, by column of ``cash_flows``."""

    @cached_property
    def other_eur(self) -> Floats:
        return np.asarray(sum(self.items_eur.values()))

    def central(self) -> "Flows":
        """The first case alone."""
        items_eur = {name: values[:, :1] for name, values in self.items_eur.items()}
        return Flows(self.times_years, self.fuel_t[:, :1], self.allowances_t[:, :1], items_eur)

    def net_eur(self, prices: Prices) -> Floats:
        return self.fuel_t * prices.fuel_eur_per_t + self.allowances_t * prices.ets_eur_per_t + self.other_eur


def flows_of(
    vessel: Vessel,
    terms: Terms,
    finance: Finance,
    relief: Relief,
    relief_years: Years,
    cases: Cases,
) -> Flows:
    times = terms.times_years
    in_service = np.diff(times, prepend=0.0)
    at_start = (np.arange(len(times)) == 0).astype(float)
    owned = in_service * terms.owner_fuel_share_pct / 100
    # The EU's rules save nothing in a year before they begin.
    is_year = relief_years[:, None] == terms.first_year - 1 + np.arange(len(times))
    reward_eur, penalty_eur_per_t = relief.reward_eur @ is_year, relief.penalty_eur_per_t @ is_year
    saved = cases.saved_t[:, :, None]

    def each(column: str) -> Floats:
        return vessel.of_options(column)[:, None, None]

    lost_eur_per_t = _earnings_eur_per_dwt(vessel, terms) * finance.deadweight_limited_pct / 100
    # A measure with nothing to install, such as a new trim, takes no time off hire.
    is_fitted = each("equipment_eur") + each("installation_eur") > 0
    own_days = np.array([option.get("off_hire_days", np.nan) for option in vessel.options])[:, None, None]
    off_hire_days = np.where(np.isnan(own_days), finance.off_hire_days * is_fitted, own_days)
    items_eur = {
        "equipment_eur": -each("equipment_eur") * cases.price_factor[:, None] * at_start,
        "installation_eur": -each("installation_eur") * cases.price_factor[:, None] * at_start,
        "off_hire_eur": -off_hire_days * terms.day_rate_eur * at_start,
        "upkeep_eur": -each("upkeep_eur_per_year") * in_service,
        "lost_deadweight_eur": -each("weight_t") * lost_eur_per_t * in_service,
        # Whoever pays for the fuel also pays for the time: on a time charter, the charterer.
        "lost_time_eur": -each("added_days_per_year") * terms.day_rate_eur * owned,
        "fueleu_eur": (reward_eur + penalty_eur_per_t * saved)
        * (owned * cases.fueleu_value_pct[:, None] / 100),
    }
    return Flows(times, saved * owned, saved * (owned * (relief.allowances_per_t @ is_year)), items_eur)


def cash_block(vessel: Vessel, terms: Terms, flows: Flows, prices: Prices) -> Block:
    """Rows of ``cash_flows``, for the first case."""
    flows = flows.central()
    net_eur = flows.net_eur(prices)
    amounts = {
        "fuel_t": flows.fuel_t,
        "allowances_t": flows.allowances_t,
        "other_eur": flows.other_eur,
        **flows.items_eur,
        "fuel_eur": flows.fuel_t * prices.fuel_eur_per_t,
        "allowances_eur": flows.allowances_t * prices.ets_eur_per_t,
        "net_eur": net_eur,
        "present_value_eur": present_values(net_eur, prices.discount_rate_pct, flows.times_years),
    }
    return {
        "vessel_name": vessel.name,
        "retrofit": np.array(vessel.retrofits, dtype=object)[:, None],
        "year": terms.first_year - 1 + np.arange(len(flows.times_years)),
        "time_years": flows.times_years,
        # Adding zero turns -0.0, which clients print as such, into 0.0.
        **{name: values[:, 0] + 0.0 for name, values in amounts.items()},
    }


def _earnings_eur_per_dwt(vessel: Vessel, terms: Terms) -> float:
    """A year's earnings on a tonne of deadweight; none for ships that fill their space first."""
    if capacity_unit(vessel.ship_type) == "gt" or "dwt_t" not in vessel.particulars:
        return 0.0
    return terms.day_rate_eur * HOURS_PER_YEAR / 24 / vessel.number("dwt_t")
