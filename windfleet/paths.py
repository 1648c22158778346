"""Where a fleet's results and the package's own tables are. Apart from ``fleet``, which is slow to import."""

import csv
import os
from functools import cache
from pathlib import Path

# Within the output folder.
CACHE_FOLDER = "cache"
POSITIONS_FOLDER = "ais"
DOCS_FOLDER = "quality"
HASHES_FILE = f"{CACHE_FOLDER}/hashes.json"


def output_folder(folder: Path | str, output: Path | str | None = None) -> Path:
    """``output`` if it is given, else the fleet folder's own."""
    return Path(folder) / "output" if output is None else Path(output)


@cache
def packaged_rows(path: str) -> tuple[dict[str, str], ...]:
    """The rows of a CSV file of the library, as ``simulation/decks.csv``. ``#`` lines name its source."""
    lines = (Path(__file__).parent / path).read_text(encoding="utf-8").splitlines()
    return tuple(csv.DictReader(line for line in lines if not line.startswith("#")))


def printable(name: str) -> str:
    """A file's name, with escapes for any bytes in it that are not UTF-8."""
    return os.fsencode(name).decode("utf-8", "backslashreplace")
