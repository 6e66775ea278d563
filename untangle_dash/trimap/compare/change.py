"""How each label's mean value differs between two groups of items, and how surely."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import stdtrit

from untangle_dash.core.arrays import Floats, Ints, Mask
from untangle_dash.core.threads import parallel_map
from untangle_dash.trimap.compare.matching import Group

CONFIDENCE = 0.95
# Of a label's mean. Less than this is left by summing in another order, or by 32-bit values.
_ROUNDING = 1e-7


@dataclass(frozen=True, eq=False)
class Changes:
    table: Floats
    """Three rows: each label's mean in A, its mean in B, and the margin of B − A."""

    @cached_property
    def change(self) -> Floats:
        a, b, _ = self.table
        return np.where(np.abs(b - a) > _ROUNDING * np.maximum(a, b), b - a, 0)

    @property
    def margin(self) -> Floats:
        """Half the width of the interval; NaN if a group has only one item."""
        return self.table[2]

    @property
    def is_clear(self) -> Mask:
        """The labels whose interval leaves out 0."""
        return np.abs(self.change) > self.margin

    @property
    def ranked(self) -> Ints:
        return np.argsort(-np.abs(self.change), kind="stable")


def label_changes(a: Group, b: Group, labels: Ints, pairs: Ints) -> Changes:
    """Return the change in each of the matched `labels`, given the matched items in `pairs`.

    The intervals hold for all labels at once (Bonferroni). Where no item is in both groups, each
    is the wider of Welch's and the pooled t's: Welch's collapses if a small group happens to lack
    a rare label, and the pooled one is too narrow if it happens to have it. Where all items are in
    both it is the paired t's; between, the covariance of the pairs counts, and the degrees of
    freedom are the smaller group's.
    """
    sizes = np.array([len(a.rows), len(b.rows)])
    freedom = np.where(sizes > 1, sizes - 1, np.nan)
    level = 1 - (1 - CONFIDENCE) / 2 / max(labels.shape[1], 1)

    def compare(columns: Ints) -> tuple[float, float, float]:
        x, y = a.data.values[:, columns[0]], b.data.values[:, columns[1]]
        (mean_a, squares_a), (mean_b, squares_b) = _moments(x[a.rows]), _moments(y[b.rows])
        together = ((x[pairs[0]] - mean_a) * (y[pairs[1]] - mean_b)).sum()
        shared = 2 * together / np.sqrt(sizes * freedom).prod()
        errors = np.array([squares_a, squares_b]) / (sizes * freedom)
        own = (errors.sum() - shared).clip(0)
        pooled = ((squares_a + squares_b) / freedom.sum() * (1 / sizes).sum() - shared).clip(0)
        degrees = np.array([freedom.min(), freedom.min() if pairs.size else freedom.sum()])
        if not pairs.size and own > 0:
            degrees[0] = 1 / ((errors / own) ** 2 / freedom).sum()
        return mean_a, mean_b, (stdtrit(degrees, level) * np.sqrt([own, pooled])).max()

    return Changes(np.reshape(parallel_map(compare, labels.T), (-1, 3)).T)


def _moments(values: Floats) -> tuple[np.float64, np.float64]:
    """Return the mean, and the sum of the squared deviations from it."""
    mean = values.mean(dtype=np.float64)
    return mean, np.square(values - mean).sum()
