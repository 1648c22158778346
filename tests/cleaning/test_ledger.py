from collections import Counter

import pandas as pd
import pyarrow as pa
from hypothesis import given
from hypothesis import strategies as st

from windfleet.cleaning.ledger import EXAMPLES_PER_REASON, tally
from windfleet.frames import conform
from windfleet.schemas import tables

COLUMNS = ["source_file", "vessel_name", "reject_reason", "flags"]
ROW = st.tuples(
    st.sampled_from(["a.csv", "b.csv"]),
    st.sampled_from([None, "One"]),
    st.sampled_from([None, "duplicate", "position_jump"]),
    st.sampled_from([None, "sog_kn:not_available", "sog_kn:not_available,cog_deg:stuck_value"]),
)


def ledgers(frame):
    return {name: conform(tables()[name], rows) for name, rows in tally("ais_positions", frame).items()}


@given(st.lists(ROW, max_size=40), st.sampled_from(["str", "category"]), st.booleans())
def test_the_ledgers_count_every_row_and_flag_once(rows, kind, as_arrow):
    frame = pd.DataFrame(rows, columns=COLUMNS).astype("str").astype(kind)
    halves = [pa.table(half.reset_index(drop=True)) for half in (frame[:20], frame[20:])]
    found = ledgers(pa.concat_tables(halves, promote_options="permissive") if as_arrow else frame)
    counted = {tuple(row[1:4]): row[4] for row in found["row_ledger"].fillna("").to_numpy().tolist()}
    assert counted == Counter(tuple(value or "" for value in row[:3]) for row in rows)
    assert found["flag_ledger"]["row_count"].sum() == sum((row[3] or "").count(":") for row in rows)


def test_the_first_rows_of_a_reason_are_its_examples_with_their_values():
    reasons = [None, "position_jump"] * 30
    rows = pd.DataFrame(
        {"source_file": "a.csv", "source_row": range(60), "reject_reason": reasons, "lat_deg": 5.5}
    )
    examples = ledgers(rows)["row_examples"]
    assert examples["source_row"].tolist() == list(range(1, 2 * EXAMPLES_PER_REASON, 2))
    assert set(examples["original_values"]) == {"lat_deg=5.5"}
