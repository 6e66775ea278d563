"""The smoothing floor: the small value that a model gives every label that an item lacks.

It follows the item's length or weight, so labels that are both on it rise and fall together.
"""

import numpy as np

from untangle_dash.core.arrays import Floats

ON_FLOOR = 1.001
"""A value up to this many times its item's floor is on it."""

# Ties at the least value also come about by chance. A floor is under many items, and among
# whole numbers, which tie often, under most.
_LEAST_SHARE, _LEAST_SHARE_OF_COUNTS = 0.1, 0.5


def find_floors(values: Floats, tops: Floats, raw: Floats) -> Floats:
    """Return each item's least value if a third of its labels, and three, have it; else 0.

    An item with one value for all its labels is all floor, unless the table holds whole numbers.
    """
    labels, lows = values.shape[1], values.min(axis=1)
    if labels <= 3 or not lows.any():
        return np.zeros_like(lows)
    limit, ties = lows * ON_FLOOR, np.zeros(len(lows), np.int32)
    for column in values.T:
        ties += column <= limit
    floored = (lows > 0) & (ties >= max(3, labels / 3))
    if not floored.any():
        return np.zeros_like(lows)
    # Equal values for all labels are a model's answer to an empty item, unless they are ticks.
    flat = tops <= limit
    counts = all((column == column.round()).all() for column in raw.T)
    if (floored & ~flat).mean() < (_LEAST_SHARE_OF_COUNTS if counts else _LEAST_SHARE):
        floored &= flat & (not counts)
    return np.where(floored, lows, 0)


def above_floor(column: Floats, floors: Floats) -> Floats:
    """Return one label's values less the items' floors. Those on the floor become exactly 0."""
    return (column - floors) * (column > floors * ON_FLOOR)
