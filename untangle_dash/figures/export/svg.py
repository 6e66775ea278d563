"""A sheet as SVG: vector shapes and real text, in one group for each layer."""

from dataclasses import dataclass
from itertools import groupby

import numpy as np

from untangle_dash.core.errors import counted
from untangle_dash.figures.corners import text_corners
from untangle_dash.figures.export.keys import LEAST_WIDTH, keys
from untangle_dash.figures.export.markup import escaped, short, tag
from untangle_dash.figures.export.relief import flattened
from untangle_dash.figures.export.shapes import MIDDLE, Frame, shapes
from untangle_dash.figures.export.sheet import Sheet, extent_of
from untangle_dash.figures.marks import Text
from untangle_dash.figures.names import FONT_SIZE, LINE_HEIGHT
from untangle_dash.figures.theme import FONT, Theme

SHARPNESS = 3
"""A PNG's pixels for each of the SVG's, unless a side would pass LONGEST_SIDE."""
LONGEST_SIDE = 6000

_MARGIN = 10
# Room for the markers on the outermost points.
_RIM = 9


@dataclass(frozen=True)
class Svg:
    markup: str
    width: int
    height: int


def svg_of(sheet: Sheet, title: str) -> Svg:
    """Return the picture trimmed to its content, with its legends and notes below."""
    sheet = sheet if sheet.is_flat else flattened(sheet)
    theme, frame = sheet.drawing.theme, _frame(sheet)
    in_sight = [text for text in sheet.drawing.texts if _holds(frame, text)]
    texts = [text for text in in_sight if text.from_scale <= sheet.scale]
    if hidden := len(in_sight) - len(texts):
        sheet = sheet.noted(f"{counted(hidden, 'name')} left out, for lack of room.")
    inner = max(frame.size[0], LEAST_WIDTH)
    below = keys(sheet.drawing, inner)
    top = frame.size[1] + 2 * _MARGIN
    width, height = round(inner + 2 * _MARGIN), round(top + below.height + _MARGIN)
    layers = _layers(sheet, frame)
    picture = tag(
        "g",
        # The names are not clipped: in a wider font they reach into the margin.
        *([tag("g", *layers, clip_path="url(#window)")] if sheet.window else layers),
        *_names(texts, frame, theme),
        transform=f"translate({short((width - frame.size[0]) / 2)} {_MARGIN})",
        stroke_linejoin="round",
        stroke_linecap="round",
    )
    window = tag("clipPath", tag("rect", width=frame.size[0], height=frame.size[1]), id="window")
    legends = f"translate({short((width - below.width) / 2)} {short(top)})"
    markup = tag(
        "svg",
        tag("title", escaped(title)),
        window if sheet.window else "",
        tag("rect", id="paper", width=width, height=height, fill=theme.paper),
        picture,
        tag("g", below.markup, id="legends", transform=legends),
        xmlns="http://www.w3.org/2000/svg",
        **{"xmlns:xlink": "http://www.w3.org/1999/xlink"},
        width=width,
        height=height,
        viewBox=f"0 0 {width} {height}",
        font_family=FONT,
        font_size=FONT_SIZE,
    )
    return Svg(f'<?xml version="1.0" encoding="UTF-8"?>\n{markup}\n', width, height)


def _frame(sheet: Sheet) -> Frame:
    """Return the box round the shapes and their names, as far as it is within the window."""
    drawing, scale = sheet.drawing, sheet.scale
    rim = _RIM / scale * np.array([-1, 1])
    extent = (np.reshape(extent_of(drawing.traces), (2, 2)) + rim).T
    names = [(t.x, t.y) + text_corners(t) / (scale, -scale) for t in drawing.texts]
    points = np.concatenate([extent, *names])
    if sheet.window:
        points = points.clip(sheet.window[::2], sheet.window[1::2])
    low, high = points.min(axis=0), points.max(axis=0)
    return Frame(np.array([low[0], high[1]]), (high - low) * scale, scale)


def _holds(frame: Frame, text: Text) -> bool:
    corners = frame.pixels(np.array([text.x, text.y])) + text_corners(text)
    return bool(((corners > -0.5) & (corners < frame.size + 0.5)).all())


def _layers(sheet: Sheet, frame: Frame) -> list[str]:
    return [
        tag("g", *drawn, **{"class": name.lower().replace(" ", "-")})
        for name, traces in groupby(sheet.drawing.traces, lambda trace: trace["name"])
        if (drawn := [shape for trace in traces for shape in shapes(trace, frame)])
    ]


def _names(texts: list[Text], frame: Frame, theme: Theme) -> list[str]:
    """The halo is a stroked copy below the names, as not every program knows `paint-order`."""
    if not texts:
        return []
    halo = {"stroke": theme.paper, "stroke_width": 3, "opacity": 0.85}
    names = (_name(text, frame, theme) for text in texts)
    return [
        tag("use", **{"xlink:href": "#names"}, **halo),
        tag("g", *names, id="names"),
    ]


def _name(text: Text, frame: Frame, theme: Theme) -> str:
    x, y = frame.pixels(np.array([text.x, text.y]))
    first = y + text.dy + MIDDLE * FONT_SIZE - LINE_HEIGHT * (len(text.lines) - 1) / 2
    lines = (
        tag("tspan", escaped(line), x=x + text.dx, y=first + LINE_HEIGHT * row)
        for row, line in enumerate(text.lines)
    )
    turn = f"rotate({short(text.angle)} {short(x)} {short(y)})" if text.angle else None
    fill = getattr(theme, text.colour, text.colour)
    return tag("text", *lines, text_anchor=text.anchor, fill=fill, transform=turn)
