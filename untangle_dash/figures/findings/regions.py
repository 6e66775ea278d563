"""A tinted region for each cluster of labels on the map, named after its leading labels."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from untangle_dash.core.arrays import Floats, Ints
from untangle_dash.figures.drawing import Bounds, Drawing, Trace, bounds_of, filled
from untangle_dash.figures.findings.tags import tags_on
from untangle_dash.figures.legend import Legend
from untangle_dash.figures.marks import Text
from untangle_dash.figures.names import text_width
from untangle_dash.figures.theme import Theme, blended
from untangle_dash.trimap import lattice
from untangle_dash.trimap.findings.clusters import NO_CLUSTER
from untangle_dash.trimap.lattice import Slot
from untangle_dash.trimap.mesh import Mesh

# Under half an edge, so that the regions of two adjacent clusters stay apart.
_REACH = 0.46
# On a small map that would be a wide moat, so the reach is a share of the map's width at most.
_MOST_OF_WIDTH = 0.05
# Of the theme's categories, those that are not taken for the heatmap's blue.
_TINTS = (1, 2, 5, 3, 6, 9, 7, 8)
_LEADING, _LONGEST_NAME, _BETWEEN = 2, 24, ", "
# The map on a small screen, in pixels. Names are placed to have room there.
_SMALL_STAGE, _PADDING = (850, 440), 30
# Small, so that it is not taken for a count.
_DISC = 0.09
_CIRCLE = np.exp(2j * np.pi * np.arange(18) / 18).view(float).reshape(-1, 2)


def cluster_name(names: Sequence[str]) -> str:
    """Return a name from the first labels, which are to be the strongest."""
    leading = (
        n if len(n) <= _LONGEST_NAME else f"{n[: _LONGEST_NAME - 1]}…" for n in names[:_LEADING]
    )
    return _BETWEEN.join(leading) + f" and {len(names) - _LEADING} more" * (len(names) > _LEADING)


def cluster_tints(mesh: Mesh, numbers: Ints, theme: Theme) -> list[str]:
    """Return a tint for each cluster: of those that no cluster beside it has, the least used."""
    touching = {(a, b) for pair in numbers[mesh.pairs].tolist() for a, b in (pair, pair[::-1])}
    tints: list[int] = []
    for cluster in range(numbers.max(initial=NO_CLUSTER) + 1):
        beside = {tint for other, tint in enumerate(tints) if (cluster, other) in touching}
        tints.append(min(_TINTS, key=lambda tint: (tint in beside, tints.count(tint))))
    return [theme.categories[tint] for tint in tints]


@dataclass(frozen=True, eq=False)
class Regions:
    grounds: list[Trace]
    """To go below the triangles."""
    discs: list[Trace]
    """Round each label, to go over the cells: a full map hides its ground."""
    tags: list[Text]
    bounds: Bounds

    def under(self, drawing: Drawing, discs: bool) -> Drawing:
        """Return a flat map on these regions. Its faces let a little of the tint through."""
        faces, *rest = drawing.traces
        tint = blended(drawing.theme.paper, self.grounds[0]["fillcolor"], 0.45)
        key = Legend("", (tint,), ("tints: clusters",), is_ramp=False)
        cells = sum(trace["name"] == "Heatmap" for trace in rest)
        traces = [
            *self.grounds,
            faces | {"opacity": 0.62},
            *rest[:cells],
            *self.discs * discs,
            *rest[cells:],
        ]
        return replace(
            drawing,
            traces=traces,
            texts=[*drawing.texts, *self.tags],
            legends=[*drawing.legends, key],
            bounds=self.bounds,
        )


def regions_of(
    mesh: Mesh, numbers: Ints, names: Sequence[str], texts: Sequence[Text], theme: Theme
) -> Regions:
    """`numbers` has each label's cluster, `names` each cluster's, and `texts` are to stay clear."""
    reach = min(_REACH, _MOST_OF_WIDTH * max(np.ptp(mesh.positions, axis=0).max(), 2))
    grounds, discs, rims, extent = [], [], [], [mesh.positions]
    for cluster, tint in enumerate(cluster_tints(mesh, numbers, theme)):
        slots = {slot for slot, label in mesh.label_at.items() if numbers[label] == cluster}
        # A label away from all the others has its disc alone.
        joined = {slot for slot in slots if slots.intersection(lattice.around(slot))} or slots
        loops = list(loops_around(joined, reach))
        points = np.concatenate(
            [part for loop in loops for part in (loop, np.full((1, 2), np.nan))]
        )
        grounds.append(filled(points[None], tint, "Clusters") | {"opacity": 0.17})
        centres = lattice.positions(sorted(slots))
        discs.append(
            filled(centres[:, None] + max(_DISC, reach * 0.4) * _CIRCLE, tint, "Clusters")
            | {"opacity": 0.45}
        )
        name = names[cluster]
        lines = (
            (name,) if len(name) <= _LONGEST_NAME else tuple(re.split("(?<=,) ", name, maxsplit=1))
        )
        rims.append(
            (lines, blended(tint, theme.ink, 0.3), max(filter(_turns_left, loops), key=len)[::2])
        )
        extent += loops
    scale = float((_SMALL_STAGE / np.ptp(np.concatenate(extent), axis=0)).min())
    tags = tags_on(rims, texts, mesh, scale)
    for tag in tags:
        beyond = max(max(map(text_width, tag.lines)) / 2 - _PADDING, 0) / scale
        extent.append(np.array([(tag.x - beyond, tag.y), (tag.x + beyond, tag.y)]))
    return Regions(grounds, discs, tags, bounds_of(np.concatenate(extent)))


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
