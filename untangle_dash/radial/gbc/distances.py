"""The three matrices of distances in the data: vv, dv and dd, each by any of three measures."""

import numpy as np
from scipy.spatial.distance import pdist, squareform

from untangle_dash.core.arrays import Floats
from untangle_dash.core.correlation import correlation
from untangle_dash.core.kernels import kernel
from untangle_dash.core.options import Distance
from untangle_dash.core.progress import Progress, silent
from untangle_dash.radial.chunks import spans
from untangle_dash.radial.gbc.table import Table

# Below this, a difference is rounding: perfectly correlated variables must be 0 apart.
_NOISE = 1e-12
_ITEMS_AT_ONCE = 8


def between_variables(table: Table, measure: Distance, progress: Progress = silent) -> Floats:
    """Return 1 − Pearson, or the root mean square or the mean of the differences in value."""
    if measure == "correlation":
        whole = np.array_equal(table.columns, np.arange(table.matrix.shape[1]))
        matrix = table.matrix if whole else table.matrix[:, table.columns]
        means = 1 - correlation(matrix, table.rows, "pearson", progress)
    else:
        sums = 0.0
        for part in spans(len(table), len(table.labels)):
            columns = np.ascontiguousarray(table.values(part).T)
            sums += pdist(columns, "cityblock" if measure == "value" else "sqeuclidean")
            progress(part.start / len(table))
        means = squareform(sums) / len(table)
    means[means < _NOISE] = 0
    return np.sqrt(means) if measure == "euclidean" else means


def to_variables(values: Floats, measure: Distance) -> Floats:
    """Return how far each item is from each variable, from 0 to 1.

    Other than by value, a variable stands for the item that has 1 there and 0 elsewhere, and the
    item's farthest variable is at 1.
    """
    if measure == "value":
        return 1 - values
    if measure == "euclidean":
        squares = (values**2).sum(axis=1, keepdims=True) - 2 * values + 1
        far = np.sqrt(squares.clip(0))
    else:
        far = (1 - _profiles(values)[:, :-1] / np.sqrt(1 - 1 / values.shape[1])).clip(0)
    return far / far.max(axis=1, keepdims=True)


def between_items(values: Floats, partners: Floats, measure: Distance) -> Floats:
    """Return the Euclidean distance, 1 − Pearson or the summed difference, items by partners."""
    if measure == "correlation":
        values, partners = _profiles(values), _profiles(partners)
    sums = _differences(values, np.ascontiguousarray(partners.T), measure != "value")
    if measure == "correlation":
        return np.where(sums > _NOISE, sums / 2, 0)
    return np.sqrt(sums, out=sums) if measure == "euclidean" else sums


def _profiles(values: Floats) -> Floats:
    """Return unit vectors whose inner products are the rows' correlations.

    Flat rows point along one more axis: they are like each other, and correlate 0 with the rest.
    """
    centred = values - values.mean(axis=1, keepdims=True)
    length = np.linalg.norm(centred, axis=1, keepdims=True)
    flat = length < _NOISE
    return np.hstack([centred / np.where(flat, np.inf, length), flat])


@kernel(fastmath=True)
def _differences(values: Floats, partners_by_column: Floats, squared: bool) -> Floats:
    """SciPy's cdist, but vectorised over the partners, which makes it several times faster."""
    sums = np.zeros((len(values), partners_by_column.shape[1]))
    # The time goes into memory. So a few items share each reading of the partners' values, and
    # four variables share each writing of the sums.
    in_fours = values.shape[1] // 4 * 4
    for first in range(0, len(values), _ITEMS_AT_ONCE):
        for j in range(0, in_fours, 4):
            a, b = partners_by_column[j], partners_by_column[j + 1]
            c, d = partners_by_column[j + 2], partners_by_column[j + 3]
            for item in range(first, min(first + _ITEMS_AT_ONCE, len(values))):
                own = values[item, j], values[item, j + 1], values[item, j + 2], values[item, j + 3]
                row = sums[item]
                for k in range(len(row)):
                    row[k] += (
                        _term(own[0] - a[k], squared)
                        + _term(own[1] - b[k], squared)
                        + _term(own[2] - c[k], squared)
                        + _term(own[3] - d[k], squared)
                    )
    for item in range(len(values)):
        for j in range(in_fours, values.shape[1]):
            for k in range(sums.shape[1]):
                sums[item, k] += _term(values[item, j] - partners_by_column[j, k], squared)
    return sums


@kernel(fastmath=True, inline="always")
def _term(difference: float, squared: bool) -> float:
    return difference * difference if squared else abs(difference)
