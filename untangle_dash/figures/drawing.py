"""A picture in a plane, before it goes to a page or becomes a standalone figure."""

import html
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from untangle_dash.core.arrays import Floats
from untangle_dash.figures.legend import Legend
from untangle_dash.figures.marks import Mark, Text
from untangle_dash.figures.theme import FONT, Theme

Trace = dict[str, Any]
Layer = tuple[list[Trace], list[Legend]]
Bounds = tuple[float, float, float, float]


@dataclass(frozen=True)
class Drawing:
    """Traces are plain dicts, which are built many times faster than Plotly's objects."""

    traces: list[Trace]
    bounds: Bounds
    """Left, right, bottom and top, in the traces' units."""
    theme: Theme
    legends: list[Legend] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    """What was sampled or left out."""
    layout: dict[str, Any] = field(default_factory=dict)
    marks: list[Mark] = field(default_factory=list)
    """Painted above the traces, on pages only."""
    texts: list[Text] = field(default_factory=list)
    """Written above the marks."""

    def full_layout(self) -> dict[str, Any]:
        return {
            "paper_bgcolor": self.theme.paper,
            "plot_bgcolor": self.theme.paper,
            "font": {"family": FONT, "color": self.theme.ink, "size": 11},
            "margin": {"l": 0, "r": 0, "t": 0, "b": 0},
            "showlegend": False,
            "xaxis": {"visible": False, "range": self.bounds[:2]},
            "yaxis": {"visible": False, "range": self.bounds[2:]},
        } | self.layout


@dataclass(frozen=True)
class Tip:
    """A tooltip, as plain text."""

    title: str
    rows: Sequence[tuple[str, str]] = ()

    def markup(self) -> str:
        lines = (f"{plain(name)}: {plain(value)}" for name, value in self.rows)
        return "<br>".join([f"<b>{plain(self.title)}</b>", *lines])


def plain(text: str) -> str:
    """Return users' text in a form that Plotly shows as it is, also where MathJax is loaded."""
    return html.escape(text, quote=False).replace("$", "&#36;")


def bounds_of(points: Floats) -> Bounds:
    if not len(points):
        return (-1.0, 1.0, -1.0, 1.0)
    (left, bottom), (right, top) = points.min(axis=0).tolist(), points.max(axis=0).tolist()
    return left, right, bottom, top


def paths(shapes: Floats) -> Trace:
    """Return the x and y of one trace that holds many shapes, given as shapes x points x 2."""
    gaps = np.full((len(shapes), 1, 2), np.nan)
    x, y = np.concatenate([shapes, gaps], axis=1).reshape(-1, 2).astype(np.float32).T
    return {"type": "scatter", "x": x, "y": y, "hoverinfo": "skip"}


def filled(shapes: Floats, colour: str, name: str) -> Trace:
    # Plotly makes one DOM path of all the fills of a trace, but one for each of its lines.
    return paths(shapes) | {"name": name, "mode": "none", "fill": "toself", "fillcolor": colour}


def stroked(shapes: Floats, colour: str, width: float, name: str, dashed: bool = False) -> Trace:
    line = {"color": colour, "width": width} | (
        {"dash": f"{3 + width:.0f}px,3px"} if dashed else {}
    )
    return paths(shapes) | {"name": name, "mode": "lines", "line": line}


def steps(positions: Floats, count: int) -> list[tuple[float, Any]]:
    """Split positions from 0 to 1 into `count` colour steps: the middle and the members of each."""
    step = np.minimum((positions * count).astype(int), count - 1)
    return [((used + 0.5) / count, step == used) for used in np.unique(step)]
