"""One file as a refresh would see it: under its fleet's settings, tied to its vessels, and cleaned."""

from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from windfleet.cleaning.ais import clean_positions
from windfleet.cleaning.register import Refusal, Sighting
from windfleet.cleaning.roster import make_roster
from windfleet.errors import InputError
from windfleet.fleet import find_fleet, list_inputs, load_settings
from windfleet.frames import conform, known_values, to_frame
from windfleet.readers import Reading, detect_table, read_table, source_for
from windfleet.readers.tables import READERS
from windfleet.schemas.reasons import Reason
from windfleet.schemas.settings import Settings
from windfleet.schemas.settings.sources import Source
from windfleet.schemas.vessels import VESSEL_ROWS

_TABLE_OF_FOLDER = {"reports": "daily_reports", "ais": "ais_positions", "routes": "route_waypoints"}
_IDENTITY = ["vessel_name", "imo", "mmsi"]


@dataclass(frozen=True)
class Preview:
    """A file in its surroundings.

    ``name`` is its path in the ``fleet`` folder, and ``kinds`` has that folder's inputs.
    """

    path: Path
    name: str
    fleet: Path | None
    settings: Settings
    kinds: dict[str, str]

    @classmethod
    def of(cls, path: Path) -> "Preview":
        fleet = find_fleet(path)
        if fleet is None:
            folder = path.absolute().parent.name
            return cls(
                path,
                f"{folder}/{path.name}" if folder.lower() in _TABLE_OF_FOLDER else path.name,
                None,
                Settings(),
                {},
            )
        settings = load_settings(fleet)
        kinds = {file.name: file.kind for file in list_inputs(fleet, settings)}
        return cls(path, path.absolute().relative_to(fleet).as_posix(), fleet, settings, kinds)

    @property
    def source(self) -> Source:
        return source_for(self.settings.source, self.name)

    def table(self) -> str:
        """What the file's place makes it, else what its headers suggest."""
        placed = self.kinds.get(self.name, "unknown")
        if placed not in ("unknown", "device"):
            return placed
        return _TABLE_OF_FOLDER.get(self.name.partition("/")[0].lower()) or detect_table(
            self.path, self.source
        )

    def read(self, table: str) -> Reading:
        if table in READERS:
            return read_table(self.path, table, self.source, self.name)
        from windfleet.readers.ais import read_ais

        return read_ais(self.path, self.source, self.name)

    def cleaned(self, reading: Reading) -> tuple[pd.DataFrame, list[str]]:
        """The rows in the file's order after the rules that need no other file, and notes on who is who."""
        rows = reading.rows
        if reading.table == "vessel_rows":
            roster = make_roster(rows, [], self.settings)
            return roster.vessel_rows, [notice.message for notice in roster.notices]
        if reading.table not in ("daily_reports", "ais_positions") or rows.empty:
            return rows, []
        in_ais = reading.table == "ais_positions"
        groups = self._sightings(rows, in_ais)
        roster = make_roster(self._vessel_rows(), list(groups), self.settings)
        reasons = rows["reject_reason"].astype(object)
        owners = pd.Series(None, index=rows.index, dtype=object)
        for sighting, index in groups.items():
            place = roster.places[sighting]
            if not isinstance(place, Refusal):
                owners[index] = place
            elif self.fleet or len(groups) > 1 or place.reason is not Reason.MISSING_VESSEL:
                reasons[index] = reasons[index].fillna(place.reason.value)
            else:
                owners[index] = ""  # outside a fleet, a file that names no ship can still be checked
        rows = rows.assign(reject_reason=reasons.astype("str"))
        parts = [rows[owners.isna()]]
        for name, own in rows.groupby(owners):
            own = own.assign(vessel_name=name or None).reset_index(drop=True)
            if in_ais:
                parts.append(clean_positions(own, self.settings.ais))
            else:
                from windfleet.cleaning.reports import clean_reports

                given = roster.given.get(str(name), {})
                parts.append(to_frame(clean_reports(own, given, None, self.settings.fit)))
        rows = pd.concat([part for part in parts if len(part)], ignore_index=True)
        notes = [notice.message for notice in roster.notices if notice.severity != "info"]
        return rows.sort_values(["source_sheet", "source_row"], kind="stable"), notes

    def _sightings(self, rows: pd.DataFrame, in_ais: bool) -> dict[Sighting, pd.Index]:
        found = {}
        for _, group in rows.groupby(_IDENTITY, dropna=False):
            times = group.loc[group["reject_reason"].isna(), "time_utc" if in_ais else "report_time_utc"]
            if len(times):
                known = known_values(group[_IDENTITY].iloc[0].to_dict())
                imo, mmsi = (int(known[number]) if number in known else None for number in ("imo", "mmsi"))
                period = times.min(), times.max()
                found[
                    Sighting(self.name, known.get("vessel_name"), imo, mmsi, len(group), *period, in_ais)
                ] = group.index
        return found

    def _vessel_rows(self) -> pd.DataFrame:
        frames = [conform(VESSEL_ROWS)]
        for name, kind in self.kinds.items():
            if self.fleet and kind == "vessel_rows":
                with suppress(InputError):  # a refresh, too, goes on without it
                    frames.append(
                        read_table(self.fleet / name, kind, source_for(self.settings.source, name), name).rows
                    )
        return pd.concat(frames, ignore_index=True)
