"""Clean one vessel's AIS positions: every row stays, and those not to be used get a reason."""

from dataclasses import dataclass
from datetime import UTC, datetime

import numpy as np
import pandas as pd

from windfleet.arrays import percentile
from windfleet.cleaning.ais_clocks import SILENCE_HOURS, wrong_clocks
from windfleet.cleaning.ais_fixes import Fixes
from windfleet.cleaning.ais_jumps import Reach, find_strays
from windfleet.cleaning.ais_rows import Positions
from windfleet.cleaning.ais_stuck import UNDER_WAY_KN, frozen_positions, stuck_directions, stuck_speeds
from windfleet.constants import Floats, Indices, Mask, Times
from windfleet.schemas.ais import FUTURE_MARGIN
from windfleet.schemas.reasons import Reason
from windfleet.schemas.settings.ais import Ais

SAME_PLACE_NM = 0.1  # exports round positions differently
# The speed that no fix may need: a margin over the vessel's own fast speed, within these bounds.
SPEED_MARGIN = 1.5
SPEED_LIMIT_RANGE_KN = (30.0, 75.0)
DRAUGHT_HOLDS_HOURS = 72.0

_MEASURED = ("sog_kn", "cog_deg", "heading_deg", "draught_m", "nav_status")
_PLACES = ("source_file", "source_sheet")
_REMARKS = ("reject_reason", "flags", "original_values")
_REASONS = (None, *Reason)


@dataclass(frozen=True)
class Cleaned:
    """Rows with their verdicts, and what the rules made of the track as a whole."""

    rows: Positions
    own_speed_limit_kn: float
    largest_track_h: tuple[float, float]
    """The first and last time, in hours since 1970, of the track against which all others were judged."""
    is_disputed: bool
    """Whether there is a second ship, or a jump both sides of which are believed."""


def clean_positions(rows: pd.DataFrame, settings: Ais) -> pd.DataFrame:
    """The same ``ais_positions`` rows in order of time, with ``reject_reason`` and ``flags`` filled in.

    The rows are one vessel's, from any number of files. The result does not depend on their order. Rows that
    come with a reason keep it. The three columns of remarks come back as categoricals.
    """
    given = Positions.of_frame(rows)
    cleaned = clean_rows(given, settings).rows
    rows = rows.take(cleaned.origin).reset_index(drop=True)
    for name in _MEASURED:
        if not np.array_equal(given.numbers[name][cleaned.origin], cleaned.numbers[name], equal_nan=True):
            rows[name] = cleaned.numbers[name]
    for name in _REMARKS:
        texts = cleaned.texts[name]
        rows[name] = pd.Categorical.from_codes(texts.codes - 1, pd.Index(texts.distinct[1:], dtype="str"))
    return rows


def clean_rows(rows: Positions, settings: Ais, speed_limit_kn: float | None = None) -> Cleaned:
    """As ``clean_positions``. A speed limit that is given takes the place of the rows' own."""
    rows = _in_order(rows)
    verdicts = _Verdicts(rows)
    _reject_unusable(verdicts)
    own_limit_kn, largest_h, is_disputed = np.nan, (np.nan, np.nan), False
    if verdicts.kept.size:
        behind, ahead = wrong_clocks(verdicts.fixes, verdicts.places)
        verdicts.reject((ahead, Reason.FUTURE_TIME), (behind, Reason.IMPOSSIBLE_VALUE))
        _reject_duplicates(verdicts, SAME_PLACE_NM)
        own_limit_kn = settings.max_speed_kn or _speed_limit_kn(verdicts.fixes, verdicts.values("sog_kn"))
        reach = Reach(speed_limit_kn or own_limit_kn, settings.clock_tolerance_minutes / 60)
        strays, second_ship, largest_h = find_strays(verdicts.fixes, reach)
        verdicts.reject((second_ship, Reason.SHARED_MMSI), (strays, Reason.POSITION_JUMP))
        is_disputed = bool(second_ship.any() or reach.exceeded(verdicts.fixes).any())
        _reject_duplicates(verdicts, np.inf)
        _set_aside_stuck(rows, verdicts)
        _hand_on_draughts(rows, verdicts.kept)
    fastest_kn = max(settings.max_speed_kn or 0, SPEED_LIMIT_RANGE_KN[1])
    too_fast = verdicts.kept[verdicts.values("sog_kn") > fastest_kn]
    _set_aside(rows, "sog_kn", too_fast, Reason.IMPOSSIBLE_VALUE)
    _set_aside(rows, "draught_m", np.flatnonzero(rows.numbers["draught_m"] == 0), Reason.ZERO_FOR_MISSING)
    rejected = np.flatnonzero(verdicts.reasons)
    rows.reject(rejected, verdicts.reasons[rejected], list(map(str, _REASONS)))
    return Cleaned(rows, own_limit_kn, largest_h, is_disputed)


