"""What is timed, each in a process of its own: ``python -m benchmarks.cases CASE [PATH]``.

A case prints its figure, which leaves out its imports.
"""

import os
import sys
import tempfile
import time
from contextlib import ExitStack
from datetime import timedelta
from pathlib import Path

MOVINGPANDAS_ROWS = 10_000


def bare_load(csv: str) -> float:
    """Seconds for DuckDB to load the CSV into a table in memory."""
    import duckdb

    connection = duckdb.connect()
    connection.execute("SET enable_progress_bar = false")
    started = time.perf_counter()
    connection.execute("CREATE TABLE ais AS FROM read_csv(?)", [csv])
    return time.perf_counter() - started


def ais(folder: str) -> float:
    """Seconds for the refresh's own tasks to read, identify, clean, segment and store a folder's AIS."""
    from windfleet.flows.environment import keep_console_quiet, prefect_api

    keep_console_quiet()
    with prefect_api(), tempfile.TemporaryDirectory(dir=Path(folder).parent) as output:
        from prefect import flow

        from windfleet.schemas.settings import Settings
        from windfleet.tasks.identify import identify
        from windfleet.tasks.ingest import ingest
        from windfleet.tasks.job import Job
        from windfleet.tasks.positions import clean_ais
        from windfleet.tasks.scan import scan

        @flow
        def ais_alone() -> float:
            with ExitStack() as cleanup:
                job = Job(Path(folder), Path(output), Settings(), cleanup)
                scan(job)
                started = time.perf_counter()
                cleaned = clean_ais(job, identify(job, ingest(job)))
                assert cleaned.items and not cleaned.failures
                return time.perf_counter() - started

        return ais_alone()


def movingpandas(csv: str) -> float:
    """Rows a second for movingpandas to remove outliers, add speed, and split at gaps and stops."""
    import duckdb
    import movingpandas as mpd

    sample = duckdb.execute(
        "SELECT MMSI, BaseDateTime, LAT, LON FROM read_csv($csv) WHERE abs(LAT) <= 90 AND abs(LON) <= 180 "
        "ORDER BY MMSI, BaseDateTime LIMIT $rows",
        {"csv": csv, "rows": MOVINGPANDAS_ROWS},
    ).df()
    started = time.perf_counter()
    tracks = mpd.TrajectoryCollection(sample, "MMSI", t="BaseDateTime", x="LON", y="LAT", crs="EPSG:4326")
    tracks = mpd.OutlierCleaner(tracks).clean(v_max=30, units=("nm", "h"))
    tracks.add_speed(overwrite=True)
    tracks = mpd.ObservationGapSplitter(tracks).split(gap=timedelta(hours=24))
    mpd.StopSplitter(tracks).split(max_diameter=2_000, min_duration=timedelta(minutes=30))
    return len(sample) / (time.perf_counter() - started)


def empty_flow() -> None:
    """A flow that does nothing, on Prefect's own temporary server. Its whole process is timed."""
    os.environ.update(PREFECT_SERVER_EPHEMERAL_STARTUP_TIMEOUT_SECONDS="300")
    os.environ.update(PREFECT_SERVER_ANALYTICS_ENABLED="false", DO_NOT_TRACK="1")
    from prefect import flow

    @flow
    def empty() -> None:
        pass

    empty()


def one_vessel(folder: str) -> float:
    """Mean CPU seconds for the wind and all automatic options, with intervals, over ten vessels."""
    from windfleet.devices import load_catalogue
    from windfleet.schemas.settings import Settings
    from windfleet.ship import Particulars, PowerCurve, Ship
    from windfleet.simulation import simulate_vessel
    from windfleet.warehouse import Warehouse
    from windfleet.wind import WindSources, expose

    settings, catalogue, seconds = Settings(), load_catalogue((), Path(folder)), []
    with Warehouse.of(folder) as warehouse:
        rows = warehouse.records("FROM vessels JOIN vessel_activity USING (vessel_name) ORDER BY 1")
        for row in rows[:: max(1, len(rows) // 10)]:
            name = [row["vessel_name"]]
            legs = warehouse.frame("FROM track_legs WHERE vessel_name = ?", name)
            (fit,) = warehouse.records("FROM power_fits WHERE is_selected AND vessel_name = ?", name)
            curve = PowerCurve.from_row(fit)
            started = time.process_time()
            exposure = expose(legs, WindSources(settings.wind), curve.reference_draught_m)
            ship = Ship(Particulars.from_row(row), curve)
            simulate_vessel(ship, exposure, row, (), catalogue, settings.simulation)
            seconds.append(time.process_time() - started)
    return sum(seconds) / len(seconds)


if __name__ == "__main__":
    print(globals()[sys.argv[1]](*sys.argv[2:]))
