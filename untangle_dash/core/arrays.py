"""Array types, and how the item-by-label matrix is held."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.integer[Any]]
Mask = NDArray[np.bool_]

# Rounding to 32 bits merges near ties and so moves rank correlations a little. That is worth
# half the memory only where the matrix is large.
MOST_DOUBLE_CELLS = 16_000_000


def empty_matrix(items: int, labels: int) -> Floats:
    """Return an unfilled matrix that a Dataset takes without copying.

    It is stored by column, because every view reads a few labels of all the items.
    """
    return np.empty((items, labels), _precision(items * labels), order="F")


def as_matrix(values: NDArray[Any]) -> Floats:
    return np.asarray(values, _precision(values.size), order="F")


def _precision(cells: int) -> type[np.floating[Any]]:
    return np.float64 if cells <= MOST_DOUBLE_CELLS else np.float32


def sample(rows: Ints, most: int, seed: int = 0) -> Ints:
    """Return at most `most` of `rows`, in their order; the same ones every time."""
    if len(rows) <= most:
        return rows
    return rows[np.sort(np.random.default_rng(seed).choice(len(rows), most, replace=False))]


def top_labels(values: Floats, labels: Ints) -> tuple[Ints, Floats]:
    """Return the place in `labels` of each item's greatest value, the first of equals, and that."""
    places, best = np.zeros(len(values), np.int32), values[:, labels[0]].copy()
    for place, label in enumerate(labels[1:], 1):
        places[values[:, label] > best] = place
        np.maximum(best, values[:, label], out=best)
    return places, best
