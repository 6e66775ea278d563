"""Items inside one triangle: their shares, and the nested cells that hold them.

A cell's number has one base-4 digit for each split, the first split first. Digits 0 to 2 are the
child at that corner, and 3 is the child in the centre.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from untangle_dash.core.arrays import Floats, Ints, Mask
from untangle_dash.core.kernels import kernel

DEEPEST = 4
CELLS = 4**DEEPEST
ABSENT = -1

# Count data put many items exactly on a border or on the threshold, where the rounding left by
# scaling would decide. Anything this close counts as on it.
_SLACK = 2e-7
_BORDERS = 2**DEEPEST
_GRADES = 2 * _BORDERS + 1


def default_threshold(labels: int) -> float:
    """Return the papers' limit, which keeps out only the faintest traces."""
    return min(0.01, 1 / labels)


class Limits(NamedTuple):
    """A triangle leaves out an item whose value in it is at or under the item's limit."""

    of_items: Floats
    on_strongest: bool
    """Whether that value is the greatest of its three. If not, it is their sum."""

    @classmethod
    def of(cls, limits: "Limits | float", items: int) -> "Limits":
        """A number is one limit on the sum, for all items."""
        return limits if isinstance(limits, Limits) else cls(np.full(items, float(limits)), False)

    def admit(self, weights: Floats) -> Mask:
        """Say which are taken of `weights`, which are items by triangles by three."""
        held = weights.max(axis=-1) if self.on_strongest else weights.sum(axis=-1)
        return is_relevant.py_func(held, self.of_items[:, None])

    def take(self, rows: Ints) -> "Limits":
        return Limits(self.of_items[rows], self.on_strongest)


@kernel(inline="always")
def is_relevant(value: float, limit: float) -> bool:
    return value > limit * (1 + _SLACK)


@kernel(inline="always")
def is_taken(a: float, b: float, c: float, limit: float, on_strongest: bool) -> bool:
    return is_relevant(np.float64(max(a, b, c)) if on_strongest else np.float64(a) + b + c, limit)


def _cell_table() -> Ints:
    """Return the smallest cell for each three grades.

    An item goes to a corner's child if that share is above 1/2, and otherwise to the centre's.
    """
    grades = np.indices((_GRADES,) * 3, np.int8).reshape(3, -1)
    cells, half = np.zeros(grades.shape[1], np.uint8), _GRADES // 2
    for _ in range(DEEPEST):
        above = grades > half
        cells[:] = 4 * cells + np.select(list(above), [0, 1, 2], 3)
        grades = np.abs(2 * grades - np.int8(2 * half) * (above | ~above.any(axis=0)))
    return cells


CELL_AT = _cell_table()


@kernel(inline="always")
def graded(a: float, b: float, c: float) -> np.int32:
    """Return the place in CELL_AT of the shares a, b and c, which must be from 0 to 1."""
    return np.int32((_grade(a) * _GRADES + _grade(b)) * _GRADES + _grade(c))


@kernel(inline="always")
def _grade(share: float) -> np.int32:
    """Count the borders of the smallest cells up to a share: even on one, and odd between two."""
    steps, slack = share * _BORDERS, _SLACK * _BORDERS
    return np.int32(steps + slack) + np.int32(steps + (1 - slack))


@kernel(inline="always")
def deepest_cell(a: float, b: float, c: float) -> np.int64:
    """Return the smallest cell that holds the shares a, b and c."""
    return np.int64(CELL_AT[min(max(graded(a, b, c), 0), len(CELL_AT) - 1)])


@kernel()
def _cells(a: Floats, b: Floats, c: Floats, limits: Floats, on_strongest: bool) -> Ints:
    cells = np.full(len(a), ABSENT, np.int16)
    for item in range(len(a)):
        joint = np.float64(a[item]) + b[item] + c[item]
        if is_taken(a[item], b[item], c[item], limits[item], on_strongest):
            cells[item] = deepest_cell(a[item] / joint, b[item] / joint, c[item] / joint)
    return cells


def cells_of(values: Floats, triple: Ints, limits: Limits | float, depth: int) -> Ints:
    """Return each item's cell among the 4**depth of a triangle, or ABSENT."""
    a, b, c = (np.ascontiguousarray(values[:, label]) for label in triple)
    return _cells(a, b, c, *Limits.of(limits, len(a))) >> 2 * (DEEPEST - depth)


def shares_of(values: Floats, triple: Ints, limits: Limits | float) -> tuple[Ints, Floats, Floats]:
    """Return the rows that a triangle shows, their three shares, and their joint values."""
    rows = np.flatnonzero(cells_of(values, triple, limits, 0) != ABSENT)
    weights = values[np.ix_(rows, triple)].astype(np.float64)
    joint = weights.sum(axis=1)
    return rows, weights / joint[:, None], joint


@cache
def cell_corners(depth: int) -> Floats:
    """Return the shares at the three corners of each cell: shape (4**depth, 3, 3)."""
    if depth == 0:
        return np.eye(3)[None]
    at_corners = [(np.eye(3) + corner) / 2 for corner in np.eye(3)]
    children = np.array([*at_corners, (1 - np.eye(3)) / 2])
    return (children[None] @ cell_corners(depth - 1)[:, None]).reshape(-1, 3, 3)


def shares_at(points: Floats, corners: Floats) -> Floats:
    """Return the shares of (x, y) points in a triangle; one is negative for a point outside."""
    return _lifted(points) @ np.linalg.inv(_lifted(corners))


def _lifted(points: Floats) -> Floats:
    return np.concatenate([points, np.ones((*points.shape[:-1], 1))], axis=-1)