def may_have_wrong_clocks(rows: Positions) -> bool:
    """Whether some fixes would be rejected for their clock if there were enough others to outnumber them."""
    if np.diff(np.sort(_hours(rows.time_utc[rows.is_kept]))).max(initial=0) <= SILENCE_HOURS:
        return False
    verdicts = _Verdicts(_in_order(rows))
    return bool(np.any(wrong_clocks(verdicts.fixes, verdicts.places, most_wrong=1)))


class _Verdicts:
    """The rows that are still kept, their fixes, and the reasons given to the others."""

    def __init__(self, rows: Positions) -> None:
        self.rows = rows
        self.reasons = np.zeros(len(rows), np.intp)
        self.kept: Indices = np.flatnonzero(rows.is_kept)
        self.fixes = Fixes(_hours(rows.time_utc[self.kept]), self.values("lat_deg"), self.values("lon_deg"))

    def values(self, name: str) -> Floats:
        return self.rows.numbers[name][self.kept]

    def places(self) -> tuple[Floats, Floats]:
        """Each fix's file and sheet, as one number, and its row."""
        files, sheets = (self.rows.texts[name].ranks(self.kept) for name in _PLACES)
        return files * (sheets.max() + 1) + sheets, self.values("source_row")

    def reject(self, *rules: tuple[Mask, Reason]) -> None:
        """Reject kept rows, each for the first rule that it meets."""
        rejected = np.logical_or.reduce([mask for mask, _ in rules])
        if rejected.any():
            for mask, reason in reversed(rules):
                self.reasons[self.kept[mask]] = _REASONS.index(reason)
            self.kept, self.fixes = self.kept[~rejected], self.fixes[~rejected]


