"""Chosen items as dots over the map."""

from dataclasses import replace

import numpy as np

from untangle_dash.core.arrays import Ints
from untangle_dash.figures.marks import Mark, selected_note
from untangle_dash.trimap.points import Points, item_points
from untangle_dash.trimap.scene import Scene

# An item has a dot in every triangle that holds a little of it. Those that hold most stand out.
_TIER_ENDS = (0.15, 0.4)
_SIZES = (1.5, 2.3, 3.2)
_OPACITIES = (0.2, 0.45, 0.85)
_FULL_SIZE_FROM = 120
_FEW_POINTS = 200


def highlighted(points: Points, colour: str) -> list[Mark]:
    """Return the dots, larger and more opaque with a greater joint value."""
    tiers = np.digitize(points.joint / points.joint.max(initial=1e-300), _TIER_ENDS)
    lift = 0.35 if len(points.rows) < _FEW_POINTS else 0.0
    marks = []
    for tier, (size, opacity) in enumerate(zip(_SIZES, _OPACITIES, strict=True)):
        # Sparse data put thousands of dots on one corner, and one is as good.
        spots = np.unique(points.xy[tiers == tier].round(4) @ [1, 1j])
        xy = np.column_stack([spots.real, spots.imag])
        marks.append(Mark("dots", xy, colour, size + lift, min(1, opacity + lift), _FULL_SIZE_FROM))
    return marks


def selected_dots(scene: Scene, rows: Ints, most: int) -> list[Mark]:
    """Return the selected items as about `most` dots at most, with a note if they are a sample."""
    points = item_points(scene, rows, most)
    first, *rest = highlighted(points, "accent")
    return [replace(first, note=selected_note(points.items, len(rows))), *rest]


def item_rings(scene: Scene, row: int | None, size: float) -> list[Mark]:
    """Return a ring at each place of the item that is being inspected, if there is one."""
    if row is None or row >= len(scene.data):
        return []
    points = item_points(scene, np.array([row]), len(scene.mesh.triangles))
    return [Mark("rings", points.xy, "ink", size)]
