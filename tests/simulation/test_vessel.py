import numpy as np
import pandas as pd
import pytest
import xarray as xr

from scripts.validation.common import ship_of
from tests.simulation.ships import ONE_OF_EACH, atlantic, simulate, tanker
from windfleet.constants import MS_PER_KN
from windfleet.errors import CannotAssessError
from windfleet.schemas import tables
from windfleet.schemas.settings import Retrofit, Simulation
from windfleet.simulation import build_rig, solve
from windfleet.simulation.solver import Sailing, Solver
from windfleet.wind import WindSources, wind_at

ROTORS = Retrofit(name="rotors", device="rotor-30x5", units=2)
EACH = [Retrofit(name=device, device=device) for device in ONE_OF_EACH]
SHIPS = [
    {"vessel_type": "general cargo", "loa_m": 20},
    {"vessel_type": "general cargo", "loa_m": 88},
    {"vessel_type": "tanker", "dwt_t": 300_000},
    {"vessel_type": "ro-pax", "loa_m": 190, "design_speed_kn": 25},
    {"vessel_type": "container ship", "loa_m": 366},
    {"vessel_type": "cruise", "loa_m": 290},
    {"vessel_type": "car carrier", "loa_m": 200, "fuel_type": "methanol"},
]


@pytest.fixture(scope="module")
def frames():
    return simulate(tanker())


@pytest.fixture(scope="module")
def savings(frames):
    return frames["retrofit_savings"].set_index("retrofit")


@pytest.mark.parametrize("given", SHIPS, ids=str)
def test_any_ship_gets_plausible_answers_within_the_schema(given):
    frames = simulate(ship_of(vessel_name="Synthetic", **given))
    savings = frames["retrofit_savings"].drop(columns=["off_hire_days", "added_days_per_year"])  # of measures
    assert len(savings) and np.isfinite(savings.select_dtypes("float")).all(axis=None)
    assert savings["fuel_saving_pct"].between(0, 40).all()
    for name in ("fuel_saving_pct", "fuel_saved_t_per_year", "power_saved_kw", "co2_saved_t_per_year"):
        assert (savings[f"{name}_p10"] < savings[name]).all() and (
            savings[name] < savings[f"{name}_p90"]
        ).all()
    for name, frame in frames.items():
        table = tables()[name]
        assert not frame.duplicated(list(table.key)).any()
        for column in table.columns:
            assert column.minimum is None or not (frame[column.name] < column.minimum).any(), column.name
            assert column.maximum is None or not (frame[column.name] > column.maximum).any(), column.name
            assert not column.choices or frame[column.name].isin(column.choices).all(), column.name
    assert sum(map(len, frames.values())) < 2500


@pytest.mark.parametrize("column", ["fuel_saved_t_per_year", "power_saved_kw", "fuel_saving_pct"])
def test_steps_add_up_to_the_saving(frames, savings, column):
    assert frames["saving_steps"].groupby("retrofit")[column].sum().to_dict() == pytest.approx(
        dict(savings[column])
    )


def test_steps_after_the_gross_thrust_are_losses_and_leave_little_unexplained(frames):
    steps = frames["saving_steps"].pivot(index="retrofit", columns="item", values="fuel_saved_t_per_year")
    gross, efficiency = steps.pop("gross thrust"), steps.pop("propeller and engine efficiency")
    assert (steps <= 0).all(axis=None)
    assert (efficiency.abs() < 0.2 * gross).all()


def test_months_add_up_to_the_year_and_voyages_to_what_was_sailed(frames, savings):
    yearly = savings["fuel_saved_t_per_year"].to_dict()
    months, voyages = frames["savings_by_month"], frames["savings_by_voyage"]
    assert months.groupby("retrofit")["fuel_saved_t"].sum().to_dict() == pytest.approx(yearly)
    assert (10 * voyages.groupby("retrofit")["fuel_saved_t"].sum()).to_dict() == pytest.approx(yearly)
    assert months.groupby("month")["hours_underway"].first().to_dict() == pytest.approx(
        {1: 2600, 7: 2400}, rel=1e-4
    )
    by_voyage = voyages.groupby("voyage")["fuel_saving_pct"].mean()
    assert by_voyage[1] > by_voyage[2]  # before the winter westerlies, and against the summer's


