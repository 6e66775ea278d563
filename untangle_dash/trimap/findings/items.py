"""The items behind a finding, for the clauses that only findings make."""

from weakref import WeakKeyDictionary

import numpy as np

from untangle_dash.core.arrays import Floats, Mask
from untangle_dash.core.dataset import Dataset
from untangle_dash.core.floor import ON_FLOOR, above_floor
from untangle_dash.core.selection import Having, Holding, Majority, Zone
from untangle_dash.trimap.relevance import Relevance
from untangle_dash.trimap.ternary import DEEPEST, cells_of

# Count data put many items at exactly one half, where rounding would otherwise decide.
_HALF = 0.5 + 1e-6
# Every cluster asks for the same sums, which take a pass over the whole matrix.
_sums: WeakKeyDictionary[Dataset, dict[int, Floats]] = WeakKeyDictionary()


def zone_mask(data: Dataset, zone: Zone) -> Mask:
    triple = np.array([data.column(label) for label in zone.labels])
    limits = Relevance(zone.threshold, zone.part).limits(data)
    return np.isin(cells_of(data.values, triple, limits, DEEPEST), zone.cells)


def having_mask(data: Dataset, having: Having) -> Mask:
    held, floors = np.zeros(len(data), np.int32), data.floors * ON_FLOOR
    for label, low in having.lows:
        at = data.column(label)
        held += (data.values[:, at] >= low) & (data.evened[:, at] > floors)
    return held >= having.least


def holding_mask(data: Dataset, holding: Holding) -> Mask:
    own = [data.column(label) for label in holding.labels]
    limits = np.maximum(holding.part * (data.tops - data.floors), 0)
    mask = np.ones(len(data), bool)
    for label in own:
        mask &= above_floor(data.evened[:, label], data.floors) > limits
    for block in data.blocks if len(own) > 1 else ():
        if inside := [label for label in own if label in block]:
            rows = np.flatnonzero(mask)
            weaker = np.min([data.values[:, label][rows] for label in inside], axis=0)
            for other in set(block).difference(own):
                kept = data.values[:, other][rows] <= weaker
                mask[rows[~kept]], rows, weaker = False, rows[kept], weaker[kept]
    return mask


def majority_mask(data: Dataset, majority: Majority) -> Mask:
    """A group of one label is passed over: that label would decide every item."""
    wanted = set(map(data.column, majority.labels)) or set(range(len(data.labels)))
    join = np.add if majority.together else np.maximum
    chosen = np.zeros(len(data), bool)
    for position, block in enumerate(data.blocks):
        if len(block) > 1 and (own := [label for label in block if label in wanted]):
            sums = _sums.setdefault(data, {})
            if position not in sums:
                sums[position] = _folded(data.values, list(block), np.add)
            chosen |= _folded(data.values, own, join) > _HALF * sums[position]
    return chosen


def _folded(values: Floats, labels: list[int], join: np.ufunc) -> Floats:
    """Join columns one at a time, as indexing them all would copy the matrix."""
    result = np.zeros(len(values))
    for label in labels:
        join(result, values[:, label], out=result)
    return result