def _hours(times: Times) -> Floats:
    """Hours since 1970, cut to whole seconds since exports differ in what they keep of a second."""
    return np.where(np.isnat(times), np.nan, times.view(np.int64) // 1_000_000 / 3600)


def _in_order(rows: Positions) -> Positions:
    """By time; within a second the fullest row comes first, then by file name, sheet and row."""
    times = rows.time_utc
    seconds = np.where(np.isnat(times), np.iinfo(np.int64).max, times.view(np.int64) // 1_000_000)
    order = np.argsort(seconds, kind="stable")
    seconds = seconds[order]
    same = seconds[1:] == seconds[:-1]
    tied = np.flatnonzero(np.append(same, False) | np.append(False, same))
    if len(tied):
        members = order[tied]
        keys = [rows.numbers[name][members] for name in ("lon_deg", "lat_deg", "source_row")]
        keys += [rows.texts[name].ranks(members) for name in reversed(_PLACES)]
        keys.append(np.sum([np.isnan(rows.numbers[name][members]) for name in _MEASURED], axis=0))
        order[tied] = members[np.lexsort([*keys, seconds[tied]])]
    return rows.take(order if (order[1:] < order[:-1]).any() else slice(None))


def _reject_unusable(verdicts: _Verdicts) -> None:
    fixes = verdicts.fixes
    latest_hours = (datetime.now(UTC) + FUTURE_MARGIN).timestamp() / 3600
    on_earth = (np.abs(fixes.lat_deg) <= 90) & (fixes.lon_deg >= -180) & (fixes.lon_deg <= 360)
    verdicts.reject(
        (np.isnan(fixes.hours), Reason.MISSING_TIME),
        (~on_earth, Reason.MISSING_POSITION),
        ((fixes.lat_deg == 0) & (fixes.lon_deg == 0), Reason.NULL_ISLAND),
        (fixes.hours > latest_hours, Reason.FUTURE_TIME),
    )


def _reject_duplicates(verdicts: _Verdicts, within_nm: float) -> None:
    """Reject fixes that lie this near to an earlier row of the same second."""
    fixes = verdicts.fixes
    repeats = np.zeros(len(fixes), bool)
    later = np.flatnonzero(fixes.step_hours == 0) + 1
    # Two ships in two exports give up to four rows a second, so a copy need not follow its original.
    for rows_back in (1, 2, 3):
        later = later[later >= rows_back]
        later = later[fixes.hours[later] == fixes.hours[later - rows_back]]
        pairs = fixes[np.column_stack([later - rows_back, later]).ravel()]
        repeats[later[pairs.step_nm[::2] <= within_nm]] = True
    verdicts.reject((repeats, Reason.DUPLICATE))


def _speed_limit_kn(fixes: Fixes, sog_kn: Floats) -> float:
    """From the speeds that the vessel reports under way, else from those that its positions show."""
    lowest_kn, highest_kn = SPEED_LIMIT_RANGE_KN
    speeds_kn = sog_kn[sog_kn > UNDER_WAY_KN]
    if not len(speeds_kn):
        speeds_kn = fixes.step_nm / np.maximum(fixes.step_hours, 1e-9)
        speeds_kn = speeds_kn[(speeds_kn > UNDER_WAY_KN) & (speeds_kn < highest_kn / SPEED_MARGIN)]
    if not len(speeds_kn):
        return lowest_kn
    sample_kn = speeds_kn[:: 1 + len(speeds_kn) // 5000]
    return float(np.clip(SPEED_MARGIN * percentile(sample_kn, 90), lowest_kn, highest_kn))


def _set_aside_stuck(rows: Positions, verdicts: _Verdicts) -> None:
    rules = {"sog_kn": stuck_speeds, "cog_deg": stuck_directions, "heading_deg": stuck_directions}
    for name, find_stuck in rules.items():
        stuck = find_stuck(verdicts.fixes, verdicts.values(name))
        _set_aside(rows, name, verdicts.kept[stuck], Reason.STUCK_VALUE)
    verdicts.reject((frozen_positions(verdicts.fixes, verdicts.values("sog_kn")), Reason.STUCK_VALUE))


def _hand_on_draughts(rows: Positions, kept: Indices) -> None:
    """Give the draught of each static message to the positions after it that have none."""
    static = np.flatnonzero(rows.texts["reject_reason"].holds(Reason.NOT_A_POSITION))
    if not len(static):
        return
    hours, draught_m = _hours(rows.time_utc), rows.numbers["draught_m"].copy()
    static = static[(draught_m[static] > 0) & np.isfinite(hours[static])]
    latest = np.searchsorted(hours[static], hours[kept], side="right") - 1
    takers, givers = kept[latest >= 0], static[latest[latest >= 0]]
    takes = np.isnan(draught_m[takers]) & (hours[takers] - hours[givers] <= DRAUGHT_HOLDS_HOURS)
    draught_m[takers[takes]] = draught_m[givers[takes]]
    rows.numbers["draught_m"] = draught_m


def _set_aside(rows: Positions, name: str, where: Indices, reason: Reason) -> None:
    """Empty a column in those rows, and record why and what it held."""
    if not len(where):
        return
    values, texts = rows.numbers[name].copy(), rows.texts
    codes, originals = pd.factorize(values[where])
    written = [f"{name}={value:g}" for value in originals]
    texts["flags"] = texts["flags"].extended(where, np.zeros_like(codes), [f"{name}:{reason}"], ",")
    texts["original_values"] = texts["original_values"].extended(where, codes, written, " | ")
    values[where] = np.nan
    rows.numbers[name] = values
