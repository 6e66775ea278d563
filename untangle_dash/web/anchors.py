"""Pictures of items amid anchors that can be dragged. `assets/js/anchors.js` paints them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Annotated, Any

import numpy as np
from pydantic import Field

from untangle_dash.actions.context import Context
from untangle_dash.core.arrays import Floats, Ints, sample
from untangle_dash.core.model import Model, Row
from untangle_dash.figures.drawing import Drawing
from untangle_dash.figures.marks import Mark, selected_note
from untangle_dash.figures.radial import MOST_POINTS, Plot, point_style
from untangle_dash.figures.spokes import name_room, one_line
from untangle_dash.radial.chunks import map_chunks
from untangle_dash.radial.mapping import place
from untangle_dash.web.picture import Picture

# Above and below, where a window has least room, longer names are cut short.
_MOST_ROOM_ABOVE = 100
_NOTES_HEIGHT = 14
_MOST_SURELY_NAMED = 60

OfRows = Callable[[Ints], Floats]
Marked = list[tuple[Mark, Ints]]
"""Marks, each with the rows that it is of."""


class Grip(Model):
    """The question at the start of a drag: anchors `first` to `last` are about to turn."""

    first: Row
    last: Row


@dataclass(frozen=True, eq=False)
class Pulls:
    """The answer: the part of each point's [x, y] that is due to those anchors, and turns too."""

    items: Floats
    marks: Sequence[tuple[Mark, Floats]]
    """The selection's marks, each with the pulls on its points."""


class Pointer(Model):
    """The probe's question. The browser finds what is under the pointer."""

    x: float
    y: float
    scale: float
    row: Row | None = None
    anchor: Annotated[int, Field(ge=0)] | None = None


def anchored_picture(plot: Plot, probe: str, **data: Any) -> Picture:
    anchors, colouring = plot.anchors, plot.colouring
    size, opacity = point_style(len(plot.rows))
    data["anchors"] = {
        "names": [one_line(name) for name in anchors.names],
        "angles": anchors.angles.tolist(),
        "radii": anchors.radii.tolist(),
        "colours": anchors.colours,
        "strongest": np.argsort(-anchors.strengths, kind="stable").tolist(),
    }
    data["items"] = {
        "rows": plot.rows,
        "xy": plot.points,
        "codes": colouring.codes.astype(np.uint8),
        "palette": colouring.palette,
        "size": size,
        "opacity": opacity,
    }
    notes, outer = list(plot.notes), anchors.radii.max()
    if len(anchors.names) > _MOST_SURELY_NAMED:
        notes.append("If not all names fit, zoom in or point at an anchor.")
    bounds = (-outer, outer, -outer, outer)
    drawing = Drawing([], bounds, plot.theme, [colouring.legend], notes, texts=list(plot.titles))
    beside = round(name_room(anchors.names)) + 4
    above = min(beside, _MOST_ROOM_ABOVE)
    below = above + (_NOTES_HEIGHT if notes else 0)
    return Picture(drawing, padding=(beside, beside, below, above), probe=probe, data=data)


def marked(context: Context, placed: Ints, drawn: int, points_of: OfRows) -> Marked:
    """Mark the selection and the table's item among the `placed` rows. `drawn` sizes the dots."""
    chosen = placed[context.mask(context.view.selection)[placed]]
    rows, own = sample(chosen, MOST_POINTS), placed[placed == context.view.table.item]
    size, note = point_style(drawn)[0] / 2 + 0.3, selected_note(len(rows), len(chosen))
    return [
        (Mark("dots", points_of(rows), "accent", size, note=note), rows),
        (Mark("rings", points_of(own), "ink", 6), own),
    ]


def pulled(grip: Grip, angles: Floats, weights_of: OfRows, drawn: Ints, marks: Marked) -> Pulls:
    """Return the pulls on the `drawn` rows and on the marks, given their weights on all anchors."""
    held = slice(grip.first, grip.last + 1)

    def pulls(rows: Ints) -> Floats:
        def of_part(part: slice) -> Floats:
            return place(weights_of(rows[part])[:, held], angles[held])

        return np.concatenate(map_chunks(of_part, len(rows), len(angles)))

    return Pulls(pulls(drawn), [(mark, pulls(rows)) for mark, rows in marks])
