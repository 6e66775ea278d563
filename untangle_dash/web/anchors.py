"""Pictures of items amid anchors that can be dragged. `assets/js/anchors.js` paints them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, Any

import numpy as np
from pydantic import Field

from untangle_dash.core.arrays import Floats, Ints
from untangle_dash.core.model import Model, Row
from untangle_dash.figures import radial
from untangle_dash.figures.colouring import Colouring
from untangle_dash.figures.drawing import Drawing
from untangle_dash.figures.marks import Mark
from untangle_dash.web.picture import Picture

# Above and below, where a window has least room, longer names are cut short.
_MOST_ROOM_ABOVE = 72
_NOTES_HEIGHT = 14


@dataclass(frozen=True, eq=False)
class Anchors:
    names: Sequence[str]
    angles: Floats
    radii: Floats
    """Anchors at one radius are on one ring."""
    colours: Sequence[str]
    strengths: Floats
    """Where room runs out, the stronger anchors keep their names."""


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


def anchored_picture(
    drawing: Drawing,
    anchors: Anchors,
    rows: Ints,
    points: Floats,
    colouring: Colouring,
    probe: str,
    **data: Any,
) -> Picture:
    """Return a Picture of the items `rows` at `points`. The colouring's codes are in that order."""
    size, opacity = radial.point_style(len(rows))
    data["anchors"] = {
        "names": [radial.one_line(name) for name in anchors.names],
        "angles": anchors.angles.tolist(),
        "radii": anchors.radii.tolist(),
        "colours": anchors.colours,
        "strongest": np.argsort(-anchors.strengths, kind="stable").tolist(),
    }
    data["items"] = {
        "rows": rows,
        "xy": points,
        "codes": colouring.codes.astype(np.uint8),
        "palette": colouring.palette,
        "size": size,
        "opacity": opacity,
    }
    beside = round(radial.name_room(anchors.names)) + 4
    above = min(beside, _MOST_ROOM_ABOVE)
    below = above + (_NOTES_HEIGHT if drawing.notes else 0)
    return Picture(drawing, padding=(beside, beside, below, above), probe=probe, data=data)
