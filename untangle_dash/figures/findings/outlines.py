"""A numbered line around each cluster of labels on the map."""

from collections.abc import Iterator

import numpy as np

from untangle_dash.core.arrays import Floats, Ints
from untangle_dash.figures.drawing import Trace, stroked
from untangle_dash.figures.legend import Legend
from untangle_dash.figures.theme import Theme
from untangle_dash.trimap import lattice
from untangle_dash.trimap.findings.clusters import NO_CLUSTER
from untangle_dash.trimap.lattice import Slot
from untangle_dash.trimap.mesh import Mesh

# Under half an edge, so that the lines of two adjacent clusters stay apart.
_REACH = 0.46
_NAME = "Clusters"


def cluster_outlines(mesh: Mesh, numbers: Ints, theme: Theme) -> tuple[list[Trace], list[Legend]]:
    """Return the layer for `numbers`, each label's cluster. Each piece of one bears its number.

    Numbers and not colours tell clusters apart, as the map's colours are all spoken for.
    """
    pieces: dict[int, set[Slot]] = {}
    for slot, label in mesh.label_at.items():
        pieces.setdefault(int(numbers[label]), set()).add(slot)
    pieces.pop(NO_CLUSTER, None)
    found = [(number, loop) for number, slots in pieces.items() for loop in loops_around(slots)]
    if not found:
        return [], []
    gap = np.full((1, 2), np.nan)
    points = np.concatenate([part for _, loop in found for part in (loop, loop[:1], gap)])
    line = stroked(points[None], theme.ink, 1.2, _NAME) | {"opacity": 0.6}
    outer = [(number, loop) for number, loop in found if _turns_left(loop)]
    # At the upper left, where no name is: names stand straight above or below their labels.
    x, y = np.array([loop[(loop @ (-1, 0.6)).argmax()] for _, loop in outer]).T
    badges = {
        "type": "scatter",
        "name": _NAME,
        "mode": "markers+text",
        "hoverinfo": "skip",
        "x": x,
        "y": y,
        "text": [str(number + 1) for number, _ in outer],
        "textfont": {"size": 9, "color": theme.paper},
        "marker": {"size": 14, "color": theme.muted},
    }
    return [line, badges], [Legend("Outline", (theme.muted,), ("cluster, by number",), False)]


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
