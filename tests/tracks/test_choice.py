import numpy as np
import pandas as pd
import pytest
from pytest import approx

from windfleet.errors import SettingsError
from windfleet.frames import conform, to_frame
from windfleet.schemas.reports import DAILY_REPORTS
from windfleet.schemas.settings.tracks import Route, Tracks
from windfleet.tracks import choose_track, sea_route, track_from_positions

NM_PER_DEG = 60.04
EQUATOR = pd.DataFrame({"lat_deg": [0.0, 0.0], "lon_deg": [175.0, -175.0]})


def reports(hours, start_lon_deg=170.0):
    """Noon reports of a ship that sails east along the equator at 12 kn."""
    hours = np.array(hours, dtype=float)
    rows = {
        "report_time_utc": pd.date_range("2025-01-01 12:00", periods=len(hours)),
        "hours_underway": hours,
        "distance_nm": 12 * hours,
        "lat_deg": 0.0,
        "lon_deg": (start_lon_deg + np.cumsum(12 * hours) / NM_PER_DEG + 180) % 360 - 180,
        "draught_m": 9.0,
        "in_totals": True,
    }
    return conform(DAILY_REPORTS, pd.DataFrame(rows))


TRADE = reports(([0] * 4 + [12] + [24] * 4 + [12]) * 4)  # half of 40 days under way


def choose(routes=(), positions=None, daily=None, particulars=None):
    ais = None if positions is None else track_from_positions("A", positions, Tracks())
    daily = conform(DAILY_REPORTS) if daily is None else daily
    tables = choose_track("A", particulars, routes, ais, daily, Tracks())
    frames = {name: to_frame(rows) for name, rows in tables.items()}
    return frames["vessel_activity"].iloc[0], frames, " ".join(frames["notes"]["message"])


def route(**options):
    return Route(**{"vessel": "A", "file": "r.csv", "speed_kn": 10, **options})


def test_reports_give_a_track_across_180_degrees():
    activity, frames, notes = choose(daily=TRADE)
    assert activity["track_source"] == "reports"
    assert activity[["distance_nm", "hours_observed", "coverage_pct"]].tolist() == approx([5760, 960, 100])
    assert activity["hours_underway_per_year"] == approx(8766 / 2)
    assert frames["voyages"]["hours"].tolist() == approx([120] * 4)
    assert frames["track_legs"]["course_deg"].to_numpy() == approx(90)
    assert not notes


@pytest.mark.parametrize("missing", [["distance_nm"], ["hours_underway"], ["distance_nm", "sog_kn"]])
def test_reports_need_only_two_of_time_distance_and_speed(missing):
    daily = TRADE.assign(sog_kn=np.where(TRADE["hours_underway"] > 0, 12.0, 0.0)).drop(columns=missing)
    assert choose(daily=daily)[0][["distance_nm", "hours_underway"]].tolist() == approx([5760, 480], rel=1e-3)


def test_days_of_23_and_25_hours_do_not_end_a_voyage():
    activity, frames, _ = choose(daily=reports([24, 23, 24, 25, 24] * 4 + [0] * 10))
    assert len(frames["voyages"]) == 1
    assert activity["hours_underway"] == approx(480)


def test_a_mistyped_position_costs_its_place_and_not_its_miles():
    daily = TRADE.copy()
    daily.loc[6, "lat_deg"] = 40
    activity, frames, _ = choose(daily=daily)
    legs = frames["track_legs"]
    assert activity["distance_nm"] == approx(5760)
    assert legs["lat_deg"].abs().max() < 1e-6
    assert legs.loc[legs["lat_deg"].isna(), "hours"].sum() == approx(48)


def test_missing_and_uncounted_reports_are_gaps():
    daily = TRADE.assign(in_totals=~TRADE.index.isin(range(10, 15))).drop(index=range(15, 20))
    activity, _, _ = choose(daily=daily)
    assert activity[["distance_nm", "coverage_pct"]].tolist() == approx([4320, 75])


def test_a_list_of_sea_days_is_not_a_year_at_sea():
    daily = reports(([24] * 5 + [0] * 5) * 4 + [24] * 5).query("hours_underway > 0").drop(columns="lat_deg")
    activity, _, notes = choose(daily=daily)
    assert activity[["track_source", "profile_source"]].tolist() == ["none", "reports"]
    assert activity["hours_underway_per_year"] == approx(8766 * 25 / 45)
    assert "Only time at sea is listed" in notes


@pytest.mark.parametrize("dropped", [[], ["lat_deg"]])
def test_nor_is_one_that_has_days_of_arrival_and_departure(dropped):
    daily = reports(([12, 24, 24, 12] + [0] * 6) * 5 + [12, 24, 24, 12]).query("hours_underway > 0")
    assert choose(daily=daily.drop(columns=dropped))[0]["hours_underway_per_year"] == approx(8766 * 18 / 54)


def test_ais_that_falls_silent_in_port_does_not_inflate_the_year(fixes):
    call = (100, 12, 0), (20, 0, 0), (80, 0, None)
    activity, _, _ = choose(positions=fixes(*call * 4, (100, 12, 0), minutes=60))
    assert activity["hours_underway_per_year"] == approx(8766 * 500 / 900)


