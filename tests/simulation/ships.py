"""Synthetic ships and years for the simulation's tests."""

from functools import cache

import pandas as pd

from scripts.validation.common import ship_of
from windfleet.devices import load_catalogue
from windfleet.frames import to_frame
from windfleet.schemas.settings import Simulation
from windfleet.simulation import simulate_vessel
from windfleet.wind import WindSources, expose

ONE_OF_EACH = (
    "rotor-30x5",
    "suction-wing-26",
    "flapped-wing-33",
    "plain-wing-33",
    "soft-sail-300",
    "kite-320",
)


@cache
def tanker(**more):
    size = {"loa_m": 183, "beam_m": 32.2, "design_draught_m": 11, "mcr_kw": 9300, "design_speed_kn": 15}
    return ship_of(**{"vessel_name": "Synthetic MR", "vessel_type": "tanker", **size, **more})


def atlantic(ship):
    """Two voyages, out laden in January and back light in July."""
    speed_kn, draught_m = ship.particulars.design_speed_kn, ship.particulars.design_draught_m
    return pd.DataFrame(
        {
            "voyage": [1, 2],
            "start_utc": pd.to_datetime(["2024-01-05", "2024-07-05"]),
            "hours": [260.0, 240.0],
            "speed_kn": [0.8 * speed_kn, 0.85 * speed_kn],
            "draught_m": [draught_m, 0.7 * draught_m],
            "course_deg": [80.0, 260.0],
            "lat_deg": 45.0,
            "lon_deg": -30.0,
        }
    )


def simulate(
    ship, retrofits=(), *, legs=None, sources=None, activity=None, catalogue=None, store=None, **settings
):
    legs = atlantic(ship) if legs is None else legs
    exposure = expose(legs, sources or WindSources(), ship.particulars.service_draught_m)
    activity = {"year_factor": 10.0, "hours_observed": 8000.0, "profile_source": "ais"} | (activity or {})
    catalogue = catalogue or load_catalogue()
    tables = simulate_vessel(ship, exposure, activity, retrofits, catalogue, Simulation(**settings), store)
    return {name: to_frame(rows) for name, rows in tables.items()}
