"""What a run has to tell its user."""

from collections.abc import Iterable
from typing import Literal, NamedTuple

import pandas as pd
import pyarrow as pa

from windfleet.frames import to_arrow
from windfleet.schemas.audit import NOTICES


class Notice(NamedTuple):
    """A row of the ``notices`` table."""

    severity: Literal["info", "warning", "error"]
    message: str
    source_file: str | None = None
    vessel_name: str | None = None


_NONE = pd.DataFrame([], columns=list(Notice._fields))


def notice_frame(notices: Iterable[Notice]) -> pd.DataFrame:
    rows = list(notices)
    return pd.DataFrame(rows, columns=_NONE.columns) if rows else _NONE.copy(deep=False)


def notice_table(notices: Iterable[Notice]) -> pa.Table:
    return to_arrow(NOTICES, [notice._asdict() for notice in notices])
