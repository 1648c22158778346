"""Ten weeks of one invented ship, faults to plant in them, and the way from such rows to the AIS stage."""

import hashlib

import numpy as np
import pandas as pd

from windfleet.frames import known_values
from windfleet.readers.ais import stage_ais
from windfleet.schemas.settings.sources import Source
from windfleet.tasks.identify import Heard

START, CUT = pd.Timestamp("2024-01-15"), pd.Timestamp("2024-03-01")
PER_DAY = 96
AT_CUT = (CUT - START).days * PER_DAY


def voyages(seed, days=70):
    """Passages and stays of random length near the equator, with the small faults of any real feed."""
    random = np.random.default_rng(seed)
    count = days * PER_DAY
    stage = np.repeat(np.arange(200), random.integers(PER_DAY // 2, 6 * PER_DAY, 200))[:count]
    sails = (stage + seed) % 2 == 0
    speed_kn, course_deg = random.uniform(9, 16, 200)[stage] * sails, random.uniform(60, 120, 200)[stage]
    step_deg = speed_kn * 24 / PER_DAY / 60
    rows = pd.DataFrame(
        {
            "mmsi": 219000001,
            "time": START + pd.to_timedelta(np.arange(count) * 900 + random.integers(0, 20, count), "s"),
            "lat": 2 + np.cumsum(step_deg * np.cos(np.radians(course_deg))),
            "lon": -170 + np.cumsum(step_deg * np.sin(np.radians(course_deg))),
            "sog": (speed_kn + random.normal(0, 0.2, count) * sails).round(1),
            "cog": (course_deg + random.normal(0, 2, count)).round(1),
            "heading": np.where(random.random(count) < 0.02, 511, course_deg.round()),
            "draught": np.where(np.diff(stage, prepend=-1), random.uniform(6, 12, count).round(1), np.nan),
            "status": np.where(sails, 0, random.choice([1, 5], 200)[stage]),
        }
    )
    rows.loc[random.random(count) < 0.002, "lat"] -= 20
    rows.loc[random.random(count) < 0.002, "lat"] = 91
    return rows


def _span(rows, first, count):
    return rows.index[first : first + count]


def _changed(column, change):
    def plant(rows, first, count):
        span = _span(rows, first, count)
        rows.loc[span, column] = change(rows.loc[span, column])
        return rows

    return plant


def _copied(lat_deg):
    def plant(rows, first, count):
        copies = rows.loc[_span(rows, first, count)]
        copies = copies.assign(lat=copies.lat + lat_deg, time=copies.time + pd.Timedelta(minutes=lat_deg))
        return pd.concat([rows, copies]).sort_index(kind="stable").reset_index(drop=True)

    return plant


def _frozen(rows, first, count):
    rows.loc[_span(rows, first, count), ["lat", "lon"]] = rows[["lat", "lon"]].iloc[first].to_numpy()
    return rows


FAULTS = {
    "silence": lambda rows, first, count: rows.drop(_span(rows, first, count)),
    "copies": _copied(0),
    "second ship": _copied(7),
    "displaced": _changed("lat", lambda lat: lat + 6),
    "frozen": _frozen,
    "stuck speed": _changed("sog", lambda _: 21.0),
    "stuck heading": _changed("heading", lambda _: 270),
    "no speed": _changed("sog", lambda _: np.nan),
    "no time": _changed("time", lambda _: pd.NaT),
    "time zone": _changed("time", lambda time: time + pd.Timedelta(hours=8)),
    "clock behind": _changed("time", lambda time: time - pd.Timedelta(weeks=1024)),
    "clock ahead": _changed("time", lambda time: time + pd.Timedelta(days=100)),
    "future": _changed("time", lambda time: time + pd.Timedelta(days=70_000)),
}


def with_fault(rows, fault, seed):
    """From one row to two weeks of them, and more often than not near the cut."""
    random = np.random.default_rng(seed)
    count = int(np.exp(random.uniform(0, np.log(14 * PER_DAY))))
    near = AT_CUT - count // 2 + int(random.normal(0, 2 * PER_DAY))
    first = near if random.random() < 0.6 else random.integers(len(rows))
    return FAULTS[fault](rows.copy(), min(first, len(rows) - 1), count)


def staged(output, files):
    """What ``identify`` would hand on for these rows, by the name of their file."""
    heard = []
    for name, rows in files.items():
        text = rows.to_csv(index=False, float_format="%.5f")
        target = f"cache/staged-{hashlib.sha256((name + text).encode()).hexdigest()}"
        (output / name).write_text(text)
        for row in stage_ais(output / name, output / target, Source(), name).identities.to_dict("records"):
            heard.append(Heard(target, row["identity"], row["rows"], known_values(row)))
    return heard
