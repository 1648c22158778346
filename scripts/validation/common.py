"""What the sections of the validation page share."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from windfleet.devices import load_catalogue
from windfleet.schemas.settings import Retrofit, Simulation
from windfleet.ship import Ship, curve_from_particulars, particulars_of
from windfleet.simulation import simulate_vessel
from windfleet.wind import WindSources, expose

CLOSE = 0.10
HEADER = "| Quantity | Published | Predicted | P10 to P90 | Difference | Verdict |\n|---|--:|--:|--:|--:|---|"


def ship_of(**given: Any) -> Ship:
    """A ship known by its particulars alone."""
    particulars = particulars_of(**given)
    return Ship(particulars, curve_from_particulars(particulars))


def unlocated_legs(speed_kn: float, hours: float) -> pd.DataFrame:
    """Sailing with no track, which meets the IMO's global wind matrix."""
    return pd.DataFrame({"hours": [hours], "speed_kn": [speed_kn]})


def simulate(
    ship: Ship, legs: pd.DataFrame, retrofit: Retrofit, year_factor: float = 1.0, **settings: Any
) -> dict[str, Any]:
    """The option's row of ``retrofit_savings``."""
    exposure = expose(legs, WindSources(), ship.particulars.service_draught_m)
    activity = {"year_factor": year_factor, "profile_source": "route"}
    tables = simulate_vessel(ship, exposure, activity, [retrofit], load_catalogue(), Simulation(**settings))
    return dict(tables["retrofit_savings"].to_pylist()[0])


def compare(
    label: str, published: float, predicted: float, interval: Sequence[float] = (), digits: int = 1
) -> str:
    """A row for ``table``, with its verdict."""
    difference = predicted / published - 1
    inside = bool(interval) and interval[0] <= published <= interval[1]
    verdict = "close" if abs(difference) <= CLOSE else "in the interval" if inside else "**miss**"
    span = " to ".join(f"{end:,.{digits}f}" for end in interval)
    percent = f"{100 * difference:+.0f}" if round(100 * difference) else "0"
    figures = f"{published:,.{digits}f} | {predicted:,.{digits}f} | {span} | {percent} %"
    return f"| {label} | {figures} | {verdict} |"


def compare_saving(
    label: str, published: float, row: dict[str, Any], column: str = "fuel_saving_pct", scale: float = 1.0
) -> str:
    central, low, high = (scale * row[column + suffix] for suffix in ("", "_p10", "_p90"))
    return compare(label, published, central, (low, high), digits=0 if published >= 200 else 1)


def table(*rows: str) -> str:
    return "\n".join([HEADER, *rows])
