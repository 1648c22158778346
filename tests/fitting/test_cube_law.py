import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.cleaning.report_samples import sea_days
from windfleet.fitting import fit_group
from windfleet.fitting.cube_law import consensus
from windfleet.frames import to_frame
from windfleet.schemas.settings.fit import Fit
from windfleet.ship import PowerCurve


@given(st.lists(st.integers(1, 300), min_size=1, max_size=30), st.sampled_from([3.3, 13.7, 41.9]))
def test_no_trial_value_keeps_more_days_than_the_consensus(numbers, margin_pct):
    values, margin = np.array(numbers, float), margin_pct / 100
    agreeing = values[consensus(values, margin_pct)]
    trials = np.geomspace(0.5, 600, 3000)[:, None]
    assert len(agreeing) >= (np.abs(values / trials - 1) <= margin).sum(axis=1).max()
    assert agreeing.max() / agreeing.min() <= (1 + margin) / (1 - margin)


def test_each_method_on_four_days_worked_by_hand():
    rows = sea_days(4)[["vessel_name", "report_time_utc"]]
    rows = rows.assign(sog_kn=[10.0, 10, 10, 20], me_power_kw=[1000.0, 1000, 1100, 16_000])
    fits = to_frame(fit_group({}, {"Alpha": rows}, Fit())["power_fits"]).set_index("method")
    at_10_kn = {method: float(PowerCurve.from_row(row).power_kw(10)) for method, row in fits.iterrows()}
    assert at_10_kn["mean"] == pytest.approx((1000 + 1000 + 1100 + 2000) / 4)
    assert at_10_kn["least_squares"] == pytest.approx((3100 + 8 * 16_000) / (3 + 64))
    assert at_10_kn["consensus"] == at_10_kn["modal_load"] == pytest.approx(3100 / 3)
    assert fits.loc["consensus", "n_used"] == 3
