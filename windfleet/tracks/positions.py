"""AIS fixes to stretches stopped, under way and unseen."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd
import pyarrow as pa

from windfleet.constants import Floats, Indices, Mask
from windfleet.frames import Frames, to_frame
from windfleet.schemas.settings.tracks import Tracks
from windfleet.tracks.geodesy import spherical_distance_nm, wrap_deg
from windfleet.tracks.segments import Segments, edges_outside_stops
from windfleet.tracks.stretches import MAX_SPEED_KN, State, numbers, run_starts, to_hours
from windfleet.tracks.tables import tabulate

# Over five minutes, 50 m of GPS scatter reads as 0.3 kn; over five seconds it would read as 19 kn.
_THINNING_HOURS = 5 / 60
_SHORTEST_STEP_HOURS = 1 / 60
# A movement this short that ends this near its start is scatter, swinging at anchor or a shift of berth.
_SHIFT_DISTANCE_NM, _SHIFT_REACH_NM = 3.0, 1.0
# A step holds a stop if it is this long, this far, and this much slower than the ship was seen to sail.
_MIXED_HOURS, _MIXED_DISTANCE_NM, _MIXED_SPEED_RATIO = 1.0, 3.0, 0.7
# Neighbouring steps join one leg while they agree this closely.
_SAME_COURSE_DEG, _SAME_SPEED_RATIO, _SAME_DRAUGHT_M = 15.0, 1.15, 0.25
# The speed over a step shorter than this says more about the receivers' clocks than about the ship.
_NOISY_HOURS = 0.15
# A burst of speed this brief, and this far above what the ship keeps to for this share of its time under
# way, comes from a fix with a wrong time stamp. Speeds sent by the ship itself are believed.
_BURST_HOURS, _BURST_RATIO, _USUAL_SHARE, _BURST_ROUNDS = 1.0, 1.25, 0.95, 4
_GAP_SLACK, _FEWEST_DAILY_STEPS = 0.1, 10
_AT_ANCHOR, _MOORED = 1, 5  # navigational status

SEGMENTED = ("lat_deg", "lon_deg", "sog_kn", "draught_m", "nav_status")


@dataclass(frozen=True)
class _Fixes:
    """Positions in time order, and the steps between them."""

    time_h: Floats
    lat_deg: Floats
    lon_deg: Floats
    sog_kn: Floats
    draught_m: Floats
    nav_status: Floats

    def take(self, rows: Indices | slice) -> Self:
        return type(self)(*(getattr(self, field.name)[rows] for field in fields(self)))

    def between_nm(self, first: Indices | slice, last: Indices | slice) -> Floats:
        lat_deg, lon_deg = self.lat_deg, self.lon_deg
        return spherical_distance_nm(lat_deg[first], lon_deg[first], lat_deg[last], lon_deg[last])

    @cached_property
    def step_hours(self) -> Floats:
        return np.diff(self.time_h)

    @cached_property
    def step_nm(self) -> Floats:
        return self.between_nm(slice(None, -1), slice(1, None))


@dataclass(frozen=True)
class Habits:
    """What a part of a track tells the next about the vessel."""

    usual_kn: float = 0.0
    top_kn: float = 0.0
    draught_m: float = np.nan
    """The last that it sent."""
    max_gap_hours: float = np.nan


def track_from_positions(vessel_name: str, kept_positions: pd.DataFrame, settings: Tracks) -> Frames:
    """One vessel's activity, legs, voyages, pauses and monthly coverage from its cleaned AIS positions."""
    columns = [numbers(kept_positions, name) for name in SEGMENTED]
    segments, _ = segment(to_hours(kept_positions["time_utc"]), columns, settings, Habits())
    return {
        name: to_frame(rows) for name, rows in track_from_segments(vessel_name, segments, settings).items()
    }


def track_from_segments(vessel_name: str, segments: Segments, settings: Tracks) -> dict[str, pa.Table]:
    return tabulate(vessel_name, segments.stretches(), "ais", segments.time_h, settings)


def segment(
    time_h: Floats,
    columns: Sequence[Floats],
    settings: Tracks,
    before: Habits,
    period_h: tuple[float, float] = (-np.inf, np.inf),
) -> tuple[Segments, Habits]:
    """The track of kept positions, whose ``columns`` are the ``SEGMENTED``.

    It runs from the first fix in the period to the first after it. The fixes beyond help to judge those.
    """
    fixes = _thin(_with_draughts(_Fixes(time_h, *columns), before.draught_m, settings))
    settings = _allow_for_daily_fixes(fixes, settings)
    fixes, usual_kn = _without_bursts(fixes, before.usual_kn, settings)
    state = _classify(fixes, settings)
    top_kn = float((fixes.step_nm / fixes.step_hours)[state == State.SAIL].max(initial=before.top_kn))
    fixes, state, distance_nm = _split_mixed_steps(fixes, state, top_kn, settings)

    start, stop = np.searchsorted(fixes.time_h, period_h)
    fixes, state, distance_nm = fixes.take(slice(start, stop + 1)), state[start:stop], distance_nm[start:stop]
    edges = _merge_steps(fixes, state, distance_nm, settings.max_leg_nm)
    ends, first, status = fixes.take(edges), edges[:-1], fixes.nav_status[:-1]
    segments = Segments(
        ends.time_h,
        ends.lat_deg,
        ends.lon_deg,
        ends.draught_m,
        state[first],
        np.add.reduceat(distance_nm, first),
        2 * np.add.reduceat(status == _AT_ANCHOR, first) - np.diff(edges),
        np.logical_or.reduceat(status == _MOORED, first),
    )
    draught_m = float(ends.draught_m[-1]) if len(edges) else np.nan
    return segments, Habits(usual_kn, top_kn, draught_m, settings.max_gap_hours)


