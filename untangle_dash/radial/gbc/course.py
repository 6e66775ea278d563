"""A layout worked out step by step on a sample, with its errors after each step.

Rounding differs between processors, and the steps can amplify it: a few items have moved by 0.0001
of the radius among a million, and by 0.01 after 200 iterations on `demo:speeches`.
"""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from untangle_dash.core.arrays import Floats
from untangle_dash.core.progress import Progress
from untangle_dash.radial.chunks import map_chunks
from untangle_dash.radial.gbc.errors import (
    MOST_EXACT,
    PARTNERS,
    Errors,
    Problem,
    stress,
    variable_error,
)
from untangle_dash.radial.gbc.family import Mapping
from untangle_dash.radial.gbc.fit import fit
from untangle_dash.radial.gbc.moves import Batch, Carry, Move
from untangle_dash.radial.gbc.polygon import Polygon, polygon_of
from untangle_dash.radial.gbc.springs import Springs, springs

LEADERS = 1_000
STAGES = ("start", "d", "i", "f", "angles", "positions")


def leaders(problem: Problem) -> Batch:
    """Return all the items, or a sample of a large table. The first of them are the partners."""
    table = problem.table
    if len(table) <= MOST_EXACT:
        values = table.values(slice(None))
        return Batch(problem, values, values)
    values = table.values(table.shuffled(LEADERS, seed=0))
    return Batch(problem, values, values[:PARTNERS])


@dataclass(frozen=True, eq=False)
class Standing:
    """The leaders' places, and how wrong they are."""

    points: Floats
    partners: Springs
    errors: Errors
    dv_size: float
    dd_size: float
    """The divisors of the two stresses."""

    @classmethod
    def of(cls, batch: Batch, points: Floats, polygon: Polygon, vv: float) -> Self:
        count = len(batch.partners)
        rays = fit(points, batch.far, polygon)
        own = springs(points, points[:count, 0], points[:count, 1], batch.apart)
        sizes = rays.size.sum(), own.size.sum()
        dv, dd = stress(np.array([rays.misfit.sum(), own.misfit.sum()]), np.array(sizes))
        errors = Errors.weighed(vv, dv, dd, batch.problem.settings)
        return cls(points, own.first(count), errors, *sizes)


@dataclass(frozen=True, eq=False)
class Course:
    batch: Batch
    start: Mapping
    moves: tuple[Move, ...]
    """What was done to the points since `start` placed them."""
    mapping: Mapping
    polygon: Polygon
    now: Standing
    history: tuple[tuple[float, ...], ...]
    """A row for each step: its stage's place in STAGES, then the four errors."""

    @classmethod
    def begin(cls, batch: Batch, angles: Floats) -> Self:
        problem, polygon = batch.problem, polygon_of(angles)
        mapping = Mapping.of(problem.table, problem.settings, angles)
        vv = variable_error(problem.between, angles)
        now = Standing.of(batch, batch.placed(mapping), polygon, vv)
        return cls(batch, mapping, (), mapping, polygon, now, ((0, *now.errors),))

    def after(self, stage: str, move: Move) -> Self:
        points = move(self.batch, self.now.points)
        now = Standing.of(self.batch, points, self.polygon, self.now.errors.vv)
        history = (*self.history, (STAGES.index(stage), *now.errors))
        return replace(self, moves=(*self.moves, move), now=now, history=history)

    def turned(self, stage: str, angles: Floats) -> Self:
        """Return the course with its anchors moved to `angles`."""
        new = self.begin(self.batch, angles)
        if not self.moves:
            return replace(new, history=(*self.history, (STAGES.index(stage), *new.now.errors)))
        now = replace(new.now, points=self.now.points)
        moved = replace(new, start=self.start, moves=self.moves, now=now, history=self.history)
        return moved.after(stage, Carry(self.mapping, new.mapping, new.polygon))

    def all_points(self, progress: Progress) -> Floats:
        """Return every item's place. Equal items get equal places, leaders or not."""
        problem, table = self.batch.problem, self.batch.problem.table
        if len(self.now.points) == len(table):
            return self.now.points

        def follow(part: slice) -> Floats:
            batch = Batch(problem, table.values(part), self.batch.partners)
            points = batch.placed(self.start)
            for move in self.moves:
                points = move(batch, points)
            return points

        width = max(len(table.labels), PARTNERS // 2)
        return np.concatenate(map_chunks(follow, len(table), width, progress))
