"""Reduce a track's many speeds and draughts to the few pairs at which the ship is solved."""

from dataclasses import dataclass

import numpy as np

from windfleet.constants import Floats, Indices
from windfleet.wind.sums import classify

MAX_CONDITIONS = 12
# Splitting stops once the variance of log speed within conditions is below this. It is about the
# relative error, from grouping, of a result that is linear or quadratic in speed.
TOLERANCE = 5e-4
# A relative change of draught matters about half as much as the same change of speed.
DRAUGHT_WEIGHT = 0.5
# Legs are first pooled on a lattice of this relative width, which is then all that is searched.
LATTICE = 0.01
SLOWEST_MS = 0.1


@dataclass(frozen=True)
class Conditions:
    """Pairs of speed and draught, and the pair that stands for each leg."""

    speed_ms: Floats
    draught_m: Floats
    of_leg: Indices


def group_conditions(speed_ms: Floats, draught_m: Floats, hours: Floats) -> Conditions:
    """Group legs by repeatedly making the cut, in speed or draught, that removes the most variance.

    Each condition keeps its legs' mean of speed cubed, and their mean draught weighted by the same, so
    that the energy to sail the track is kept. Hours must be positive.
    """
    moving_ms = np.maximum(speed_ms, SLOWEST_MS)
    steps = np.round(np.stack([np.log(moving_ms), DRAUGHT_WEIGHT * np.log(draught_m)]) / LATTICE)
    pool_of_leg, first = classify(*steps)
    points = steps.T[first] * LATTICE
    # Savings grow about in proportion to speed, so distance says how much each pool matters.
    distance = np.bincount(pool_of_leg, hours * moving_ms)
    group_of_leg = _partition(points, distance / distance.sum())[pool_of_leg]

    energy = hours * moving_ms**2 * moving_ms
    speeds = np.cbrt(np.bincount(group_of_leg, energy) / np.bincount(group_of_leg, hours))
    draughts = np.bincount(group_of_leg, energy * draught_m) / np.bincount(group_of_leg, energy)
    speeds, draughts = speeds.round(9), draughts.round(9)
    order = np.lexsort((draughts, speeds))
    return Conditions(speeds[order], draughts[order], np.argsort(order)[group_of_leg])


def _partition(points: Floats, weights: Floats) -> Indices:
    """The group of each point. Weights add to 1."""
    group = np.zeros(len(points), dtype=np.intp)
    variance = float(weights @ ((points - weights @ points) ** 2).sum(axis=1))
    cuts = [_best_cut(points, weights, np.arange(len(points)))]
    # A route's few pairs are each solved exactly.
    tolerance = TOLERANCE if len(points) > MAX_CONDITIONS // 3 else -np.inf
    while len(cuts) < min(MAX_CONDITIONS, len(points)) and variance > tolerance:
        widest = int(np.argmax([gain for gain, _ in cuts]))
        gain, moved = cuts[widest]
        variance -= gain
        group[moved] = len(cuts)
        cuts[widest] = _best_cut(points, weights, np.flatnonzero(group == widest))
        cuts.append(_best_cut(points, weights, moved))
    return group


def _best_cut(points: Floats, weights: Floats, members: Indices) -> tuple[float, Indices]:
    """The variance that the best cut along either axis removes, and the members beyond it."""
    if len(members) < 2:
        return -1.0, members[:0]
    own, weight = points[members], weights[members]
    moments = weight[:, None] * (own - (own * weight[:, None]).sum(axis=0) / weight.sum())
    order = np.argsort(own.T, kind="stable")  # by axis, as is all that follows
    along, weight = np.sort(own.T), weight[order]
    before, after = weight.cumsum(axis=1)[:, :-1], weight[:, ::-1].cumsum(axis=1)[:, -2::-1]
    gains = (moments.T[:, order[:, :-1]].cumsum(axis=2) ** 2).sum(axis=0) * (1 / before + 1 / after)
    gains[along[:, 1:] == along[:, :-1]] = -1.0
    axis, cut = divmod(int(gains.argmax()), len(members) - 1)
    return float(gains[axis, cut]), members[order[axis, cut + 1 :]]
