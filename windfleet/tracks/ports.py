"""Ports by position and by name, from the list that comes with searoute.

A port's country is the start of its UN/LOCODE, so territories with an ISO code of their own carry it:
Réunion is RE and Greenland GL, while the Canaries are ES and Madeira and the Azores PT.
"""

import json
from dataclasses import dataclass
from functools import cache
from importlib.util import find_spec
from pathlib import Path

import numpy as np

from windfleet.constants import EARTH_RADIUS_NM, Floats
from windfleet.errors import SettingsError, WindfleetError
from windfleet.names import fold
from windfleet.paths import packaged_rows
from windfleet.tracks.geodesy import spherical_distance_nm, unit_vectors

_SAME_PORT_NM = 30.0  # entries of one name this close together are one port
_SUGGESTIONS = 5
_POSITIONS_AT_ONCE = 256  # bounds the matrix of positions by ports
_COUNTRY_NAMES = {"GB": ("uk",), "US": ("usa",), "AE": ("uae",)}


@dataclass(frozen=True)
class Port:
    name: str
    code: str
    country: str
    country_name: str
    lat_deg: float
    lon_deg: float
    is_major: bool
    """Whether the list marks it as a cargo terminal."""
    other_names: tuple[str, ...]

    def __str__(self) -> str:
        return f'"{self.name}, {self.country}" ({self.code}, at {self.lat_deg:.1f}, {self.lon_deg:.1f})'


def nearest_ports(lat_deg: Floats, lon_deg: Floats, radius_nm: float | Floats) -> list[Port | None]:
    """The nearest port to each position; None where it is beyond the radius or the position is unknown."""
    found: list[Port | None] = [None] * len(lat_deg)
    known = np.flatnonzero(np.isfinite(lat_deg + lon_deg))
    least_cosine = np.broadcast_to(np.cos(radius_nm / EARTH_RADIUS_NM), lat_deg.shape)
    for start in range(0, len(known), _POSITIONS_AT_ONCE):
        rows = known[start : start + _POSITIONS_AT_ONCE]
        cosines = np.einsum("ij,jk->ik", unit_vectors(lat_deg[rows], lon_deg[rows]), _port_vectors())
        near = cosines.max(axis=1) >= least_cosine[rows]
        for row, port in zip(rows[near], cosines.argmax(axis=1)[near], strict=True):
            found[row] = _ports()[port]
    return found


def find_port(text: str) -> Port:
    """The port meant by a name, by "name, country" or by a UN/LOCODE. Among namesakes a major port wins."""
    wanted = fold(text)
    spellings = _ports_by_spelling()
    matches = spellings.get(wanted) or spellings.get(wanted.removeprefix("port of "))
    if not matches:
        raise SettingsError(f'no port is known as "{text}". {_suggest(wanted)}, or give a waypoint file')
    likely = [port for port in matches if port.is_major] or matches
    first = likely[0]
    lat_deg, lon_deg = [port.lat_deg for port in likely], [port.lon_deg for port in likely]
    if spherical_distance_nm(first.lat_deg, first.lon_deg, lat_deg, lon_deg).max() > _SAME_PORT_NM:
        choices = "; ".join(map(str, matches))
        raise SettingsError(f'"{text}" could be several ports. Write the name or code of one: {choices}')
    return first


def _suggest(wanted: str) -> str:
    from rapidfuzz import fuzz, process

    spellings = _ports_by_spelling()
    similar = process.extract(wanted, list(spellings), scorer=fuzz.ratio, limit=20, score_cutoff=70)
    longer = [spelling for spelling in spellings if f" {wanted} " in f" {spelling} "][:_SUGGESTIONS]
    close = [*longer, *(match[0] for match in similar)]
    ports = list(dict.fromkeys(port for spelling in close for port in spellings[spelling]))[:_SUGGESTIONS]
    return f"Try {'; '.join(map(str, ports))}" if ports else "Try its UN/LOCODE or a port nearby"


@cache
def _ports_by_spelling() -> dict[str, list[Port]]:
    spellings: dict[str, list[Port]] = {}
    folded = cache(fold)
    for port in _ports():
        names = set(map(folded, (port.name, port.name.split("(")[0].split(",")[0], *port.other_names)))
        code = port.code.lower()
        places = (
            folded(port.country),
            folded(port.country_name),
            code,
            *_COUNTRY_NAMES.get(port.country, ()),
        )
        codes = {code, f"{code[:2]} {code[2:]}"} if len(code) == 5 else set()
        for spelling in sorted({f"{name} {place}" for name in names for place in places} | names | codes):
            spellings.setdefault(spelling, []).append(port)
    return spellings


@cache
def _port_vectors() -> Floats:
    """Unit vectors of the ports, one in each column."""
    return unit_vectors([port.lat_deg for port in _ports()], [port.lon_deg for port in _ports()]).T.copy()


@cache
def _ports() -> tuple[Port, ...]:
    """The list without its airports. It is read as a file: importing searoute takes ten times as long."""
    package = find_spec("searoute")
    if package is None or package.origin is None:
        raise WindfleetError("searoute is not installed: install windfleet again")
    listing = json.loads((Path(package.origin).parent / "data" / "ports.geojson").read_bytes())
    rows = packaged_rows("tracks/port_corrections.csv")
    corrections = {(row["code"], row["listed_as"]): row for row in rows}
    ports = []
    for feature in listing["features"]:
        entry, (lon_deg, lat_deg) = feature["properties"], feature["geometry"]["coordinates"]
        if " Apt" in entry["name"] or "Airport" in entry["name"]:
            continue
        corrected = corrections.get((entry["port"], entry["name"])) or corrections.get(
            (entry["port"], ""), {}
        )
        other_names = (corrected.get("also_known_as") or "").split(";")
        ports.append(
            Port(
                name=corrected.get("name") or entry["name"],
                code=corrected.get("new_code") or entry["port"],
                country=corrected.get("country") or entry["port"][:2],
                country_name=entry["cty"],
                lat_deg=float(corrected.get("lat_deg") or lat_deg),
                lon_deg=float(corrected.get("lon_deg") or lon_deg),
                is_major=bool(entry.get("t")),
                other_names=tuple(filter(None, other_names)),
            )
        )
    return tuple(ports)
