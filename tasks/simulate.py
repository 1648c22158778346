"""Simulates each vessel's retrofits in the wind along its track. No price enters here."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import pyarrow as pa

from windfleet.devices import check_retrofits, load_catalogue
from windfleet.schemas.settings import Retrofit, Simulation
from windfleet.ship import Particulars, PowerCurve, Ship
from windfleet.simulation import simulate_vessel
from windfleet.simulation.memory import Arrays
from windfleet.tasks.cache import Cache, key_of
from windfleet.tasks.digest import Keyed
from windfleet.tasks.fan_out import fan_out
from windfleet.tasks.identify import Fleet
from windfleet.tasks.ingest import files_with
from windfleet.tasks.job import Job, Outcome, stage
from windfleet.tasks.results import Results, merge, pack
from windfleet.tasks.tracks import particulars_in
from windfleet.wind import WindSources, describe_exposure, expose, files_for


def check_catalogue(job: Job) -> None:
    """A mistake in the devices or retrofits is told before the long work, not after it."""
    check_retrofits(job.settings.retrofit, load_catalogue(job.settings.device, job.folder))


@stage("Simulating retrofits")
def simulate(job: Job, read: Outcome, fleet: Fleet, tracks: Outcome, fits: Outcome) -> Outcome:
    settings = job.settings
    hashes = {file.path: file.sha256 for file in job.inputs}
    device_files = [file.sha256 for file in job.inputs if file.kind == "device"]
    catalogue = Keyed(load_catalogue(settings.device, job.folder), (settings.device, device_files))
    hindcasts = [job.folder / name for name in files_with(read, "read", "wind")]
    wind, matrix = (
        settings.wind,
        next((job.folder / name for name in files_with(read, "read", "wind_matrix")), None),
    )
    if matrix is None:  # the IMO's stands in for one that is quarantined
        wind = wind.model_copy(update={"matrix": None, "source": wind.source.replace("matrix", "imo")})
    all_wind = WindSources(wind, hindcasts, matrix)

    arguments = {}
    for name, track in tracks.items.items():
        particulars = particulars_in(track)
        if particulars is None or name not in fits.items:
            continue
        met = files_for(track["track_legs"], all_wind) if hindcasts else ()
        wind_key = wind, [hashes[path] for path in (*met, matrix) if path]
        arguments[name] = (
            particulars,
            PowerCurve.from_row(fits.items[name]["power_fits"].to_pylist()[0]),
            track["track_legs"],
            track["vessel_activity"],
            Keyed(WindSources(wind, met, matrix), wind_key),
            _retrofits_for(name, settings.retrofit, fleet),
            catalogue,
            settings.simulation,
            Keyed(job.output, None),
        )
    simulated, failures, computed = fan_out(job, simulate_retrofits, arguments)
    job.counts["vessels_simulated"] = len(computed)
    return Outcome(merge(simulated.values()), failures=failures)


def simulate_retrofits(
    particulars: Particulars,
    curve: PowerCurve,
    legs: pa.Table,
    activity: pa.Table,
    wind: Keyed[WindSources],
    retrofits: Sequence[Retrofit],
    catalogue: Keyed[Any],
    settings: Simulation,
    output: Keyed[Path],
) -> Results:
    exposure = expose(legs, wind.value, curve.reference_draught_m)
    year: Mapping[str, Any] = activity.to_pylist()[0]
    ship, store = Ship(particulars, curve), _Solved(Cache(output.value), catalogue.key)
    savings = simulate_vessel(ship, exposure, year, retrofits, catalogue.value, settings, store)
    return merge(
        [pack(describe_exposure(particulars.vessel_name, exposure)), savings, store.cache.drawn_on()]
    )


class _Solved:
    """The simulation's store: an entry of the cache, whose one row has a list for each array."""

    def __init__(self, cache: Cache, catalogue_key: object) -> None:
        self.cache, self._catalogue_key = cache, catalogue_key

    def get(self, basis: object) -> Arrays:
        arrays = (self.cache.get(self._key(basis)) or {}).get("arrays", pa.table({}))
        return {name: arrays[name][0].values.to_numpy() for name in arrays.column_names}

    def put(self, basis: object, arrays: Arrays) -> None:
        lists = {name: pa.ListArray.from_arrays([0, len(values)], values) for name, values in arrays.items()}
        self.cache.put(self._key(basis), {"arrays": pa.table(lists)})

    def _key(self, basis: object) -> str:
        return key_of("solved", (self._catalogue_key, basis))


def _retrofits_for(name: str, retrofits: Sequence[Retrofit], fleet: Fleet) -> list[Retrofit]:
    """Without the list of vessels, so that naming another does not redo this one."""
    return [
        retrofit.model_copy(update={"vessels": ()})
        for retrofit in retrofits
        if not retrofit.vessels or name in map(fleet.roster.name_of, retrofit.vessels)
    ]
