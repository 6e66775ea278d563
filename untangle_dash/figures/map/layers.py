"""What a map shows, and in how much detail."""

from bisect import bisect_right
from typing import Annotated, Literal

from pydantic import Field

from untangle_dash.core.dataset import Dataset
from untangle_dash.core.model import Model, Name, Share
from untangle_dash.core.options import Measure
from untangle_dash.trimap.heatmap import Quantity
from untangle_dash.trimap.relevance import REAL_PART, Relevance

Detail = Literal["auto", "rough", "medium", "fine"]
Ramp = Literal["sqrt", "log"]
Dominance = Literal["none", "local", "global"]

# The pixels for each edge from which the heatmap is split once more.
DEPTH_SCALES = (14, 30, 64, 320)
_FIXED_DEPTHS = {"rough": 1, "medium": 2, "fine": 3}


class Layers(Model):
    labels: bool = True
    dominance: Dominance = "none"
    edges: bool = True
    edge_colours: bool = False
    """Whether edges are coloured by their correlation. If not, their width is their mixing."""
    edge_measure: Measure | None = None
    """None follows the layout's measure."""
    heatmap: bool = True
    corners: bool = False
    """Whether the items at the corners are on the colour scale. If not, their cells are grey."""
    detail: Detail = "auto"
    quantity: Quantity = "count"
    ramp: Ramp = "sqrt"
    per_triangle: bool = False
    items: bool = False
    colour_by: Name | None = None
    mistakes: bool = False
    grid: bool = False
    relief: bool = False
    threshold: Share | None = None
    """If given, a triangle takes the items whose three values sum to more, whatever `part` is."""
    part: Annotated[float, Field(ge=0, le=0.9)] = REAL_PART
    """How much of an item's top value one of a triangle's labels must have."""
    evidence: bool = True
    """Whether the edges that are not established are dashed."""

    def relevance(self, data: Dataset) -> Relevance:
        return Relevance.of(data, self.threshold, self.part)

    def depth(self, zoom_depth: int) -> int:
        """Return how many times the heatmap's triangles are split."""
        return _FIXED_DEPTHS.get(self.detail, zoom_depth)


def depth_at(scale: float) -> int:
    return bisect_right(DEPTH_SCALES, scale)
