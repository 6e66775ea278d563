"""How labels go together, by each of the measures that docs/methods.md defines."""

from collections.abc import Callable

import numpy as np

from untangle_dash.core import ranks
from untangle_dash.core.arrays import Floats, Ints, empty_matrix
from untangle_dash.core.errors import check_choice
from untangle_dash.core.floor import above_floor
from untangle_dash.core.options import MEASURES, Measure
from untangle_dash.core.progress import Progress, silent
from untangle_dash.core.threads import parallel_map

Score = Callable[[Floats], Floats | Ints]

OF_FLOORLESS_RANKS: tuple[Measure, ...] = ("auto", "adjusted")
MOST_COMMON_RISE = 0.25
"""Above this mean correlation, `auto` is `adjusted`."""

# As a share of a sum of squares, this is rounding.
_NOTHING = 1e-10
_CELLS_AT_ONCE = 2_000_000
# About how much of the time goes to the single columns, before the pairs.
_SORTING_SHARE = 0.1
_CENTRING_SHARE = 0.8


def correlation(
    values: Floats,
    rows: Ints,
    measure: Measure,
    progress: Progress = silent,
    floors: Floats | None = None,
) -> Floats:
    """Return the labels-by-labels matrix over `rows`. A constant label correlates 0 with others.

    `floors` has one for each item. Spearman, Pearson and Kendall take no notice of them.
    """
    check_choice("measure", measure, MEASURES)
    if len(rows) < 2:
        return np.eye(values.shape[1])
    if measure in OF_FLOORLESS_RANKS:
        return from_rank_products(rank_products(values, rows, floors, progress), measure)
    if measure == "kendall":
        return _normalised(_concordance(values, rows, progress))
    if measure == "overlap":
        return _normalised(_scatter(values, rows, _floorless(np.sqrt, floors, rows), progress))
    centre = ranks.centred if measure == "spearman" else _deviations
    return _normalised(_scatter(values, rows, centre, progress))


def rank_products(
    values: Floats, rows: Ints, floors: Floats | None, progress: Progress = silent
) -> Floats:
    """Return the inner products of the labels' centred ranks, without the floor."""
    if len(rows) < 2:
        return np.zeros((values.shape[1],) * 2)
    return _scatter(values, rows, _floorless(ranks.centred, floors, rows), progress)


def from_rank_products(products: Floats, measure: Measure) -> Floats:
    """Return the matrix of `auto` or `adjusted`."""
    if measure == "auto" and common_rise(products) <= MOST_COMMON_RISE:
        return _normalised(products)
    # The products of what is left of each label's ranks once the items' mean rank is fitted to it.
    shared = products.sum(axis=1)
    if shared.sum() <= _NOTHING * products.trace():
        return _normalised(products)
    rest = products - np.outer(shared, shared) / shared.sum()
    varies = np.diag(rest) > _NOTHING * np.diag(products)
    return _normalised(rest * np.outer(varies, varies))


def common_rise(products: Floats) -> float:
    """Return the mean correlation of all pairs of labels that vary."""
    labels = np.count_nonzero(np.diag(products))
    pairs = labels * (labels - 1)
    return float((_normalised(products).sum() - len(products)) / pairs) if pairs else 0.0


def _normalised(products: Floats) -> Floats:
    spread = np.sqrt(np.diag(products))
    spread[spread == 0] = np.inf
    matrix = np.clip(products / np.outer(spread, spread), -1, 1) + 0.0  # no negative zero
    np.fill_diagonal(matrix, 1)
    return matrix


def _floorless(score: Score, floors: Floats | None, rows: Ints) -> Score:
    if floors is None or not (own := floors[rows]).any():
        return score
    return lambda column: score(above_floor(column, own))


def _deviations(column: Floats) -> Floats:
    # Brought into 0..1 first: squares of softmax tails underflow, and a constant stays exact.
    shifted = column - np.float64(column.min())
    shifted /= shifted.max() or 1
    shifted -= shifted.mean()
    return shifted


def _scatter(values: Floats, rows: Ints, centre: Score, progress: Progress) -> Floats:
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
