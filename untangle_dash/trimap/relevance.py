"""Which items a triangle takes, and which labels the items have at all."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from untangle_dash.core.arrays import Floats, Ints, Mask
from untangle_dash.core.dataset import Dataset
from untangle_dash.core.floor import ON_FLOOR, above_floor
from untangle_dash.core.threads import parallel_map
from untangle_dash.trimap.ternary import default_threshold

REAL_PART = 0.5
_TRACE = 0.001
"""Of an item's top value."""


@dataclass(frozen=True)
class Relevance:
    """A triangle takes an item if its three values sum to over `threshold`, and, without the
    item's floor, to over `part` of its top value. With no `part` the floor counts too."""

    threshold: float
    part: float = 0.0

    @classmethod
    def of(cls, data: Dataset, threshold: float | None = None, part: float = REAL_PART) -> Self:
        """A `threshold` that is given is the whole rule."""
        if threshold is not None:
            return cls(threshold)
        usual = default_threshold(len(data.labels))
        # It still keeps out the items that have only traces of anything, on whatever scale.
        return cls(usual * min(1.0, float(data.tops.max())), part) if part else cls(usual)

    def limits(self, data: Dataset) -> Floats:
        """Return for each item the joint value at or under which a triangle leaves it out."""
        if not self.part:
            return np.full(len(data), self.threshold)
        tops, floors = data.tops.astype(np.float64), data.floors
        return np.maximum(3 * ON_FLOOR * floors + self.part * (tops - floors), self.threshold)


def present_labels(data: Dataset, rows: Ints) -> Mask:
    """Return the labels of which any of these items has more than its floor and a trace."""
    floors, traces = data.floors[rows], _TRACE * data.tops[rows]

    def is_present(column: Floats) -> bool:
        # Most labels turn up among the first items.
        parts = (slice(1000), slice(1000, None))
        return any((above_floor(column[rows[p]], floors[p]) > traces[p]).any() for p in parts)

    return np.array(parallel_map(is_present, data.values.T))
