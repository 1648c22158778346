"""Which pauses are port calls.

The EU ETS counts a call where cargo or passengers are handled, and not a stop to wait or to bunker
(Directive 2003/87/EC, article 3). A wait off Port Said must not halve the scope of a voyage to Europe.
"""

import numpy as np

from windfleet.constants import Mask
from windfleet.tracks.geodesy import spherical_distance_nm
from windfleet.tracks.ports import Port, nearest_ports
from windfleet.tracks.stretches import Columns, Stretches

_CARGO_DRAUGHT_M = 0.5  # a larger change of draught than bunkers make
_LONGEST_WAIT_HOURS = 72.0
_MOORED_RADIUS_FACTOR = (
    4  # many terminals are not in the list of ports, so a ship that is moored may lie far off
)
# A gap this short in time and distance, this near a port, is a stay with the transponder off or out of reach.
_SILENT_STAY_HOURS, _SILENT_STAY_NM, _SILENT_STAY_RADIUS_NM = 30 * 24.0, 2.0, 5.0
# Where ships wait for a canal, lock or strait: latitude, longitude and radius in nm. Model-labelled.
_WAITING_PLACES = {
    "Port Said": (31.35, 32.35, 15),
    "Great Bitter Lake": (30.35, 32.40, 15),
    "Suez": (29.87, 32.55, 10),
    "Cristobal": (9.35, -79.92, 12),
    "Balboa": (8.92, -79.55, 12),
    "Bosporus, south": (40.96, 28.90, 6),
    "Bosporus, north": (41.27, 29.10, 8),
    "Dardanelles, south": (39.98, 26.10, 12),
    "Dardanelles, north": (40.42, 26.72, 10),
    "Brunsbuttel locks": (53.89, 9.14, 1),
    "Kiel-Holtenau locks": (54.37, 10.15, 2),
}


def ports_and_calls(
    pauses: Columns, stretches: Stretches, radius_nm: float
) -> tuple[list[Port | None], Mask]:
    """The port at which each pause lies, and whether it is a call there."""
    lat_deg, lon_deg, hours = (pauses[name] for name in ("lat_deg", "lon_deg", "hours"))
    is_stop = pauses["kind"] == "stop"
    is_silent = (pauses["unseen_distance_nm"] <= _SILENT_STAY_NM) & (hours <= _SILENT_STAY_HOURS)
    first = pauses["stretch"]
    radii_nm = np.where(is_stop, radius_nm, min(radius_nm, _SILENT_STAY_RADIUS_NM))
    if stretches.moored is not None:
        radii_nm = np.where(is_stop & stretches.moored[first], _MOORED_RADIUS_FACTOR * radius_nm, radii_nm)
    ports = nearest_ports(np.where(is_stop | is_silent, lat_deg, np.nan), lon_deg, radii_nm)

    place_lat_deg, place_lon_deg, reach_nm = np.array(list(_WAITING_PLACES.values())).T
    off_nm = spherical_distance_nm(lat_deg[:, None], lon_deg[:, None], place_lat_deg, place_lon_deg)
    waits = (off_nm <= reach_nm).any(axis=1) & (hours <= _LONGEST_WAIT_HOURS)
    if stretches.at_anchor is not None:
        waits |= stretches.at_anchor[first] & is_stop
    # Crews send a new draught late, so each arrival is compared with the next.
    arrivals = np.maximum(np.r_[first, len(stretches.state)] - 1, 0)
    works_cargo = np.abs(np.diff(np.r_[stretches.draught_m, np.nan][arrivals])) > _CARGO_DRAUGHT_M
    return ports, np.array([port is not None for port in ports], dtype=bool) & (works_cargo | ~waits)