def test_engine_points_and_pollutants_tell_the_same_saving(frames, savings):
    points = frames["engine_points"].fillna({"retrofit": "none"})
    mean_kw = (points["brake_power_kw"] * points["share_pct"] / 100).groupby(points["retrofit"]).sum()
    assert mean_kw["none"] == pytest.approx(savings["baseline_power_kw"].iloc[0], rel=1e-4)
    net_kw = mean_kw.pop("none") - mean_kw - savings["device_power_kw"] / 0.95
    assert net_kw.to_dict() == pytest.approx(dict(savings["power_saved_kw"]), abs=0.5)
    co2 = frames["pollutant_savings"].query("pollutant == 'co2'").set_index("retrofit")["saved_t_per_year"]
    assert co2.to_dict() == pytest.approx(dict(savings["co2_saved_t_per_year"]))


def test_the_interval_is_that_of_the_stored_draws(frames, savings):
    for _, name, draws in frames["saving_draws"].itertuples(index=False):
        stored = savings.loc[name, ["fuel_saved_t_per_year_p10", "fuel_saved_t_per_year_p90"]]
        assert np.percentile(draws, [10, 90]) == pytest.approx(stored.to_numpy(float))
    shares = frames["saving_uncertainty"].groupby("retrofit")["variance_share_pct"]
    assert shares.sum().to_numpy() == pytest.approx(100)
    assert shares.is_monotonic_decreasing.all()


def test_the_headline_saving_is_the_median_of_the_draws(frames, savings):
    for _, name, draws in frames["saving_draws"].itertuples(index=False):
        assert np.median(draws) == pytest.approx(savings.loc[name, "fuel_saved_t_per_year"], rel=0.01)


def test_more_units_save_more_with_diminishing_returns():
    rigs = [Retrofit(name=str(units), device="rotor-30x5", units=units) for units in (1, 2, 3, 4)]
    added_t = np.diff(simulate(tanker(), rigs)["retrofit_savings"]["fuel_saved_t_per_year"], prepend=0)
    assert (added_t > 0).all() and (np.diff(added_t) < 0).all()


def test_an_estimated_curve_cannot_ask_more_of_the_engine_than_its_rating():
    frames = simulate(tanker(), [ROTORS], legs=atlantic(tanker()).assign(speed_kn=15.0, draught_m=11.0))
    assert frames["retrofit_savings"]["baseline_power_kw"].item() == pytest.approx(0.98 * 9300)
    assert "126 % of the 9,300 kW installed" in frames["notices"]["message"].item()  # 1 / (0.867 x 0.917)


def test_draws_depend_on_the_seed_and_not_on_the_name_or_other_options():
    def draws(ship, retrofits, **settings):
        return list(simulate(ship, retrofits, **settings)["saving_draws"].set_index("retrofit").iloc[-1, -1])

    alone = draws(tanker(), [ROTORS])
    assert alone == draws(tanker(), [ROTORS, EACH[2]]) == draws(tanker(), [EACH[2], ROTORS])
    assert alone == draws(tanker(vessel_name="Other"), [ROTORS])
    assert alone != draws(tanker(), [ROTORS], seed=1)


def test_worse_evidence_widens_its_own_source():
    def width(source, **changes):
        row = simulate(tanker(), [ROTORS], **changes)["saving_uncertainty"].set_index("source").loc[source]
        return (
            row["fuel_saved_t_per_year_p90"] / row["fuel_saved_t_per_year_p10"],
            row["rank"],
            row["next_step"],
        )

    assert width("coverage", activity={"hours_observed": 700.0})[0] > width("coverage")[0] > 1
    unlocated = atlantic(tanker()).drop(columns=["lat_deg", "lon_deg"])
    ratio, rank, advice = width("wind", legs=unlocated, activity={"track_source": "none"})
    assert ratio > width("wind")[0] and rank == 1 and "AIS" in advice


