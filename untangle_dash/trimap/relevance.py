"""Which items a triangle takes, and which labels the items have at all."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from untangle_dash.core.arrays import Floats, Ints, Mask
from untangle_dash.core.dataset import Dataset
from untangle_dash.core.floor import ON_FLOOR, above_floor
from untangle_dash.core.threads import parallel_map
from untangle_dash.trimap.ternary import Limits, default_threshold

REAL_PART = 0.5
_TRACE = 0.001
"""Of an item's top value."""


@dataclass(frozen=True)
class Relevance:
    """A triangle takes an item if one of its three values is over `threshold` and, without the
    item's floor, over `part` of its top value. With no `part`, their sum must be over
    `threshold`.

    A `part` under 1 leaves 0/1 data as they are, and keeps the triangles of an item's top label
    unless the item is all floor or all traces.
    """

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

    def limits(self, data: Dataset) -> Limits:
        if not self.part:
            return Limits.of(self.threshold, len(data))
        # Not on the sum: three traces can add up to half of the top of an item that is elsewhere.
        tops, floors = data.tops.astype(np.float64), data.floors
        least = np.maximum(ON_FLOOR * floors + self.part * (tops - floors), self.threshold)
        return Limits(least, on_strongest=True)


def present_labels(data: Dataset, rows: Ints) -> Mask:
    """Return the labels of which any of these items has more than its floor and a trace."""
    floors, traces = data.floors[rows], _TRACE * data.tops[rows]

    def is_present(column: Floats) -> bool:
        # Most labels turn up among the first items.
        parts = (slice(1000), slice(1000, None))
        return any((above_floor(column[rows[p]], floors[p]) > traces[p]).any() for p in parts)

    return np.array(parallel_map(is_present, data.values.T))
