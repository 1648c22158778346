"""The warehouse's account of the wind that a vessel meets."""

import numpy as np
import pyarrow as pa

from windfleet.constants import Floats
from windfleet.frames import to_arrow
from windfleet.notices import Notice, notice_table
from windfleet.schemas.wind import VESSEL_WIND, WIND_ROSES, WIND_SOURCE
from windfleet.wind.exposure import Exposure

ROSE_SPEED_BIN_MS = 2.0
ROSE_ANGLE_BIN_DEG = 20.0
ROSE_MIN_SHARE_PCT = 1e-6


def describe_exposure(vessel_name: str, exposure: Exposure) -> dict[str, pa.Table]:
    """The vessel's rows of ``vessel_wind`` and ``wind_roses``, and any ``notes``."""
    share = exposure.hours.sum(axis=0)
    share /= share.sum()
    wind = {
        "vessel_name": vessel_name,
        "wind_source": exposure.source,
        **{f"{name}_pct": 100 * exposure.shares.get(name, 0.0) for name in WIND_SOURCE.choices},
        "mean_wind_ms": share.sum(axis=1) @ exposure.wind_speed_ms,
    }
    speeds_ms, into_speeds = _bins(exposure.wind_speed_ms, ROSE_SPEED_BIN_MS)
    angles_deg, into_angles = _bins(exposure.wind_angle_deg, ROSE_ANGLE_BIN_DEG)
    share_pct = np.minimum(100 * into_speeds @ share @ into_angles.T, 100)
    speed, angle = np.nonzero(share_pct > ROSE_MIN_SHARE_PCT)
    rose = {
        "vessel_name": vessel_name,
        "wind_speed_ms": speeds_ms[speed],
        "wind_angle_deg": angles_deg[angle],
        "share_pct": share_pct[speed, angle],
    }
    tables = {
        VESSEL_WIND.name: to_arrow(VESSEL_WIND, wind),
        WIND_ROSES.name: to_arrow(WIND_ROSES, rose),
    }
    if exposure.notes:
        tables["notes"] = notice_table(Notice("warning", note, None, vessel_name) for note in exposure.notes)
    return tables


def _bins(points: Floats, width: float) -> tuple[Floats, Floats]:
    """Middles of bins from zero, and each point's share in each bin. A point on an edge is halved."""
    middles = np.arange(width / 2, points.max() + width / 2, width)
    inside = np.abs(points - middles[:, None]) <= width / 2
    return middles, inside / inside.sum(axis=0)
