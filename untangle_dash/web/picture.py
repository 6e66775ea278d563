"""What a stage is given to show."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from untangle_dash.analysis.cards import ItemCard
from untangle_dash.figures.drawing import Drawing, Tip
from untangle_dash.figures.marks import Mark
from untangle_dash.state.screen import Frame, Lens

Marks = dict[str, list[Mark]]
"""Marks by the name of their stage."""


@dataclass(frozen=True)
class Detail:
    """How a picture's detail follows the zoom. The stage asks for more through its Lens."""

    lens: Lens
    """What this picture was drawn with."""
    scales: tuple[int, ...]
    """The pixels for each unit from which each further depth is wanted."""
    windowed_from: int
    """From this depth on, only what is in or near sight is drawn."""


@dataclass(frozen=True)
class Picture:
    drawing: Drawing
    kind: Literal["plane", "stretched", "native"] = "plane"
    """A plane has equal units, and pans and zooms. A stretched picture fills its stage. In a
    native one, Plotly draws the axes and handles the pointer."""
    padding: tuple[int, int, int, int] = (44, 44, 36, 36)
    """Pixels left, right, below and above the drawing's bounds."""
    frame: Frame | None = None
    """With a Frame the zoom stays as bounds change. Without, it follows until the user zooms."""
    detail: Detail | None = None
    probe: str | None = None
    """The query that gets the pointer's `x`, `y` and `scale`, and answers with a Probe."""
    data: dict[str, Any] = field(default_factory=dict)
    """For the stage's behaviour."""

    def parts(self) -> dict[str, Any]:
        drawing = self.drawing
        own = {name: value for name, value in vars(self).items() if name != "drawing"}
        return own | vars(drawing) | {"layout": drawing.full_layout()}


@dataclass(frozen=True)
class Probe:
    """What to show for the pointer's place."""

    tip: Tip | None = None
    marks: Marks = field(default_factory=dict)
    item: ItemCard | None = None
    images: Sequence[int] = ()
    """The rows whose images go with the tooltip."""
