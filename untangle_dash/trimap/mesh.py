"""Labels on slots, and the edges and triangles that they make."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from untangle_dash.core.arrays import Floats, Ints, Mask
from untangle_dash.trimap import lattice
from untangle_dash.trimap.lattice import Slot


@dataclass(frozen=True, eq=False)
class Mesh:
    """A vertex is one placed label. A label may be at several vertices, or at none."""

    labels: Ints
    """The column of the label at each vertex."""
    slots: Ints
    """The (q, r) of each vertex."""

    @classmethod
    def of(cls, label_at: Mapping[Slot, int]) -> Self:
        slots = np.array(list(label_at), np.int64).reshape(-1, 2)
        return cls(np.array(list(label_at.values()), np.int64), slots)

    @cached_property
    def label_at(self) -> dict[Slot, int]:
        placed = zip(self.slots.tolist(), self.labels.tolist(), strict=True)
        return {(q, r): label for (q, r), label in placed}

    @cached_property
    def positions(self) -> Floats:
        return lattice.positions(self.slots)

    @cached_property
    def edges(self) -> Ints:
        """Pairs of adjacent vertices whose labels differ."""
        return self._distinct([(0, 1), (0, 2), (0, 3)])

    @cached_property
    def pairs(self) -> Ints:
        """The pairs of labels that are neighbours, each once however many edges join it."""
        return np.unique(np.sort(self.labels[self.edges], axis=1), axis=0)

    @cached_property
    def is_repeated(self) -> Mask:
        """The vertices whose label has another."""
        return np.bincount(self.labels)[self.labels] > 1

    @cached_property
    def is_copy(self) -> Mask:
        """The vertices whose label has an earlier one."""
        return _is_later(self.labels)

    @cached_property
    def is_repeated_triangle(self) -> Mask:
        """The triangles whose three labels make an earlier one too."""
        return _is_later(self.triples)

    @cached_property
    def triangles(self) -> Ints:
        """Triples of mutually adjacent vertices whose labels differ.

        Corners are in the order of their labels, so a cell has one number wherever it is drawn.
        """
        found = self._distinct([(0, 1, 2), (0, 2, 3)])
        return np.take_along_axis(found, self.labels[found].argsort(axis=1), axis=1)

    @property
    def triples(self) -> Ints:
        """The labels at the corners of each triangle."""
        return self.labels[self.triangles]

    @property
    def corners(self) -> Floats:
        """The (x, y) of the corners of each triangle."""
        return self.positions[self.triangles]

    def dropped(self, label: int, source: Slot | None, target: Slot | None) -> Self:
        """Return the mesh once `label` has gone from `source` to `target`.

        No source adds the label and no target removes it. A label on the target goes to the source,
        or off the map if there is none.
        """
        moves = {source: target, target: source}
        label_at = {to: each for at, each in self.label_at.items() if (to := moves.get(at, at))}
        return self.of(label_at if target is None else label_at | {target: label})

    def wholeness(self) -> tuple[int, int, bool]:
        """Return a key that is greatest for a whole mesh.

        That has each vertex in a triangle, at least m − 2 triangles, and one piece. Without the
        count, a search could raise the average by shedding triangles, and so show less.
        """
        return (
            len(np.unique(self.triangles)),
            min(len(self.triangles), len(self.labels) - 2),
            lattice.is_connected(self.label_at),
        )

    @cached_property
    def _fans(self) -> Ints:
        """Each vertex, then its neighbours in the first three directions or −1."""
        vertex_at = {slot: vertex for vertex, slot in enumerate(self.label_at)}
        fans = [
            [vertex, *(vertex_at.get(other, -1) for other in lattice.around(slot)[:3])]
            for slot, vertex in vertex_at.items()
        ]
        return np.array(fans, np.int64).reshape(-1, 4)

    def _distinct(self, shapes: list[tuple[int, ...]]) -> Ints:
        found = self._fans[:, np.array(shapes)].reshape(-1, len(shapes[0]))
        found = found[(found >= 0).all(axis=1)]
        labels = self.labels[found]
        return found[(labels != np.roll(labels, 1, axis=1)).all(axis=1)]


def _is_later(entries: Ints) -> Mask:
    later = np.ones(len(entries), bool)
    later[np.unique(entries, return_index=True, axis=0)[1]] = False
    return later
