"""The results behind the RadViz page's present state."""

import numpy as np

from untangle_dash.core.arrays import Ints
from untangle_dash.radial.anchors import checked
from untangle_dash.radial.radviz.scene import Scene
from untangle_dash.radial.radviz.view import Anchor, Radviz, placed_rows
from untangle_dash.workspace.context import Context
from untangle_dash.workspace.radviz.lasso import view_of

SCENE = ("radviz.layout", "radviz.picked")
"""The paths of the view that `scene_of` depends on."""


def scene_of(context: Context) -> Scene:
    data, state = context.data, context.view.radviz
    view = view_of(data, state.layout)
    angles = checked(np.array(state.layout.angles), len(view.anchors))
    # Plain RadViz has a label that two rings share only on the first of them.
    rings = {ring.name: number for number, ring in enumerate(view.rings)}
    picked = [Anchor(rings.get(ring, -1), data.column(label)) for ring, label in state.picked]
    query = tuple(view.anchors.index(anchor) for anchor in picked if anchor in view.anchors)
    return Scene(data, view, angles, rows_of(context, view), query)


def rows_of(context: Context, view: Radviz) -> Ints:
    """Return the items that the pages show and that have a position."""
    return context.remember(
        "radviz rows",
        frozenset(view.columns.tolist()),
        view.extents is None,
        compute=lambda: context.shown(placed_rows(context.data.values, view)),
    )


def items_shown(context: Context) -> int:
    """Return how many items the pages show, with a position or without."""
    return int(context.mask(context.view.only).sum()) if context.view.only else len(context.data)
