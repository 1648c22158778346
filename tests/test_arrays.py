import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from windfleet.arrays import percentile, typical


@given(st.lists(st.floats(-1e9, 1e9), min_size=1, max_size=30), st.integers(0, 100))
def test_a_percentile_is_that_of_numpy(values, level):
    assert percentile(np.array(values), level) == np.percentile(values, level)


def test_only_positive_values_are_typical():
    values = np.array([np.nan, -1, 0, 2, 4, np.inf])
    assert typical(values) == 3
    assert np.isnan(typical(values, at_least=3))
