"""Which items the user has chosen, as a description that no view owns.

A clause holds all that it depends on, so moving a label afterwards selects no other items.
"""

import base64
import zlib
from collections.abc import Callable, Iterator
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, JsonValue, model_validator

from untangle_dash.core.arrays import Mask
from untangle_dash.core.dates import Order
from untangle_dash.core.errors import InputError
from untangle_dash.core.model import Coordinate, Model, Name, Placed, Row, Share
from untangle_dash.core.relabelling import UNCHANGED, Relabelling

Mode = Literal["replace", "add", "subtract", "intersect"]
Polygon = Annotated[tuple[tuple[Coordinate, Coordinate], ...], Field(min_length=3, max_length=256)]

# Left out where it is 0, as views keep digests of selections that were made without it.
Part = Annotated[Share, Field(exclude_if=lambda part: not part)]
"""With `threshold`, which items a triangle takes: see `trimap/relevance.py`."""

MOST_STEPS = 64
MOST_ROWS = 10_000
_MOST_DEPTH = 6
# Each triangle of a Region takes a pass over the items.
_MOST_PLACED = 8000
_LONGEST_BITS = 1_000_000

BINS = 15
"""Of confidence, from 0 to 1. Each holds its upper end."""
Bin = Annotated[int, Field(ge=0, lt=BINS)]
Labels = Annotated[tuple[Name, ...], Field(max_length=100)]


class Cell(Model):
    """A cell of the heatmap. Its number counts the corners in the order of `labels`."""

    kind: Literal["cell"] = "cell"
    labels: tuple[Name, Name, Name]
    depth: Annotated[int, Field(ge=0, le=4)]
    cell: Annotated[int, Field(ge=0, le=255)]
    threshold: Share
    part: Part = 0


class Region(Model):
    """The items that have a point within a polygon, in the triangles that `placed` makes."""

    kind: Literal["region"] = "region"
    placed: Annotated[tuple[Placed, ...], Field(max_length=4000)]
    polygon: Polygon
    threshold: Share
    part: Part = 0


class Zone(Model):
    """The items in some of a triangle's smallest cells, numbered as for a Cell of depth 4."""

    kind: Literal["zone"] = "zone"
    labels: tuple[Name, Name, Name]
    cells: Annotated[tuple[Annotated[int, Field(ge=0, le=255)], ...], Field(max_length=256)]
    threshold: Share
    part: Part = 0


class Majority(Model):
    """The items in which one of `labels`, or all `together`, hold over half of a group's sum."""

    kind: Literal["majority"] = "majority"
    labels: Annotated[tuple[Name, ...], Field(max_length=20_000)]
    """Empty for any label."""
    together: bool = False


class Having(Model):
    """The items that have `least` of the labels or more: each from its `low`, and off the floor."""

    kind: Literal["having"] = "having"
    lows: Annotated[tuple[tuple[Name, float], ...], Field(min_length=1, max_length=4000)]
    least: Annotated[int, Field(ge=1)]


class Holding(Model):
    """The items in which each of `labels` has over `part` of the top value, without the floor.

    Two labels must also be the strongest of their groups.
    """

    kind: Literal["holding"] = "holding"
    labels: Annotated[tuple[Name, ...], Field(min_length=1, max_length=2)]
    part: Share


class Lasso(Model):
    """The items within a polygon of a radial plot. `state` holds all that places them."""

    kind: Literal["lasso"] = "lasso"
    plot: Literal["radviz", "gbc"]
    state: dict[str, JsonValue]
    polygon: Polygon


class Topmost(Model):
    """The items in which each label is the greatest of its ring, or the first of the greatest."""

    kind: Literal["topmost"] = "topmost"
    among: Annotated[
        tuple[tuple[Name, Annotated[tuple[Name, ...], Field(max_length=20_000)]], ...],
        Field(min_length=1, max_length=200),
    ]
    """Each label, with all those of its ring."""
    stretched: bool = False
    """Whether each label's values are min-max scaled first."""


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


class OneOf(Model):
    """The items whose metadata is one of `values`; with `others`, none of them."""

    kind: Literal["one of"] = "one of"
    column: Name
    values: Annotated[tuple[Name, ...], Field(max_length=1001)]
    others: bool = False


class Between(Model):
    """The items whose numeric metadata is within a range, ends included. None is no end."""

    kind: Literal["between"] = "between"
    column: Name
    low: float | None = None
    high: float | None = None
    dates: Annotated[Order | None, Field(exclude_if=lambda order: order is None)] = None
    """If given, the column is read as dates, and the ends are seconds since 1970."""


