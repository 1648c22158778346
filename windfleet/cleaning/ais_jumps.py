"""Find the fixes that do not belong to a vessel's track.

Comparing each fix with the last one kept fails as soon as that one is bad. So all fixes are first sorted
into candidate tracks, each of which a ship could have sailed. The largest is kept, and every other is kept
as far as it fits among the fixes kept before it. The thresholds are this project's own.
"""

import math
from dataclasses import dataclass

import numpy as np

from windfleet.cleaning.ais_fixes import Fixes, angle_between_deg, runs_between
from windfleet.constants import EARTH_RADIUS_NM, Floats, Indices, Mask

POSITION_NOISE_NM = 0.5  # covers positions rounded to two decimals
LONG_STEP_NM = 20.0  # after a longer step, the next fix may as well be another track's
OPEN_TRACKS = 8
STALENESS_KN = 2.0  # an hour's silence counts against a track as much as this many miles
FEW_FIXES = 10
OUTNUMBERED = 3
# A stretch beside a jump is believed if it lasts a day, and this many times what sailing the jump would.
STANDING_HOURS = 24.0
STANDING_RATIO_BY_JUMPS = np.array([0.0, 2.0, 10.0])
# A second ship takes turns with the first this often, with at least this share of its fixes.
RIVAL_TURNS = 5
RIVAL_SHARE = 0.1
SPIKE_TOLERANCE_HOURS = 1 / 60
SPIKE_TURN_DEG = 135.0


@dataclass(frozen=True)
class Reach:
    """How far a ship can get."""

    speed_kn: float
    tolerance_hours: float

    def exceeded(self, fixes: Fixes) -> Mask:
        """Whether each step is too long for its time."""
        return fixes.step_nm > self.speed_kn * (fixes.step_hours + self.tolerance_hours) + POSITION_NOISE_NM


def find_strays(fixes: Fixes, reach: Reach) -> tuple[Mask, Mask, tuple[float, float]]:
    """Which fixes are off the track, which of those are a second ship's, and when the largest track runs."""
    kept, second_ship = np.ones(len(fixes), bool), np.zeros(len(fixes), bool)
    first_h, last_h = fixes.hours[[0, -1]]
    jumps = reach.exceeded(fixes)
    if jumps.any():
        kept[:] = False
        tracks = _candidate_tracks(fixes, jumps, reach)
        first_h, last_h = fixes.hours[tracks[0][[0, -1]]]
        for track in tracks:
            fits, is_rival = _fit_among_kept(fixes, track, kept, reach)
            kept[track], second_ship[track] = fits, is_rival
        fixes = fixes[kept]
    kept[np.flatnonzero(kept)[_spikes(fixes, reach)]] = False
    return ~kept, second_ship, (first_h, last_h)


def _candidate_tracks(fixes: Fixes, jumps: Mask, reach: Reach) -> list[Indices]:
    """The fixes of each candidate, largest first. Of equals, a piece of a larger track leads."""
    first, last = runs_between(jumps | (fixes.step_nm > LONG_STEP_NM))
    labels = np.repeat(_link_runs(fixes, first, last, reach), last - first + 1)
    by_label = np.argsort(labels, kind="stable")
    linked = np.split(by_label, np.flatnonzero(np.diff(labels[by_label])) + 1)
    tracks = [(part, len(track)) for track in linked for part in _detach_doubtful(fixes, track)]
    return [part for part, _ in sorted(tracks, key=lambda each: (-len(each[0]), -each[1], each[0][0]))]


@dataclass(slots=True)
class _OpenTrack:
    label: int
    size: int
    hours: float
    point: list[float]


def _link_runs(fixes: Fixes, first: Indices, last: Indices, reach: Reach) -> list[int]:
    """Give each run to the track that reaches it most easily, leaning to large tracks, or start a new one."""
    tracks: list[_OpenTrack] = []
    labels: list[int] = []
    starts, ends, sizes = _times_and_points(fixes[first]), _times_and_points(fixes[last]), last - first + 1
    for (hours, point), end, size in zip(starts, ends, sizes.tolist(), strict=True):
        best, least_cost = None, math.inf
        for track in tracks:
            silence = hours - track.hours
            miles = 2 * EARTH_RADIUS_NM * math.asin(min(math.dist(point, track.point) / 2, 1))
            if miles <= reach.speed_kn * (silence + reach.tolerance_hours) + POSITION_NOISE_NM:
                cost = (miles + STALENESS_KN * silence) / track.size**0.25
                if cost < least_cost:
                    best, least_cost = track, cost
        if best is None:
            if len(tracks) == OPEN_TRACKS:
                tracks.remove(min(tracks, key=lambda track: track.size / (1 + hours - track.hours)))
            best = _OpenTrack(len(labels), 0, hours, point)
            tracks.append(best)
        best.size += size
        best.hours, best.point = end
        labels.append(best.label)
    return labels


