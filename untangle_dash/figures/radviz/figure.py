"""Concentric RadViz as a Plotly figure of its own, with its names and tooltips inside."""

from typing import Any

import numpy as np
import plotly.graph_objects as go

from untangle_dash.core.arrays import Floats
from untangle_dash.core.errors import counted
from untangle_dash.figures import radial
from untangle_dash.figures.drawing import Drawing, Trace, plain
from untangle_dash.figures.names import text_width
from untangle_dash.figures.radviz.items import Items, Paint, drawn_items, item_tips
from untangle_dash.figures.radviz.rings import (
    anchor_names,
    anchor_radii,
    anchor_strengths,
    ring_radii,
    ring_titles,
)
from untangle_dash.figures.standalone import standalone
from untangle_dash.figures.theme import Theme
from untangle_dash.radial.anchors import TURN, directions
from untangle_dash.radial.chunks import spans
from untangle_dash.radial.radviz.scene import Scene


def radviz_figure(
    scene: Scene, total: int, paint: Paint, theme: Theme, width: int, height: int
) -> go.Figure:
    """`total` counts the items with a position and those without."""
    items, radii = drawn_items(scene, paint, theme), ring_radii(scene.view)
    anchors = directions(scene.angles) * anchor_radii(scene.view)[:, None]
    texts, outer = anchor_names(scene), float(radii[-1])
    bounds, scale = radial.fit(texts, outer, width, height)
    names = radial.outward_names(texts, scene.angles, anchor_strengths(scene), outer * scale)
    traces = [
        radial.circles([1], theme.line, 0.6, "Rings") | {"fill": "toself", "fillcolor": theme.face},
        radial.circles(radii, theme.line, 2, "Rings"),
        radial.leaders(names, anchors, outer, scale, theme),
        _anchors(scene, anchors, items, theme),
        _items(scene, items),
    ]
    notes = measures(scene) + radial.point_notes(len(items.rows), len(scene.rows), total)
    if len(names) < len(texts):
        notes.append(f"There is room to name {len(names):,} of {len(texts):,} anchors.")
    annotations = radial.name_annotations(names, outer) + _titles(scene, radii, scale, theme)
    drawing = Drawing(
        traces, bounds, theme, [items.colouring.legend], notes, {"annotations": annotations}
    )
    return standalone(drawing, width, height)


def measures(scene: Scene) -> list[str]:
    """Say the MAP, and the R-precision if there is a query."""
    notes = []
    if scene.mean_precision is None:
        notes.append("No MAP: no two items share their top labels.")
    else:
        sampled = len(scene.measured) < len(scene.rows)
        basis = f", on a sample of {len(scene.measured):,} items" if sampled else ""
        notes.append(f"MAP {scene.mean_precision:.3f}{basis}")
    if scene.query:
        precision, matches = scene.ranking.r_precision, int(scene.ranking.matches.sum())
        notes.append(
            "No item matches the query."
            if precision is None
            else f"R-precision {precision:.3f}, with {counted(matches, 'matching item')}"
        )
    return notes


def _anchors(scene: Scene, anchors: Floats, items: Items, theme: Theme) -> Trace:
    size = float(np.interp(len(anchors), (60, 400), (10, 4)))
    return {
        "type": "scatter",
        "name": "Anchors",
        "mode": "markers",
        "x": anchors[:, 0],
        "y": anchors[:, 1],
        "marker": {"color": items.anchor_colours, "size": size, "line": {"color": theme.paper}},
        "hoverinfo": "text",
        "hovertext": [plain(scene.data.display[column]) for column in scene.view.columns],
    }


def _items(scene: Scene, items: Items) -> Trace:
    parts = spans(len(items.rows), len(scene.view.anchors))
    tips = [tip.markup() for part in parts for tip in item_tips(scene, items.rows[part])]
    trace = radial.item_points(items.points, items.colouring.marker(np.arange(len(items.rows))))
    return trace | {"hoverinfo": "text", "hovertext": tips}


def _titles(scene: Scene, radii: Floats, scale: float, theme: Theme) -> list[dict[str, Any]]:
    """Each ring's name, on the ring, if a gap between its anchors holds it."""
    return [
        {"x": radius * np.cos(angle), "y": radius * np.sin(angle), "bgcolor": theme.paper}
        | radial.slanted(text, angle + TURN / 4, {"size": 9, "color": theme.muted})
        for (name, angle, gap), radius in zip(ring_titles(scene), radii, strict=True)
        if (text := radial.one_line(name)) and text_width(text) + 10 < gap * radius * scale
    ]
