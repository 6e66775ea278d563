"""All that places the items in RadViz, and from that to their positions."""

from collections import Counter
from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from untangle_dash.analysis.memo import remembered
from untangle_dash.core.arrays import Floats
from untangle_dash.core.dataset import Dataset
from untangle_dash.core.errors import InputError, listing
from untangle_dash.core.model import Coordinate, Model, Name
from untangle_dash.radial.radviz import view
from untangle_dash.radial.radviz.rings import rings_of
from untangle_dash.radial.radviz.sigmoid import Sigmoid

MOST_RINGS = 200
_MOST_ANCHORS = 20_000

Angles = Annotated[tuple[Coordinate, ...], Field(max_length=_MOST_ANCHORS)]
Steepness = Annotated[float, Field(ge=0, le=1000)]
Shift = Annotated[float, Field(ge=-1, le=1)]


class Group(Model):
    """A ring."""

    name: Name
    labels: Annotated[tuple[Name, ...], Field(max_length=_MOST_ANCHORS)] = ()
    angles: Angles = ()
    """One for each label, or none until the ring is arranged."""


class Layout(Model):
    """All that places the items. A Lasso keeps one, and so outlasts any change of the picture."""

    groups: Annotated[tuple[Group, ...], Field(max_length=MOST_RINGS)] = ()
    sigmoid: tuple[Steepness, Shift] = (0, 1)
    stretched: bool = False
    """Whether each label's values are min-max scaled."""
    plain: bool = False
    plain_angles: Angles = ()
    """Apart from the rings' angles, so that a look at plain RadViz loses nothing."""

    @property
    def angles(self) -> tuple[float, ...]:
        """The angles now in use, in the order of the anchors."""
        if self.plain:
            return self.plain_angles
        return tuple(angle for group in self.groups for angle in group.angles)

    def at(self, angles: list[float]) -> Self:
        if self.plain:
            return self.but(plain_angles=angles)
        rest = iter(angles)
        return self.but(
            groups=[group.but(angles=[next(rest) for _ in group.labels]) for group in self.groups]
        )

    def group(self, name: str) -> Group:
        for group in self.groups:
            if group.name == name:
                return group
        known = listing((group.name for group in self.groups), 30)
        raise InputError(f"There is no ring '{name}'. The rings are {known}.")

    @model_validator(mode="after")
    def _bounded(self) -> Self:
        if sum(len(group.labels) for group in self.groups) > _MOST_ANCHORS:
            raise InputError(f"The rings hold at most {_MOST_ANCHORS:,} labels. Remove some.")
        if max(Counter(group.name for group in self.groups).values(), default=0) > 1:
            raise InputError("Each ring needs a name of its own.")
        return self


def positions(data: Dataset, layout: Layout) -> Floats:
    """Return every item's [x, y]; NaN for one with no position."""
    return view.positions(data.values, view_of(data, layout), np.array(layout.angles))


def view_of(data: Dataset, layout: Layout) -> view.Radviz:
    rings = rings_of(data, {group.name: group.labels for group in layout.groups})
    extents = remembered((data, "extents"), lambda: _extents(data)) if layout.stretched else None
    return view.Radviz(rings, Sigmoid(*layout.sigmoid), layout.plain, extents)


def _extents(data: Dataset) -> tuple[tuple[float, float], ...]:
    return tuple((float(column.min()), float(column.max())) for column in data.values.T)
