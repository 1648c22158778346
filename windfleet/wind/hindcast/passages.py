"""Sailing a vessel's legs through the hindcast: once if they have times, repeatedly if they are a plan."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa

from windfleet.constants import Floats, Indices
from windfleet.wind.grid import angle_from_bow_deg, direction_from_deg
from windfleet.wind.hindcast.cover import HOUR_S
from windfleet.wind.hindcast.field import Field, field_of
from windfleet.wind.hindcast.sampling import best_first, sample
from windfleet.wind.legs import Legs, to_seconds
from windfleet.wind.sources import WindSources

MAX_POINTS = 200_000  # looked up at once


class Met(NamedTuple):
    """Single winds, each answering for a ``share`` of a ``part``: a leg's time in one calendar month."""

    part: Indices
    share: Floats
    speed_ms: Floats
    angle_deg: Floats


def files_for(legs: pd.DataFrame | pa.Table, sources: WindSources) -> tuple[Path, ...]:
    """The hindcast files whose cover meets these ``track_legs``. ``expose`` gives the same with these alone.

    It reads no wind, and each file's axes only once in a process.
    """
    if not sources.hindcast_files:
        return ()
    track = Legs.from_frame(legs)
    located = np.flatnonzero(track.located)
    time_s = to_seconds(track.middle_utc)
    planned, timed = located[~track.timed[located]], located[track.timed[located]]
    timed = timed[np.argsort(time_s[timed])]
    sorted_s = time_s[timed]

    def meets(path: Path) -> bool:
        cover = field_of(path).cover
        first, last = np.searchsorted(sorted_s, cover.period_s)
        near = np.concatenate([timed[first:last], planned])
        if not len(near):
            return False
        near = near[cover.holds(track.lat_deg[near], track.lon_deg[near])]
        return bool(np.isnan(time_s[near]).any() or cover.steps_around(time_s[near])[2].any())

    return tuple(filter(meets, sources.hindcast_files))


def meet_hindcast(track: Legs, leg: Indices, month: Indices, sources: WindSources, notes: list[str]) -> Met:
    """The hindcast's winds for the parts given by ``leg`` and ``month``. Warnings go to ``notes``."""
    fields = best_first(sources.hindcast_files)
    if not fields:
        return Met(leg[:0], *np.empty((3, 0)))
    parts = np.flatnonzero((track.located & track.timed)[leg])
    found = [_look_up(fields, track, leg, parts, to_seconds(track.middle_utc[leg[parts]]), notes)]
    planned = np.flatnonzero((track.located & ~track.timed)[leg] & (month == 0))
    # Files that lie elsewhere have no say in which years are sailed.
    places = track.lat_deg[leg[planned]], track.lon_deg[leg[planned]]
    if fields := [field for field in fields if len(planned) and field.cover.holds(*places).any()]:
        interval_s = sources.settings.departure_every_days * 24 * HOUR_S
        found.append(_depart_repeatedly(fields, track, leg, planned, interval_s, notes))
    return _joined(found)


def _depart_repeatedly(
    fields: Sequence[Field],
    track: Legs,
    leg: Indices,
    januaries: Indices,
    interval_s: float,
    notes: list[str],
) -> Met:
    """Departures at a fixed interval through every month of the hindcast (Hüllein 2022, 4.3).

    ``januaries`` holds each leg's first part, which the other months follow. A calendar month is all
    hindcast once its years add up to one whole month of wind; a shorter record counts for its length only.
    """
    months = np.unique(np.concatenate([field.cover.months for field in fields]))
    elapsed_s = HOUR_S * track.hours_since_departure()[leg[januaries]]
    passings = np.arange(np.ceil(31 * 24 * HOUR_S / interval_s)) * interval_s
    at_once = max(MAX_POINTS // (len(januaries) * len(passings)), 1)
    found, months_met = [], np.zeros(len(leg))
    for start in range(0, len(months), at_once):
        some = months[start : start + at_once, None, None]
        begin_s, end_s = to_seconds(some.astype("M8[M]")), to_seconds((some + 1).astype("M8[M]"))
        time_s = begin_s + (elapsed_s[:, None] - begin_s) % interval_s + passings  # month, leg, departure
        within = time_s < end_s
        parts = np.broadcast_to(januaries[:, None] + some % 12, within.shape)[within]
        of_month = (within / within.sum(axis=2, keepdims=True))[within]
        found.append(_look_up(fields, track, leg, parts, time_s[within], notes, of_month))
        months_met += np.bincount(found[-1].part, found[-1].share, len(leg))
    met = _joined(found)
    return met._replace(share=met.share / np.maximum(months_met[met.part], 1))


def _look_up(
    fields: Sequence[Field],
    track: Legs,
    leg: Indices,
    parts: Indices,
    time_s: Floats,
    notes: list[str],
    share: Floats | float = 1.0,
) -> Met:
    legs = leg[parts]
    east_ms, north_ms = sample(fields, track.lat_deg[legs], track.lon_deg[legs], time_s, notes)
    angle_deg = angle_from_bow_deg(direction_from_deg(east_ms, north_ms), track.course_deg[legs])
    known = np.isfinite(east_ms)
    shares = np.broadcast_to(share, known.shape)
    return Met(parts[known], shares[known], np.hypot(east_ms, north_ms)[known], angle_deg[known])


def _joined(found: Sequence[Met]) -> Met:
    return Met._make(np.concatenate(column) for column in zip(*found, strict=True))
