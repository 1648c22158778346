"""The climatology's wind on the grid, summed over many legs at the cost of a few.

Legs that meet much the same wind form a pool. One normal distribution stands for the pool, with the mean and
covariance that its legs' winds have together.
"""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from windfleet.constants import Floats, Indices
from windfleet.wind.climatology import LEAST_EXPONENT, WindClimate
from windfleet.wind.grid import WindGrid
from windfleet.wind.sums import batches, classify, summing

Singles = NDArray[np.float32]  # for speed

MEAN_WIDTH = 0.4  # of a pool, in either component of the mean wind over the spread
SPREAD_WIDTH = 0.04  # of a pool, in the logarithm of the spread
BATCH = 256  # pools whose distributions fit in the processor's cache


def climate_hours(
    climate: WindClimate, course_deg: Floats, hours: Floats, row: Indices, rows: int, grid: WindGrid
) -> Floats:
    """Hours in each cell of the grid, with each leg's added to its ``row``. Hours must be positive.

    It stands for the sum of hours times ``climate.on_grid``, and is that sum where no two legs share a pool.
    """
    sine, cosine = np.sin(np.radians(course_deg)), np.cos(np.radians(course_deg))
    ahead_ms = -(climate.east_ms * sine + climate.north_ms * cosine)
    abeam_ms = np.abs(climate.east_ms * cosine - climate.north_ms * sine)  # port and starboard alike
    spread_ms = climate.spread_ms
    pool, first = classify(
        row,
        np.floor(ahead_ms / spread_ms / MEAN_WIDTH),
        np.floor(abeam_ms / spread_ms / MEAN_WIDTH),
        np.floor(np.log(spread_ms) / SPREAD_WIDTH),
    )
    pool_hours, pool_row = np.bincount(pool, hours), row[first]
    factors = _normal_factors(ahead_ms, abeam_ms, spread_ms, pool, hours / pool_hours[pool])

    row_hours = np.bincount(pool_row, pool_hours, rows)
    of_row = (pool_hours / row_hours[pool_row]).astype(np.float32)
    terms, areas = _terms(grid), grid.areas.astype(np.float32)
    total = np.zeros((rows, grid.size))
    for batch in batches(np.arange(len(pool_row)), BATCH):
        # Not matrix products, whose rounding would depend on the number of threads.
        exponent = np.einsum("pt,tsc->psc", factors[batch], terms)
        sides = np.exp(np.maximum(exponent, LEAST_EXPONENT, out=exponent), out=exponent)
        density = sides[:, 0] + sides[:, 1]
        weights = of_row[batch] / np.einsum("pc,c->p", density, areas)
        low, high = pool_row[batch[[0, -1]]]
        total[low : high + 1] += summing(pool_row[batch] - low, weights, high + 1 - low) @ density
    total *= areas
    # Scaling each row afresh keeps its hours in double precision.
    total *= np.divide(row_hours, total.sum(axis=1), out=np.zeros(rows), where=row_hours > 0)[:, None]
    return total


def _normal_factors(x: Floats, y: Floats, spread: Floats, pool: Indices, weight: Floats) -> Singles:
    """For each pool, the factors of the terms in its density's exponent. A pool's weights add to 1."""
    mean_x, mean_y, own, xx, xy, yy = (
        np.bincount(pool, weight * value) for value in (x, y, spread**2, x * x, x * y, y * y)
    )
    xx, xy, yy = own + xx - mean_x**2, xy - mean_x * mean_y, own + yy - mean_y**2
    a, b, c = np.stack([yy, -xy, xx]) / (xx * yy - xy**2)  # the inverse of the covariance
    d, e = a * mean_x + b * mean_y, b * mean_x + c * mean_y
    return np.stack([-a / 2, -b, -c / 2, d, e, -(d * mean_x + e * mean_y) / 2], axis=1, dtype=np.float32)


@cache
def _terms(grid: WindGrid) -> Singles:
    """The terms of a quadratic in the wind from ahead and abeam, by side and cell."""
    angle = np.radians([grid.angle_deg, -grid.angle_deg])[:, None]
    x, y = (np.reshape(grid.speed_ms[:, None] * part(angle), (2, -1)) for part in (np.cos, np.sin))
    return np.stack([x * x, x * y, y * y, x, y, np.ones_like(x)], dtype=np.float32)
