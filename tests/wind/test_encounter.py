import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.wind.synthetic import START, dataset, legs, mean_angle_deg, over_cells, rotor_thrust_n, save
from windfleet.constants import MS_PER_KN
from windfleet.errors import CannotAssessError
from windfleet.schemas.settings.wind import Wind
from windfleet.wind import WindSources, climate_at, describe_exposure, expose, imo_matrix, wind_at

CLIMATE = WindSources()


def wandering(count, seed=0, **columns):
    rng = np.random.default_rng(seed)
    varied = {
        "start_utc": START + pd.to_timedelta(np.linspace(0, 8700, count), unit="h"),
        "hours": rng.uniform(0.2, 1.5, count),
        "speed_kn": rng.uniform(5, 18, count),
        "draught_m": rng.choice([7.0, 12.0, np.nan], count),
        "course_deg": rng.uniform(0, 360, count),
        "lat_deg": rng.uniform(-55, 60, count),
        "lon_deg": rng.uniform(-180, 180, count),
        "voyage": np.arange(count) // 50 + 1,
    }
    return legs(**{**varied, **columns})


def power_w(ship_ms, wind_ms, angle_deg):
    return ship_ms * rotor_thrust_n(ship_ms, wind_ms, angle_deg)


def directly(track, wind_ms, angle_deg, probability):
    """The time mean of the power, solved for each leg at each of its winds."""
    ship_ms = track.speed_kn.to_numpy()[:, None] * MS_PER_KN
    each = np.average(power_w(ship_ms, wind_ms, angle_deg), axis=1, weights=probability)
    return np.average(each, weights=track.hours)


@given(
    st.lists(
        st.tuples(
            st.floats(1e-3, 500),
            st.floats(0, 40),
            st.floats(-90, 90) | st.just(np.nan),
            st.floats(-180, 180),
            st.floats(0, 360) | st.just(np.nan),
            st.sampled_from([START, START + pd.Timedelta(days=200), pd.NaT]),
            st.sampled_from([1, 2, np.nan]),
        ),
        min_size=1,
        max_size=20,
    )
)
def test_every_hour_is_kept(rows):
    track = pd.DataFrame(
        rows, columns=["hours", "speed_kn", "lat_deg", "lon_deg", "course_deg", "start_utc", "voyage"]
    )
    exposure = expose(track, CLIMATE, 8.0)
    assert exposure.hours.min() >= 0
    assert exposure.hours.sum() == pytest.approx(track.hours.sum(), rel=1e-6)
    assert sum(exposure.shares.values()) == pytest.approx(1)


def test_hours_are_kept_by_voyage_and_month():
    track = wandering(300)
    exposure = expose(track, CLIMATE, 8.0)
    middle = track.start_utc + pd.to_timedelta(track.hours / 2, unit="h")
    expected = track.groupby(["voyage", middle.dt.month]).hours.sum()
    assert list(exposure.groups.itertuples(index=False, name=None)) == expected.index.tolist()
    assert exposure.group_hours.sum(axis=1) == pytest.approx(expected.to_numpy())


def test_the_result_is_the_same_for_arrow_and_in_any_order_of_rows():
    track = wandering(400, leg=np.arange(400), lat_deg=np.linspace(40, 45, 400), lon_deg=-30.0)
    track = track.astype({"voyage": "Int64"})
    for name, every in {"voyage": 7, "start_utc": 11, "course_deg": 13, "hours": 17}.items():
        track.loc[::every, name] = None
    expected = expose(track, CLIMATE, 8.0)
    shuffled = track.sample(frac=1, random_state=0)
    zoned = shuffled.assign(start_utc=shuffled.start_utc.dt.tz_localize("UTC").dt.tz_convert("Asia/Tokyo"))
    for given_legs in (shuffled, zoned, pa.table(shuffled), pa.table(zoned)):
        exposure = expose(given_legs, CLIMATE, 8.0)
        assert exposure.groups.equals(expected.groups)
        assert np.array_equal(exposure.group_hours.toarray(), expected.group_hours.toarray())


def test_arrow_legs_need_only_hours_and_speed():
    exposure = expose(pa.table({"hours": [6, 18], "speed_kn": [12, 12]}), CLIMATE, 8.0)
    assert exposure.shares == {"imo": 1.0}
    assert exposure.groups.voyage.isna().all()
    assert exposure.group_hours.sum(axis=1) == pytest.approx([2] * 12)


def test_cells_match_each_position_on_the_climatology():
    track = wandering(300)
    climate = climate_at(track.lat_deg, track.lon_deg, track.start_utc.dt.month)
    noise = np.random.default_rng(1).normal(size=(2, 300, 3000)) * climate.spread_ms[:, None]
    east, north = climate.east_ms[:, None] + noise[0], climate.north_ms[:, None] + noise[1]
    angle = np.degrees(np.arctan2(-east, -north)) - track.course_deg.to_numpy()[:, None]
    expected = directly(track, np.hypot(east, north), angle, None)
    assert over_cells(expose(track, CLIMATE, 8.0), power_w) == pytest.approx(expected, rel=0.01)


