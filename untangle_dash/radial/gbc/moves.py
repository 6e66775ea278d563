"""The steps that move items. Each moves an item by what it knows of that item alone, so a step
that was worked out on a sample can be repeated on all the others, a few at a time."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Protocol

import numpy as np

from untangle_dash.core.arrays import Floats
from untangle_dash.radial.gbc.errors import Problem
from untangle_dash.radial.gbc.family import Mapping
from untangle_dash.radial.gbc.fit import fit
from untangle_dash.radial.gbc.polygon import Polygon, confined
from untangle_dash.radial.gbc.springs import Springs, slopes

_LONGEST_STEP = 0.25


@dataclass(frozen=True, eq=False)
class Batch:
    """Some items' values, and their distances to the variables and to the partners."""

    problem: Problem
    values: Floats
    partners: Floats
    _places: dict[Mapping, Floats] = field(default_factory=dict, init=False)

    def placed(self, mapping: Mapping) -> Floats:
        if mapping not in self._places:
            self._places[mapping] = mapping.place(self.values)
        return self._places[mapping]

    @cached_property
    def far(self) -> Floats:
        return self.problem.far(self.values)

    @cached_property
    def apart(self) -> Floats:
        return self.problem.apart(self.values, self.partners)


class Move(Protocol):
    def __call__(self, batch: Batch, points: Floats) -> Floats: ...


@dataclass(frozen=True, eq=False)
class Carry:
    """The anchors move, and each item keeps its offset from where the mapping puts it."""

    old: Mapping
    new: Mapping
    polygon: Polygon

    def __call__(self, batch: Batch, points: Floats) -> Floats:
        offsets = points - batch.placed(self.old)
        return confined(batch.placed(self.new) + offsets, self.polygon)


@dataclass(frozen=True, eq=False)
class Centre:
    """Each item goes to the centre of its error polygon."""

    polygon: Polygon

    def __call__(self, batch: Batch, points: Floats) -> Floats:
        return confined(points + fit(points, batch.far, self.polygon).to_centre, self.polygon)


@dataclass(frozen=True, eq=False)
class Descend:
    """A damped Gauss-Newton step down a weighted sum of the dv and dd errors."""

    polygon: Polygon
    partners: Springs
    rate: float
    dd_pull: float = 1.0
    dv_pull: float = 0.0
    """What a unit of each misfit adds to the sum."""
    dv: float = 0.0
    """The error now. Its divisor ΣC² moves with the items too, and counts by its square."""
    home: Mapping | None = None
    tether: float = 0.0
    """What a unit of squared distance from its place under `home` adds to the sum."""

    def __call__(self, batch: Batch, points: Floats) -> Floats:
        slope, per_shown = slopes(points, self.partners, batch.apart)
        slope *= self.dd_pull
        xx = yy = self.dd_pull * (per_shown**2 + np.mean(self.partners.per_shown**2))
        xy = np.zeros(len(points))
        if self.dv_pull:
            rays = fit(points, batch.far, self.polygon)
            slope += self.dv_pull * (rays.misfit_slope - self.dv**2 * rays.size_slope)
            xx, xy, yy = self.dv_pull * rays.curvature.T + (xx, xy, yy)
        if self.home:
            slope += self.tether * (points - batch.placed(self.home))
            xx, yy = xx + self.tether, yy + self.tether
        damping = 1e-6 * (xx + yy) + 1e-30
        xx, yy = xx + damping, yy + damping
        step = np.array([yy * slope[:, 0] - xy * slope[:, 1], xx * slope[:, 1] - xy * slope[:, 0]])
        step /= xx * yy - xy**2
        step *= self.rate / np.maximum(1, np.hypot(*step) / _LONGEST_STEP)
        return confined(np.ascontiguousarray(points - step.T), self.polygon)
