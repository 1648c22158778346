"""Where there is sea: squares that hold no land, of 1 degree in open water and down to 1/32 by the coast.

The chart is Natural Earth's land, as ``scripts/build_sea_chart.py`` prepares it. It knows no depth or ice.
"""

import tomllib
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from windfleet.constants import EARTH_RADIUS_NM, Floats, Indices, Mask
from windfleet.tracks.geodesy import unit_vectors, wrap_deg

CHART_FILE = Path(__file__).with_name("sea_chart.npz")
TOP_LEVEL = 5
PER_DEGREE = 2**TOP_LEVEL
ROWS, COLUMNS = 180 * PER_DEGREE, 360 * PER_DEGREE
_SHORTEST_RAD = 0.02 / EARTH_RADIUS_NM  # a piece this short that still touches land is aground
Box = tuple[float, float, float, float]
"""South, west, north and east, in degrees. It runs eastwards from west, across 180 if need be."""


class Squares(NamedTuple):
    """Each square's south-west cell, and its level: it is 2^level cells wide."""

    row: NDArray[np.int32]
    column: NDArray[np.int32]
    level: NDArray[np.int8]
    of_tile: NDArray[np.int32]
    """By degree of latitude and longitude: the square that fills the tile, or -1."""
    block_of_tile: NDArray[np.int32]
    """For a coastal tile its place in ``of_cell``, or else 0, which is all land."""
    of_cell: NDArray[np.int32]


@cache
def channels() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_name("channels.toml").read_text(encoding="utf-8"))


class Chart:
    """The sea, less the squares that touch a closed box."""

    def __init__(self, closed: Sequence[Box] = ()) -> None:
        self.squares = squares = _squares()
        self.size = size = 1 << squares.level.astype(np.int32)
        self.lat_deg = (squares.row + size / 2) / PER_DEGREE - 90
        self.lon_deg = (squares.column + size / 2) / PER_DEGREE - 180
        self.level = np.append(squares.level, np.int8(-1))
        """Of each square, and -1 where it is closed. The last is that of land, which is square -1."""
        half_deg = size / (2 * PER_DEGREE)
        for south, west, north, east in closed:
            width = east - west if east > west else (east - west) % 360
            across = np.abs(wrap_deg(self.lon_deg - west - width / 2)) < width / 2 + half_deg
            along = (self.lat_deg + half_deg > south) & (self.lat_deg - half_deg < north)
            self.level[:-1][across & along] = -1

    def square_of(self, row: NDArray[Any], column: NDArray[Any]) -> Indices:
        """The square that holds each cell; -1 on land."""
        row, column, squares = np.clip(row, 0, ROWS - 1), column % COLUMNS, self.squares
        tile = row >> TOP_LEVEL, column >> TOP_LEVEL
        coastal = squares.of_cell[squares.block_of_tile[tile], row % PER_DEGREE, column % PER_DEGREE]
        return np.asarray(np.maximum(squares.of_tile[tile], coastal), dtype=np.intp)

    def square_at(self, lat_deg: Floats, lon_deg: Floats) -> Indices:
        row, column = np.floor((lat_deg + 90) * PER_DEGREE), np.floor((lon_deg + 180) * PER_DEGREE)
        return self.square_of(row.astype(np.intp), column.astype(np.intp))

    def is_sea(self, lat_deg: Floats, lon_deg: Floats) -> Mask:
        return np.asarray(self.level[self.square_at(lat_deg, lon_deg)] >= 0)

    def is_clear(self, starts: Floats, ends: Floats) -> Mask:
        """Whether each great circle lies wholly at sea. Points are rows of latitude and longitude.

        A piece is clear when the corners of the box around it lie in squares at least as large as that box.
        Any other is halved, until it is clear or a point of it is found on land.
        """
        clear = self.is_sea(*starts.T) & self.is_sea(*ends.T)
        owner = np.flatnonzero(clear)
        first, last = unit_vectors(*starts[owner].T), unit_vectors(*ends[owner].T)
        while len(owner):
            middle = first + last
            middle /= np.maximum(np.linalg.norm(middle, axis=1, keepdims=True), 1e-12)
            chord = np.linalg.norm(last - first, axis=1)
            in_doubt = ~self._box_is_sea(first, last, chord)
            clear[owner[~self.is_sea(*degrees(middle)) | (in_doubt & (chord < _SHORTEST_RAD))]] = False
            again = in_doubt & clear[owner]
            first, middle, last, owner = first[again], middle[again], last[again], np.tile(owner[again], 2)
            first, last = np.vstack([first, middle]), np.vstack([middle, last])
        return clear

    def _box_is_sea(self, first: Floats, last: Floats, chord: Floats) -> Mask:
        (lat1, lon1), (lat2, lon2) = degrees(first), degrees(last)
        # A great circle bows towards the pole by no more than this.
        bow_deg = np.degrees(chord**2 / 7 * np.tan(np.radians(np.maximum(np.abs(lat1), np.abs(lat2)))))
        south, north = np.minimum(lat1, lat2) - bow_deg, np.maximum(lat1, lat2) + bow_deg
        extent = PER_DEGREE * np.maximum(north - south, np.abs(wrap_deg(lon2 - lon1)))
        levels = [self.level[self.square_at(lat, lon)] for lat in (south, north) for lon in (lon1, lon2)]
        least = np.min(levels, axis=0).astype(float)
        return np.asarray((least >= 0) & (extent <= 2**least))


def degrees(vectors: Floats) -> tuple[Floats, Floats]:
    """Latitudes and longitudes of vectors from the earth's centre."""
    x, y, z = np.moveaxis(vectors, -1, 0)
    return np.degrees(np.arctan2(z, np.hypot(x, y))), np.degrees(np.arctan2(y, x))


@cache
def _squares() -> Squares:
    """Each coastal tile is cut into the largest aligned squares that are all sea."""
    with np.load(CHART_FILE) as stored:
        is_open, is_coastal = stored["is_open"], stored["is_coastal"]
        free = np.unpackbits(stored["sea"]).astype(bool).reshape(-1, PER_DEGREE, PER_DEGREE)
    of_tile = np.where(is_open, np.cumsum(is_open).reshape(is_open.shape) - 1, -1).astype(np.int32)
    block_of_tile = (is_coastal * np.cumsum(is_coastal).reshape(is_coastal.shape)).astype(np.int32)
    corners, count = PER_DEGREE * np.argwhere(is_coastal), int(is_open.sum())
    places, levels = [PER_DEGREE * np.argwhere(is_open)], [np.full(count, TOP_LEVEL)]
    wholly_sea = [free]
    for _ in range(TOP_LEVEL - 1):
        finer = wholly_sea[-1]
        wholly_sea.append(
            finer[:, ::2, ::2] & finer[:, 1::2, ::2] & finer[:, ::2, 1::2] & finer[:, 1::2, 1::2]
        )
    owners = np.full((len(free) + 1, 1, 1), -1, dtype=np.int32)
    for level in reversed(range(TOP_LEVEL)):
        owners = owners.repeat(2, axis=1).repeat(2, axis=2)
        block, row, column = np.nonzero(wholly_sea[level] & (owners[1:] < 0))
        owners[block + 1, row, column] = count + np.arange(len(block))
        places.append(corners[block] + (np.column_stack([row, column]) << level))
        levels.append(np.full(len(block), level))
        count += len(block)
    rows, columns = np.vstack(places).T.astype(np.int32)
    return Squares(rows, columns, np.concatenate(levels).astype(np.int8), of_tile, block_of_tile, owners)
