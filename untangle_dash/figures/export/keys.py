"""The legends and notes below a still picture."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from untangle_dash.figures.drawing import Drawing
from untangle_dash.figures.export.markup import short, tag, words
from untangle_dash.figures.legend import Legend
from untangle_dash.figures.names import text_width
from untangle_dash.figures.theme import Theme

LEAST_WIDTH = 400

_LINE = 15
_GAP = 26
_BAR = (150, 9)
_DOT = 9
_LONGEST_NAME = 220


@dataclass(frozen=True)
class Block:
    """Markup that is drawn from the origin, rightward and downward."""

    markup: str
    width: float
    height: float


def keys(drawing: Drawing, width: float) -> Block:
    """Return the legends, side by side while they fit in `width`, and then the notes."""
    theme = drawing.theme
    legends = [
        _ramp(legend, f"ramp-{number}", theme, width)
        if legend.is_ramp
        else _swatches(legend, theme, width)
        for number, legend in enumerate(drawing.legends)
    ]
    lines = [_line(line, theme.muted) for note in drawing.notes for line in _wrapped(note, width)]
    return _flow([_flow(legends, width, _GAP, 8), _flow(lines, 0, 0, 0)], 0, 0, 6)


def _flow(blocks: Sequence[Block], width: float, gap: float, leading: float) -> Block:
    """Set blocks like words, beginning a new line where the next would pass `width`."""
    placed, x, y, right, bottom = [], 0.0, 0.0, 0.0, 0.0
    for block in filter(lambda each: each.markup, blocks):
        if x and x + block.width > width:
            x, y = 0, bottom + leading
        placed.append(tag("g", block.markup, transform=f"translate({short(x)} {short(y)})"))
        right, bottom = max(right, x + block.width), max(bottom, y + block.height)
        x += block.width + gap
    return Block("".join(placed), right, bottom)


def _line(text: str, colour: str) -> Block:
    return Block(words(text, 0, _LINE - 4, fill=colour) * bool(text), text_width(text), _LINE)


def _titled(legend: Legend, body: Block, theme: Theme, width: float) -> Block:
    return _flow(
        [
            _line(cut(legend.title, width), theme.ink)
            if legend.ticks
            else _line(legend.title, theme.muted),
            body,
        ],
        0,
        0,
        1,
    )


def _ramp(legend: Legend, name: str, theme: Theme, width: float) -> Block:
    length = max(_BAR[0], 1.3 * sum(map(text_width, legend.ticks)))
    stops = zip(np.linspace(0, 1, len(legend.colours)), legend.colours, strict=True)
    gradient = (tag("stop", offset=offset, stop_color=colour) for offset, colour in stops)
    anchors = ["start", *["middle"] * (len(legend.ticks) - 2), "end"]
    ticks = zip(legend.ticks, np.linspace(0, length, len(anchors)), anchors, strict=True)
    parts = [
        tag("linearGradient", *gradient, id=name),
        tag("rect", width=length, height=_BAR[1], fill=f"url(#{name})"),
        *(words(t, x, _BAR[1] + 12, text_anchor=a, fill=theme.muted) for t, x, a in ticks),
    ]
    return _titled(legend, Block("".join(parts), length, _BAR[1] + _LINE), theme, width)


def _swatches(legend: Legend, theme: Theme, width: float) -> Block:
    entries, sizes = [], legend.sizes or (_DOT,) * len(legend.ticks)
    middle = max(sizes, default=0) / 2 + 0.5
    for colour, tick, size in zip(legend.colours, legend.ticks, sizes, strict=True):
        name = cut(tick, _LONGEST_NAME)
        dot = tag(
            "circle",
            cx=size / 2,
            cy=middle,
            r=size / 2,
            fill=colour,
            stroke=theme.muted if colour == theme.paper else None,
        )
        markup = dot + words(name, size + 4, middle + 4, fill=theme.muted)
        entries.append(Block(markup, size + 4 + text_width(name), 2 * middle + 5))
    return _titled(legend, _flow(entries, width, 12, 0), theme, width)


def cut(text: str, width: float) -> str:
    """Return a text on one line of at most `width` pixels."""
    text = " ".join(text.split())
    if text_width(text) <= width:
        return text
    reach = np.cumsum([text_width(character) for character in text])
    return text[: np.searchsorted(reach, width - text_width("…"))] + "…"


def _wrapped(note: str, width: float) -> Iterator[str]:
    line = ""
    for word in note.split():
        if line and text_width(f"{line} {word}") > width:
            yield cut(line, width)
            line = ""
        line = f"{line} {word}".lstrip()
    yield cut(line, width)
