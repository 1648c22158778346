"""Completes a vessel's particulars from the best evidence there is, and records where each came from."""

import json
import warnings
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import pyarrow as pa

from windfleet.errors import SettingsError
from windfleet.frames import Rows, known_values, to_arrow
from windfleet.notices import notice_table
from windfleet.schemas.reports import DAILY_REPORTS
from windfleet.schemas.vessels import VESSEL_PARTICULARS, VESSELS
from windfleet.ship.estimation.dimensions import fill_dimensions, settle_type
from windfleet.ship.estimation.logged import Logged, summarise
from windfleet.ship.estimation.machinery import fill_engine, fill_propeller
from windfleet.ship.estimation.plausibility import check_against_each_other, check_against_type
from windfleet.ship.estimation.sheet import COLUMNS, Sheet
from windfleet.ship.particulars import Particulars
from windfleet.ship.ship_types import defaults_for

__all__ = ["complete_particulars", "particulars_of"]


def complete_particulars(
    given: Mapping[str, Any], ais_static: Mapping[str, Any] | None = None, reports: Rows = ()
) -> dict[str, pa.Table]:
    """One vessel's ``vessels`` row, its ``vessel_particulars``, and ``notes`` on values not believed.

    What is given stands before AIS static data, that before the cleaned reports, and all before an estimate.
    Raises CannotAssessError when nothing tells the vessel's size.
    """
    known = known_values(given)
    sheet = _complete(known, known_values(ais_static or {}), summarise(to_arrow(DAILY_REPORTS, reports)))
    origins = [
        (sheet.vessel_name, name, f"{value:.10g}" if isinstance(value, float) else str(value), origin, basis)
        for name, (value, origin, basis) in sorted(sheet.entries.items())
    ]
    return {
        "vessels": to_arrow(VESSELS, [_row(known, sheet)]),
        "vessel_particulars": to_arrow(
            VESSEL_PARTICULARS, [dict(zip(VESSEL_PARTICULARS.names, row, strict=True)) for row in origins]
        ),
        "notes": notice_table(sheet.notes),
    }


def particulars_of(**given: Any) -> Particulars:
    """Particulars from any columns of the ``vessels`` table. A value that is not believed gives a warning."""
    if unknown := sorted(given.keys() - set(VESSELS.names)):
        raise SettingsError(f"{unknown[0]} is not a column of the vessels table")
    known = known_values(given)
    sheet = _complete(known, {}, Logged())
    for note in sheet.notes:
        warnings.warn(note.message, stacklevel=2)
    return Particulars.from_row(_row(known, sheet))


def _complete(given: Mapping[str, Any], ais: Mapping[str, Any], logged: Logged) -> Sheet:
    sheet = Sheet(given)
    for name in ("loa_m", "beam_m"):
        if name in ais:
            sheet.observe(name, ais[name], "ais", "AIS static data")
    if not logged.deepest_m and ais.get("max_draught_m", 0) > 0:
        logged = replace(logged, deepest_m=float(ais["max_draught_m"]), deepest_origin="ais")
    if logged.mcr_kw:
        sheet.observe("mcr_kw", round(logged.mcr_kw), "reports", "Reported power over reported load")
    settle_type(sheet, given, ais.get("ais_ship_type"), logged)
    check_against_type(sheet, logged)
    check_against_each_other(sheet)
    fill_engine(sheet, logged, fill_dimensions(sheet, logged))
    fill_propeller(sheet)
    return sheet


def _row(given: Mapping[str, Any], sheet: Sheet) -> dict[str, Any]:
    origins = {name: entry.origin for name, entry in sorted(sheet.entries.items())}
    return {
        "vessel_type": defaults_for(sheet["imo_ship_type"]).label,
        **{name: given[name] for name in VESSELS.names if name in given and name not in COLUMNS},
        **{name: entry.value for name, entry in sheet.entries.items()},
        "vessel_name": sheet.vessel_name,
        "particular_origins": json.dumps(origins),
    }
