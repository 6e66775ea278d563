"""The layout: the polygon of the anchors, and the items in it."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from untangle_dash.core.arrays import Floats, Ints
from untangle_dash.core.errors import counted
from untangle_dash.figures import radial
from untangle_dash.figures.colouring import Colouring
from untangle_dash.figures.drawing import Drawing, Tip, filled, plain, stroked
from untangle_dash.figures.legend import number
from untangle_dash.figures.marks import Mark
from untangle_dash.figures.standalone import standalone
from untangle_dash.figures.theme import Theme
from untangle_dash.radial.gbc.layout import sampling_note
from untangle_dash.radial.gbc.matrices import ray_errors
from untangle_dash.radial.gbc.scene import Scene

_VALUES_TOLD = 8


def layout_notes(scene: Scene, first_look: bool = False) -> list[str]:
    """Say what was sampled or left out."""
    items = len(scene.table)
    notes = radial.point_notes(len(scene.shown), items, items) + sampling_note(items)
    if first_look:
        notes.append(f"The picture and its errors are of a sample of {items:,} items.")
    if flawed := int(scene.data.flawed.sum()):
        notes.append(f"{counted(flawed, 'item')} with a cell that is no number: left out.")
    return notes


def error_polygon(scene: Scene, item: int) -> list[Mark]:
    """Return the places that would be true to each anchor, joined to each other and to the item."""
    vertices, point = scene.error_polygon(item)[scene.order], scene.layout.points[[item]]
    spokes = np.stack([np.broadcast_to(point, vertices.shape), vertices], axis=1)
    return [
        Mark("fills", vertices[None], "ink", opacity=0.12),
        Mark("lines", spokes, "ink", 0.7, min(0.5, 10 / len(vertices))),
        Mark("lines", np.vstack([vertices, vertices[:1]])[None], "ink", 1.3),
        Mark("dots", vertices, "ink", 2.5 if len(vertices) < 30 else 1),
    ]


def error_tip(scene: Scene, item: int) -> Tip:
    """Short, so that it leaves the item's error polygon in sight."""
    items = np.array([item])
    values, errors = scene.table.values(items)[0], ray_errors(scene, items)[0]
    highest = [scene.names[j] for j in np.argsort(-values, kind="stable")[:2] if values[j] > 0]
    worst = int(np.abs(errors).argmax())
    way = "Too far from" if errors[worst] > 0 else "Too near"
    rows = [
        ("Highest in", ", ".join(highest) or "nothing"),
        (way, f"{scene.names[worst]}, by {abs(errors[worst]):.2f} radii"),
    ]
    return Tip(f"Item {scene.data.ids[scene.table.rows[item]]}", rows)


def anchor_tip(scene: Scene, variable: int, averages: Sequence[Floats]) -> Tip:
    dv, vv = (means[variable] for means in averages)
    ends = (number(each[variable]) for each in (scene.table.low, scene.table.high))
    rows = [
        ("Range", " to ".join(ends)),
        ("Mean dv error", f"{dv:.2f} radii"),
        ("Mean vv error", f"{vv:.2f} radians"),
    ]
    return Tip(scene.names[variable], rows)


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
    scene: Scene,
    colouring: Colouring,
    theme: Theme,
    size: tuple[int, int] = (1100, 800),
    first_look: bool = False,
) -> go.Figure:
    """Return the layout as a figure of its own, with its names, errors and tooltips inside."""
    bounds, scale = radial.fit(scene.names, 1, *size)
    names = radial.outward_names(scene.names, scene.layout.angles, anchor_strengths(scene), scale)
    outline = scene.anchors[np.append(scene.order, scene.order[0])][None]
    anchors = {
        "type": "scatter",
        "name": "Anchors",
        "mode": "markers",
        "x": scene.anchors[:, 0],
        "y": scene.anchors[:, 1],
        "marker": {"color": theme.ink, "size": 9 if len(scene.names) < 100 else 4},
        "hoverinfo": "text",
        "hovertext": [plain(name) for name in scene.names],
    }
    points = scene.layout.points[scene.shown]
    items = radial.item_points(points, colouring.marker(np.arange(len(points))))
    tips = [tip.markup() for tip in item_tips(scene, scene.shown)]
    traces = [
        radial.circles([1], theme.line, 0.6, "Polygon"),
        filled(outline, theme.face, "Polygon"),
        stroked(outline, theme.line, 1.2, "Polygon"),
        radial.leaders(names, scene.anchors, 1, scale, theme),
        anchors,
        items | {"hoverinfo": "text", "hovertext": tips},
    ]
    errors = (f"{kind} {error:.3f}" for kind, error in scene.layout.errors._asdict().items())
    notes = [f"Errors: {', '.join(errors)}", *layout_notes(scene, first_look)]
    if len(names) < len(scene.names):
        notes.append(f"There is room to name {len(names):,} of {len(scene.names):,} anchors.")
    layout = {"annotations": radial.name_annotations(names, 1)}
    return standalone(Drawing(traces, bounds, theme, [colouring.legend], notes, layout), *size)
