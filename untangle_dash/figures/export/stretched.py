"""A drawing that a page stretches over its stage, as a sheet of a given size."""

from dataclasses import replace

import numpy as np

from untangle_dash.figures.drawing import Drawing, filled
from untangle_dash.figures.export.sheet import Sheet, extent_of


def stretched_sheet(drawing: Drawing, width: float, height: float) -> Sheet:
    """Return the drawing in pixels. Its marks, which must be fills, become a layer."""
    across, up = np.array([width, height]) / np.diff(drawing.bounds)[::2]
    bars = [
        filled(mark.xy, getattr(drawing.theme, mark.colour, mark.colour), "Bars")
        | {"opacity": mark.opacity}
        for mark in drawing.marks
        if len(mark.xy)
    ]
    traces = [
        {"name": "Cells"} | each | {"x": each["x"] * across, "y": each["y"] * up}
        for each in (*drawing.traces, *bars)
    ]
    texts = [replace(t, x=t.x * across, y=t.y * up, width=None) for t in drawing.texts]
    return Sheet(
        replace(drawing, traces=traces, bounds=extent_of(traces), marks=[], texts=texts), 1
    )
