"""Clean a long track in two parts, so that the earlier need not be cleaned again when a day is added.

Each part is cleaned with some days of the other. Most rules look no further than that. Where one that weighs
the whole track has a say, or the parts disagree about the days they share, they give way to the whole.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from windfleet.cleaning.ais import DRAUGHT_HOLDS_HOURS, Cleaned, clean_rows, may_have_wrong_clocks
from windfleet.cleaning.ais_clocks import SILENCE_HOURS
from windfleet.cleaning.ais_rows import Positions
from windfleet.constants import Floats, Mask
from windfleet.schemas.reasons import Reason
from windfleet.schemas.settings.ais import Ais

OVERLAP = np.timedelta64(round(DRAUGHT_HOLDS_HOURS), "h")
FEWEST_SHARED_FIXES = 10  # on either side of the cut
# The earlier part's speed limit serves the later one, unless that would set itself one this much higher.
SPEED_LIMIT_SLACK = 1.1
# With more strays than this, the short later part could take the wrong track for the vessel's.
MOST_LATER_STRAYS = 0.02

_COMPARED = ("lat_deg", "lon_deg", "sog_kn", "cog_deg", "heading_deg")


@dataclass(frozen=True)
class Seam:
    """The time at which a track is cut. Both parts see the rows from ``start`` to ``end``."""

    cut: np.datetime64

    @classmethod
    def before(cls, last_utc: np.datetime64) -> Self:
        """At the start of a month, so that it moves seldom, and so early that new days fall after its end."""
        return cls((last_utc - OVERLAP).astype("datetime64[M]").astype("datetime64[us]"))

    @property
    def start(self) -> np.datetime64:
        return self.cut - OVERLAP

    @property
    def end(self) -> np.datetime64:
        return self.cut + OVERLAP

    @property
    def cut_h(self) -> float:
        """In hours since 1970."""
        return float(self.cut.astype("datetime64[h]").astype(np.int64))

    def can_join(self, later: Positions) -> bool:
        """Whether the vessel is heard around the cut, and never so long silent as to put a clock in doubt."""
        times = np.sort(later.time_utc[later.is_kept])
        around = np.diff(np.searchsorted(times, self.cut + np.array([-1, 0, 1]) * OVERLAP / 2))
        return bool(
            around.min() >= FEWEST_SHARED_FIXES
            and np.diff(times).max() / np.timedelta64(1, "h") < SILENCE_HOURS
        )

    def clean_earlier(self, rows: Positions, is_shared: Mask, settings: Ais) -> Cleaned | None:
        """``rows`` are whole files, since their order tells of wrong clocks.

        ``is_shared`` marks those of the files that the later part reads too.
        """
        if may_have_wrong_clocks(rows):
            return None
        cleaned = clean_rows(rows.where(~(is_shared & (rows.time_utc >= self.end))), settings)
        return cleaned if self._is_beyond_dispute(cleaned) else None

    def shared_fixes(self, cleaned: Cleaned) -> Floats:
        """What a part keeps near the cut, on which the two must agree."""
        rows = cleaned.rows
        near = rows.where(
            (rows.time_utc >= self.cut - OVERLAP / 2) & (rows.time_utc < self.cut + OVERLAP / 2)
        )
        return np.concatenate([near.time_utc[near.is_kept].astype(float), *near.kept(*_COMPARED)])

    def clean_later(
        self, rows: Positions, speed_limit_kn: float, shared_fixes: Floats, settings: Ais
    ) -> Cleaned | None:
        """Given the earlier part's speed limit and shared fixes."""
        cleaned = clean_rows(rows, settings, speed_limit_kn)
        strays = cleaned.rows.texts["reject_reason"].holds(Reason.POSITION_JUMP).sum()
        agrees = (
            self._is_beyond_dispute(cleaned)
            and strays <= MOST_LATER_STRAYS * cleaned.rows.is_kept.sum()
            and cleaned.own_speed_limit_kn <= SPEED_LIMIT_SLACK * speed_limit_kn
            and np.array_equal(self.shared_fixes(cleaned), shared_fixes, equal_nan=True)
        )
        return cleaned if agrees else None

    def _is_beyond_dispute(self, cleaned: Cleaned) -> bool:
        """A track that is the largest in both parts and runs through the cut is the largest of the whole."""
        first_h, last_h = cleaned.largest_track_h
        return first_h < self.cut_h < last_h and not cleaned.is_disputed


def is_evidence(rows: Positions) -> Mask:
    """Whether a row bears on the verdicts or draughts of others."""
    return rows.is_kept | rows.texts["reject_reason"].holds(Reason.NOT_A_POSITION)
