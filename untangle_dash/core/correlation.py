"""Correlation between labels: Pearson, Spearman (average ranks) and Kendall (tau-b)."""

from collections.abc import Callable

import numpy as np

from untangle_dash.core import ranks
from untangle_dash.core.arrays import Floats, Ints, empty_matrix
from untangle_dash.core.errors import check_choice
from untangle_dash.core.options import MEASURES, Measure
from untangle_dash.core.threads import parallel_map

_CELLS_AT_ONCE = 2_000_000


def correlation(values: Floats, rows: Ints, measure: Measure) -> Floats:
    """Return the labels-by-labels matrix over `rows`. A constant label correlates 0 with others."""
    check_choice("measure", measure, MEASURES)
    labels = values.shape[1]
    if len(rows) < 2:
        return np.eye(labels)
    if measure == "kendall":
        products = _concordance(values, rows)
    else:
        transform = ranks.average if measure == "spearman" else np.asarray
        products = _scatter(values, rows, transform)
    spread = np.sqrt(np.diag(products))
    spread[spread == 0] = np.inf
    matrix = np.clip(products / np.outer(spread, spread), -1, 1) + 0.0  # no negative zero
    np.fill_diagonal(matrix, 1)
    return matrix


def _scatter(values: Floats, rows: Ints, transform: Callable[[Floats], Floats]) -> Floats:
    """Return the inner products of the transformed, centred columns."""
    labels = values.shape[1]
    centred = empty_matrix(len(rows), labels)

    def centre(label: int) -> None:
        column = transform(values[:, label][rows].astype(np.float64))
        # Brought into 0..1 first: squares of softmax tails underflow, and a constant stays exact.
        column = (column - column.min()) / (np.ptp(column) or 1)
        centred[:, label] = column - column.mean()

    parallel_map(centre, range(labels))
    products = np.zeros((labels, labels))
    step = max(1, _CELLS_AT_ONCE // labels)
    for start in range(0, len(rows), step):
        part = centred[start : start + step].astype(np.float64, copy=False)
        products += part.T @ part
    return products


def _concordance(values: Floats, rows: Ints) -> Floats:
    """Return concordant minus discordant pairs; the diagonal then counts the untied pairs."""
    labels = values.shape[1]
    dense = np.empty((labels, len(rows)), np.int32)

    def rank(label: int) -> None:
        dense[label] = ranks.dense(values[:, label][rows])

    parallel_map(rank, range(labels))
    lower = np.array(parallel_map(lambda label: ranks.concordance(dense, label), range(labels)))
    return lower + np.tril(lower, -1).T