def test_a_call_between_two_reports_leaves_the_ports_unknown():
    daily = reports([0] * 25 + [24, 24, 8, 24, 24] + [0] * 5)
    out_nm = np.array([0] * 25 + [288, 576, 576, 288, 0] + [0] * 5)
    daily = daily.assign(lat_deg=37.94, lon_deg=-8.87 - out_nm / 47.3)
    assert choose(daily=daily)[1]["voyages"]["to_country"].tolist() == ["PT", "PT"]  # adrift, far from land
    daily = daily.assign(lat_deg=37.94 - out_nm / 85, lon_deg=-8.87 - out_nm / 75)  # off Madeira
    assert choose(daily=daily)[1]["voyages"]["to_country"].isna().tolist() == [True, False]


def test_route_before_ais_before_reports(fixes):
    year, brief = fixes((400, 10, 0), (400, 0, 0), minutes=60), fixes((10, 10, 0))
    activity, frames, _ = choose([], year, TRADE)
    assert activity["track_source"] == "ais"
    assert (frames["track_legs"]["draught_m"] == 9).all()
    activity, _, notes = choose([], brief, TRADE)
    assert activity["track_source"] == "reports"
    assert "tracks.min_underway_hours" in notes
    activity, _, _ = choose([(route(), EQUATOR)], year, TRADE)
    assert activity[["track_source", "observed_source", "distance_nm"]].tolist() == [
        "route",
        "ais",
        approx(4000),
    ]


def test_coastal_ais_warns_that_the_year_is_understated(fixes):
    call = (20, 12, 0), (300, 12, None), (20, 12, 0), (200, 0, 0)
    assert "understated" in choose(positions=fixes(*call * 4, minutes=60))[2]


def test_with_too_little_data_the_imo_average_stands_in(fixes):
    from windfleet.ship import particulars_of

    ship = particulars_of(vessel_name="A", vessel_type="Bulk carrier", dwt_t=80_000)
    activity, frames, _ = choose(particulars=ship)
    assert activity[["track_source", "profile_source"]].tolist() == ["none", "fleet_average"]
    assert 150 < activity["hours_underway_per_year"] / 24 < 280
    assert frames["track_legs"]["lat_deg"].isna().all()
    passage, _, _ = choose(positions=fixes((100, 10, 0)), particulars=ship)
    assert passage[["track_source", "mean_speed_kn"]].tolist() == ["ais", approx(10)]
    assert passage["hours_underway_per_year"] == approx(activity["hours_underway_per_year"])


def test_with_nothing_known_there_are_no_legs():
    activity, frames, _ = choose()
    assert activity["track_source"] == "none"
    assert frames["track_legs"].empty


def test_a_round_trip_has_its_own_speed_and_draught_back():
    back = route(days_per_year=100, draught_m=12, return_speed_kn=15, return_draught_m=7)
    activity, frames, _ = choose([(back, EQUATOR)])
    means = frames["track_legs"].groupby("voyage")[["speed_kn", "draught_m", "course_deg"]].mean()
    assert means.to_numpy() == approx(np.array([[10, 12, 90], [15, 7, 270]]))
    assert activity["distance_nm_per_year"] == approx(2400 * 12)  # the harmonic mean of 10 and 15 kn


def test_several_routes_each_get_their_days():
    short = EQUATOR.assign(lon_deg=[0.0, 1.0])
    routes = [(route(days_per_year=50, round_trip=False), EQUATOR), (route(days_per_year=150), short)]
    activity, frames, _ = choose(routes)
    assert (frames["voyages"]["hours"] * activity["year_factor"] / 24).tolist() == approx([50, 75, 75])


def test_a_route_between_ports_says_which_and_may_avoid_a_canal():
    ports = {"file": None, "from_port": "Rotterdam", "to_port": "Singapore"}
    _, suez, notes = choose([(route(**ports), None)])
    _, cape, _ = choose([(route(**ports, avoid=["suez"]), None)])
    assert "NLRTM" in notes
    assert suez["voyages"]["to_country"].tolist() == ["SG", "NL"]
    # Commonly quoted as about 8,300 nm through Suez and 11,800 nm round the Cape.
    assert suez["voyages"]["distance_nm"][0] == approx(8300, rel=0.03)
    assert cape["voyages"]["distance_nm"][0] == approx(11_800, rel=0.03)
    assert cape["track_legs"]["lat_deg"].min() < -34


def test_a_sea_route_crosses_the_pacific():
    _, lon_deg = sea_route("Yokohama", "Vancouver")
    assert ((np.abs(lon_deg) > 120) & (np.abs(lon_deg) <= 180)).all()


@pytest.mark.parametrize(
    ("routes", "message"),
    [
        ([(route(), EQUATOR)] * 2, "add up to 400 days"),
        ([(route(), EQUATOR.iloc[[0, 0]])], r"of A \(r.csv\): .*two different waypoints"),
        ([(route(), EQUATOR.assign(lat_deg=95))], "latitude from -90 to 90"),
        ([(route(file=None, from_port="Roterdam", to_port="Oslo"), None)], "Rotterdam, NL"),
        ([(route(file=None, from_port="NOOSL", to_port="Oslo"), None)], "same port"),
        ([(route(file=None, from_port="Varna", to_port="Oslo", avoid=["bosporus"]), None)], "no sea route"),
    ],
)
def test_a_wrong_route_names_its_cause(routes, message):
    with pytest.raises(SettingsError, match=message):
        choose(routes)
