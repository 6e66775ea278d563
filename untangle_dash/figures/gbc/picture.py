"""The layout: the polygon of the anchors, and the items in it."""

from dataclasses import replace

import numpy as np
import plotly.graph_objects as go

from untangle_dash.core.arrays import Floats, Ints
from untangle_dash.core.errors import counted
from untangle_dash.figures import radial
from untangle_dash.figures.colouring import Colouring
from untangle_dash.figures.drawing import Drawing, Tip, filled, plain, stroked
from untangle_dash.figures.legend import number
from untangle_dash.figures.standalone import standalone
from untangle_dash.figures.theme import Theme
from untangle_dash.radial.gbc.layout import sampling_note
from untangle_dash.radial.gbc.scene import Scene

_VALUES_TOLD = 8


def draw_layout(scene: Scene, colouring: Colouring, theme: Theme) -> Drawing:
    """Return the layout without its anchors and their names."""
    outline = scene.anchors[np.append(scene.order, scene.order[0])][None]
    points = scene.layout.points[scene.shown]
    traces = [
        radial.circles([1], theme.line, 0.6, "Polygon"),
        filled(outline, theme.face, "Polygon"),
        stroked(outline, theme.line, 1.2, "Polygon"),
        radial.item_points(points, colouring.marker(np.arange(len(points)))),
    ]
    notes = radial.point_notes(len(points), len(scene.table), len(scene.table))
    if flawed := int(scene.data.flawed.sum()):
        notes.append(f"{counted(flawed, 'item')} with a cell that is no number: left out.")
    return Drawing(traces, (-1, 1, -1, 1), theme, [colouring.legend], notes)


def anchor_strengths(scene: Scene) -> Floats:
    """Return each anchor's claim to a name: its variable's mean."""
    return scene.table.values(scene.table.sample(500)).mean(axis=0)


def item_tips(scene: Scene, items: Ints) -> list[Tip]:
    """Return the items' values as written; of many variables, those where each is highest."""
    data, table, tips = scene.data, scene.table, []
    highest = np.argsort(-table.values(items), axis=1, kind="stable")[:, :_VALUES_TOLD]
    for row, variables in zip(table.rows[items], np.sort(highest), strict=True):
        values = data.raw[row, table.columns[variables]]
        lines = [
            (scene.names[j], number(value)) for j, value in zip(variables, values, strict=True)
        ]
        tips.append(Tip(f"Item {data.ids[row]}", lines))
    return tips


def gbc_figure(
    scene: Scene, colouring: Colouring, theme: Theme, width: int, height: int
) -> go.Figure:
    """Return the layout as a figure of its own, with its names, errors and tooltips inside."""
    drawing = draw_layout(scene, colouring, theme)
    bounds, scale = radial.fit(scene.names, 1, width, height)
    names = radial.outward_names(scene.names, scene.layout.angles, anchor_strengths(scene), scale)
    *backdrop, items = drawing.traces
    anchors = {
        "type": "scatter",
        "name": "Anchors",
        "mode": "markers",
        "x": scene.anchors[:, 0],
        "y": scene.anchors[:, 1],
        "marker": {"color": theme.ink, "size": 9 if len(names) < 100 else 4},
        "hoverinfo": "text",
        "hovertext": [plain(name) for name in scene.names],
    }
    tips = [tip.markup() for tip in item_tips(scene, scene.shown)]
    traces = [
        *backdrop,
        radial.leaders(names, scene.anchors, 1, scale, theme),
        anchors,
        items | {"hoverinfo": "text", "hovertext": tips},
    ]
    errors = ", ".join(
        f"{kind} {error:.3f}" for kind, error in scene.layout.errors._asdict().items()
    )
    notes = [f"Errors: {errors}", *sampling_note(len(scene.table)), *drawing.notes]
    if len(names) < len(scene.names):
        notes.append(f"There is room to name {len(names):,} of {len(scene.names):,} anchors.")
    layout = {"annotations": radial.name_annotations(names, 1)}
    drawing = replace(drawing, traces=traces, bounds=bounds, notes=notes, layout=layout)
    return standalone(drawing, width, height)
