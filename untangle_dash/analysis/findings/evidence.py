"""A finding, and the selections that stand behind findings."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from untangle_dash.analysis.engine import Engine
from untangle_dash.analysis.selector import clause_mask
from untangle_dash.core.arrays import Ints, Mask
from untangle_dash.core.columns import AUTOMATIC, Columns
from untangle_dash.core.selection import (
    Clause,
    Having,
    Majority,
    Selection,
    Step,
    Zone,
)
from untangle_dash.trimap.findings.zones import Shape
from untangle_dash.trimap.scene import Scene

FEWEST_SHOWING = 10
"""Nothing is announced that fewer items show."""

_MOST_NAMED = 3


@dataclass(frozen=True)
class Finding:
    kind: str
    sentence: str
    number: float
    """The figure that the sentence is about: a share, a mean value or a correlation."""
    items: int
    """How many of the mapped items `selection` selects."""
    selection: Selection
    labels: tuple[int, ...]
    vertices: tuple[int, ...]
    """Its place on the map; none if its labels are not placed."""
    strength: float = 0.0
    """How marked it is, from 0 to 1."""
    basis: int = 0
    """How many observations show that."""

    @property
    def weight(self) -> float:
        """As in a test statistic, an effect counts by the square root of its observations."""
        return self.strength * self.basis**0.5


@dataclass(frozen=True, eq=False)
class Evidence:
    """Describes items as selections, and counts them by evaluating just those."""

    engine: Engine
    scene: Scene
    columns: Columns = AUTOMATIC

    def having(self, *labels: int, least: int | None = None) -> Selection:
        """The items that have more than the mean item of all of these labels, or of `least`."""
        data, lows = self.scene.data, []
        for label in labels:
            # In the matrix's own precision, and clear of the rounding in a constant label's mean.
            low = data.values.dtype.type(self.scene.means[label] * (1 + 1e-6))
            lows.append((data.labels[label], float(max(low, np.finfo(low).smallest_subnormal))))
        return any_of([Having(lows=tuple(lows), least=least or len(labels))])

    @cached_property
    def has_floor(self) -> bool:
        return bool(self.scene.data.floors[self.scene.rows].any())

    @property
    def and_floor(self) -> str:
        """What a sentence on `having` adds after "above its mean"."""
        return " and the floor" if self.has_floor else ""

    @cached_property
    def labels(self) -> Ints:
        """The labels that findings are about: those on the map that any item has."""
        return self.scene.placed[self.scene.present[self.scene.placed]]

    @cached_property
    def scarce(self) -> Mask:
        """The labels that too few items have for a pattern to be about them."""
        return (self.scene.holders < FEWEST_SHOWING) | ~self.scene.present

    def majority(self, labels: Iterable[int], together: bool) -> Selection:
        names = tuple(self.scene.data.labels[label] for label in labels)
        return any_of([Majority(labels=names, together=together)])

    def in_zones(self, zones: Iterable[tuple[int, Shape]]) -> Selection:
        """The items in any of these zones, each given with its triangle."""
        names, mesh = self.scene.data.labels, self.scene.mesh
        return any_of(
            Zone.checked(
                labels=[names[label] for label in mesh.labels[mesh.triangles[triangle]]],
                cells=np.flatnonzero(shape.cells).tolist(),
                **vars(self.scene.relevance),
            )
            for triangle, shape in zones
        )

    def rows(self, selection: Selection) -> Ints:
        data = self.scene.data
        mask = selection.mask(len(data), lambda step: clause_mask(data, step.clause))
        return self.scene.rows[mask[self.scene.rows]]

    def count(self, selection: Selection) -> int:
        # Clauses name labels, and the cache knows the data by its values alone.
        key = ("count", self.scene.data.labels, selection.model_dump_json())
        return int(self.engine.cached(*key, compute=lambda: np.array(len(self.rows(selection)))))

    def vertices(self, labels: Iterable[int]) -> tuple[int, ...]:
        return tuple(np.flatnonzero(np.isin(self.scene.mesh.labels, list(labels))).tolist())

    def named(self, *labels: int) -> str:
        """Return "'a'", "'a' and 'b'", or "'a', 'b', 'c' and 5 more"."""
        names = [f"'{self.scene.data.display[label]}'" for label in labels]
        if len(names) > _MOST_NAMED + 1:
            names[_MOST_NAMED:] = [f"{len(names) - _MOST_NAMED:,} more"]
        return joined(names)


def joined(parts: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))


def any_of(clauses: Iterable[Clause]) -> Selection:
    return Selection(
        steps=tuple(
            Step(mode="add" if place else "replace", clause=clause)
            for place, clause in enumerate(clauses)
        )
    )
