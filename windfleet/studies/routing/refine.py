"""Frees a path from the graph: its points move sideways, in ever finer steps, while that lowers its cost."""

from collections.abc import Callable

import numpy as np

from windfleet.constants import EARTH_RADIUS_NM, Floats
from windfleet.studies.routing.chart import Chart, degrees
from windfleet.studies.routing.paths import along_nm, divided, lengths_nm
from windfleet.tracks.geodesy import unit_vectors

LegCost = Callable[[Floats, Floats, Floats], Floats]
"""From the legs' starts, their ends, and the shares of the passage done at both, in two columns."""

_OFFSETS = np.array([0.0, -0.1, 0.1, -0.4, 0.4, -1.0, 1.0])
_LOOK_AHEAD = 48
_TAUT_LEGS_NM = (500, 250, 120, 60, 30, 15, 8)


def straightened(chart: Chart, path: Floats, longest_nm: float = np.inf) -> Floats:
    """Without the points that a clear leg of at most this length can skip."""
    done_nm, kept = along_nm(path), [0]
    while (here := kept[-1]) < len(path) - 1:
        reach = max(int(np.searchsorted(done_nm, done_nm[here] + longest_nm, "right")) - 1, here + 1)
        ahead = np.unique(here + np.geomspace(1, reach - here, _LOOK_AHEAD).round().astype(int))
        clear = chart.is_clear(np.broadcast_to(path[here], (len(ahead), 2)), path[ahead])
        kept.append(int(ahead[clear].max(initial=here + 1)))
    return path[kept]


def shifted(chart: Chart, path: Floats, width_nm: float, cost: LegCost) -> Floats:
    """The cheapest clear path through points up to ``width_nm`` abeam of each, by dynamic programming."""
    if len(path) < 3:
        return path
    vectors = unit_vectors(*path.T)
    abeam = np.cross(vectors[:-2], vectors[2:])
    abeam /= np.maximum(np.linalg.norm(abeam, axis=1, keepdims=True), 1e-12)
    moves = np.pad(abeam, ((1, 1), (0, 0)))[:, None] * (width_nm / EARTH_RADIUS_NM * _OFFSETS)[:, None]
    options = np.stack(degrees(vectors[:, None] + moves), axis=-1)
    options[:, 0], options[[0, -1]] = path, path[[0, -1], None]

    shape = (len(path) - 1, len(_OFFSETS), len(_OFFSETS))
    leg, here, there = (index.ravel() for index in np.indices(shape))
    starts, ends = options[leg, here], options[leg + 1, there]
    usable = chart.is_clear(starts, ends) | (here + there == 0)
    done_nm = along_nm(path)
    progress = np.column_stack([done_nm[leg], done_nm[leg + 1]]) / done_nm[-1]
    costs = np.full(len(leg), np.inf)
    costs[usable] = cost(starts[usable], ends[usable], progress[usable])

    to_go, onward = np.zeros(len(_OFFSETS)), []
    for table in costs.reshape(shape)[::-1]:
        onward.append((table + to_go).argmin(axis=1))
        to_go = (table + to_go).min(axis=1)
    chosen = [0]
    for choice in reversed(onward):
        chosen.append(choice[chosen[-1]])
    return np.asarray(options[np.arange(len(path)), chosen])


def taut(chart: Chart, path: Floats) -> Floats:
    """The shortest path that passes the same side of all land."""
    path = straightened(chart, path)
    for leg_nm in _TAUT_LEGS_NM:
        if len(path) == 2:
            break
        for width_nm in (leg_nm / 4, leg_nm / 16):
            path = shifted(chart, divided(path, leg_nm), width_nm, lambda a, b, _: lengths_nm(a, b))
        path = straightened(chart, path)
    return path
