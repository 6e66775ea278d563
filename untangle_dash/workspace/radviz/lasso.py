"""From a Layout to positions, without the rest of the view."""

from typing import TYPE_CHECKING, Any

import numpy as np

from untangle_dash.core.arrays import Floats
from untangle_dash.core.dataset import Dataset
from untangle_dash.radial.radviz import view
from untangle_dash.radial.radviz.rings import rings_of
from untangle_dash.radial.radviz.sigmoid import Sigmoid
from untangle_dash.workspace.memo import remembered
from untangle_dash.workspace.radviz.state import Layout

if TYPE_CHECKING:
    from untangle_dash.workspace.context import Context


def positions(context: "Context", state: dict[str, Any]) -> Floats:
    """Return every item's [x, y] under a Lasso's `state`; NaN for one with no position."""
    layout = Layout.checked(**state)
    return view.positions(
        context.data.values, view_of(context.data, layout), np.array(layout.angles)
    )


def view_of(data: Dataset, layout: Layout) -> view.Radviz:
    rings = rings_of(data, {group.name: group.labels for group in layout.groups})
    extents = remembered((data, "extents"), lambda: _extents(data)) if layout.stretched else None
    return view.Radviz(rings, Sigmoid(*layout.sigmoid), layout.plain, extents)


def _extents(data: Dataset) -> tuple[tuple[float, float], ...]:
    return tuple((float(column.min()), float(column.max())) for column in data.values.T)
