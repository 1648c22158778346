"""Arithmetic on short arrays in which NaN stands for unknown."""

import numpy as np

from windfleet.constants import Floats


def first_known(*choices: Floats) -> Floats:
    known = choices[0]
    for choice in choices[1:]:
        known = np.where(np.isnan(known), choice, known)
    return known


def ratio(above: Floats, below: Floats) -> Floats:
    """NaN where the divisor is not positive."""
    return above / np.where(below > 0, below, np.nan)


def filled(values: Floats, default: float = 0.0) -> Floats:
    """The values, with a default for those unknown."""
    return np.where(np.isnan(values), default, values)


def percentile(values: Floats, level: float = 50) -> float:
    """As ``numpy.percentile`` for one or more known values, without the checks that take most of its time."""
    ordered = np.sort(values)
    place = (len(ordered) - 1) * (level / 100)
    below, share = int(place), place % 1
    if not share:
        return float(ordered[below])
    low, high = ordered[below : below + 2].tolist()
    return float(low + (high - low) * share if share < 0.5 else high - (high - low) * (1 - share))


def typical(values: Floats, level: float = 50, at_least: int = 1) -> float:
    """A percentile of the positive values; NaN if there are too few."""
    values = values[np.isfinite(values) & (values > 0)]
    return percentile(values, level) if len(values) >= at_least else np.nan
