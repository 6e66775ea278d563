"""How far items moved between two groups, and from where to where on the map."""

import numpy as np

from untangle_dash.core.arrays import Floats, Ints
from untangle_dash.trimap.mesh import Mesh
from untangle_dash.trimap.ternary import Limits


def distances(a: Floats, b: Floats, labels: Ints, pairs: Ints) -> Floats:
    """Return half the summed change over the matched labels, for each matched item.

    Where an item's values sum to 1, that is the share of it that went to other labels.
    """
    total = np.zeros(pairs.shape[1])
    for in_a, in_b in labels.T:
        total += np.abs(b[:, in_b][pairs[1]] - a[:, in_a][pairs[0]])
    return total / 2


def arrows(before: Floats, after: Floats, mesh: Mesh, limits: tuple[Limits, Limits]) -> Floats:
    """Return the two ends of each item's arrow: shape (items, 2, 2).

    `before` and `after` are items by labels, each with its `limits`. An arrow stays within
    one triangle if that holds at least half as much of the item as its fullest triangle does, both
    before and after. Otherwise it runs from the one fullest triangle to the other. An item that is
    off the map has no arrow.
    """
    weights = np.stack([before, after], axis=1).astype(np.float64)[:, :, mesh.triples]
    joint = weights.sum(axis=3)
    taken = np.stack([each.admit(weights[:, end]) for end, each in enumerate(limits)], axis=1)
    shown = np.all(taken.any(axis=2), axis=1)
    weights, joint = weights[shown], (joint * taken)[shown]
    held = (joint / joint.max(axis=2, keepdims=True)).min(axis=1, keepdims=True)
    triangle = np.where(held.max(axis=2) >= 0.5, held.argmax(axis=2), joint.argmax(axis=2))
    at = np.arange(len(joint))[:, None], np.arange(2), triangle
    return np.einsum("iec,iecd->ied", weights[at] / joint[at][..., None], mesh.corners[triangle])
