"""Gives every position a verdict, vessel by vessel."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path

import pandas as pd
import pyarrow.parquet as pq

from windfleet.cleaning.ais import clean_positions
from windfleet.cleaning.ledger import tally
from windfleet.frames import Frames, to_arrow
from windfleet.readers.ais import load_staged
from windfleet.schemas.ais import AIS_POSITIONS
from windfleet.schemas.reasons import Reason
from windfleet.schemas.settings import Ais, Tracks
from windfleet.tasks.cache import atomically, until_the_clock_moves
from windfleet.tasks.digest import Keyed, code_digest, digest
from windfleet.tasks.fan_out import fan_out
from windfleet.tasks.identify import Fleet, Heard
from windfleet.tasks.job import Job, Outcome, stage
from windfleet.tasks.results import LEDGERS, Results, merge, only, pack
from windfleet.tracks import track_from_positions

Pieces = Sequence[tuple[str, Sequence[int]]]
"""Staged files, each with the identities to take from it."""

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
    name: str, pieces: Pieces, output: Keyed[Path], ais: Ais, tracks: Tracks
) -> Results:
    rows = _load(pieces, output.value)
    rows["vessel_name"] = pd.Series(name, index=rows.index, dtype="category")
    rows = clean_positions(rows, ais)
    track = track_from_positions(name, rows[rows["reject_reason"].isna()], tracks)
    return until_the_clock_moves(pack(track | _store(rows, name, output.value, (name, pieces, ais))))


def set_positions_aside(reason: str, pieces: Pieces, output: Keyed[Path]) -> Results:
    rows = _load(pieces, output.value)
    rows["reject_reason"] = rows["reject_reason"].astype("str").fillna(str(reason))
    stored = _store(rows, None, output.value, (reason, pieces))
    return until_the_clock_moves(pack(stored | tally(AIS_POSITIONS.name, rows.assign(vessel_name=None))))


def _load(pieces: Pieces, output: Path) -> pd.DataFrame:
    return load_staged([(output / file, list(identities)) for file, identities in pieces])


def _store(rows: pd.DataFrame, vessel_name: str | None, output: Path, key: object) -> Frames:
    """Named by what it holds, so that it never changes under a warehouse that lists it."""
    future_rows = int((rows["reject_reason"] == Reason.FUTURE_TIME.value).sum())
    name = f"ais/{digest(code_digest(), key, future_rows)}.parquet"
    text = [column.name for column in AIS_POSITIONS.columns if column.type == "text"]
    with atomically(output / name) as draft:
        pq.write_table(
            to_arrow(AIS_POSITIONS, rows), draft, use_dictionary=[*text, "imo", "mmsi", "nav_status"]
        )
    part = {"file": name, "vessel_name": vessel_name, "row_count": len(rows)}
    parts = pd.DataFrame([{**part, "size_bytes": (output / name).stat().st_size}])
    return {"ais_parts": parts, **(tally(AIS_POSITIONS.name, rows) if vessel_name else {})}


def _pieces(heard: Sequence[Heard]) -> Pieces:
    identities = defaultdict(list)
    for each in heard:
        identities[each.staged_file].append(each.identity)
    return [(file, sorted(found)) for file, found in identities.items()]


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