@pytest.mark.parametrize("spread_ms", [3, 6, 9])
def test_cells_match_each_position_on_a_hindcast(tmp_path, spread_ms):
    rng = np.random.default_rng(2)
    data = dataset(lambda hours, *_: rng.normal(2, spread_ms, (2, *hours.shape)), hours=range(0, 8760, 6))
    sources = save(tmp_path, data)
    track = wandering(5000, lat_deg=rng.uniform(50, 54, 5000), lon_deg=rng.uniform(0, 4, 5000))
    wind = wind_at(
        track.lat_deg, track.lon_deg, track.start_utc + pd.to_timedelta(track.hours / 2, "h"), sources
    )
    angle = wind.from_deg - track.course_deg.to_numpy()
    expected = directly(track, wind.speed_ms[:, None], angle[:, None], None)
    assert over_cells(expose(track, sources, 8.0), power_w) == pytest.approx(expected, rel=0.01)


def test_the_climatology_does_not_depend_on_the_grid(tmp_path):
    track = wandering(50)
    with_a_calm_instant = pd.concat([track, legs(hours=1e-6)])
    fine = expose(with_a_calm_instant, save(tmp_path, dataset(lambda *_: (1, 1), hours=[2, 3])), 8.0)
    coarse = expose(with_a_calm_instant, CLIMATE, 8.0)
    assert fine.hours.size > 2 * coarse.hours.size
    assert over_cells(fine) == pytest.approx(over_cells(coarse), rel=0.005)


def test_cells_match_each_position_on_the_imo_matrix():
    track, matrix = wandering(200), imo_matrix()
    exposure = expose(track, WindSources(Wind(source="imo")), 8.0)
    assert exposure.shares == {"imo": 1.0}
    expected = directly(track, matrix.speed_ms, matrix.angle_deg, matrix.probability)
    assert over_cells(exposure, power_w) == pytest.approx(expected, rel=0.01)


def test_a_north_wind_in_the_climatology_heads_a_northbound_ship():
    """The summer wind off Portugal, the Nortada, blows from the north."""
    july = {"start_utc": pd.Timestamp("2024-07-15"), "lat_deg": 37.0, "lon_deg": -11.0}
    north, south = (expose(legs(**july, course_deg=course), CLIMATE, 8.0) for course in (0, 180))
    assert north.shares == {"climatology": 1.0}
    assert mean_angle_deg(north) < 45 and mean_angle_deg(south) > 135


def test_the_trade_wind_heads_a_ship_that_steers_into_it():
    into, away = (
        expose(legs(lat_deg=15, lon_deg=-45, course_deg=course), CLIMATE, 8.0) for course in (73, 253)
    )
    assert mean_angle_deg(into) < 30
    assert mean_angle_deg(away) == pytest.approx(180 - mean_angle_deg(into), abs=0.01)


def test_port_and_starboard_agree(tmp_path):
    sources = save(tmp_path, dataset())
    port, starboard = (expose(legs(course_deg=course), sources, 8.0) for course in (63, 297))
    assert port.hours == pytest.approx(starboard.hours)
    assert mean_angle_deg(port) == pytest.approx(63)


def test_the_date_line_is_no_edge():
    east, west = (expose(legs(lat_deg=40, lon_deg=lon), CLIMATE, 8.0).hours for lon in (179.999, -179.999))
    assert east == pytest.approx(west, abs=1e-5)


def test_a_routes_speeds_and_draughts_are_solved_as_given():
    exposure = expose(legs(speed_kn=[12.5, 13.1], draught_m=[6.1, np.nan]), CLIMATE, 5.3)
    assert exposure.speed_ms / MS_PER_KN == pytest.approx([12.5, 13.1])
    assert exposure.draught_m == pytest.approx([6.1, 5.3])


def test_no_time_under_way_cannot_be_assessed():
    with pytest.raises(CannotAssessError, match="no time under way"):
        expose(legs(hours=0.0), CLIMATE, 8.0)


def test_the_rose_adds_up_and_the_mean_is_the_climatologys():
    frames = describe_exposure("A", expose(legs(lat_deg=45, lon_deg=-31), CLIMATE, 8.0))
    assert set(frames) == {"vessel_wind", "wind_roses"}
    assert sum(frames["wind_roses"]["share_pct"].to_pylist()) == pytest.approx(100, abs=1e-3)
    assert frames["vessel_wind"]["mean_wind_ms"][0].as_py() == pytest.approx(11.6, abs=0.1)
