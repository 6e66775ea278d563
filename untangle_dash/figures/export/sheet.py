"""A picture as the file writers take it."""

import html
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
import plotly.graph_objects as go

from untangle_dash.core.arrays import Floats
from untangle_dash.figures.drawing import Bounds, Drawing, Trace, bounds_of
from untangle_dash.figures.legend import Legend
from untangle_dash.figures.marks import Mark, Text
from untangle_dash.figures.names import LINE_HEIGHT, text_width
from untangle_dash.figures.theme import THEMES

SELECTED = "Selected"

_ZOOMED_ROOM = (1100, 700)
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
    def of(cls, figure: go.Figure) -> Self:
        """Take apart a flat figure that `standalone` has put together."""
        layout, traces = figure.layout, [trace.to_plotly_json() for trace in figure.data]
        theme = next(each for each in THEMES.values() if each.paper == layout.paper_bgcolor)
        drawn = [trace for trace in traces if not _is_key(trace)]
        notes = [line for a in layout.annotations if a.xref == "paper" for line in _lines(a.text)]
        drawing = Drawing(
            drawn,
            extent_of(drawn),
            theme,
            _legends([trace for trace in traces if _is_key(trace)]),
            notes,
            texts=[_text(each) for each in layout.annotations if each.xref != "paper"],
        )
        left, right = layout.xaxis.range
        return cls(drawing, (layout.width - layout.margin.l - layout.margin.r) / (right - left))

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

    def zoomed(self, box: Bounds | None) -> Self:
        found = zoom_on(box, self.drawing.bounds)
        return self if found is None else replace(self, scale=found[0], window=found[1])


def zoom_on(box: Bounds | None, bounds: Bounds) -> tuple[float, Bounds] | None:
    """Return the scale and the window for a stage's camera, or None if it shows all `bounds`."""
    if box is None or box[0] >= box[1] or box[2] >= box[3]:
        return None
    scale = scale_to_fill(box, *_ZOOMED_ROOM, least=1e-3)
    left, right, bottom, top = (box + _BEYOND_THE_BOX / scale).tolist()
    whole = left <= bounds[0] and right >= bounds[1] and bottom <= bounds[2] and top >= bounds[3]
    return None if whole else (scale, (left, right, bottom, top))


def scale_to_fill(bounds: Bounds, width: float, height: float, least: float = 1) -> float:
    """Return the pixels for each unit. A side counts as at least `least` units long."""
    return float((np.array([width, height]) / np.maximum(np.diff(bounds)[::2], least)).min())


def points_of(trace: Trace) -> Floats:
    """Return a trace's [x, y], with NaN between its shapes."""
    return np.column_stack([trace["x"], trace["y"]]).astype(float)


def extent_of(traces: Sequence[Trace]) -> Bounds:
    points = np.concatenate([points_of(trace) for trace in traces])
    return bounds_of(points[np.isfinite(points).all(axis=1)])


def text_corners(text: Text) -> Floats:
    """Return the corners of a text, in pixels from its point with y downward."""
    half = np.array([max(map(text_width, text.lines)), LINE_HEIGHT * len(text.lines)]) / 2
    middle = text.dx + half[0] * {"start": 1, "middle": 0, "end": -1}[text.anchor], text.dy
    corners = half * [(-1, -1), (1, -1), (1, 1), (-1, 1)] + middle
    return corners @ _turn(text.angle)


def _turn(degrees: float) -> Floats:
    cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    return np.array([[cos, sin], [-sin, cos]])


def _is_key(trace: Trace) -> bool:
    return len(trace["x"]) == 1 and trace["x"][0] is None


def _lines(markup: str) -> tuple[str, ...]:
    return tuple(html.unescape(line) for line in markup.split("<br>"))


def _text(annotation: Any) -> Text:
    angle = float(annotation.textangle or 0)
    # An annotation's offsets are level, and a Text's turn with it.
    dx, dy = (_turn(angle) @ (annotation.xshift or 0, -(annotation.yshift or 0))).tolist()
    x, y, colour = float(annotation.x), float(annotation.y), annotation.font.color or "ink"
    return Text(x, y, _lines(annotation.text), dx, dy, angle=angle, colour=colour)


def _legends(keys: list[Trace]) -> list[Legend]:
    ramps, sets = [], dict[str, list[tuple[str, str]]]()
    for key in keys:
        marker = key["marker"]
        if bar := marker.get("colorbar"):
            colours = tuple(colour for _, colour in marker["colorscale"])
            ticks = tuple(map(html.unescape, bar["ticktext"]))
            ramps.append(Legend(html.unescape(bar["title"]["text"]), colours, ticks))
        else:
            title = html.unescape(key["legendgrouptitle"]["text"])
            sets.setdefault(title, []).append((marker["color"], html.unescape(key["name"])))
    return ramps + [
        Legend(title, tuple(c for c, _ in entries), tuple(t for _, t in entries), is_ramp=False)
        for title, entries in sets.items()
    ]


def _dots(mark: Mark, colour: str, scale: float, webgl: bool) -> Trace:
    shrunk = np.clip(scale / mark.full_from, 0.1, 1) ** 0.5 if mark.full_from else 1
    marker = {"size": 2 * mark.size * shrunk, "opacity": mark.opacity, "color": colour}
    # WebGL paints over SVG, so dots on WebGL items must be WebGL too.
    kind = "scattergl" if webgl or len(mark.xy) > _MOST_VECTOR_DOTS else "scatter"
    x, y = mark.xy.astype(np.float32).T
    trace = {"type": kind, "name": SELECTED, "mode": "markers", "hoverinfo": "skip"}
    return trace | {"x": x, "y": y, "marker": marker}
