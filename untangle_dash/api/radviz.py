"""The figure of Concentric RadViz."""

from collections.abc import Sequence
from typing import Any, Literal

import plotly.graph_objects as go

from untangle_dash.api.data import as_dataset
from untangle_dash.core.errors import check_choice
from untangle_dash.core.options import Arrange
from untangle_dash.figures.radviz.figure import draw_radviz, plot_of
from untangle_dash.figures.radviz.items import Paint
from untangle_dash.figures.standalone import Size, standalone
from untangle_dash.figures.theme import THEMES, ThemeName
from untangle_dash.radial.radviz.rings import Groups, rings_of
from untangle_dash.radial.radviz.scene import lay_out
from untangle_dash.radial.radviz.sigmoid import Sigmoid
from untangle_dash.radial.radviz.view import Radviz


def radviz_figure(
    data: Any,
    *,
    groups: Groups | None = None,
    sigmoid: Sequence[float] = (0, 1),
    arrange: Arrange = "best",
    align: Sequence[str] = (),
    plain: bool = False,
    seed: int = 0,
    colour: Literal["label", "density"] = "label",
    colour_by: str | None = None,
    theme: ThemeName = "light",
    width: int | None = None,
    height: int | None = None,
) -> go.Figure:
    """Return the Concentric RadViz of `data`. The options are those of the `radviz` command.

    `groups` names groups of the data, or maps your own ring names to labels. Items are coloured
    by their top label on the first ring, by density, or by the metadata column `colour_by`.
    `arrange="query"` arranges the anchors for the labels in `align`.
    `width` and `height` are in pixels; with no `width`, the figure is as wide as its cell.
    """
    data = as_dataset(data)
    check_choice("theme", theme, THEMES)
    check_choice("colour", colour, ("label", "density"))
    if colour_by is not None:
        data.metadata_column(colour_by)  # Refuses an unknown one, listing the known.
    paint = Paint(colour, "") if colour_by is None else Paint("metadata", colour_by)
    view = Radviz(rings_of(data, groups), Sigmoid.of(sigmoid), plain)
    scene = lay_out(data, view, arrange, [align] if isinstance(align, str) else align, seed)
    plot = plot_of(scene, len(data), paint, THEMES[theme])
    size = Size.of(width, height)
    return standalone(draw_radviz(scene, plot, size.square_side), size)
