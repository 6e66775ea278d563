"""The layout: the polygon of the anchors, and the items in it."""

from collections.abc import Sequence

import numpy as np

from untangle_dash.core.arrays import Floats, Ints
from untangle_dash.core.errors import counted
from untangle_dash.core.numbers import number
from untangle_dash.figures.colouring import Colouring
from untangle_dash.figures.drawing import Drawing, Tip, filled, stroked
from untangle_dash.figures.marks import Mark
from untangle_dash.figures.radial import Anchors, Plot, circles, point_notes
from untangle_dash.figures.theme import Theme
from untangle_dash.radial.gbc.layout import sampling_note
from untangle_dash.radial.gbc.matrices import ray_errors
from untangle_dash.radial.gbc.scene import Scene

_VALUES_TOLD = 8
_ITEMS_WEIGHED = 500


def plot_of(scene: Scene, colouring: Colouring, theme: Theme, first_look: bool = False) -> Plot:
    table, count, flawed = scene.table, len(scene.names), scene.data.flawed
    notes = point_notes(len(scene.shown), len(table), len(table)) + sampling_note(len(table))
    if first_look:
        notes.append(f"The picture and its errors are of a sample of {len(table):,} items.")
    if flawed.any() and not flawed[table.rows].any():
        notes.append(f"{counted(flawed.sum(), 'item')} with a cell that is no number: left out.")
    means = table.values(table.sample(_ITEMS_WEIGHED)).mean(axis=0)
    anchors = Anchors(scene.names, scene.layout.angles, np.ones(count), [theme.ink] * count, means)
    points = scene.layout.points[scene.shown]
    return Plot(anchors, table.rows[scene.shown], points, colouring, theme, notes)


def draw_gbc(scene: Scene, plot: Plot, side: float) -> Drawing:
    """Return the plot with its polygon, errors and tooltips, `side` pixels wide."""
    outline, theme = scene.anchors[np.append(scene.order, scene.order[0])][None], plot.theme
    ground = [
        circles([1], theme.line, 0.6, "Polygon"),
        filled(outline, theme.face, "Polygon"),
        stroked(outline, theme.line, 1.2, "Polygon"),
    ]
    errors = (f"{kind} {error:.3f}" for kind, error in scene.layout.errors._asdict().items())
    tips = _item_tips(scene, scene.shown)
    return plot.drawing(side, ground, tips, [f"Errors: {', '.join(errors)}"])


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


def _item_tips(scene: Scene, items: Ints) -> list[Tip]:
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
