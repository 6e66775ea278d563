"""A numbered line around each cluster of labels on the map."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from scipy.spatial import KDTree

from untangle_dash.core.arrays import Floats, Ints
from untangle_dash.figures.drawing import Drawing, bounds_of, stroked
from untangle_dash.figures.legend import Legend
from untangle_dash.figures.marks import Text
from untangle_dash.trimap import lattice
from untangle_dash.trimap.findings.clusters import NO_CLUSTER
from untangle_dash.trimap.lattice import Slot
from untangle_dash.trimap.mesh import Mesh

# Under half an edge, so that the lines of two adjacent clusters stay apart.
_REACH = 0.46
_TAGS_FROM = 20
"""The pixels for each edge from which numbers are shown."""
# Where a name usually is, in edge lengths, and its width against its height.
_NAME_RISE = 0.3
_NAME_SHAPE = (2, 1)


def with_outlines(drawing: Drawing, mesh: Mesh, numbers: Ints) -> Drawing:
    """Add outlines for `numbers`, each label's cluster. Each piece of one bears its number.

    Numbers and not colours tell clusters apart, as the map's colours are all spoken for.
    """
    pieces: dict[int, set[Slot]] = {}
    for slot, label in mesh.label_at.items():
        pieces.setdefault(int(numbers[label]), set()).add(slot)
    pieces.pop(NO_CLUSTER, None)
    found = [(number, loop) for number, slots in pieces.items() for loop in loops_around(slots)]
    if not found:
        return drawing
    theme, gap = drawing.theme, np.full((1, 2), np.nan)
    points = np.concatenate([part for _, loop in found for part in (loop, loop[:1], gap)])
    line = stroked(points[None], theme.muted, 1.1, "Clusters") | {"opacity": 0.8}
    taken = _taken(drawing, mesh)
    tags = [
        Text(*_freest(loop, taken), (f"#{number + 1}",), colour="muted", from_scale=_TAGS_FROM)
        for number, loop in found
        if _turns_left(loop)
    ]
    return replace(
        drawing,
        traces=[*drawing.traces, line],
        texts=[*drawing.texts, *tags],
        legends=[*drawing.legends, Legend("Outline", (theme.muted,), ("cluster #",), False)],
        bounds=bounds_of(np.concatenate([mesh.positions, *(loop for _, loop in found)])),
    )


def loops_around(slots: set[Slot]) -> Iterator[Floats]:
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
            crossings.append(np.add(slot, np.multiply(lattice.STEPS[way], _REACH)))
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


def _taken(drawing: Drawing, mesh: Mesh) -> KDTree:
    """Return the places that a number should avoid: labels, their names and the triangles."""
    names = [(text.x, text.y - _NAME_RISE * np.sign(text.dy)) for text in drawing.texts]
    places = [mesh.positions, np.reshape(names, (-1, 2)), mesh.corners.mean(axis=1)]
    return KDTree(np.concatenate(places) / _NAME_SHAPE)


def _freest(loop: Floats, taken: KDTree) -> tuple[float, float]:
    x, y = loop[taken.query(loop / _NAME_SHAPE, p=np.inf)[0].argmax()].tolist()
    return x, y
