"""Ties every row read to a vessel, or to the reason why it has none."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from windfleet.cleaning.ledger import tally
from windfleet.cleaning.register import Refusal, Sighting
from windfleet.cleaning.roster import Roster, make_roster
from windfleet.constants import Indices
from windfleet.errors import SettingsError
from windfleet.fleet import SETTINGS_FILE
from windfleet.frames import is_null, known_values, with_columns
from windfleet.notices import Notice, notice_table
from windfleet.tasks.ingest import files_with
from windfleet.tasks.job import Job, Outcome, stage
from windfleet.tasks.results import Results, frame_of, merge, only, pack, rows_of

_IDENTITY = ["source_file", "vessel_name", "imo", "mmsi"]


@dataclass(frozen=True)
class Heard:
    """The rows of a staged AIS file that name their ship in one way."""

    staged_file: str
    identity: int
    rows: int
    static: dict[str, Any] = field(compare=False)


class Fleet:
    """The vessels, and whose rows are whose."""

    def __init__(self, roster: Roster) -> None:
        self.roster = roster
        self.tables: Results = {}
        self.reports: dict[str, pa.Table] = {}
        self.heard: dict[str, list[Heard]] = defaultdict(list)
        self.refused: dict[tuple[str, str], list[Heard]] = defaultdict(list)
        """AIS of no vessel, by staged file and reason."""


@stage("Identifying vessels")
def identify(job: Job, read: Outcome) -> Fleet:
    rows = merge(
        only(results, "vessel_rows", "daily_reports", "route_waypoints", "mcda_rows")
        for results in read.items.values()
    )
    reports = rows_of(rows, "daily_reports").combine_chunks()
    reported, heard = _reported(reports), _heard(read)
    # Rejected rows alone make no vessel, since a footer is not a ship.
    is_kept = is_null(reports, "reject_reason")
    usable = [sighting for sighting, places in reported.items() if is_kept[places].any()]
    usable += [sighting for sighting, identity in heard.items() if identity.static["kept_rows"]]
    roster = make_roster(frame_of(rows, "vessel_rows"), usable, job.settings)

    unknown = roster.unknown_names(job.settings)
    if not files_with(read, "quarantined"):  # else the vessel may be in a file that was not read
        if unknown:
            raise SettingsError("\n".join(f"{job.folder / SETTINGS_FILE}: {message}" for message in unknown))
        if not heard and not any(map(len, rows.values())):
            advice = "fill in vessels.csv, or put files in reports/ or ais/"
            raise SettingsError(f"{job.folder} has no vessel yet: {advice}")

    fleet = Fleet(roster)
    for sighting, identity in heard.items():
        place = roster.place_of(sighting)
        if isinstance(place, str):
            fleet.heard[place].append(identity)
        else:
            fleet.refused[identity.staged_file, place.reason].append(identity)
    strays = _share_out(fleet, reports, reported)

    frames = {
        "vessel_rows": roster.vessel_rows,
        "daily_reports": strays,
        "route_waypoints": rows_of(rows, "route_waypoints"),
        "mcda_rows": rows_of(rows, "mcda_rows"),
    }
    notices = [*roster.notices, *(Notice("error", message) for message in unknown)]
    ledgers = [tally(name, frame) for name, frame in frames.items() if len(frame)]
    fleet.tables = merge([pack(frames | {"notices": notice_table(notices)}), *ledgers])
    return fleet


def _reported(reports: pa.Table) -> dict[Sighting, Indices]:
    """Row numbers by sighting. Only the sound rows tell its period."""
    times = pc.if_else(reports["reject_reason"].is_null(), reports["report_time_utc"], None)
    numbered = reports.select(_IDENTITY).append_column("time", times)
    numbered = numbered.append_column("row", pa.array(np.arange(len(reports))))
    groups = (
        numbered.group_by(_IDENTITY, use_threads=False)
        .aggregate([("row", "list"), ("time", "min"), ("time", "max")])
        .rename_columns({"time_min": "first_utc", "time_max": "last_utc"})
        .sort_by([(name, "ascending") for name in _IDENTITY])
    )
    return {
        _sighting(seen["source_file"], known_values(seen) | {"rows": len(rows)}): rows.values.to_numpy()
        for seen, rows in zip(groups.drop_columns("row_list").to_pylist(), groups["row_list"], strict=True)
    }


def _heard(read: Outcome) -> dict[Sighting, Heard]:
    found = {}
    for name, results in read.items.items():
        if "staged_files" in results:
            staged_file = results["staged_files"]["file"][0].as_py()
            for row in map(known_values, results["identities"].to_pylist()):
                found[_sighting(name, row, in_ais=True)] = Heard(
                    staged_file, row["identity"], row["rows"], row
                )
    return found


def _sighting(file: str, row: dict[str, Any], in_ais: bool = False) -> Sighting:
    imo, mmsi = (int(row[name]) if name in row else None for name in ("imo", "mmsi"))
    period = row.get("first_utc"), row.get("last_utc")
    return Sighting(file, row.get("vessel_name"), imo, mmsi, row["rows"], *period, in_ais)


def _share_out(fleet: Fleet, reports: pa.Table, reported: dict[Sighting, Indices]) -> pa.Table:
    """Gives each vessel its reports, and returns those of none, all rejected."""
    reasons, is_kept = reports["reject_reason"].to_numpy(), is_null(reports, "reject_reason")
    is_stray = np.ones(len(reports), dtype=bool)
    owned = defaultdict(list)
    for sighting, rows in reported.items():
        place = fleet.roster.place_of(sighting)
        if isinstance(place, Refusal):
            reasons[rows[is_kept[rows]]] = place.reason.value
        else:
            owned[place].append(rows)
            is_stray[rows] = False
    for name, parts in owned.items():
        own = reports.take(np.sort(np.concatenate(parts)))
        fleet.reports[name] = with_columns(own, {"vessel_name": name})
    return with_columns(reports.filter(is_stray), {"reject_reason": reasons[is_stray]})
