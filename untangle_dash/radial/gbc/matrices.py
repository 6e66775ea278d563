"""The distance matrix and the errors, cut down to what a heatmap can show."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from untangle_dash.core.arrays import Floats, Ints, sample
from untangle_dash.radial.anchors import arcs
from untangle_dash.radial.chunks import map_chunks
from untangle_dash.radial.gbc.errors import due_arcs
from untangle_dash.radial.gbc.scene import Scene

MOST_ITEMS = 400
MOST_VARIABLES = 200
_LEAST_SELECTED = 50


@dataclass(frozen=True, eq=False)
class Rows:
    """The items of a heatmap, cluster by cluster, and its variables as they go round the circle."""

    items: Ints
    clusters: Ints
    variables: Ints

    @classmethod
    def of(cls, scene: Scene, selected: Ints, clusters: int) -> Self:
        """Return all, or a fixed sample that is topped up with selected items."""
        items = sample(scene.shown, MOST_ITEMS)
        wanted = max(0, _LEAST_SELECTED - np.isin(items, selected).sum())
        items = np.union1d(items, sample(selected[~np.isin(selected, items)], wanted))
        cluster = scene.clusters(clusters, items)
        # Within a cluster, along the picture's long axis, so that similar items are adjacent.
        points = scene.layout.points[items]
        axis = np.linalg.svd(points - points.mean(axis=0), full_matrices=False)[2][0]
        order = np.lexsort((points @ axis, cluster))
        return cls(items[order], cluster[order], sample(scene.order, MOST_VARIABLES))


def distance_blocks(scene: Scene, rows: Rows) -> tuple[Floats, Floats, Floats]:
    """Return the true distances: dd, dv (items by variables) and vv."""
    values, between = scene.table.values(rows.items), scene.problem.between
    far = scene.problem.far(values)[:, rows.variables]
    return scene.problem.apart(values, values), far, between[np.ix_(rows.variables, rows.variables)]


def arc_errors(scene: Scene) -> Floats:
    """Return L − C of each two anchors, in radians."""
    angles = scene.layout.angles
    return arcs(angles) - due_arcs(scene.problem.between, angles)


def ray_errors(scene: Scene, items: Ints) -> Floats:
    """Return L − C of the items and each anchor, in radii."""
    return np.subtract(*scene.lengths(items))


def average_errors(scene: Scene) -> tuple[Floats, Floats]:
    """Return each variable's mean |L − C|: to the drawn items, and to the other anchors."""
    shown, count = scene.shown, len(scene.names)
    sums = map_chunks(
        lambda part: np.abs(ray_errors(scene, shown[part])).sum(axis=0), len(shown), count
    )
    return np.sum(sums, axis=0) / len(shown), np.abs(arc_errors(scene)).sum(axis=1) / (count - 1)
