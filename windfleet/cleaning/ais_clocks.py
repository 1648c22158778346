"""Find fixes whose clock put them long after or long before the rest. The thresholds are this project's own.

A wrong time within the track shows as a jump. One beyond its ends does not, as anything is in reach after a
long silence, and it would stretch the period observed. The order of the file gives it away.
"""

from collections.abc import Callable

import numpy as np

from windfleet.cleaning.ais_fixes import Fixes
from windfleet.constants import Floats, Mask

SILENCE_HOURS = 7 * 24.0
MOST_WRONG = 0.1  # of the fixes
IN_ORDER = 0.95  # of a file's steps


def wrong_clocks(
    fixes: Fixes, places: Callable[[], tuple[Floats, Floats]], most_wrong: float = MOST_WRONG
) -> tuple[Mask, Mask]:
    """The fixes timed too early, and too late. ``places`` gives each fix's file, as a number, and its row."""
    count = len(fixes)
    behind, ahead = np.zeros(count, bool), np.zeros(count, bool)
    cuts = np.flatnonzero(fixes.step_hours > SILENCE_HOURS) + 1
    early, late = cuts[cuts <= most_wrong * count], cuts[count - cuts <= most_wrong * count]
    if len(early) or len(late):
        files, rows = places()
        behind[: _misplaced(files, rows, early.tolist())] = True
        ahead[count - _misplaced(files[::-1], rows[::-1], (count - late[::-1]).tolist()) :] = True
    return behind, ahead


def _misplaced(files: Floats, rows: Floats, cuts: list[int]) -> int:
    """How many of the first fixes, up to one of the cuts, lie amid the other rows of an ordered file."""
    found = 0
    for cut in cuts:
        for file in np.unique(files[found:cut]):
            suspects, others = rows[found:cut][files[found:cut] == file], rows[cut:][files[cut:] == file]
            rising = np.mean(np.diff(others) > 0) if len(others) > 1 else 0.5
            if max(rising, 1 - rising) < IN_ORDER or not np.all(
                (suspects > others.min()) & (suspects < others.max())
            ):
                return found
        found = cut
    return found
