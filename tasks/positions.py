"""Gives every position a verdict, vessel by vessel."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from windfleet.cleaning.ais import clean_rows
from windfleet.readers.ais import load_staged
from windfleet.schemas.reasons import Reason
from windfleet.schemas.settings import Ais, Tracks
from windfleet.tasks.cache import until_the_clock_moves
from windfleet.tasks.digest import Keyed
from windfleet.tasks.fan_out import fan_out
from windfleet.tasks.identify import Fleet, Heard
from windfleet.tasks.job import Job, Outcome, stage
from windfleet.tasks.position_files import Piece, key_of_pieces, pieces_of, store
from windfleet.tasks.position_parts import TwoParts, seam_of, segments_of
from windfleet.tasks.results import LEDGERS, Results, merge, only
from windfleet.tracks.positions import Habits, track_from_segments

TRACK_TABLES = ("vessel_activity", "track_legs", "voyages", "track_pauses", "monthly_coverage")
_ROWS_SET_ASIDE_AT_ONCE = 500_000


@stage("Cleaning AIS")
def clean_ais(job: Job, fleet: Fleet) -> Outcome:
    """Positions go to Parquet files; what is handed on is each vessel's track."""
    output, settings = Keyed(job.output, None), (job.settings.ais, job.settings.tracks)
    own = {name: (name, _pieces(heard), output, *settings) for name, heard in sorted(fleet.heard.items())}
    cleaned, failures, _ = fan_out(job, clean_vessel_positions, own)
    refused = fleet.refused | {(name, Reason.NOT_CLEANED): fleet.heard[name] for name in failures}
    others = {
        f"{source} {reason} {number}": (reason, _pieces(batch), output)
        for (source, reason), heard in refused.items()
        for number, batch in enumerate(_in_batches(heard))
    }
    set_aside, lost, _ = fan_out(job, set_positions_aside, others)
    tables = merge(
        only(results, "ais_parts", *LEDGERS) for results in [*set_aside.values(), *cleaned.values()]
    )
    return Outcome(
        tables, {name: only(results, *TRACK_TABLES) for name, results in cleaned.items()}, lost | failures
    )


def clean_vessel_positions(
    name: str, pieces: Keyed[list[Piece]], output: Keyed[Path], ais: Ais, tracks: Tracks
) -> Results:
    if (seam := seam_of(pieces.value)) is None:
        return until_the_clock_moves(_clean_whole(name, pieces, output.value, ais, tracks))
    parts = TwoParts(name, pieces.value, seam, output.value, ais, tracks)
    results = parts.joined() or _clean_whole(name, pieces, output.value, ais, tracks)
    return until_the_clock_moves(results | parts.cache.drawn_on())


def set_positions_aside(reason: str, pieces: Keyed[list[Piece]], output: Keyed[Path]) -> Results:
    rows = load_staged(piece.wanted(output.value) for piece in pieces.value)
    kept = np.flatnonzero(rows.is_kept)
    rows.reject(kept, np.zeros_like(kept), [str(reason)])
    return until_the_clock_moves(store(rows, None, output.value, (reason, pieces)))


def _clean_whole(name: str, pieces: Keyed[list[Piece]], output: Path, ais: Ais, tracks: Tracks) -> Results:
    rows = clean_rows(load_staged(piece.wanted(output) for piece in pieces.value).named(name), ais).rows
    segments, _ = segments_of(rows, tracks, Habits())
    return track_from_segments(name, segments, tracks) | store(rows, name, output, (name, pieces, ais))


def _pieces(heard: Sequence[Heard]) -> Keyed[list[Piece]]:
    pieces = pieces_of(heard)
    return Keyed(pieces, key_of_pieces(pieces))


def _in_batches(heard: Sequence[Heard]) -> Iterator[list[Heard]]:
    batch: list[Heard] = []
    rows = 0
    for each in heard:
        if batch and rows + each.rows > _ROWS_SET_ASIDE_AT_ONCE:
            yield batch
            batch, rows = [], 0
        batch.append(each)
        rows += each.rows
    yield batch
