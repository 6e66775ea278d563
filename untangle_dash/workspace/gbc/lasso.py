"""Where the items were when a lasso was drawn on the GBC layout."""

from typing import TYPE_CHECKING, Any

import numpy as np

from untangle_dash.core.arrays import Floats
from untangle_dash.workspace.gbc.layouts import Layouts
from untangle_dash.workspace.gbc.state import Recipe

if TYPE_CHECKING:
    from untangle_dash.workspace.context import Context


def positions(context: "Context", state: dict[str, Any]) -> Floats:
    """Return the (x, y) of every row of the Dataset under a Recipe; NaN if it was not laid out."""
    layouts = Layouts(context, Recipe.checked(**state))
    points = np.full((len(context.data), 2), np.nan)
    points[layouts.table.rows] = layouts.layout(context.progress).points
    return points
