"""Choosing the best evidence of where and how much a vessel sails."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import timedelta
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
import pyarrow as pa

from windfleet.frames import Rows, is_null, numbers, to_arrow, with_columns
from windfleet.notices import Notice, notice_table
from windfleet.schemas.reports import DAILY_REPORTS
from windfleet.schemas.settings.tracks import Route, Tracks
from windfleet.tracks.reports import track_from_reports, usable_reports, with_reported_draughts
from windfleet.tracks.routes import describe_route, track_from_routes
from windfleet.tracks.tables import TRACK_TABLES, year_columns
from windfleet.tracks.year import Track, Year, activity_of, observed_year

if TYPE_CHECKING:
    from windfleet.ship import Particulars

_OBSERVED = ("observed_source", "first_utc", "last_utc", "distance_nm", "hours_underway", "hours_observed")
_SAILED = ("track_legs", "voyages", "track_pauses")
_POSITION = ("lat_deg", "lon_deg", "course_deg")
_LABELS = {"ais": "AIS positions", "reports": "daily reports"}
_MIN_LOCATED_SHARE = 0.5  # of the hours under way, for reports to count as a track
_UNDERSTATED_RATIO = 1.1


@dataclass(frozen=True)
class _Choice:
    tables: Track = field(default_factory=dict)
    track_source: str = "none"
    profile_source: str | None = None
    year_factor: float = np.nan
    year_basis: str | None = None
    notes: tuple[str, ...] = ()


def choose_track(
    vessel_name: str,
    particulars: "Particulars | None",
    routes: Sequence[tuple[Route, pd.DataFrame | None]],
    ais_track: Mapping[str, Rows] | None,
    reports: Rows,
    settings: Tracks,
) -> dict[str, pa.Table]:
    """The track on which retrofits are simulated, with ``notes`` for the user.

    That is the routes if any are given; else AIS, else the cleaned reports, whichever first shows enough to
    scale to a year; else either of them with the IMO's average time at sea; else the IMO's averages alone.
    In every case ``vessel_activity`` and ``monthly_coverage`` give what AIS, or else the reports, showed.
    """
    usable = usable_reports(to_arrow(DAILY_REPORTS, reports))
    ais = _as_track(ais_track or {})
    observed, years = {}, {}
    if not is_null(ais["vessel_activity"], "first_utc").all():
        observed["ais"], years["ais"] = ais, observed_year(ais, settings)
    if len(usable) and not (observed and (routes or years["ais"])):
        observed["reports"] = _as_track(track_from_reports(vessel_name, usable, settings))
        years["reports"] = observed_year(observed["reports"], settings)

    if routes:
        frames, year_factor = track_from_routes(vessel_name, routes, settings)
        choice = _Choice(_as_track(frames), "route", "route", year_factor, "The days_per_year of its routes")
    else:
        choice = _from_observations(observed, years, particulars, settings)
    tables = _assemble(vessel_name, choice, next(iter(observed.values()), None))
    tables["track_legs"] = with_reported_draughts(tables["track_legs"], usable)
    notes = [Notice("warning", message, None, vessel_name) for message in choice.notes]
    notes += [
        Notice("info", text, None, vessel_name) for route, _ in routes if (text := describe_route(route))
    ]
    return {**tables, "notes": notice_table(notes)}


def _as_track(tables: Mapping[str, Rows]) -> dict[str, pa.Table]:
    """All five tables; those not given are empty."""
    return {table.name: to_arrow(table, tables.get(table.name, ())) for table in TRACK_TABLES}


def _from_observations(
    observed: Mapping[str, Track],
    years: Mapping[str, Year | None],
    particulars: "Particulars | None",
    settings: Tracks,
) -> _Choice:
    notes: list[str] = []
    for source, track in observed.items():
        year = years[source]
        if year is None:
            notes.append(_too_little(source, track, settings))
            continue
        if year.is_assumed:
            notes.append(f"Time at sea is taken from the {_LABELS[source]}. {year.basis}.")
        notes += _understated(source, track, year.hours_underway)
        factor = year.hours_underway / _hours_underway(track)
        return _Choice(*_located(source, track), source, factor, year.basis, tuple(notes))
    if particulars is None:
        return _Choice(notes=tuple(notes))

    from windfleet.ship import typical_year

    typical = typical_year(particulars)
    basis = f"The IMO's average for its type and size, {typical.hours_underway / 24:.0f} days at sea"
    for source, track in observed.items():
        if _hours_underway(track) >= settings.min_underway_hours:
            notes.append(f"{basis}, is sailed at the speeds of the {_LABELS[source]}.")
            factor = typical.hours_underway / _hours_underway(track)
            return _Choice(*_located(source, track), "fleet_average", factor, basis, tuple(notes))
    if notes:
        notes.append(f"{basis} at {typical.speed_kn:.1f} kn, is used instead.")
    sailed = {
        "voyage": 1,
        "hours": typical.hours_underway,
        "distance_nm": typical.hours_underway * typical.speed_kn,
    }
    legs = {"leg": 1, "speed_kn": typical.speed_kn, **sailed}
    track = _as_track({"track_legs": legs, "voyages": sailed})
    return _Choice(track, "none", "fleet_average", 1.0, basis, tuple(notes))


def _hours_underway(track: Track) -> float:
    return float(numbers(track["vessel_activity"], "hours_underway")[0])


def _located(source: str, track: Track) -> tuple[Track, str]:
    """The track and its ``track_source``. Positions on a minority of its legs do not stand for the rest."""
    legs = track["track_legs"]
    hours = numbers(legs, "hours")
    if hours[~is_null(legs, "lat_deg")].sum() >= _MIN_LOCATED_SHARE * hours.sum():
        return track, source
    return {**track, "track_legs": with_columns(legs, dict.fromkeys(_POSITION))}, "none"


def _too_little(source: str, track: Track, settings: Tracks) -> str:
    activity = activity_of(track)
    return (
        f"The {_LABELS[source]} show {activity['hours_underway']:,.0f} h under way in "
        f"{activity['hours_observed'] / 24:,.1f} days, which cannot be scaled to a year. That takes "
        f"{settings.min_underway_hours:g} h under way (tracks.min_underway_hours) in "
        f"{settings.min_observed_days:g} days (tracks.min_observed_days), time in port among them."
    )


def _understated(source: str, track: Track, hours_per_year: float) -> list[str]:
    """A warning where the gaps hide more sailing than the observed time suggests, as with coastal AIS."""
    activity = activity_of(track)
    years = (activity["last_utc"] - activity["first_utc"]) / timedelta(days=365.25)
    unseen_nm = np.nansum(numbers(track["track_pauses"], "unseen_distance_nm"))
    least_nm = (activity["distance_nm"] + unseen_nm) / years
    scaled_nm = hours_per_year * activity["mean_speed_kn"]
    if least_nm <= _UNDERSTATED_RATIO * scaled_nm:
        return []
    return [
        f"The {_LABELS[source]} scale to {scaled_nm:,.0f} nm a year, but the distances across their gaps "
        f"show at least {least_nm:,.0f} nm, so yearly savings are understated. A [[route]] or fuller data "
        "settles it."
    ]


def _assemble(vessel_name: str, choice: _Choice, seen: Track | None) -> dict[str, pa.Table]:
    parts: dict[str, Rows] = {name: choice.tables.get(name, ()) for name in _SAILED}
    activity: dict[str, object] = {
        "track_source": choice.track_source,
        "profile_source": choice.profile_source,
        "year_basis": choice.year_basis,
    }
    if choice.tables:
        activity |= year_columns(choice.tables["track_legs"], choice.year_factor)
    if seen is not None:
        activity |= {name: seen["vessel_activity"][name] for name in (*_OBSERVED, "coverage_pct")}
        parts["monthly_coverage"] = seen["monthly_coverage"]
    tables = _as_track({**parts, "vessel_activity": activity})
    return {name: with_columns(rows, {"vessel_name": vessel_name}) for name, rows in tables.items()}
