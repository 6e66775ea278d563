"""The pictures of RadViz and GBC as sheets."""

from dataclasses import replace

import numpy as np

from untangle_dash.actions.context import Context
from untangle_dash.actions.gbc.results import GbcResults
from untangle_dash.actions.radviz.results import RadvizResults
from untangle_dash.figures.corners import text_corners
from untangle_dash.figures.drawing import bounds_of
from untangle_dash.figures.export.sheet import USUAL_SIDE, ZOOMED_ROOM, Sheet, scale_to_fill
from untangle_dash.figures.gbc.picture import draw_gbc
from untangle_dash.figures.radial import Plot
from untangle_dash.figures.radviz.figure import draw_radviz
from untangle_dash.state.screen import Box

# In pixels. A file to explore opens in a window, which may be low, and drops names that collide.
_SIDE_TO_EXPLORE = 600
_RIM = 2


def radial_sheet(context: Context, to_explore: bool, sight: Box | None) -> Sheet:
    """Return the page's picture. `sight` is the part of the plane that its stage shows."""
    results = GbcResults(context) if context.view.page == "gbc" else RadvizResults(context)
    plot = results.plot
    window = sight if sight and _crops(sight, plot) else None
    side: float = _SIDE_TO_EXPLORE if to_explore else USUAL_SIDE
    if window:
        side = plot.side_at(scale_to_fill(window, *ZOOMED_ROOM, least=1e-3))
    if isinstance(results, GbcResults):
        sheet = Sheet.of(draw_gbc(results.scene, plot, side), side)
    else:
        sheet = Sheet.of(draw_radviz(results.scene, plot, side), side)
    return replace(sheet, window=_with_names(window, sheet)) if window else sheet


def _crops(sight: Box, plot: Plot) -> bool:
    left, right, bottom, top = sight
    nearest = min(-left, right, -bottom, top)
    return left < right and bottom < top and nearest < plot.anchors.radii.max()


def _with_names(window: Box, sheet: Sheet) -> Box:
    """Return the window, widened to hold the whole of each name that reaches into it."""
    left, right, bottom, top = window
    points = [np.array([(left, bottom), (right, top)])]
    for text in sheet.drawing.texts:
        corners = np.concatenate([text_corners(text) + rim for rim in (-_RIM, _RIM)])
        corners = (text.x, text.y) + corners / (sheet.scale, -sheet.scale)
        if ((corners >= points[0][0]) & (corners <= points[0][1])).all(axis=1).any():
            points.append(corners)
    return bounds_of(np.concatenate(points))
