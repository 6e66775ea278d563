"""Which items lie at one place: so near each other that their dots would be drawn as one."""

from dataclasses import dataclass
from itertools import product
from typing import Self

import numpy as np

from untangle_dash.core.arrays import Floats, Ints

DEEPER_FROM = (700, 2_100, 6_300, 18_900)
"""The pixels for each unit from which places are three times as fine again."""

_CELLS_IN_RADIUS = 400


@dataclass(frozen=True, eq=False)
class Places:
    rows: Ints
    """In rising order."""
    numbers: Ints
    """Each row's place."""
    counts: Ints
    """How many rows each place has."""
    depth: int

    @classmethod
    def of(cls, rows: Ints, points: Floats, depth: int = 0) -> Self:
        """Return the places of points in the unit circle, for a depth of zoom."""
        numbers = _numbered(points, depth)
        return cls(rows, numbers, np.bincount(numbers).astype(np.int32), depth)

    def at(self, rows: Ints) -> Ints:
        """Return the places of these rows, which must all have one."""
        return self.numbers[np.searchsorted(self.rows, rows)]

    def holding(self, places: Ints) -> Ints:
        """Return the rows at any of these places."""
        wanted = np.zeros(len(self.counts), bool)
        wanted[places] = True
        return self.rows[wanted[self.numbers]]

    def parted(self, rows: Ints, pulls: Floats) -> "Places":
        """Return the places with those of `rows` divided, so that each has one [x, y] of pull."""
        at, numbers = np.searchsorted(self.rows, rows), self.numbers.copy()
        pairs = numbers[at].astype(np.int64) << 32 | _numbered(pulls, self.depth)
        numbers[at] = len(self.counts) + np.unique(pairs, return_inverse=True)[1]
        return Places(self.rows, numbers, np.bincount(numbers), self.depth)


def _numbered(points: Floats, depth: int) -> Ints:
    """A place is a cell of a grid. A cell that is fuller than all around it takes those in too,
    so that no line of the grid cuts a pile in two."""
    cells = np.rint(points * (_CELLS_IN_RADIUS * 3**depth)).astype(np.int64)
    keys, cell_of, counts = np.unique(
        (cells[:, 0] << 32) + cells[:, 1], return_inverse=True, return_counts=True
    )
    own = np.arange(len(keys))
    # The fullest cell around each, and the last of equals, as one number.
    fullest = claims = counts << 32 | own
    for right, up in product((-1, 0, 1), repeat=2):
        wanted = keys + (right << 32) + up
        found = np.searchsorted(keys, wanted).clip(max=len(keys) - 1)
        fullest = np.maximum(fullest, np.where(keys[found] == wanted, claims[found], 0))
    peak = fullest & 0xFFFFFFFF
    return np.where(peak[peak] == peak, peak, own).astype(np.int32)[cell_of]
