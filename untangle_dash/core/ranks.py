"""Compiled kernels for rank correlation."""

import numpy as np
from numba import njit

from untangle_dash.core.arrays import Floats, Ints


def dense(column: Floats) -> Ints:
    """Return each value's position among the distinct values, from 0."""
    # Most of a sparse column is its minimum, which needs no sorting.
    above = np.flatnonzero(column > column.min())
    order = above[np.argsort(column[above])]
    ranks = np.zeros(len(column), np.int32)
    if len(order):
        ordered = column[order]
        ranks[order] = np.cumsum(np.concatenate(([True], ordered[1:] != ordered[:-1])))
    return ranks


def average(column: Floats) -> Floats:
    """Return ranks from 1, where tied values share the mean of theirs."""
    ranks = dense(column)
    ties = np.bincount(ranks)
    return (np.cumsum(ties) - (ties - 1) / 2)[ranks]


@njit(cache=True, nogil=True)
def concordance(ranks: Ints, label: int) -> Floats:
    """Return concordant minus discordant pairs of items between `label` and each label up to it.

    `ranks` holds the dense ranks of a label in each row. Items are visited in the order of
    `label`, one group of ties at a time, while a Fenwick tree counts the other label's ranks.
    """
    x = ranks[label]
    lowest = np.flatnonzero(x == 0)
    rest = np.flatnonzero(x > 0)
    rest = rest[np.argsort(x[rest])]
    ordered = x[rest]
    result = np.zeros(len(ranks))
    for other in range(label + 1):
        y = ranks[other]
        size = y.max() + 1
        equal = np.zeros(size, np.int32)
        for item in lowest:
            equal[y[item]] += 1
        tree = _fenwick(equal)
        following = y[rest]
        balance, start = 0, 0
        while start < len(rest):
            seen, stop = len(lowest) + start, start
            while stop < len(rest) and ordered[stop] == ordered[start]:
                below, node = 0, np.int64(following[stop])
                while node > 0:
                    below += tree[node]
                    node &= node - 1
                balance += 2 * below + equal[following[stop]] - seen
                stop += 1
            for position in range(start, stop):
                equal[following[position]] += 1
                node = np.int64(following[position]) + 1
                while node <= size:
                    tree[node] += 1
                    node += node & -node
            start = stop
        result[other] = balance
    return result


@njit(cache=True, nogil=True)
def _fenwick(counts: Ints) -> Ints:
    tree = np.zeros(len(counts) + 1, np.int32)
    for node in range(1, len(tree)):
        tree[node] += counts[node - 1]
        parent = node + (node & -node)
        if parent < len(tree):
            tree[parent] += tree[node]
    return tree
