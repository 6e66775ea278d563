"""Labels that go together: their tree, an order that follows it, and the clusters cut from it."""

from itertools import product

import numpy as np
from scipy.cluster.hierarchy import linkage
from scipy.spatial.distance import squareform

from untangle_dash.core.arrays import Floats, Ints


def clustered_order(corr: Floats) -> Ints:
    """Return the labels in an order that keeps correlated ones together.

    These are the leaves of the average-linkage tree. At each join the two branches are turned so
    that their most correlated ends meet; SciPy's optimal ordering takes cubic time.
    """
    branches = {label: [label] for label in range(len(corr))}
    for node, (a, b) in enumerate(_tree(corr)[:, :2].astype(int).tolist(), len(corr)):
        left, right = branches.pop(a), branches.pop(b)
        turns = product((left, left[::-1]), (right, right[::-1]))
        left, right = max(turns, key=lambda turn: corr[turn[0][-1], turn[1][0]])
        branches[node] = left + right
    return np.array([label for branch in branches.values() for label in branch], np.int64)


def _tree(corr: Floats) -> Floats:
    """Return SciPy's table of joins. A join's height is 1 − its branches' mean correlation."""
    if len(corr) < 2:
        return np.empty((0, 4))
    return linkage(squareform((1 - corr).clip(0, 2), checks=False), "average")
