from datetime import datetime

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

from windfleet.frames import conform, is_among, is_null, numbers, times, to_arrow, with_columns
from windfleet.schemas.model import Column, Table, boolean, integer, real, text, timestamp

COLUMNS = (
    text("name", ""),
    integer("count", ""),
    real("size", ""),
    boolean("is_on", ""),
    timestamp("at", ""),
)
THINGS = Table("things", "", (*COLUMNS, Column("draws", "reals", "")), key=("name",))
NULLS = dict.fromkeys(THINGS.names)
NOON = datetime(2024, 3, 1, 12)


@pytest.mark.parametrize(
    "rows",
    [
        {"name": "a", "count": np.array([1, np.nan]), "at": np.array([NOON, "NaT"], "datetime64[s]")},
        {"name": np.array(["a", "a"]), "count": [1, None], "at": [NOON, pd.NaT], "size": np.nan},
        [{"name": "a", "count": np.int64(1), "at": pd.Timestamp(NOON)}, {"name": "a", "count": pd.NA}],
        pd.DataFrame({"name": "a", "count": [1, np.nan], "at": [NOON, None]}),
        pa.table({"at": [NOON, None], "count": [1, None], "name": ["a", "a"]}),
    ],
)
def test_every_form_of_rows_gives_the_same_table(rows):
    expected = [NULLS | {"name": "a", "count": 1, "at": NOON}, NULLS | {"name": "a"}]
    assert to_arrow(THINGS, rows).to_pylist() == expected


def test_single_values_alone_make_one_row_and_nothing_makes_none():
    row = {"name": "a", "size": np.array(2.5), "is_on": np.True_}
    assert to_arrow(THINGS, row).to_pylist() == [NULLS | {"name": "a", "size": 2.5, "is_on": True}]
    assert [len(to_arrow(THINGS, rows)) for rows in ({}, [], {"name": "a", "size": []})] == [0, 0, 0]


def test_a_matrix_is_a_list_for_each_row():
    assert to_arrow(THINGS, {"draws": np.eye(2)})["draws"].to_pylist() == [[1, 0], [0, 1]]


def test_unknown_and_ragged_columns_are_refused():
    with pytest.raises(KeyError, match="colour"):
        to_arrow(THINGS, {"colour": []})
    with pytest.raises(pa.ArrowInvalid):
        to_arrow(THINGS, {"count": [1, 2], "size": [np.nan]})


def test_changing_an_empty_frame_leaves_the_next_one_alone():
    first = conform(THINGS)
    first["colour"] = "red"
    assert list(conform(THINGS)) == THINGS.names


def test_columns_are_replaced_in_their_own_type_and_read_as_arrays():
    rows = to_arrow(THINGS, {"name": ["a", None], "size": 1.5, "at": [None, NOON]})
    changed = with_columns(rows, {"count": np.array([np.nan, 2.0]), "size": None, "is_on": True})
    assert changed.schema == rows.schema
    np.testing.assert_array_equal(numbers(changed, "count"), [np.nan, 2])
    assert times(changed, "at").tolist() == [None, NOON]
    assert is_null(changed, "size").all() and is_among(changed, "is_on", True).all()
    assert is_among(changed, "name", "a", "b").tolist() == [True, False]
