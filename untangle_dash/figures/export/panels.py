"""Several maps on one sheet, each below its title."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from untangle_dash.figures.drawing import Drawing
from untangle_dash.figures.export.keys import cut
from untangle_dash.figures.export.sheet import Sheet, extent_of
from untangle_dash.figures.marks import Text
from untangle_dash.figures.names import text_width

# In pixels.
_TITLE_RISE = 40
_BETWEEN_ROWS = 90
_BETWEEN_COLUMNS = 30
_LONGEST_TITLE = 380


def panelled(sheets: Sequence[tuple[str, Sheet]], aspect: float, gap: float = 0) -> Sheet:
    """Return titled sheets of one scale in the grid that best fills a frame `aspect` times as wide
    as it is high. A legend or a note that several have is kept once. `gap` is more pixels between
    the columns."""
    drawings, scale = [sheet.drawing for _, sheet in sheets], sheets[0][1].scale
    titles = [cut(title, _LONGEST_TITLE) for title, _ in sheets]
    extents = np.array([extent_of(drawing.traces) for drawing in drawings])
    widest_name = max((text.width or 0 for each in drawings for text in each.texts), default=0)
    width, height = np.diff(extents)[:, ::2].max(axis=0).tolist()
    width = max(width, max(map(text_width, titles)) / scale)
    width, height = (
        width + (widest_name + gap + _BETWEEN_COLUMNS) / scale,
        height + _BETWEEN_ROWS / scale,
    )
    columns = min(
        range(1, len(sheets) + 1),
        key=lambda count: max(count * width / aspect, math.ceil(len(sheets) / count) * height),
    )
    traces, headings, names = [], [], []
    for place, (drawing, title, extent) in enumerate(zip(drawings, titles, extents, strict=True)):
        x, y = place % columns * width, -(place // columns) * height
        dx, dy = float(x - extent[0]), float(y - extent[3])
        traces += [each | {"x": each["x"] + dx, "y": each["y"] + dy} for each in drawing.traces]
        headings += [Text(x, y + _TITLE_RISE / scale, (title,), anchor="start")] * bool(title)
        names += [replace(each, x=each.x + dx, y=each.y + dy) for each in drawing.texts]
    legends = list(dict.fromkeys(legend for each in drawings for legend in each.legends))
    notes = list(dict.fromkeys(note for each in drawings for note in each.notes))
    theme, texts = drawings[0].theme, [*headings, *names]
    left, right, bottom, top = extent_of(traces)
    bounds = (left, right, bottom, max([top, *(heading.y for heading in headings)]))
    return Sheet(Drawing(traces, bounds, theme, legends, notes, texts=texts), scale)
