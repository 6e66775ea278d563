"""Pictures of items amid anchors that can be dragged. `assets/js/anchors.js` paints them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Annotated, Any

import numpy as np
from pydantic import Field

from untangle_dash.actions.context import Context
from untangle_dash.core.arrays import Floats, Ints, sample
from untangle_dash.core.model import Model, Row
from untangle_dash.figures.drawing import Drawing, Tip
from untangle_dash.figures.marks import Mark, selected_note
from untangle_dash.figures.piles import FULL_FROM, Discs, Piles
from untangle_dash.figures.radial import MOST_POINTS, Plot, point_style
from untangle_dash.figures.spokes import name_room, one_line
from untangle_dash.radial.chunks import map_chunks
from untangle_dash.radial.mapping import place
from untangle_dash.radial.places import DEEPER_FROM
from untangle_dash.web.picture import Picture

# Above and below, where a window has least room, longer names are cut short.
_MOST_ROOM_ABOVE = 100
_NOTES_HEIGHT = 14
_MOST_SURELY_NAMED = 60
_CELLS_PULLED_AT_ONCE = 2_000_000

OfRows = Callable[[Ints], Floats]
Marked = list[tuple[Mark, Ints]]
"""Marks, each with the rows that it is of."""


class Grip(Model):
    """The question at the start of a drag: anchors `first` to `last` are about to turn."""

    first: Row
    last: Row
    patient: bool = False
    """Whether to wait for the piles, however many items they have."""


@dataclass(frozen=True, eq=False)
class Pulls:
    """The answer: the part of each point's [x, y] that is due to those anchors, and turns too."""

    items: Floats
    marks: Sequence[tuple[Mark, Floats]]
    """The selection's marks, each with the pulls on its points."""
    discs: Discs | None
    """The piles, each divided into those whose items move together."""
    partial: bool
    """Whether the piles are left to a patient question."""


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
        "discs": plot.piles and plot.piles.discs(colouring),
    }
    data["piles"] = {"full_from": FULL_FROM, "deeper_from": DEEPER_FROM}
    notes, outer = list(plot.notes), anchors.radii.max()
    if len(anchors.names) > _MOST_SURELY_NAMED:
        notes.append("If not all names fit, zoom in or point at an anchor.")
    bounds = (-outer, outer, -outer, outer)
    drawing = Drawing([], bounds, plot.theme, plot.legends, notes, texts=list(plot.titles))
    beside = round(name_room(anchors.names)) + 4
    above = min(beside, _MOST_ROOM_ABOVE)
    below = above + (_NOTES_HEIGHT if notes else 0)
    return Picture(drawing, padding=(beside, beside, below, above), probe=probe, data=data)


def dot_tip(plot: Plot, row: int, own: Tip) -> Tip:
    """Return the tooltip of an item's dot, given the item's own."""
    tip = plot.piles.tip(row, own, plot.colouring) if plot.piles else own
    return tip if tip is own else Tip(tip.title, [*tip.rows, ("Click", "to select and list them")])


def marked(
    context: Context, placed: Ints, drawn: int, points_of: OfRows, piles: Piles | None
) -> Marked:
    """Mark the selection and the table's item among the `placed` rows. `drawn` sizes the dots."""
    chosen = placed[context.mask(context.view.selection)[placed]]
    rows, own = sample(chosen, MOST_POINTS), placed[placed == context.view.table.item]
    size, note = point_style(drawn)[0] / 2 + 0.3, selected_note(len(rows), len(chosen))
    marks = [(Mark("dots", points_of(rows), "accent", size, note=note), rows)]
    if piles and len(chosen):
        # A pile is marked as far as its items are selected. A Mark has one size.
        counts = piles.counts_of(chosen)
        leaders = piles.drawn[piles.leaders[counts > 1]]
        radii = np.ceil(4 * piles.radii(counts[counts > 1])) / 4
        for radius in np.unique(radii):
            rows = leaders[radii == radius]
            marks.append((Mark("dots", points_of(rows), "accent", radius, 1, FULL_FROM), rows))
    return [*marks, (Mark("rings", points_of(own), "ink", 6), own)]


def pulled(
    grip: Grip,
    angles: Floats,
    weights_of: OfRows,
    plot: Plot,
    marks_of: Callable[[Piles | None], Marked],
) -> Pulls:
    """Return the pulls on the plot's points and marks, given the rows' weights on all anchors."""
    held = slice(grip.first, grip.last + 1)

    def pulls(rows: Ints) -> Floats:
        def of_part(part: slice) -> Floats:
            return place(weights_of(rows[part])[:, held], angles[held])

        return np.concatenate(map_chunks(of_part, len(rows), len(angles)))

    piled = plot.piles.rows if plot.piles else plot.rows[:0]
    partial = not grip.patient and len(piled) * len(angles) > _CELLS_PULLED_AT_ONCE
    piles = plot.piles.parted(pulls(piled)) if plot.piles and not partial else None
    marks = [(mark, pulls(rows)) for mark, rows in marks_of(piles)]
    return Pulls(pulls(plot.rows), marks, piles.discs(plot.colouring) if piles else None, partial)
