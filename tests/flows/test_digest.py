from dataclasses import dataclass

import pyarrow as pa
import pytest

from windfleet.schemas.settings import Simulation
from windfleet.tasks.digest import Keyed, digest


@dataclass
class Pair:
    first: object
    second: object


def test_values_that_differ_have_different_digests():
    one, two = pa.table({"a": [1.0]}), pa.table({"a": [2.0]})
    values = [
        *(
            None,
            1,
            1.0,
            1.0 + 1e-15,
            True,
            "1",
            b"1",
            b"2",
            float("nan"),
            [1],
            [[1]],
            [b"1", b""],
            [b"", b"1"],
        ),
        *({"a": one, "b": two}, {"a": two, "b": one}, one, two, [one, None], [None, one]),
        *(
            Pair(1, 2),
            Pair(2, 1),
            Keyed(0, "a"),
            Keyed(0, "b"),
            Simulation(),
            Simulation(seed=1),
            {"x"},
            {"y"},
        ),
    ]
    assert len({digest(value) for value in values}) == len(values)


def test_order_of_keys_chunks_and_a_keyed_value_do_not_count():
    whole, halves = pa.table({"a": [1, 2]}), pa.table({"a": pa.chunked_array([[1], [2]])})
    assert digest({"a": whole, "b": b"x"}, Keyed(1, "key")) == digest(
        {"b": b"x", "a": halves}, Keyed(2, "key")
    )


def test_a_value_of_unknown_kind_is_refused():
    with pytest.raises(TypeError, match="object cannot be part of a key"):
        digest(object())
