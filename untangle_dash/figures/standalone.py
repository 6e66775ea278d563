"""Turn a Drawing into a Plotly figure that explains itself outside the dashboard."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np
import plotly.graph_objects as go

from untangle_dash.core.errors import InputError
from untangle_dash.figures.corners import text_corners
from untangle_dash.figures.drawing import Bounds, Drawing, Trace, plain
from untangle_dash.figures.legend import Legend
from untangle_dash.figures.marks import Text
from untangle_dash.figures.theme import Theme, colorscale

_MARGIN = {"l": 10, "r": 150, "t": 10, "b": 80, "autoexpand": False}
_PADDING = (50, 35)
_SMALLEST = 300
# Names are placed for a notebook's cell on a small screen. In a wider one they only have more room.
_CELL_WIDTH = 850
_HEIGHTS = (450, 700)
_USUAL_HEIGHT = 800
_ROOM_FOR_NOTES = 80


@dataclass(frozen=True)
class Size:
    """The pixels that a figure is planned for."""

    width: int
    height: int
    is_fixed: bool
    """If not, the figure takes the width of whatever holds it."""

    @classmethod
    def of(cls, width: int | None, height: int | None, bounds: Bounds = (0, 1, 0, 1)) -> Self:
        """With neither given, the height suits the shape of `bounds`."""
        if height is None and width is None:
            drawn = fit_scale(bounds, _CELL_WIDTH, _HEIGHTS[1]) * (bounds[3] - bounds[2])
            around = _MARGIN["t"] + _MARGIN["b"] + 2 * _PADDING[1] + _ROOM_FOR_NOTES
            height = int(np.clip(drawn + around, *_HEIGHTS))
        size = cls(
            _CELL_WIDTH if width is None else width,
            _USUAL_HEIGHT if height is None else height,
            width is not None,
        )
        if min(size.width, size.height) < _SMALLEST:
            raise InputError(
                f"width and height must be at least {_SMALLEST} pixels; "
                f"got {size.width} and {size.height}."
            )
        return size

    @property
    def square_side(self) -> float:
        """The pixels across square bounds that fill the figure."""
        return fit_scale((0, 1, 0, 1), self.width, self.height)


def fit_scale(bounds: Bounds, width: int, height: int) -> float:
    """Return the pixels for each unit at which `bounds` fills a figure, with room for names."""
    room = _plot_size(width, height) - 2 * np.array(_PADDING)
    return float((room.clip(1) / np.maximum(np.diff(bounds)[::2], 1)).min())


def standalone(drawing: Drawing, size: Size) -> go.Figure:
    """Return the figure with equal units on both axes, its texts, legends and notes."""
    width, height = size.width, size.height
    half = _plot_size(width, height) / fit_scale(drawing.bounds, width, height) / 2
    x, y = np.reshape(drawing.bounds, (2, 2)).mean(axis=1)
    layout = drawing.full_layout() | {
        "template": "none",
        "width": width if size.is_fixed else None,
        "height": height,
        "margin": _MARGIN,
        "dragmode": "pan",
        "hovermode": "closest",
        "hoverlabel": {"bgcolor": drawing.theme.paper, "font": {"color": drawing.theme.ink}},
        "showlegend": True,
        "legend": {"y": 0.96},
        "xaxis": {"visible": False, "range": (x - half[0], x + half[0])},
        "yaxis": {"visible": False, "range": (y - half[1], y + half[1]), "scaleanchor": "x"},
    }
    texts = [_annotation(text, drawing.theme) for text in drawing.texts]
    layout["annotations"] = [*drawing.layout.get("annotations", []), *texts, *_notes(drawing)]
    ramps = [legend for legend in drawing.legends if legend.is_ramp]
    keys = [_colour_bar(legend, place, len(ramps)) for place, legend in enumerate(ramps)]
    keys += [key for legend in drawing.legends if not legend.is_ramp for key in _swatches(legend)]
    return go.Figure([*_as_layers(drawing.traces), *keys], layout)


def _plot_size(width: int, height: int) -> Any:
    return np.array([width - _MARGIN["l"] - _MARGIN["r"], height - _MARGIN["t"] - _MARGIN["b"]])


def _as_layers(traces: list[Trace]) -> list[Trace]:
    """Give the traces of one name one entry in the legend, which switches them together."""
    last = {trace["name"]: trace for trace in traces}
    return [
        trace | {"legendgroup": trace["name"], "showlegend": last[trace["name"]] is trace}
        for trace in traces
    ]


def _annotation(text: Text, theme: Theme) -> dict[str, Any]:
    """Annotations alone are painted above WebGL points. They turn about their own middle."""
    right, down = text_corners(text).mean(axis=0).tolist()
    halo = ", ".join([f"0 0 2px {theme.paper}"] * 4)
    return {
        "x": text.x,
        "y": text.y,
        "xshift": right,
        "yshift": -down,
        "text": "<br>".join(map(plain, text.lines)),
        "textangle": text.angle,
        "font": {"color": getattr(theme, text.colour, text.colour), "shadow": halo},
        "showarrow": False,
        "borderpad": 0,
    }


def _notes(drawing: Drawing) -> list[dict[str, Any]]:
    place = {
        "xref": "paper",
        "yref": "paper",
        "x": 0,
        "y": 0.98,
        "showarrow": False,
        "align": "left",
    }
    text = "<br>".join(map(plain, drawing.notes))
    return [place | {"text": text, "font": {"color": drawing.theme.muted}}] if text else []


def _key(marker: dict[str, Any], **more: Any) -> Trace:
    return {"type": "scatter", "x": [None], "y": [None], "mode": "markers", "marker": marker} | more


def _colour_bar(legend: Legend, place: int, count: int) -> Trace:
    bar = {
        "title": {"text": plain(legend.title), "side": "top"},
        "orientation": "h",
        "x": (place + 0.5) / count,
        "y": 0,
        "yanchor": "top",
        "len": min(0.3, 0.8 / count),
        "thickness": 10,
        "outlinewidth": 0,
        "tickangle": 0,
        "tickvals": np.linspace(0, 1, len(legend.ticks)).tolist(),
        "ticktext": [plain(tick) for tick in legend.ticks],
    }
    scale = {"color": [0], "cmin": 0, "cmax": 1, "colorscale": colorscale(legend.colours)}
    return _key(scale | {"colorbar": bar}, showlegend=False)


def _swatches(legend: Legend) -> list[Trace]:
    group = {
        "legendgroup": f"key {legend.title}",
        "legendgrouptitle": {"text": plain(legend.title)},
    }
    return [
        _key({"color": colour, "size": 9, "line": {"width": 0.5}}, name=plain(tick), **group)
        for colour, tick in zip(legend.colours, legend.ticks, strict=True)
    ]