Group = Annotated[Value | OneOf | Between, Field(discriminator="kind")]


class Judged(Model):
    """Some of the items whose true labels are known. What is left out narrows nothing.

    Under a multi-label truth an item is given each label that reaches `threshold`. A verdict is
    then on `true` and `top`, or with neither on all the labels.
    """

    kind: Literal["judged"] = "judged"
    group: Name = ""
    true: Labels = ()
    """The items that truly have one of these labels."""
    top: Labels = ()
    """The items that were given one of these labels."""
    verdict: Literal["right", "wrong"] | None = None
    threshold: Share = 0.5
    bins: tuple[Bin, Bin] | None = None
    """The first and the last stretch of confidence: in `label`, or else in the top label."""
    label: Name | None = None


class Both(Model):
    """The items of a group that have some labels."""

    kind: Literal["both"] = "both"
    group: Group
    having: Annotated[Having | Holding, Field(discriminator="kind")]


class Items(Model):
    kind: Literal["items"] = "items"
    rows: Annotated[tuple[Row, ...], Field(max_length=MOST_ROWS)]


class Listed(Model):
    """Items that no other clause describes, such as those that were chosen in another dataset."""

    kind: Literal["listed"] = "listed"
    title: Name
    bits: Annotated[str, Field(max_length=_LONGEST_BITS)]
    """One for each item, compressed."""

    @classmethod
    def of(cls, title: str, mask: Mask) -> Self:
        bits = base64.b64encode(zlib.compress(np.packbits(mask).data)).decode()
        if len(bits) > _LONGEST_BITS:
            raise InputError("These items are too many and too scattered to select. Take fewer.")
        return cls(title=title[:200], bits=bits)

    def mask(self, items: int) -> Mask:
        size = (items + 7) // 8
        try:
            packed = zlib.decompressobj().decompress(base64.b64decode(self.bits), size + 1)
        except (ValueError, zlib.error):
            packed = b""
        if len(packed) != size:
            raise InputError("That list is of other items. Clear the selection.")
        return np.unpackbits(np.frombuffer(packed, np.uint8), count=items).view(bool)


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
    | Having
    | Holding
    | Lasso
    | Topmost
    | Ranges
    | Value
    | OneOf
    | Between
    | Both
    | Items
    | Matching
    | Mistaken
    | Judged
    | Listed,
    Field(discriminator="kind"),
]


class Step(Model):
    mode: Mode
    clause: Clause
    within: "Selection | None" = None
    """The items that were on the map when the clause was drawn there, if not all."""
    labels: Annotated[Relabelling, Field(exclude_if=lambda changes: not changes)] = UNCHANGED
    """The merges and exclusions under which it was drawn, so that later ones select no others."""


class Selection(Model):
    steps: tuple[Step, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.steps)

    def joined(self, step: Step) -> "Selection":
        return self.but(steps=(step,) if step.mode == "replace" else (*self.steps, step))

    def mask(self, items: int, mask_of: Callable[[Step], Mask]) -> Mask:
        """Return which of the items are selected. Taking away at first starts from all shown."""
        chosen = np.zeros(items, bool)
        for position, step in enumerate(self.steps):
            shown = step.within.mask(items, mask_of) if step.within else np.ones(items, bool)
            if position == 0 and step.mode in ("subtract", "intersect"):
                chosen |= shown
            mask = mask_of(step) & shown
            match step.mode:
                case "replace" | "add":
                    chosen |= mask
                case "subtract":
                    chosen &= ~mask
                case "intersect":
                    chosen &= mask
        return chosen

    def _clauses(self, depth: int = 1) -> Iterator[tuple[int, Clause]]:
        for step in self.steps:
            yield depth, step.clause
            if step.within:
                yield from step.within._clauses(depth + 1)

    @model_validator(mode="after")
    def _bounded(self) -> Self:
        found = list(self._clauses())
        placed = sum(len(clause.placed) for _, clause in found if isinstance(clause, Region))
        if len(found) > MOST_STEPS or placed > _MOST_PLACED:
            raise InputError("The selection has too many clauses. Remove some, or clear it.")
        if any(depth > _MOST_DEPTH for depth, _ in found):
            raise InputError("The items have been narrowed too many times. Go back to all first.")
        return self
