"""Correlation between labels: Pearson, Spearman (average ranks) and Kendall (tau-b)."""

from collections.abc import Callable

import numpy as np

from untangle_dash.core import ranks
from untangle_dash.core.arrays import Floats, Ints, empty_matrix
from untangle_dash.core.errors import check_choice
from untangle_dash.core.options import MEASURES, Measure
from untangle_dash.core.progress import Progress, silent
from untangle_dash.core.threads import parallel_map

_CELLS_AT_ONCE = 2_000_000
# About how much of the time goes to the single columns, before the pairs.
_SORTING_SHARE = 0.1
_CENTRING_SHARE = 0.8


def correlation(
    values: Floats, rows: Ints, measure: Measure, progress: Progress = silent
) -> Floats:
    """Return the labels-by-labels matrix over `rows`. A constant label correlates 0 with others."""
    check_choice("measure", measure, MEASURES)
    labels = values.shape[1]
    if len(rows) < 2:
        return np.eye(labels)
    if measure == "kendall":
        products = _concordance(values, rows, progress)
    else:
        centre = ranks.centred if measure == "spearman" else _deviations
        products = _scatter(values, rows, centre, progress)
    spread = np.sqrt(np.diag(products))
    spread[spread == 0] = np.inf
    matrix = np.clip(products / np.outer(spread, spread), -1, 1) + 0.0  # no negative zero
    np.fill_diagonal(matrix, 1)
    return matrix


def _deviations(column: Floats) -> Floats:
    # Brought into 0..1 first: squares of softmax tails underflow, and a constant stays exact.
    shifted = column - np.float64(column.min())
    shifted /= shifted.max() or 1
    shifted -= shifted.mean()
    return shifted


def _scatter(
    values: Floats, rows: Ints, centre: Callable[[Floats], Floats | Ints], progress: Progress
) -> Floats:
    """Return the inner products of the centred columns."""
    labels = values.shape[1]
    centred = empty_matrix(len(rows), labels)

    def fill(label: int) -> None:
        centred[:, label] = centre(values[:, label][rows])

    parallel_map(fill, range(labels), lambda done: progress(_CENTRING_SHARE * done))
    products = np.zeros((labels, labels))
    step = max(1, _CELLS_AT_ONCE // labels)
    for start in range(0, len(rows), step):
        part = centred[start : start + step].astype(np.float64, copy=False)
        products += part.T @ part
        progress(1 - (1 - _CENTRING_SHARE) * (1 - (start + len(part)) / len(rows)))
    return products


def _concordance(values: Floats, rows: Ints, progress: Progress) -> Floats:
    """Return concordant minus discordant pairs; the diagonal then counts the untied pairs."""
    labels = values.shape[1]
    orders = np.empty((labels, len(rows)), np.int32)
    products = np.empty((labels, labels))

    def sort(label: int) -> int:
        order = ranks.order_of(values[:, label][rows])
        orders[label, : len(order)] = order
        return len(order)

    def count(label: int) -> None:
        # Half of the labels, round a circle: that meets every pair in tasks of one size.
        others = (label + np.arange(labels // 2 + 1)) % labels
        balances = ranks.concordance(orders, lengths, label, others)
        products[label, others] = products[others, label] = balances

    lengths = np.array(
        parallel_map(sort, range(labels), lambda done: progress(_SORTING_SHARE * done))
    )
    parallel_map(count, range(labels), lambda done: progress(1 - (1 - _SORTING_SHARE) * (1 - done)))
    return products