def _with_draughts(fixes: _Fixes, first_draught_m: float, settings: Tracks) -> _Fixes:
    """The fixes in time order. A draught holds until the next is sent, but not across a gap."""
    if (fixes.step_hours <= 0).any():
        fixes = fixes.take(np.lexsort((fixes.lon_deg, fixes.lat_deg, fixes.time_h)))
    fresh = np.isfinite(fixes.draught_m)
    fresh[1:] |= fixes.step_hours > settings.max_gap_hours
    latest = np.maximum.accumulate(np.where(fresh, np.arange(len(fresh)), -1))
    return replace(fixes, draught_m=np.append(fixes.draught_m, first_draught_m)[latest])


def _thin(fixes: _Fixes) -> _Fixes:
    """The first fix in each few minutes, and the last before each silence."""
    if len(fixes.time_h) < 2:
        return fixes
    keep = np.r_[fixes.step_hours > _THINNING_HOURS * 2, True]
    keep[run_starts((fixes.time_h / _THINNING_HOURS + 1e-6).astype(np.int64))] = True
    rows = np.flatnonzero(keep)
    apart = np.diff(fixes.time_h[rows], append=np.inf) >= _SHORTEST_STEP_HOURS
    rows = rows[apart]
    return fixes if len(rows) == len(keep) else fixes.take(rows)


def _allow_for_daily_fixes(fixes: _Fixes, settings: Tracks) -> Tracks:
    """Where the usual step is about the longest allowed, half of them would be gaps by a few minutes."""
    is_near = np.abs(fixes.step_hours / settings.max_gap_hours - 1) <= _GAP_SLACK
    if is_near.sum() < max(_FEWEST_DAILY_STEPS, len(is_near) / 2):
        return settings
    return settings.model_copy(update={"max_gap_hours": settings.max_gap_hours * (1 + _GAP_SLACK)})


def _without_bursts(fixes: _Fixes, least_usual_kn: float, settings: Tracks) -> tuple[_Fixes, float]:
    """The fixes, less those around each burst of speed, whose distance then spreads over a longer time.

    The ship would otherwise be simulated at a speed that it cannot reach. Also gives its usual speed.
    """
    usual_kn = least_usual_kn
    for _ in range(_BURST_ROUNDS):
        speed_kn = fixes.step_nm / fixes.step_hours
        is_seen = fixes.step_hours <= settings.max_gap_hours
        sailing = is_seen & (speed_kn >= settings.min_speed_kn)
        if not sailing.any():
            break
        order = np.argsort(speed_kn[sailing])
        hours = np.cumsum(fixes.step_hours[sailing][order])
        own_kn = speed_kn[sailing][order[np.searchsorted(hours, _USUAL_SHARE * hours[-1])]]
        usual_kn = max(float(own_kn), least_usual_kn)
        sent_kn = np.fmin(fixes.sog_kn[:-1], fixes.sog_kn[1:])
        fast = speed_kn > _BURST_RATIO * np.fmax(usual_kn, sent_kn)
        starts = run_starts(fast)
        is_brief = np.add.reduceat(fixes.step_hours, starts) < _BURST_HOURS
        burst = fast & np.repeat(is_brief, np.diff(starts, append=len(fast)))
        joined_hours = fixes.step_hours[:-1] + fixes.step_hours[1:]
        dropped = (burst[:-1] | burst[1:]) & (joined_hours <= settings.max_gap_hours / 2)
        if not dropped.any():
            break
        fixes = fixes.take(np.flatnonzero(np.r_[True, ~dropped, True]))
    return fixes, usual_kn


def _classify(fixes: _Fixes, settings: Tracks) -> Indices:
    """The state of each step. One that no ship could have sailed counts as unseen."""
    speed_kn = fixes.step_nm / fixes.step_hours
    state = np.where(speed_kn >= settings.min_speed_kn, State.SAIL, State.STOP)
    too_long = fixes.step_hours > settings.max_gap_hours + 1e-6
    state[too_long | ((speed_kn > MAX_SPEED_KN) & (fixes.step_nm > _SHIFT_DISTANCE_NM))] = State.GAP
    edges = np.r_[run_starts(state), len(state)]
    is_shift = (
        (state[edges[:-1]] == State.SAIL)
        & (np.add.reduceat(fixes.step_nm, edges[:-1]) < _SHIFT_DISTANCE_NM)
        & (fixes.between_nm(edges[:-1], edges[1:]) < _SHIFT_REACH_NM)
    )
    state[np.repeat(is_shift, np.diff(edges))] = State.STOP
    return state


