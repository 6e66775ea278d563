"""The triangular lattice: slots, their neighbours and their place in the plane."""

from collections.abc import Collection, Iterator
from typing import Any

import numpy as np

from untangle_dash.core.arrays import Floats, Ints

Slot = tuple[int, int]

# Counter-clockwise from the east, so that consecutive neighbours are adjacent to each other.
STEPS: tuple[Slot, ...] = ((1, 0), (0, 1), (-1, 1), (-1, 0), (0, -1), (1, -1))
ROW_HEIGHT = 3**0.5 / 2
_WINDOW = (1.8, 1.0)


def around(slot: Slot) -> list[Slot]:
    return [(slot[0] + dq, slot[1] + dr) for dq, dr in STEPS]


def positions(slots: Any) -> Floats:
    """Return (x, y), in edge lengths, for an array of (q, r) pairs."""
    return np.asarray(slots, float) @ np.array([[1, 0], [0.5, ROW_HEIGHT]])


def distances(slots: Ints) -> Ints:
    """Return the number of steps between each two slots."""
    dq, dr = (np.subtract.outer(axis, axis) for axis in slots.T)
    return (np.abs(dq) + np.abs(dr) + np.abs(dq + dr)) // 2


def symmetries(slots: Ints) -> Iterator[Ints]:
    """Yield the slots in each of the lattice's six turns about the origin, and mirrored."""
    for _ in range(6):
        yield slots
        yield slots[:, ::-1]
        slots = slots @ np.array([[0, 1], [-1, 1]])


def extent(slots: Ints) -> float:
    """Return the height, in edges, of the smallest wide window that holds the slots."""
    return float((np.ptp(positions(slots), axis=0) / _WINDOW).max())


def landscape(slots: Ints) -> Ints:
    """Return the slots turned to fill a wide window best, and centred on the origin."""
    turned = min(symmetries(slots), key=extent)
    return turned - turned.mean(axis=0).round().astype(np.int64)


def is_connected(slots: Collection[Slot]) -> bool:
    left = set(slots)
    frontier = [left.pop()] if left else []
    while frontier:
        reached = left.intersection(around(frontier.pop()))
        left -= reached
        frontier.extend(reached)
    return not left
