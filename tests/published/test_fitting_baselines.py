"""Held-out errors on public noon reports, against a separate calculation on the same 70 % split."""

import pandas as pd
import pytest

from tests.fitting.test_fleets import cleaned
from windfleet.fitting import fit_group
from windfleet.frames import to_frame
from windfleet.schemas.settings.fit import Fit


@pytest.mark.parametrize(
    ("name", "consensus_pct", "regression_pct"),
    [("container-sisters.csv", 10.2, 7.4), ("capesize-bulker.csv", 21.0, 10.7)],
)
def test_no_worse_than_a_plain_consensus_and_a_free_regression(
    real_data, name, consensus_pct, regression_pct
):
    ships = cleaned(real_data, name)
    fits = pd.concat(
        to_frame(fit_group({}, {ship: rows}, Fit())["power_fits"]) for ship, rows in ships.items()
    )
    assert fits.query("method == 'consensus'")["holdout_error_pct"].median() <= consensus_pct
    assert fits.query("is_selected")["holdout_error_pct"].median() <= regression_pct
