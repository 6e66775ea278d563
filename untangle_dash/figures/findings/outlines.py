"""A numbered line around each cluster of labels on the map."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from untangle_dash.core.arrays import Floats, Ints
from untangle_dash.figures.drawing import Drawing, bounds_of, stroked
from untangle_dash.figures.findings.tags import tags_on
from untangle_dash.figures.legend import Legend
from untangle_dash.trimap import lattice
from untangle_dash.trimap.findings.clusters import NO_CLUSTER
from untangle_dash.trimap.lattice import Slot
from untangle_dash.trimap.mesh import Mesh

# Under half an edge, so that the lines of two adjacent clusters stay apart.
_REACH = 0.46
# On a small map that would be a wide moat, so the reach is a share of the map's width at most.
_MOST_OF_WIDTH = 0.05


def with_outlines(drawing: Drawing, mesh: Mesh, numbers: Ints) -> Drawing:
    """Add outlines for `numbers`, each label's cluster. Each piece of one bears its number.

    Numbers and not colours tell clusters apart, as the map's colours are all spoken for.
    """
    pieces: dict[int, set[Slot]] = {}
    for slot, label in mesh.label_at.items():
        pieces.setdefault(int(numbers[label]), set()).add(slot)
    pieces.pop(NO_CLUSTER, None)
    if not pieces:
        return drawing
    reach = min(_REACH, _MOST_OF_WIDTH * max(np.ptp(mesh.positions, axis=0).max(), 2))
    found = [(n, loop) for n, slots in pieces.items() for loop in loops_around(slots, reach)]
    theme, gap = drawing.theme, np.full((1, 2), np.nan)
    points = np.concatenate([part for _, loop in found for part in (loop, loop[:1], gap)])
    line = stroked(points[None], theme.muted, 1, "Clusters") | {"opacity": 0.5}
    outer = [(f"#{number + 1}", loop[::2]) for number, loop in found if _turns_left(loop)]
    return replace(
        drawing,
        traces=[*drawing.traces, line],
        texts=[*drawing.texts, *tags_on(outer, drawing.texts, mesh)],
        legends=[*drawing.legends, Legend("Outline", (theme.muted,), ("cluster #",), False)],
        bounds=bounds_of(np.concatenate([mesh.positions, *(loop for _, loop in found)])),
    )


def loops_around(slots: set[Slot], reach: float) -> Iterator[Floats]:
    """Yield the (x, y) of each border: counter-clockwise round a piece, clockwise round a hole."""
    # A border crosses every step that leads out of the slots.
    exits = {
        (slot, way)
        for slot in slots
        for way, other in enumerate(lattice.around(slot))
        if other not in slots
    }
    for slot, way in sorted(exits):
        crossings = []
        while (slot, way) in exits:
            exits.remove((slot, way))
            crossings.append(np.add(slot, np.multiply(lattice.STEPS[way], reach)))
            beside = lattice.around(slot)[(way + 1) % 6]
            slot, way = (beside, (way - 1) % 6) if beside in slots else (slot, (way + 1) % 6)
        if crossings:
            yield _rounded(_rounded(lattice.positions(crossings)))


def _rounded(loop: Floats) -> Floats:
    """Cut every corner, by Chaikin's rule."""
    step = np.roll(loop, -1, axis=0) - loop
    return np.stack([loop + step / 4, loop + 3 * step / 4], axis=1).reshape(-1, 2)


def _turns_left(loop: Floats) -> bool:
    x, y = loop.T
    return bool(x @ np.roll(y, -1) > y @ np.roll(x, -1))
