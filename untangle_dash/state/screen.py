"""The part of the view that the browser writes: the theme, and where each stage looks."""

from typing import Annotated

from pydantic import Field

from untangle_dash.core.model import Coordinate, Model, Name
from untangle_dash.figures.theme import ThemeName

Box = tuple[Coordinate, Coordinate, Coordinate, Coordinate]
"""Left, right, bottom and top."""


class Frame(Model):
    """A request that a stage show `box`, or everything. Each new `count` is obeyed once."""

    count: Annotated[int, Field(ge=0)] = 0
    box: Box | None = None

    def next(self, box: Box | None = None) -> "Frame":
        return Frame(count=self.count + 1, box=box)


class Camera(Model):
    box: Box | None = None
    """What is in sight; None is everything."""
    frame: int = 0
    """The count of the last Frame obeyed."""


class Lens(Model):
    """The detail that a stage wants, and the part of the plane in which it wants it."""

    depth: Annotated[int, Field(ge=0, le=4)]
    window: Box | None = None


class Screen(Model):
    theme: ThemeName = "light"
    cameras: dict[Name, Camera] = Field(default_factory=dict, max_length=32)
    lenses: dict[Name, Lens] = Field(default_factory=dict, max_length=32)

    def depth(self, stage: str) -> int:
        return self.lenses[stage].depth if stage in self.lenses else 0
