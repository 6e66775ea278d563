"""The relief as flat shapes, seen from the south and from above."""

import html
from dataclasses import replace

import numpy as np

from untangle_dash.core.arrays import Floats
from untangle_dash.figures.drawing import Drawing, Trace, filled, steps
from untangle_dash.figures.export.sheet import Sheet, extent_of
from untangle_dash.figures.marks import Text
from untangle_dash.figures.names import place_names
from untangle_dash.figures.theme import colours_at

_TILT = np.radians(47)
_STEPS = 24
# The corners of a prism's walls, as `figures.map.relief` numbers them, and of its top.
_WALLS = np.array([(0, 1, 4, 3), (1, 2, 5, 4), (2, 0, 3, 5)])
_TOP = slice(3, 6)
# How much of black each wall gets: facing left, the viewer, and right.
_SHADOWS = {-1: 0.14, 0: 0.24, 1: 0.36}


def flattened(sheet: Sheet) -> Sheet:
    """Return a relief's sheet as a still picture, painted from the back row to the front."""
    drawing = sheet.drawing
    solid, edges = drawing.traces
    space, (left, right, _, _) = drawing.layout["scene"], drawing.bounds
    rise = space["aspectratio"]["z"] / space["aspectratio"]["x"] * max(right - left, 1)
    view = np.array([(1, 0), (0, np.sin(_TILT)), (0, rise * np.cos(_TILT))])
    prisms = np.column_stack([solid[axis] for axis in "xyz"]).reshape(-1, 6, 3)
    traces = [edges | {"type": "scatter", "y": edges["y"] * view[1, 1]}]
    rows = prisms[:, :3, 1].mean(axis=1).round(3)
    for row in np.unique(rows)[::-1]:
        traces += _row(prisms[rows == row], view, drawing.theme.density)
    legends = [replace(each, title=f"{each.title}, also as height") for each in drawing.legends]
    texts = _names(space["annotations"], view)
    flat = Drawing(traces, extent_of(traces), drawing.theme, legends, texts=texts)
    # The first note is on how to turn the relief.
    return Sheet(flat, sheet.scale).noted(*drawing.notes[1:])


def _row(prisms: Floats, view: Floats, ramp: tuple[str, ...]) -> list[Trace]:
    """Prisms that are equally far away do not hide each other."""
    walls = prisms[:, _WALLS]
    outward = walls.mean(axis=2) - prisms.mean(axis=1, keepdims=True)
    facing = np.sign(outward[..., 0].round(4))
    traces = []
    for middle, members in steps(prisms[:, 3, 2], _STEPS):
        (colour,) = colours_at(ramp, np.array([middle]))
        for side, shadow in _SHADOWS.items():
            seen = members[:, None] & (outward[..., 1] < 0) & (facing == side)
            if seen.any():
                (shaded,) = colours_at((colour, "#000000"), np.array([shadow]))
                traces.append(filled(walls[seen] @ view, shaded, "Heatmap"))
        traces.append(filled(prisms[members, _TOP] @ view, colour, "Heatmap"))
    return traces


def _names(annotations: list[dict[str, float | str]], view: Floats) -> list[Text]:
    """The annotations come strongest first."""
    points = np.array([[each[axis] for axis in "xyz"] for each in annotations], float) @ view
    names = [html.unescape(str(each["text"]).replace("<br>", " ")) for each in annotations]
    placed = place_names(names, points, -np.arange(len(names), dtype=float))
    return [
        Text(x, y, name.lines, dy=-name.rise, from_scale=name.from_scale)
        for name, (x, y) in zip(placed, points.tolist(), strict=True)
    ]
