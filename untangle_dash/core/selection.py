"""Which items the user has chosen, as a description that no view owns.

A clause holds all that it depends on, so moving a label afterwards selects no other items.
"""

from collections.abc import Callable
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, JsonValue, model_validator

from untangle_dash.core.arrays import Mask
from untangle_dash.core.model import Coordinate, Model, Name, Placed, Row, Share

Mode = Literal["replace", "add", "subtract", "intersect"]
Polygon = Annotated[tuple[tuple[Coordinate, Coordinate], ...], Field(min_length=3, max_length=256)]

MOST_STEPS = 64


class Cell(Model):
    """A cell of the heatmap. Its number counts the corners in the order of `labels`."""

    kind: Literal["cell"] = "cell"
    labels: tuple[Name, Name, Name]
    depth: Annotated[int, Field(ge=0, le=4)]
    cell: Annotated[int, Field(ge=0, le=255)]
    threshold: Share


class Region(Model):
    """The items that have a point within a polygon, in the triangles that `placed` makes."""

    kind: Literal["region"] = "region"
    placed: Annotated[tuple[Placed, ...], Field(max_length=4000)]
    polygon: Polygon
    threshold: Share


class Zone(Model):
    """The items in some of a triangle's smallest cells, numbered as for a Cell of depth 4."""

    kind: Literal["zone"] = "zone"
    labels: tuple[Name, Name, Name]
    cells: Annotated[tuple[Annotated[int, Field(ge=0, le=255)], ...], Field(max_length=256)]
    threshold: Share


class Majority(Model):
    """The items in which one of `labels`, or all `together`, hold over half of a group's sum."""

    kind: Literal["majority"] = "majority"
    labels: Annotated[tuple[Name, ...], Field(max_length=20_000)]
    """Empty for any label."""
    together: bool = False


class Lasso(Model):
    """The items within a polygon of a radial plot. `state` holds all that places them."""

    kind: Literal["lasso"] = "lasso"
    plot: Literal["radviz", "gbc"]
    state: dict[str, JsonValue]
    polygon: Polygon


class Range(Model):
    label: Name
    low: float
    high: float
    written: bool = False
    """Whether the ends are values as written, not scaled ones."""


class Ranges(Model):
    """The items whose values are within all of the ranges, ends included."""

    kind: Literal["ranges"] = "ranges"
    ranges: Annotated[tuple[Range, ...], Field(min_length=1, max_length=32)]


class Value(Model):
    """The items whose metadata, as text, is `value`."""

    kind: Literal["value"] = "value"
    column: Name
    value: Name


class Between(Model):
    """The items whose numeric metadata is within a range, ends included. None is no end."""

    kind: Literal["between"] = "between"
    column: Name
    low: float | None = None
    high: float | None = None


class Items(Model):
    kind: Literal["items"] = "items"
    rows: Annotated[tuple[Row, ...], Field(max_length=10_000)]


class Matching(Model):
    """The items whose id or text metadata holds `text`, in any case."""

    kind: Literal["matching"] = "matching"
    text: Annotated[str, Field(min_length=1, max_length=200)]


class Mistaken(Model):
    """The items whose top label is not the one that a metadata column names."""

    kind: Literal["mistaken"] = "mistaken"
    column: Name


Clause = Annotated[
    Cell
    | Region
    | Zone
    | Majority
    | Lasso
    | Ranges
    | Value
    | Between
    | Items
    | Matching
    | Mistaken,
    Field(discriminator="kind"),
]


class Step(Model):
    mode: Mode
    clause: Clause
    within: "Selection | None" = None
    """The items that were on the map when the clause was drawn there, if not all."""


class Selection(Model):
    steps: tuple[Step, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.steps)

    def joined(self, step: Step) -> "Selection":
        return self.but(steps=(step,) if step.mode == "replace" else (*self.steps, step))

    def without(self, position: int) -> "Selection":
        return self.but(steps=self.steps[:position] + self.steps[position + 1 :])

    def mask(self, items: int, mask_of: Callable[[Clause], Mask]) -> Mask:
        """Return which of the items are selected. Taking away from no selection starts from all."""
        chosen = np.full(items, bool(self) and self.steps[0].mode in ("subtract", "intersect"))
        for step in self.steps:
            mask = mask_of(step.clause)
            if step.within:
                mask = mask & step.within.mask(items, mask_of)
            match step.mode:
                case "replace" | "add":
                    chosen |= mask
                case "subtract":
                    chosen &= ~mask
                case "intersect":
                    chosen &= mask
        return chosen

    def size(self) -> int:
        return sum(1 + (step.within.size() if step.within else 0) for step in self.steps)

    @model_validator(mode="after")
    def _bounded(self) -> Self:
        if self.size() > MOST_STEPS:
            raise ValueError(f"a selection holds at most {MOST_STEPS} clauses; remove some")
        return self
