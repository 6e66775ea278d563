"""A picture as the file writers take it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from untangle_dash.core.arrays import Floats
from untangle_dash.figures.drawing import Bounds, Drawing, Trace, bounds_of
from untangle_dash.figures.legend import Legend
from untangle_dash.figures.marks import Mark

SELECTED = "Selected"
USUAL_SIDE = 720
"""Of a round picture, in pixels."""
ZOOMED_ROOM = (1100, 700)

# A camera's box leaves out the padding of its stage, which is in sight too.
_BEYOND_THE_BOX = np.array([-40, 40, -26, 26])
_MOST_VECTOR_DOTS = 2000


@dataclass(frozen=True)
class Level:
    """The heatmap and its legend as they are from one zoom on."""

    from_scale: float
    traces: list[Trace]
    legend: Legend


@dataclass(frozen=True)
class Sheet:
    drawing: Drawing
    """With its names as `texts`, and nothing in `marks`."""
    scale: float
    """Pixels for each unit, in a still picture."""
    window: Bounds | None = None
    """The part of the plane to show; None is all of it."""
    levels: Sequence[Level] = ()

    @classmethod
    def of(cls, drawing: Drawing, side: float) -> Self:
        """Return the sheet of a drawing that was made for a square of `side` pixels."""
        left, right, _, _ = drawing.bounds
        return cls(replace(drawing, bounds=extent_of(drawing.traces)), side / (right - left))

    @property
    def is_flat(self) -> bool:
        return "scene" not in self.drawing.layout

    def but(self, **changes: Any) -> Self:
        """Return the sheet with some fields of its drawing changed."""
        return replace(self, drawing=replace(self.drawing, **changes))

    def noted(self, *notes: str) -> Self:
        return self.but(notes=[*self.drawing.notes, *filter(None, notes)])

    def marked(self, marks: Sequence[Mark], caption: str) -> Self:
        """Return the sheet with the selection's dots as a layer, and `caption` as its legend."""
        drawing, accent = self.drawing, self.drawing.theme.accent
        marks = [mark for mark in marks if (mark.kind, mark.colour) == ("dots", "accent")]
        webgl = any(trace["type"] == "scattergl" for trace in drawing.traces)
        traces = [_dots(mark, accent, self.scale, webgl) for mark in marks if len(mark.xy)]
        if not traces:
            return self
        legend = Legend(SELECTED, (accent,), (caption,), is_ramp=False)
        sheet = self.but(traces=[*drawing.traces, *traces], legends=[*drawing.legends, legend])
        return sheet.noted(*(mark.note for mark in marks))


def zoom_on(box: Bounds | None, bounds: Bounds) -> tuple[float, Bounds] | None:
    """Return the scale and the window for a stage's camera, or None if it shows all `bounds`."""
    if box is None or box[0] >= box[1] or box[2] >= box[3]:
        return None
    scale = scale_to_fill(box, *ZOOMED_ROOM, least=1e-3)
    left, right, bottom, top = (box + _BEYOND_THE_BOX / scale).tolist()
    whole = left <= bounds[0] and right >= bounds[1] and bottom <= bounds[2] and top >= bounds[3]
    return None if whole else (scale, (left, right, bottom, top))


def scale_to_fill(bounds: Bounds, width: float, height: float, least: float = 1) -> float:
    """Return the pixels for each unit. A side counts as at least `least` units long."""
    return float((np.array([width, height]) / np.maximum(np.diff(bounds)[::2], least)).min())


def points_of(trace: Trace) -> Floats:
    """Return a trace's [x, y], with NaN between its shapes; of a heatmap, two of its corners."""
    kept = [0, -1] if trace["type"] == "heatmap" else slice(None)
    return np.column_stack([np.asarray(trace[axis])[kept] for axis in "xy"]).astype(float)


def extent_of(traces: Sequence[Trace]) -> Bounds:
    points = np.concatenate([points_of(trace) for trace in traces])
    return bounds_of(points[np.isfinite(points).all(axis=1)])


def _dots(mark: Mark, colour: str, scale: float, webgl: bool) -> Trace:
    shrunk = np.clip(scale / mark.full_from, 0.1, 1) ** 0.5 if mark.full_from else 1
    marker = {"size": 2 * mark.size * shrunk, "opacity": mark.opacity, "color": colour}
    # WebGL paints over SVG, so dots on WebGL items must be WebGL too.
    kind = "scattergl" if webgl or len(mark.xy) > _MOST_VECTOR_DOTS else "scatter"
    x, y = mark.xy.astype(np.float32).T
    trace = {"type": kind, "name": SELECTED, "mode": "markers", "hoverinfo": "skip"}
    return trace | {"x": x, "y": y, "marker": marker}