def test_the_drift_interval_agrees_with_solving_again():
    row = simulate(tanker(), [ROTORS])["saving_uncertainty"].set_index("source").loc["drift_drag"]
    for method, end in (("effective_draught", "p10"), ("kijima", "p90")):
        solved = simulate(tanker(), [ROTORS], drift_drag=method)["retrofit_savings"]["fuel_saved_t_per_year"]
        assert row[f"fuel_saved_t_per_year_{end}"] == pytest.approx(solved.item(), rel=0.02)


def test_cells_agree_within_1_percent_with_solving_each_position(real_data):
    random, count, ship = np.random.default_rng(1), 4000, tanker()
    sources = WindSources(None, [real_data / "wind" / "era5-horns-rev-2006-2008.nc"])
    legs = pd.DataFrame(
        {
            "start_utc": pd.date_range("2006-01-02", periods=count, freq="6h"),
            "hours": 2.0,
            "speed_kn": random.uniform(9, 14, count),
            "draught_m": random.choice([7.5, 11.0], count),
            "course_deg": random.uniform(0, 360, count),
            "lat_deg": 55.75,
            "lon_deg": 7.75,
        }
    )
    wind = wind_at(55.75, 7.75, legs["start_utc"] + pd.Timedelta(hours=1), sources)
    sailed = legs["speed_kn"], legs["draught_m"]
    cells = simulate(ship, EACH, legs=legs, sources=sources, activity={"year_factor": 1.0})[
        "retrofit_savings"
    ]
    for row in cells.itertuples():
        rig = build_rig(ship, row.device)
        angle_deg = wind.from_deg - legs["course_deg"]
        best = solve(rig, *sailed, wind.speed_ms, angle_deg).fuel_saved_kg_per_h
        idle = idle_saving_kg_per_h(rig, *sailed, wind.speed_ms, angle_deg)
        share = rig.device.availability_pct / 100
        direct_t = 2 * (share * best + (1 - share) * idle).sum() / 1e3
        assert row.fuel_saved_t_per_year == pytest.approx(direct_t, rel=0.01), row.device


def idle_saving_kg_per_h(rig, speed_kn, draught_m, wind_ms, angle_deg):
    conditions = (np.asarray(values) for values in (speed_kn * MS_PER_KN, draught_m, wind_ms, angle_deg))
    return Solver(rig, Sailing(rig.ship, *conditions, Simulation())).idle.fuel_saved_kg_per_h


@pytest.mark.parametrize(("course_deg", "angle_deg"), [(0, 0), (90, 90), (180, 180), (270, 90)])
def test_a_wind_from_the_north_on_a_northbound_ship_is_a_head_wind(tmp_path, course_deg, angle_deg):
    times = pd.date_range("2024-01-01", "2024-01-31", freq="6h")
    axes = {"time": times, "latitude": [46.0, 45.0, 44.0], "longitude": [-31.0, -30.0, -29.0]}
    calm = xr.DataArray(np.zeros((len(times), 3, 3)), axes, attrs={"units": "m s**-1"})
    xr.Dataset({"u10": calm, "v10": calm.copy(data=calm - 10.5)}).to_netcdf(tmp_path / "north.nc")
    legs = atlantic(tanker()).head(1).assign(course_deg=course_deg)
    frames = simulate(tanker(), [ROTORS], legs=legs, sources=WindSources(None, [tmp_path / "north.nc"]))
    row = frames["retrofit_savings"].iloc[0]
    state = solve(build_rig(tanker(), "rotor-30x5", 2), 12, 11, 10.5, angle_deg)
    assert row["wind_source"] == "hindcast"
    assert row["fuel_saving_pct"] == pytest.approx(state.fuel_saving_pct, rel=0.07)  # less 5 % out of use
    assert (row["fuel_saving_pct"] < 0) == (course_deg == 0)


def test_a_loss_is_shown_as_one_and_a_slow_ship_is_told_why():
    frames = simulate(tanker(), [ROTORS], legs=atlantic(tanker()).assign(speed_kn=4.0))
    assert frames["retrofit_savings"]["fuel_saving_pct_p90"].item() <= 0
    assert "minimum load" in frames["notices"]["message"].item()


def test_a_vessel_with_no_known_year_cannot_be_assessed():
    with pytest.raises(CannotAssessError, match="time under way"):
        simulate(tanker(), activity={"year_factor": np.nan})
