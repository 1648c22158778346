"""Legs and routes through a hindcast."""

import numpy as np
import pandas as pd
import pytest

from tests.wind.synthetic import START, dataset, legs, mean_angle_deg, over_cells, rms_speed_ms, save, sloping
from windfleet.tracks.routes import route_legs
from windfleet.wind import WindSources, describe_exposure, expose, files_for
from windfleet.wind.legs import Legs

ROUTE = route_legs([50.5, 53.5], [2, 2], 12.0)


def test_the_climatology_takes_what_the_hindcast_lacks(tmp_path):
    track = legs(
        lat_deg=[52, 52, 20, np.nan], hours=[1, 2, 3, 4], start_utc=pd.to_datetime([START, "2024-01-01"] * 2)
    )
    exposure = expose(track, save(tmp_path, dataset()), 8.0)
    assert exposure.shares == pytest.approx({"hindcast": 0.1, "climatology": 0.5, "imo": 0.4})
    assert exposure.hours.sum() == pytest.approx(10)
    row = describe_exposure("A", exposure)["vessel_wind"].to_pandas().iloc[0]
    assert (row.wind_source, row.hindcast_pct, row.matrix_pct) == ("climatology", pytest.approx(10), 0)


def test_the_settings_can_rule_the_hindcast_out(tmp_path):
    sources = save(tmp_path, dataset(), source="climatology")
    assert expose(legs(), sources, 8.0).shares == {"climatology": 1.0}
    assert files_for(legs(), sources) == ()


def test_a_route_is_sailed_through_every_year(tmp_path):
    two_years = dataset(
        lambda hours, *_: (0, np.where(hours < 8760, -6, -12)), [50, 54], [0, 4], range(0, 17545, 6)
    )
    exposure = expose(ROUTE, save(tmp_path, two_years), 8.0)
    assert exposure.shares == {"hindcast": 1.0}
    assert mean_angle_deg(exposure) == pytest.approx(0)
    assert rms_speed_ms(exposure) == pytest.approx(np.sqrt((36 + 144) / 2), rel=0.005)
    assert exposure.group_hours.sum(axis=1) == pytest.approx(np.full(12, ROUTE.hours.sum() / 12))


def test_a_winter_does_not_stand_for_a_year(tmp_path):
    # Two Januaries and a February: two calendar months of twelve.
    hours = [*range(59 * 24), *range(8760, 8760 + 31 * 24)]
    exposure = expose(ROUTE, save(tmp_path, dataset(lat=[50, 54], lon=[0, 4], hours=hours)), 8.0)
    assert exposure.shares["hindcast"] == pytest.approx(2 / 12, abs=0.002)


def test_a_week_of_wind_counts_for_a_week(tmp_path):
    exposure = expose(ROUTE, save(tmp_path, dataset(hours=range(7 * 24)), departure_every_days=0.25), 8.0)
    assert exposure.shares["hindcast"] == pytest.approx(7 / 31 / 12, rel=0.02)


def test_time_along_a_route_does_not_depend_on_how_often_it_is_sailed():
    track = Legs.from_frame(
        pd.concat([ROUTE, ROUTE.assign(voyage=2, leg=ROUTE.leg + 99, hours=ROUTE.hours / 5)])
    )
    expected = np.arange(len(ROUTE)) * ROUTE.hours[0]
    assert track.hours_since_departure() == pytest.approx(np.tile(expected, 2), rel=0.005)


def test_only_the_files_met_are_needed(tmp_path):
    parts = [dataset(sloping, hours=hours) for hours in (range(24), range(24, 48), range(48, 72))]
    sources = save(tmp_path, *parts, dataset(lat=range(10, 15)))
    across_midnight = legs(start_utc=START + pd.to_timedelta([5, 23], unit="h"))
    for track, count in ((legs(), 1), (across_midnight, 2), (ROUTE, 3), (legs(lat_deg=np.nan), 0)):
        files = files_for(track, sources)
        assert files == sources.hindcast_files[:count]
        assert np.array_equal(
            expose(track, WindSources(None, files), 8.0).hours, expose(track, sources, 8.0).hours
        )


def test_damage_that_shows_only_on_reading_is_reported_and_passed_over(tmp_path):
    rng = np.random.default_rng(0)
    data = dataset(lambda hours, *_: rng.normal(0, 5, (2, *hours.shape)), hours=range(1000))
    path = tmp_path / "rotten.nc"
    data.to_netcdf(path, encoding={"u10": {"zlib": True}, "v10": {"zlib": True}})
    content = bytearray(path.read_bytes())
    content[100_000:100_100] = bytes(100)
    path.write_bytes(content)
    exposure = expose(legs(), WindSources(None, [path]), 8.0)
    assert exposure.shares == {"climatology": 1.0}
    (note,) = describe_exposure("A", exposure)["notes"].to_pandas().itertuples()
    assert (note.severity, note.vessel_name) == ("warning", "A")
    assert note.message.startswith("rotten.nc: the netCDF file is damaged")


def test_daily_steps_come_with_a_warning(tmp_path):
    (note,) = expose(legs(), save(tmp_path, dataset(hours=[0, 24, 48])), 8.0).notes
    assert note.startswith("wind-0.nc: steps of 24 h understate")


def test_departures_sample_the_hourly_record(real_data):
    sources = WindSources(None, [real_data / "wind" / "era5-horns-rev-2006-2008.nc"])
    place = {"lat_deg": 55.75, "lon_deg": 7.75}
    hourly = legs(start_utc=pd.date_range("2006-01-01", "2008-12-31 22:00", freq="h"), **place)
    planned = expose(legs(start_utc=pd.NaT, **place), sources, 8.0)
    assert planned.shares == {"hindcast": 1.0}
    assert over_cells(planned) == pytest.approx(over_cells(expose(hourly, sources, 8.0)), rel=0.1)
