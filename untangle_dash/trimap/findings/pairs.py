"""Strong pairs of labels that the map holds apart, and the edit that brings one together."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass

import numpy as np

from untangle_dash.core.arrays import Floats, Mask
from untangle_dash.trimap import lattice
from untangle_dash.trimap.lattice import Slot
from untangle_dash.trimap.mesh import Mesh
from untangle_dash.trimap.scoring import Scorer


@dataclass(frozen=True)
class Move:
    """A label goes from `source` to `target`. A label on `target` goes to `source`."""

    label: int
    source: Slot
    target: Slot
    objective: float
    """The layout's objective afterwards."""

    def applied(self, mesh: Mesh) -> Mesh:
        return mesh.dropped(self.label, self.source, self.target)


def pairs_apart(mesh: Mesh, corr: Floats, established: Mask) -> list[tuple[int, int]]:
    """Return pairs of labels that are on the map but nowhere neighbours, strongest first.

    A pair is strong if it is established, and correlates above 0 and the map's median edge.
    """
    edges = corr[*mesh.pairs.T]
    placed = np.isin(np.arange(len(corr)), mesh.labels)
    strong = np.triu(established & (corr > max(0, np.median(edges) if len(edges) else 0)), 1)
    strong &= np.outer(placed, placed)
    strong[*mesh.pairs.T] = False
    order = np.argsort(-corr[strong], kind="stable")
    return [(a, b) for a, b in np.argwhere(strong)[order].tolist()]


def bring_together(
    mesh: Mesh, scorer: Scorer, a: int, b: int, pins: Collection[Slot] = ()
) -> Move | None:
    """Return the best single move that makes two labels neighbours and shifts no pin, if any.

    Moves that leave the map as whole as it is come before those that score higher.
    """
    whole = mesh.wholeness()
    moves = [
        Move(*drop, scorer.score(mesh.dropped(*drop)))
        for drop in (*_drops(mesh, a, b), *_drops(mesh, b, a))
        if drop[1] not in pins and drop[2] not in pins
    ]
    moves.sort(key=lambda move: -round(move.objective, 12))
    keeping = (
        move
        for move in moves
        if all(new >= old for new, old in zip(move.applied(mesh).wholeness(), whole, strict=True))
    )
    return next(keeping, moves[0] if moves else None)


def _drops(mesh: Mesh, mover: int, stayer: int) -> Iterator[tuple[int, Slot, Slot]]:
    sources, homes = (
        [slot for slot, label in mesh.label_at.items() if label == wanted]
        for wanted in (mover, stayer)
    )
    for source in sources:
        for home in homes:
            yield from ((mover, source, target) for target in lattice.around(home))
