"""What a layout would score with one more label on it."""

from collections.abc import Mapping

import numpy as np

from untangle_dash.core.arrays import Floats
from untangle_dash.trimap import lattice
from untangle_dash.trimap.lattice import Slot
from untangle_dash.trimap.mesh import Mesh
from untangle_dash.trimap.objective import Tally


def contribution(label_at: Mapping[Slot, int], corr: Floats, label: int, slot: Slot) -> Tally:
    """Return the edges and triangles that `label` has, or would have, on `slot`."""
    ring = [label_at.get(other, label) for other in lattice.around(slot)]
    edges = [corr[label, other] for other in ring if other != label]
    triangles = [
        (corr[label, a] + corr[label, b] + corr[a, b]) / 3
        for a, b in zip(ring, ring[1:] + ring[:1], strict=True)
        if len({label, a, b}) == 3
    ]
    return Tally(len(edges), len(triangles), float(sum(edges)), float(sum(triangles)))


def slots_for(mesh: Mesh, corr: Floats, label: int, source: Slot | None) -> dict[Slot, Tally]:
    """Return the tally with `label` on each slot where it closes a triangle, once off `source`."""
    rest = {slot: other for slot, other in mesh.label_at.items() if slot != source}
    base = Tally.of(Mesh.of(rest), corr)
    empty = sorted({other for slot in rest for other in lattice.around(slot)}.difference(rest))
    added = {slot: contribution(rest, corr, label, slot) for slot in empty}
    return {slot: base + part for slot, part in added.items() if part.triangles}


def labels_for(mesh: Mesh, corr: Floats, slot: Slot) -> dict[int, Tally]:
    """Return the tally with each label on the empty `slot`, but for the labels next to it."""
    base = Tally.of(mesh, corr)
    beside = {mesh.label_at.get(other) for other in lattice.around(slot)}
    return {
        label: base + contribution(mesh.label_at, corr, label, slot)
        for label in range(len(corr))
        if label not in beside
    }


def strongest_partners(corr: Floats, label: int, count: int) -> list[int]:
    order = np.argsort(-corr[label], kind="stable")
    return order[order != label][:count].tolist()


def with_copies(mesh: Mesh, mixing: Floats, most: int) -> Mesh:
    """Return the mesh with copies of its labels on its rim, each the one that shows most mixing."""
    label_at, hidden = (
        dict(mesh.label_at),
        mixing * np.isin(np.arange(len(mixing)), mesh.labels)[:, None],
    )
    hidden[*mesh.pairs.T] = hidden[*mesh.pairs.T[::-1]] = 0
    for _copy in range(most):
        options = []
        for slot in sorted({s for at in label_at for s in lattice.around(at)}.difference(label_at)):
            ring = [label_at.get(other, -1) for other in lattice.around(slot)]
            if any(-1 != a != b != -1 for a, b in zip(ring, ring[1:] + ring[:1], strict=True)):
                beside = sorted(set(ring) - {-1})
                gains = hidden[:, beside].sum(axis=1)
                gains[beside] = 0
                options.append((float(gains.max()), int(gains.argmax()), slot, beside))
        if not options or not (best := max(options))[0]:
            break
        _, label, slot, beside = best
        label_at[slot] = label
        hidden[label, beside] = hidden[beside, label] = 0
    return Mesh.of(label_at)