def _split_mixed_steps(
    fixes: _Fixes, state: Indices, top_kn: float, settings: Tracks
) -> tuple[_Fixes, Indices, Floats]:
    """Part each long step that holds an arrival or a departure into a stop and a run at sailing speed.

    Its mean speed would otherwise understate the power, which goes with the cube. The sailing speed is
    the one sent at the moving end, else that of the step beyond it. Also gives each step's distance sailed.
    """
    speed_kn = fixes.step_nm / fixes.step_hours
    seen_kn = np.r_[np.nan, np.where(state == State.GAP, np.nan, speed_kn), np.nan]
    steps = np.flatnonzero(
        (state != State.GAP) & (fixes.step_hours >= _MIXED_HOURS) & (fixes.step_nm >= _MIXED_DISTANCE_NM)
    )
    before_kn = np.where(np.isnan(fixes.sog_kn[steps]), seen_kn[steps], fixes.sog_kn[steps])
    after_kn = np.where(np.isnan(fixes.sog_kn[steps + 1]), seen_kn[steps + 2], fixes.sog_kn[steps + 1])
    sailing_kn = np.minimum(np.maximum(before_kn, after_kn), top_kn)
    mixed = (
        (np.minimum(before_kn, after_kn) < settings.min_speed_kn)
        & (sailing_kn >= settings.min_speed_kn)
        & (speed_kn[steps] < _MIXED_SPEED_RATIO * sailing_kn)
    )
    steps, departs = steps[mixed], (before_kn < after_kn)[mixed]
    if not len(steps):
        return fixes, state, np.where(state == State.SAIL, fixes.step_nm, 0.0)
    stop_hours = fixes.step_hours[steps] - fixes.step_nm[steps] / sailing_kn[mixed]

    # The fix at the stopped end is repeated, at the time when the stop is taken to end or begin.
    added = steps + 1 + np.arange(len(steps))
    split = fixes.take(np.insert(np.arange(len(fixes.time_h)), steps + 1, steps + ~departs))
    split.time_h[added] += np.where(departs, stop_hours, -stop_hours)
    source = np.insert(np.arange(len(state)), steps, steps)
    state = state[source]
    state[added - 1] = np.where(departs, State.STOP, State.SAIL)
    state[added] = np.where(departs, State.SAIL, State.STOP)
    return split, state, np.where(state == State.SAIL, fixes.step_nm[source], 0.0)


def _merge_steps(fixes: _Fixes, state: Indices, distance_nm: Floats, max_leg_nm: float) -> Indices:
    """The fixes that remain as the ends of stretches.

    Steps under way are joined in pairs, round after round, which keeps the work in whole arrays.
    """
    if not len(state):
        return np.arange(len(fixes.time_h))
    edges = edges_outside_stops(state)
    log_nm = np.r_[0, np.cumsum(distance_nm)]
    parity, idle_rounds = 0, 0
    while idle_rounds < 2:
        inner = np.arange(1 + parity, len(edges) - 1, 2)
        inner = inner[log_nm[edges[inner + 1]] - log_nm[edges[inner - 1]] <= max_leg_nm]
        inner = inner[(state[edges[inner - 1]] == State.SAIL) & (state[edges[inner]] == State.SAIL)]
        joined = inner[_alike(fixes, log_nm, edges[inner - 1], edges[inner], edges[inner + 1])]
        edges = np.delete(edges, joined)
        parity, idle_rounds = 1 - parity, 0 if len(joined) else idle_rounds + 1
    return edges


def _alike(fixes: _Fixes, log_nm: Floats, first: Indices, middle: Indices, last: Indices) -> Mask:
    """Whether the stretch before the middle fix and the one after it agree in course, speed and draught."""
    ends = np.stack([first, middle, last])
    hours = np.diff(fixes.time_h[ends], axis=0)
    speed_kn = np.diff(log_nm[ends], axis=0) / hours
    same_speed = speed_kn.max(axis=0) <= _SAME_SPEED_RATIO * speed_kn.min(axis=0)
    east = wrap_deg(np.diff(fixes.lon_deg[ends], axis=0)) * np.cos(np.radians(fixes.lat_deg[middle]))
    north = np.diff(fixes.lat_deg[ends], axis=0)
    along, across = east[0] * east[1] + north[0] * north[1], east[0] * north[1] - north[0] * east[1]
    same_course = np.abs(across) <= np.tan(np.radians(_SAME_COURSE_DEG)) * along
    draught_changes = np.abs(fixes.draught_m[first] - fixes.draught_m[middle]) > _SAME_DRAUGHT_M
    return np.asarray(same_course & (same_speed | (hours.min(axis=0) < _NOISY_HOURS)) & ~draught_changes)
