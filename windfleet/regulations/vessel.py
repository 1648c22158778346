"""What the rules and the business case need to know of one vessel."""

import json
import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from windfleet.constants import Floats

Row = Mapping[str, Any]

_CARRIES_CARGO = re.compile(r"heavy|transport|carrier|livestock|\bhm?tv\b", re.IGNORECASE)


@dataclass(frozen=True)
class Vessel:
    """Its rows of vessels, vessel_activity, power_fits and retrofit_savings, without their nulls."""

    particulars: Row
    activity: Row
    fit: Row
    options: Sequence[Row]

    @property
    def name(self) -> str:
        return str(self.particulars["vessel_name"])

    @property
    def ship_type(self) -> str | None:
        return self.particulars.get("imo_ship_type")

    @property
    def is_offshore(self) -> bool:
        """Whether it works at sea rather than carrying cargo or passengers, as far as its type tells."""
        return self.ship_type == "other" and not _CARRIES_CARGO.search(
            self.particulars.get("vessel_type", "")
        )

    @property
    def fuel(self) -> str:
        return str(self.particulars.get("fuel_type", "hfo"))

    @property
    def retrofits(self) -> list[str]:
        return [option["retrofit"] for option in self.options]

    @property
    def wind_credit_kw(self) -> Floats:
        """Each option's credit under MEPC.1/Circ.896. A measure that uses no wind earns none."""
        is_wind = np.array([option.get("device_kind") != "measure" for option in self.options], dtype=bool)
        return np.where(is_wind, np.maximum(self.of_options("wind_credit_kw"), 0.0), 0.0)

    def number(self, particular: str) -> float:
        """NaN where unknown."""
        return float(self.particulars.get(particular, math.nan))

    def is_estimated(self, particular: str) -> bool:
        return bool(self._origins.get(particular) == "estimated")

    @cached_property
    def _origins(self) -> Row:
        return dict(json.loads(self.particulars.get("particular_origins", "{}")))

    def of_options(self, column: str) -> Floats:
        """A column of ``retrofit_savings``; zero where null."""
        return np.array([option.get(column, 0.0) for option in self.options], dtype=float)
