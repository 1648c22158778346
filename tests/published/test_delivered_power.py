"""Van Gelderen (2026), section 5.2, with the ship of Table 4.1."""

import pandas as pd
import pytest

from windfleet.fitting import delivered_power_coefficient, fit_group
from windfleet.frames import to_frame
from windfleet.schemas.settings.fit import Fit
from windfleet.ship import particulars_of

MCR_KW, DISPLACEMENT_T = 13_364, 76_023.22
C_D_AT_MODAL_LOAD = 0.01518  # recomputed from the printed inputs: 65 % of MCR at 13.2 kn


def test_coefficient_at_the_most_common_load():
    c_d = delivered_power_coefficient(0.65 * MCR_KW, 13.2, DISPLACEMENT_T)
    assert c_d == pytest.approx(C_D_AT_MODAL_LOAD, abs=5e-6)


def test_modal_load_and_trial_point_from_reports_of_load_and_speed():
    ship = particulars_of(
        imo_ship_type="other",
        loa_m=216.79,
        beam_m=44.5,
        design_draught_m=10.44,
        displacement_t=DISPLACEMENT_T,
        mcr_kw=MCR_KW,
        design_speed_kn=15,
    )
    reports = pd.DataFrame(
        {
            "report_time_utc": pd.date_range("2024-01-01", periods=6),
            "me_load_pct": [65, 50, 65, 75, 65, 40],
            "sog_kn": [13.0, 12.5, 13.2, 13.1, 13.4, 10.0],
        }
    )
    c_d = to_frame(fit_group({"A": ship}, {"A": reports}, Fit())["power_fits"]).set_index("method")["c_d"]
    assert c_d["modal_load"] == pytest.approx(C_D_AT_MODAL_LOAD, abs=5e-6)
    assert c_d["trial"] == pytest.approx(C_D_AT_MODAL_LOAD / 0.65 * (13.2 / 15) ** 3, rel=1e-3)
