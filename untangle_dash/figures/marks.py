"""Shapes and text that a page paints over a figure, which is many times quicker than redrawing."""

from dataclasses import dataclass
from typing import Literal

from untangle_dash.core.arrays import Floats


@dataclass(frozen=True, eq=False)
class Mark:
    kind: Literal["dots", "rings", "lines", "fills"]
    xy: Floats
    """Points by 2 for dots and rings; shapes by points by 2 for lines and fills."""
    colour: str = "accent"
    """A field of the Theme, or a CSS colour."""
    size: float = 2.0
    """A radius or a line's width, in pixels."""
    opacity: float = 1.0
    full_from: float = 0.0
    """Pixels for each unit below which dots shrink with the zoom."""
    note: str = ""
    """Shown below the stage, as when these are a sample."""


@dataclass(frozen=True)
class Text:
    """Plain text of a fixed size at a point of the plane. Offsets are in pixels, y downward."""

    x: float
    y: float
    lines: tuple[str, ...]
    dx: float = 0.0
    dy: float = 0.0
    anchor: Literal["start", "middle", "end"] = "middle"
    angle: float = 0.0
    """Degrees clockwise about the point; the offsets turn with it."""
    colour: str = "ink"
    width: float | None = None
    """In pixels. Where a font is wider, the text is squeezed to this."""
    room: float | None = None
    """In units of x. Longer text is cut short."""
    from_scale: float = 0.0
    """Pixels for each unit from which the text is shown."""


def crowd_opacity(count: int) -> float:
    """Return an opacity at which `count` overlapping shapes still show where they are dense."""
    return min(0.9, max(0.07, 3 / max(count, 1) ** 0.5))


def selected_note(shown: int, selected: int) -> str:
    """Return what to say if the dots are a sample of the selected items, else nothing."""
    return (
        f"The dots show {shown:,} of the {selected:,} selected items." if shown < selected else ""
    )
