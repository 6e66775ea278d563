"""Compact shapes of slots that fill a wide window."""

from functools import lru_cache
from itertools import product

import numpy as np

from untangle_dash.core.arrays import Ints
from untangle_dash.trimap import lattice
from untangle_dash.trimap.mesh import Mesh

# Ellipses and boxes about a slot, the middle of an edge, and the middle of a triangle.
_CENTRES = ((0.0, 0.0), (0.5, 0.0), (0.25, lattice.ROW_HEIGHT / 2), (0.5, lattice.ROW_HEIGHT / 3))
_ASPECTS = (1.0, 1.3, 1.6, 1.9)
_POWERS = (2, 6)
# A shape may have this share fewer edges for each doubling of the size at which it is drawn.
_WORTH_OF_SIZE = 0.2


@lru_cache(maxsize=128)
def patch(count: int) -> Ints:
    """Return `count` slots, the innermost first, with many edges and each in a triangle."""
    reach = int(count**0.5) + 3
    slots = np.mgrid[-2 * reach : 2 * reach + 1, -reach : reach + 1].reshape(2, -1).T
    places, shapes = lattice.positions(slots), []
    for centre, aspect, power in product(_CENTRES, _ASPECTS, _POWERS):
        far = (np.abs((places - centre) / (aspect, 1)) ** power).sum(axis=1)
        shapes.append(slots[np.argsort(far.round(9), kind="stable")[:count]])
    shapes.sort(key=lambda shape: -_merit(shape))
    best = next(shape for shape in shapes if is_whole(shape))
    best.flags.writeable = False
    return best


def is_whole(slots: Ints) -> bool:
    count = len(slots)
    return Mesh(np.arange(count), slots).wholeness() == (count, count - 2, True)


def neighbours_of(slots: Ints) -> Ints:
    """Return for each slot the positions of its six neighbours among `slots`, or −1."""
    shifted = slots - slots.min(axis=0) + 1
    position = np.full(shifted.max(axis=0) + 2, -1)
    position[*shifted.T] = np.arange(len(slots))
    return position[*(shifted[:, None] + lattice.STEPS).transpose(2, 0, 1)].copy()


def _merit(slots: Ints) -> float:
    edges = (neighbours_of(slots) >= 0).sum()
    return round(float(np.log2(edges) - _WORTH_OF_SIZE * np.log2(lattice.extent(slots))), 9)