def _times_and_points(fixes: Fixes) -> list[tuple[float, list[float]]]:
    """Each fix's time and its place on the unit sphere, as plain numbers for a loop."""
    lat, lon = np.radians(fixes.lat_deg), np.radians(fixes.lon_deg)
    points = np.column_stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])
    return list(zip(fixes.hours.tolist(), points.tolist(), strict=True))


def _detach_doubtful(fixes: Fixes, track: Indices) -> list[Indices]:
    """Split off the pieces that hang on by a long step, at an end or amid far more fixes of other tracks.

    After a silence anything is within reach, so such a piece must not borrow the weight of its track.
    """
    if len(track) == 1:
        return [track]
    first, last = runs_between(fixes[track].step_nm > LONG_STEP_NM)
    sizes = last - first + 1
    others = np.pad(track[first[1:]] - track[last[:-1]] - 1, 1, constant_values=OUTNUMBERED * FEW_FIXES)
    doubtful = np.maximum(others[:-1], others[1:]) > OUTNUMBERED * sizes
    pieces = [track[start : end + 1] for start, end in zip(first[doubtful], last[doubtful], strict=True)]
    return pieces if doubtful.all() else [track[~np.repeat(doubtful, sizes)], *pieces]


def _fit_among_kept(fixes: Fixes, track: Indices, kept: Mask, reach: Reach) -> tuple[Mask, bool]:
    """Which of the track's fixes fit among those kept so far, and whether it is a second ship."""
    neighbours = _kept_around(kept, int(track[0]), int(track[-1]))
    if not len(neighbours):
        return np.ones(len(track), bool), False
    both = np.concatenate([track, neighbours])
    order = np.argsort(both, kind="stable")
    merged, is_new = fixes[both[order]], order < len(track)
    turns = is_new[1:] != is_new[:-1]
    jumps = turns & reach.exceeded(merged)
    if not jumps.any():
        return np.ones(len(track), bool), False

    first, last = runs_between(turns)
    first, last = first[is_new[first]], last[is_new[first]]
    sizes = last - first + 1
    jump_hours = np.pad(np.where(jumps, merged.step_nm / reach.speed_kn, 0), 1)
    fits = _stands(sizes, merged.hours[last] - merged.hours[first], jump_hours[first], jump_hours[last + 1])
    contested = sizes[~fits]
    if len(contested) >= RIVAL_TURNS and contested.sum() >= max(FEW_FIXES, RIVAL_SHARE * len(track)):
        return np.zeros(len(track), bool), True
    return np.repeat(fits, sizes), False


def _kept_around(kept: Mask, first: int, last: int) -> Indices:
    """The kept fixes between two fixes, and the nearest on either side."""
    margin = 16
    while True:
        start, stop = max(first - margin, 0), last + margin
        near = start + np.flatnonzero(kept[start:stop])
        before, after = np.searchsorted(near, [first, last])
        if (before > 0 or start == 0) and (after < len(near) or stop >= len(kept)):
            return near[max(before - 1, 0) : after + 1]
        margin *= 16


def _stands(sizes: Indices, hours: Floats, jump_in_hours: Floats, jump_out_hours: Floats) -> Mask:
    """Whether each stretch has no jump at its ends, or is too long to be a fault.

    A long one is honest with a wrong clock, as when two exports differ in time zone.
    """
    jumps = (jump_in_hours > 0).astype(int) + (jump_out_hours > 0)
    needed_hours = STANDING_RATIO_BY_JUMPS[jumps] * np.maximum(jump_in_hours, jump_out_hours)
    stands: Mask = (jumps == 0) | ((sizes >= FEW_FIXES) & (hours >= np.maximum(needed_hours, STANDING_HOURS)))
    return stands


def _spikes(fixes: Fixes, reach: Reach) -> Indices:
    """Short trips out and back that are small enough to hide in the clock tolerance.

    A wrong clock stretches a step along the track, but does not turn the ship round.
    """
    strict = Reach(reach.speed_kn, min(reach.tolerance_hours, SPIKE_TOLERANCE_HOURS))
    steps = np.flatnonzero(strict.exceeded(fixes))
    courses_deg = fixes.course_deg(steps)
    returns = (np.diff(steps) <= FEW_FIXES) & (
        angle_between_deg(courses_deg[1:], courses_deg[:-1]) > SPIKE_TURN_DEG
    )
    spikes: list[int] = []
    last_return = -1
    for out, back in zip(steps[:-1][returns], steps[1:][returns], strict=True):
        if out > last_return and not strict.exceeded(fixes[np.array([out, back + 1])])[0]:
            spikes.extend(range(out + 1, back + 1))
            last_return = back
    return np.array(spikes, np.intp)
