"""From values and angles to positions. Nothing here searches, so it can follow a drag.

Only the anchors' directions pull, not the rings' radii. An item with nothing on one ring is placed
by the others. One ring of min-max scaled values, with no sigmoid, is `pandas.plotting.radviz`.
"""

from dataclasses import dataclass, field
from functools import cached_property
from itertools import accumulate, pairwise

import numpy as np

from untangle_dash.core.arrays import Floats, Ints
from untangle_dash.core.errors import InputError
from untangle_dash.radial import mapping
from untangle_dash.radial.anchors import checked
from untangle_dash.radial.chunks import all_rows, cells, map_chunks
from untangle_dash.radial.radviz.rings import Ring
from untangle_dash.radial.radviz.sigmoid import Sigmoid

NO_LABEL = -1


@dataclass(frozen=True)
class Anchor:
    ring: int
    column: int


@dataclass(frozen=True)
class Radviz:
    """All that decides a picture but the angles, which are an array in the order of `anchors`."""

    rings: tuple[Ring, ...]
    sigmoid: Sigmoid = field(default_factory=Sigmoid)
    plain: bool = False
    """The baseline: one circle, no grouping, no sigmoid. The rings then only define classes."""
    extents: tuple[tuple[float, float], ...] | None = None
    """Each column's lowest and highest value, to stretch it to 0..1 without copying the matrix."""

    def __post_init__(self) -> None:
        if not self.anchors:
            raise InputError("There are no labels on the rings. Add at least one.")

    @property
    def is_filtered(self) -> bool:
        return self.sigmoid.scale > 0 and not self.plain

    @cached_property
    def anchors(self) -> tuple[Anchor, ...]:
        """The labels, ring by ring. Plain RadViz has each label once."""
        every = [Anchor(k, column) for k, ring in enumerate(self.rings) for column in ring.columns]
        if not self.plain:
            return tuple(every)
        first = {anchor.column: anchor for anchor in reversed(every)}
        return tuple(anchor for anchor in every if first[anchor.column] == anchor)

    @cached_property
    def columns(self) -> Ints:
        return np.array([anchor.column for anchor in self.anchors])

    @cached_property
    def circles(self) -> tuple[slice, ...]:
        """The runs of `anchors` that turn together: each ring that has any, or all if plain."""
        sizes = [len(self.anchors)] if self.plain else [len(ring.columns) for ring in self.rings]
        return tuple(slice(a, b) for a, b in pairwise(accumulate(sizes, initial=0)) if b > a)

    def cells(self, values: Floats, rows: Ints, columns: Ints) -> Floats:
        """Return a copy of those rows and columns, stretched if the view asks for it."""
        block = cells(values, rows, columns)
        if self.extents:
            low, high = self._extents[columns].T
            block -= low
            block /= np.where(high > low, high - low, 1)
        return block

    @cached_property
    def _extents(self) -> Floats:
        return np.array(self.extents)


def placed_rows(values: Floats, view: Radviz) -> Ints:
    """Return the rows that have a position: those with a value on any ring."""
    rows = np.arange(len(values))

    def kept(part: slice) -> Ints:
        return rows[part][view.cells(values, rows[part], view.columns).any(axis=1)]

    return np.concatenate(map_chunks(kept, len(rows), len(view.columns)))


def weights(values: Floats, view: Radviz, rows: Ints | None = None) -> Floats:
    """Return items by anchors: the springs. A row sums to 1, or to 0 if the item is not drawn.

    An item's position is its row times the anchors' directions, whatever the angles.
    """
    pulls = view.cells(values, all_rows(values, rows), view.columns)
    for circle in view.circles:
        top = pulls[:, circle].max(axis=1, keepdims=True)
        pulls[:, circle] /= np.where(top > 0, top, 1)
    if view.is_filtered:
        pulls *= view.sigmoid(pulls)
    return mapping.shares(pulls)


def positions(values: Floats, view: Radviz, angles: Floats, rows: Ints | None = None) -> Floats:
    """Return each item's [x, y] in the unit circle; NaN if it has nothing on any ring."""
    chosen = all_rows(values, rows)

    def weights_of(part: slice) -> Floats:
        found = weights(values, view, chosen[part])
        found[~found.any(axis=1), 0] = np.nan
        return found

    return mapping.project(weights_of, len(chosen), checked(angles, len(view.anchors)))


def top_labels(values: Floats, view: Radviz, ring: int, rows: Ints) -> Ints:
    """Return the column of each item's top label on a ring: the first on a tie, or NO_LABEL."""
    columns = np.array(view.rings[ring].columns)
    if not len(columns):
        return np.full(len(rows), NO_LABEL)

    def tops(part: slice) -> Ints:
        block = view.cells(values, rows[part], columns)
        return np.where(block.any(axis=1), columns[block.argmax(axis=1)], NO_LABEL)

    return np.concatenate(map_chunks(tops, len(rows), len(columns)))
