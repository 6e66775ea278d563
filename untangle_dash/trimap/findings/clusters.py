"""Labels that go together: their tree, an order that follows it, and the clusters cut from it."""

from dataclasses import dataclass
from itertools import product
from typing import Self

import numpy as np
from scipy.cluster.hierarchy import linkage
from scipy.sparse.csgraph import connected_components
from scipy.spatial.distance import squareform
from scipy.special import ndtri

from untangle_dash.core.arrays import Floats, Ints, Mask

NO_CLUSTER = -1
_WEAKEST = 0.05
_FALSE_ALARMS = 0.05


@dataclass(frozen=True, eq=False)
class Clusters:
    members: tuple[Ints, ...]
    """The labels of each cluster, largest cluster first. A label may be in none."""
    corr: Floats
    """The mean correlation between the labels of each two clusters; on the diagonal, within one."""

    @classmethod
    def of(cls, numbers: Ints, corr: Floats) -> Self:
        """Return the clusters that `find_clusters` numbered."""
        inside = numbers == np.arange(numbers.max(initial=NO_CLUSTER) + 1)[:, None]
        members = tuple(map(np.flatnonzero, inside))
        weights = inside / inside.sum(axis=1, keepdims=True)
        between = weights @ corr @ weights.T
        np.fill_diagonal(between, [_within(corr, labels) for labels in members])
        return cls(members, between)


def find_clusters(corr: Floats, established: Mask, items: int) -> Ints:
    """Return each label's cluster, numbered from the largest, or NO_CLUSTER.

    The average-linkage tree is cut where the mean silhouette is greatest, and each branch is split
    into the pieces that established pairs hold together. A piece counts as a cluster if its labels
    correlate above chance, both outright and compared with those outside it.
    """
    numbers = np.full(len(corr), NO_CLUSTER)
    if not established.any():
        return numbers
    floor = chance_level(items, len(corr))
    branch_of = _best_cut(corr, floor)
    _, piece_of = connected_components(established & (branch_of == branch_of[:, None]), False)
    sizes = np.bincount(piece_of)
    for piece in np.argsort(-sizes, kind="stable")[: (sizes > 1).sum()]:
        own = piece_of == piece
        if _within(corr, np.flatnonzero(own)) - max(corr[np.ix_(own, ~own)].mean(), 0) > floor:
            numbers[own] = numbers.max() + 1
    return numbers


def chance_level(items: int, labels: int) -> float:
    """Return the correlation that independent labels seldom reach in any pair; 0.05 or more."""
    pairs = max(labels * (labels - 1) // 2, 1)
    return max(_WEAKEST, float(-ndtri(_FALSE_ALARMS / pairs)) / max(items - 1, 1) ** 0.5)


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


def _within(corr: Floats, labels: Ints) -> float:
    size = len(labels)
    return float((corr[np.ix_(labels, labels)].sum() - size) / (size * (size - 1)))


def _best_cut(corr: Floats, floor: float) -> Ints:
    """Return each label's branch in the best cut that has no join at or under `floor`.

    The silhouettes are updated from join to join, as computing each cut afresh takes cubic time.
    """
    labels = np.arange(len(corr))
    distance = 1 - corr  # column b: each label's mean distance to branch b
    branch_of, sizes, branch_at = labels.copy(), np.ones(len(corr)), labels.tolist()
    nearest = np.where(np.eye(len(corr), dtype=bool), np.inf, distance).argmin(axis=1)
    best, best_score = labels, 0.0
    for first, second, height, _ in _tree(corr)[:-1]:
        if 1 - height <= floor:
            break
        kept, gone = branch_at[int(first)], branch_at[int(second)]
        branch_at.append(kept)
        distance[:, kept] = np.average(distance[:, [kept, gone]], 1, sizes[[kept, gone]])
        distance[:, gone] = np.inf
        sizes[kept] += sizes[gone]
        branch_of[branch_of == gone] = kept
        # A joined branch is no nearer than the nearer of its halves, so the other labels stay.
        stale = np.flatnonzero((nearest == kept) | (nearest == gone))
        others = distance[stale]
        others[np.arange(len(stale)), branch_of[stale]] = np.inf
        nearest[stale] = others.argmin(axis=1)

        size = sizes[branch_of]
        own, other = (
            distance[labels, branch_of] * size / (size - 1).clip(1),
            distance[labels, nearest],
        )
        score = ((other - own) / np.maximum(own, other).clip(1e-12))[size > 1].sum()
        if score > best_score:
            best, best_score = branch_of.copy(), score
    return best
