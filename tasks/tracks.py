"""Completes each vessel's particulars, and chooses the track on which retrofits are simulated."""

from collections.abc import Mapping, Sequence
from typing import Any

import pyarrow as pa

from windfleet.errors import CannotAssessError
from windfleet.frames import to_frame, with_columns
from windfleet.notices import Notice, notice_table
from windfleet.schemas.settings import Route, Tracks
from windfleet.ship import Particulars, complete_particulars
from windfleet.tasks.fan_out import fan_out
from windfleet.tasks.identify import Fleet, Heard
from windfleet.tasks.ingest import files_with
from windfleet.tasks.job import Job, Outcome, stage
from windfleet.tasks.results import Results, merge, only, pack, rows_of
from windfleet.tracks import choose_track

Routes = Sequence[tuple[Route, pa.Table | None]]

_LEGS = "track_legs"
_STATIC = ("loa_m", "beam_m", "max_draught_m", "ais_ship_type")
_PASSER_BY = (
    "only AIS names it, for too short a time to show its trade; list it in vessels.csv to assess it anyway"
)


@stage("Building tracks")
def build_tracks(job: Job, read: Outcome, fleet: Fleet, ais: Outcome, reports: Outcome) -> Outcome:
    routes, notices = _routes(job, read, fleet)
    listed = {vessel.name for vessel in fleet.roster.register.vessels if vessel.is_listed}
    arguments = {
        name: (
            {**given, "is_listed": name in listed},
            _static_data(fleet.heard.get(name, [])),
            rows_of(reports.items.get(name, {}), "daily_reports"),
            ais.items.get(name),
            routes.get(name, []),
            job.settings.tracks,
        )
        for name, given in fleet.roster.given.items()
    }
    unclean = {name: fault for name, fault in (ais.failures | reports.failures).items() if name in arguments}
    sound = {name: values for name, values in arguments.items() if name not in unclean}
    built, failures, _ = fan_out(job, describe_vessel, sound)
    built = {name: only(ais.items.get(name, {}), _LEGS) | results for name, results in built.items()}
    failures |= unclean
    for name in failures:
        built[name] = pack({"vessels": [{**fleet.roster.given[name], "is_listed": name in listed}]})
    built = dict(sorted(built.items()))
    return Outcome(merge([*built.values(), pack({"notices": notice_table(notices)})]), built, failures)


def describe_vessel(
    given: Mapping[str, Any],
    static: Mapping[str, Any],
    reports: pa.Table,
    ais_track: Results | None,
    routes: Routes,
    settings: Tracks,
) -> Results:
    """Legs that are just those of ``ais_track`` are left out, as they are most of the bytes."""
    given = dict(given)
    status = {"is_listed": given.pop("is_listed")}
    try:
        ship = complete_particulars(given, static, reports)
        particulars = Particulars.from_row(ship["vessels"].to_pylist()[0])
    except CannotAssessError as error:
        ship, particulars = pack({"vessels": [given]}), None
        status["not_assessed_reason"] = str(error)
    planned = [(route, None if waypoints is None else to_frame(waypoints)) for route, waypoints in routes]
    track = choose_track(given["vessel_name"], particulars, planned, ais_track or None, reports, settings)
    has_no_track = track["vessel_activity"]["track_source"][0].as_py() == "none"
    if not status["is_listed"] and not len(reports) and has_no_track:
        status["not_assessed_reason"] = _PASSER_BY
    if ais_track and track[_LEGS].equals(ais_track[_LEGS]):
        del track[_LEGS]
    return merge([pack(ship | {"vessels": with_columns(ship["vessels"], status)}), pack(track)])


def particulars_in(results: Results) -> Particulars | None:
    """None for a vessel that cannot be assessed."""
    (row,) = results["vessels"].to_pylist()
    return Particulars.from_row(row) if _LEGS in results and not row["not_assessed_reason"] else None


def _routes(job: Job, read: Outcome, fleet: Fleet) -> tuple[dict[str, Routes], list[Notice]]:
    """Each vessel's routes with their waypoints, unless a file of one is quarantined."""
    usable = {(job.folder / name).resolve(): name for name in files_with(read, "read", "route_waypoints")}
    unused = set(usable.values())
    routes: dict[str, list[tuple[Route, pa.Table | None]]] = {}
    broken = {}
    for route in job.settings.route:
        file = usable.get((job.folder / route.file).resolve()) if route.file else None
        unused.discard(file or "")
        if name := fleet.roster.name_of(route.vessel):
            routes.setdefault(name, []).append((route, read.items[file]["route_waypoints"] if file else None))
            if route.file and not file:
                broken[name] = route.file
    notices = [Notice("warning", "Not used: no [[route]] names this file", file) for file in sorted(unused)]
    message = "Its routes are not used, as this file of theirs is quarantined"
    notices += [Notice("error", message, file, name) for name, file in broken.items()]
    return {name: found for name, found in routes.items() if name not in broken}, notices


def _static_data(heard: Sequence[Heard]) -> dict[str, Any]:
    """Each value from the identity with the most rows that has it, and the deepest draught of all."""
    ordered = sorted(heard, key=lambda each: each.rows)
    found = {name: each.static[name] for each in ordered for name in _STATIC if name in each.static}
    if "max_draught_m" in found:
        found["max_draught_m"] = max(each.static.get("max_draught_m", 0) for each in heard)
    return found
