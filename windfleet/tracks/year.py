"""How much of a year a vessel is under way, as far as its AIS or reports can tell."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa

from windfleet.constants import HOURS_PER_YEAR
from windfleet.frames import is_among, numbers, times
from windfleet.schemas.settings.tracks import Tracks

Track = Mapping[str, pa.Table]
"""The tables of one vessel's track, by name."""

# The busiest class in the Fourth IMO GHG Study (2020) is at sea for less than 80 % of the year. Data that
# shows a vessel under way for more than this share has left out its time in port.
_MAX_SEA_SHARE = 0.93
# Up to this length a gap in such data is taken for a port stay, and beyond it for missing data.
_LONGEST_PORT_STAY_HOURS = 30 * 24.0
# So it is where at least this many gaps, with this share of their time, begin and end in one place.
_MIN_PORT_GAPS, _PORT_GAP_SHARE, _SAME_PLACE_NM = 4, 0.7, 2.0


@dataclass(frozen=True)
class Year:
    hours_underway: float
    basis: str
    """How it was arrived at, for the user."""
    is_assumed: bool = False
    """Whether it rests on an assumption that the user should hear of."""


def activity_of(track: Track) -> dict[str, Any]:
    """Its one row of ``vessel_activity``, NaN where null."""
    (row,) = track["vessel_activity"].to_pylist()
    return {name: np.nan if value is None else value for name, value in row.items()}


def observed_year(track: Track, settings: Tracks) -> Year | None:
    """The year that a track stands for; None if it is too short, or shows nothing but time at sea."""
    activity = activity_of(track)
    sea_hours, known_hours = float(activity["hours_underway"]), float(activity["hours_observed"])
    if sea_hours < settings.min_underway_hours:
        return None
    pauses = track["track_pauses"]
    gaps = pauses.filter(
        is_among(pauses, "kind", "gap") & (numbers(pauses, "hours") <= _LONGEST_PORT_STAY_HOURS)
    )
    lists_sea_only = sea_hours > _MAX_SEA_SHARE * known_hours or _lie_in_port(gaps, pauses)
    if lists_sea_only:
        gap_hours = numbers(gaps, "hours")
        passage_hours = np.nan_to_num(numbers(gaps, "unseen_distance_nm")) / activity["mean_speed_kn"]
        sea_hours += np.minimum(passage_hours, gap_hours).sum()
        known_hours += gap_hours.sum()
    if known_hours < 24 * settings.min_observed_days or sea_hours > _MAX_SEA_SHARE * known_hours:
        return None
    basis = f"Under way for {sea_hours / known_hours:.0%} of {known_hours / 24:,.0f} "
    if lists_sea_only:
        basis += (
            "calendar days. Only time at sea is listed, so gaps of up to "
            f"{_LONGEST_PORT_STAY_HOURS / 24:.0f} days count as time in port, less any passage that the "
            "positions show"
        )
    else:
        basis += f"days observed, which cover {activity['coverage_pct']:.0f}% of the period"
    return Year(HOURS_PER_YEAR * sea_hours / known_hours, basis, lists_sea_only)


def _lie_in_port(gaps: pa.Table, pauses: pa.Table) -> bool:
    """Whether the data falls silent in port. Without positions, such a gap has a stop on either side."""
    stops = pauses.filter(is_among(pauses, "kind", "stop"))
    between_stops = np.isin(times(gaps, "start_utc"), times(stops, "end_utc"))
    between_stops &= np.isin(times(gaps, "end_utc"), times(stops, "start_utc"))
    unseen_nm, hours = numbers(gaps, "unseen_distance_nm"), numbers(gaps, "hours")
    in_port = np.where(np.isnan(unseen_nm), between_stops, unseen_nm <= _SAME_PLACE_NM)
    return bool(in_port.sum() >= _MIN_PORT_GAPS and hours[in_port].sum() >= _PORT_GAP_SHARE * hours.sum())
