"""Items as points: one in each triangle that shows them."""

from dataclasses import dataclass

import numpy as np

from untangle_dash.core.arrays import Floats, Ints, sample
from untangle_dash.trimap.scene import Scene

_PAIRS_AT_ONCE = 1_000_000
# Where items are in few triangles, the search for enough points stops after this many looks.
_MOST_PAIRS_PER_POINT = 100


@dataclass(frozen=True, eq=False)
class Points:
    rows: Ints
    xy: Floats
    joint: Floats
    items: int
    """How many items were looked at; fewer than were asked for if this is a sample."""


def item_points(scene: Scene, rows: Ints, most: int) -> Points:
    """Return about `most` points at most. A sampled item is drawn in all of its triangles."""
    triples, corners = scene.mesh.triples, scene.mesh.corners
    labels, at = np.unique(triples, return_inverse=True)
    triangles = max(len(triples), 1)
    budget = max(1, most * _MOST_PAIRS_PER_POINT // triangles)
    order = np.random.default_rng(0).permutation(sample(rows, budget))
    step = max(1, min(_PAIRS_AT_ONCE, 8 * most) // triangles)
    found = [(np.empty(0, np.int64), np.empty((0, 2)), np.empty(0))]
    items, room = 0, most
    while items < len(order) and room > 0:
        part = order[items : items + step]
        weights = scene.data.values[np.ix_(part, labels)][:, at].astype(np.float64)
        joint = weights.sum(axis=2)
        shown = scene.limits.take(part).admit(weights)
        taken = min(len(part), int(np.searchsorted(shown.sum(axis=1).cumsum(), room)) + 1)
        item, triangle = np.nonzero(shown[:taken])
        shares = weights[item, triangle] / joint[item, triangle, None]
        xy = np.einsum("pc,pcd->pd", shares, corners[triangle])
        found.append((part[item], xy, joint[item, triangle]))
        items, room = items + taken, room - len(item)
    all_rows, all_xy, all_joint = map(np.concatenate, zip(*found, strict=True))
    return Points(all_rows, all_xy, all_joint, items)
