"""Combine a vessel's legs with the best wind there is for each."""

import numpy as np
import pandas as pd
import pyarrow as pa
from scipy.sparse import csr_array

from windfleet.constants import Floats, Indices
from windfleet.errors import CannotAssessError
from windfleet.wind.climatology import climate_at
from windfleet.wind.conditions import group_conditions
from windfleet.wind.exposure import Exposure
from windfleet.wind.grid import WindGrid
from windfleet.wind.hindcast.passages import meet_hindcast
from windfleet.wind.legs import Legs
from windfleet.wind.pools import climate_hours
from windfleet.wind.sources import WindSources
from windfleet.wind.sums import batches, classify, summing

# Smooth distributions integrate well on a coarse grid. Single winds, shared among their neighbours, need
# a finer one to stay within 1 % of solving each.
SMOOTH_GRID = WindGrid(angle_step_deg=10.0)
SHARP_GRID = WindGrid(angle_step_deg=5.0)
# In light air most of the thrust comes from winds just above the one at which a device starts to pull.
LIGHT_AIR_MS = 6.0
LIGHT_AIR_GRID = WindGrid(angle_step_deg=5.0, halved_below_ms=7)
HINDCAST_BATCH = 200_000


def expose(legs: pd.DataFrame | pa.Table, sources: WindSources, default_draught_m: float) -> Exposure:
    """Reduce one vessel's ``track_legs`` to hours per cell, by voyage and calendar month.

    Legs with no position or course meet a probability matrix, and legs with no draught take the default.
    Every hour of the legs is in the result. Raises ``CannotAssessError`` if there is none.
    """
    track = Legs.from_frame(legs)
    if not len(track.hours):
        raise CannotAssessError("no time under way is known: add AIS, daily reports or a [[route]]")
    draught_m = np.where(track.draught_m > 0, track.draught_m, default_draught_m)
    conditions = group_conditions(track.speed_ms, draught_m, track.hours)

    # A part is a leg's time in one calendar month. A block is the parts of one group in one condition.
    leg, month, hours = track.by_month()
    groups, group = _groups(track.voyage[leg], month)
    count = len(conditions.speed_ms)
    place = group * count + conditions.of_leg[leg]
    block, first = classify(place)
    blocks = place[first]
    mapped = track.located[leg] & sources.follows_track

    # The hindcast takes what it can of each part, and the climatology the rest.
    notes: list[str] = []
    met = meet_hindcast(track, leg, month, sources, notes)
    matrix = None if mapped.all() else sources.matrix()
    met_hours = met.share * hours[met.part]
    grid = SHARP_GRID if matrix and sources.matrix_source == "matrix" else SMOOTH_GRID
    if len(met.part):
        grid = LIGHT_AIR_GRID if np.average(met.speed_ms, weights=met_hours) < LIGHT_AIR_MS else SHARP_GRID
    block_hours = np.zeros((len(blocks), grid.size))
    for batch in batches(np.arange(len(met.part)), HINDCAST_BATCH):
        shared = grid.share(met.speed_ms[batch], met.angle_deg[batch])
        block_hours += (summing(block[met.part[batch]], met_hours[batch], len(blocks)) @ shared).toarray()

    left = hours * mapped * (1 - np.bincount(met.part, met.share, len(hours))).round(12)
    if len(rest := np.flatnonzero(left > 0)):
        climate = climate_at(track.lat_deg[leg[rest]], track.lon_deg[leg[rest]], month[rest] + 1)
        course_deg = track.course_deg[leg[rest]]
        block_hours += climate_hours(climate, course_deg, left[rest], block[rest], len(blocks), grid)

    if matrix:
        course_deg = (
            track.course_deg[leg[~mapped]].round() if matrix.from_north else np.zeros((~mapped).sum())
        )
        courses, course = np.unique(course_deg, return_inverse=True)
        by_course = csr_array((hours[~mapped], (block[~mapped], course)), shape=(len(blocks), len(courses)))
        block_hours += by_course @ np.array([matrix.on_grid(grid, course_deg) for course_deg in courses])

    totals = {
        "hindcast": met_hours.sum(),
        "climatology": left.sum(),
        sources.matrix_source: hours[~mapped].sum(),
    }
    return Exposure(
        speed_ms=conditions.speed_ms,
        draught_m=conditions.draught_m,
        wind_speed_ms=grid.speed_ms,
        wind_angle_deg=grid.angle_deg,
        groups=groups,
        group_hours=_by_group(block_hours, blocks, count, len(groups)),
        shares={name: float(total / sum(totals.values())) for name, total in totals.items() if total > 0},
        notes=tuple(sorted(set(notes))),
    )


def _groups(voyage: Floats, month: Indices) -> tuple[pd.DataFrame, Indices]:
    """The distinct pairs of voyage (which may be unknown) and month, and the pair of each part."""
    unknown = np.isnan(voyage)
    known = np.where(unknown, 0, voyage)
    group, first = classify(unknown.astype(np.intp), known, month)
    numbers = pd.arrays.IntegerArray(known[first].astype(np.int64), unknown[first])
    return pd.DataFrame({"voyage": numbers, "month": month[first] + 1}, copy=False), group


def _by_group(block_hours: Floats, blocks: Indices, conditions: int, groups: int) -> csr_array:
    """Lay the blocks, which ascend by group and then condition, side by side in one row per group."""
    size = block_hours.shape[1]
    cells = (blocks % conditions)[:, None] * size + np.arange(size)
    starts = np.searchsorted(blocks // conditions, np.arange(groups + 1)) * size
    hours = csr_array((block_hours.ravel(), cells.ravel(), starts), shape=(groups, conditions * size))
    hours.eliminate_zeros()
    return hours
