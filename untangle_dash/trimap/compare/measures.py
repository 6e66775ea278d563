"""Where layouts of the same labels agree, and where correlation measures do not."""

from collections.abc import Sequence

import numpy as np

from untangle_dash.core.arrays import Floats, Ints, Mask
from untangle_dash.trimap import lattice
from untangle_dash.trimap.mesh import Mesh

_ROUNDING = 1e-9


def aligned(mesh: Mesh, reference: Mesh) -> Mesh:
    """Return `mesh` turned, mirrored and shifted so that its labels are nearest their places in
    `reference`, by the sum of squared distances. Only the labels of both count, and one with
    copies is taken to be at their mean."""
    both = np.isin(mesh.labels, reference.labels)
    if not both.any():
        return mesh
    target = np.array(
        [reference.slots[reference.labels == label].mean(axis=0) for label in mesh.labels[both]]
    )
    # Rounding each axis may miss the nearest shift, as the axes are not at right angles.
    nearby = np.array([(0, 0), *lattice.STEPS])
    options = (
        turned + shift
        for turned in lattice.symmetries(mesh.slots)
        for shift in nearby + (target - turned[both]).mean(axis=0).round().astype(np.int64)
    )
    return Mesh(mesh.labels, min(options, key=lambda slots: _squared_length(slots[both] - target)))


def _squared_length(steps: Floats) -> float:
    q, r = steps.T
    return round(float((q * q + q * r + r * r).sum()), 9)


def common_edges(mesh: Mesh, others: Sequence[Mesh]) -> Mask:
    """Return which edges of `mesh` join labels that are neighbours in all the others too."""
    return np.all([np.isin(_edge_keys(mesh), _edge_keys(other)) for other in others], axis=0)


def overlap(first: Mesh, second: Mesh) -> tuple[int, float]:
    """Return how many pairs are neighbours in both layouts, and their share of a layout's pairs.

    Where the layouts differ in their number of pairs, the share is of the mean number.
    """
    count = len(np.intersect1d(_edge_keys(first), _edge_keys(second)))
    return count, 2 * count / max(len(first.pairs) + len(second.pairs), 1)


def _edge_keys(mesh: Mesh) -> Ints:
    low, high = np.sort(mesh.labels[mesh.edges], axis=1).T
    return low * 2**31 + high


def neighbours(mesh: Mesh, label: int) -> Ints:
    ends = mesh.labels[mesh.edges]
    return np.unique(ends[:, ::-1][ends == label])


def disagreements(first: Floats, second: Floats, count: int) -> Ints:
    """Return up to `count` pairs of labels whose two correlations differ, the most first."""
    pairs = np.transpose(np.triu_indices(len(first), 1))
    gaps = np.abs(second - first)[*pairs.T]
    order = np.argsort(-gaps, kind="stable")[:count]
    return pairs[order[gaps[order] > _ROUNDING]]
