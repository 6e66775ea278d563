"""What the tooltips of labels, edges and cells say."""

import numpy as np

from untangle_dash.core.errors import counted
from untangle_dash.core.numbers import number, percent, signed
from untangle_dash.figures.drawing import Tip
from untangle_dash.trimap.heatmap import Heatmap
from untangle_dash.trimap.recommend import strongest_partners
from untangle_dash.trimap.scene import Scene
from untangle_dash.trimap.ternary import cell_corners


def label_tip(scene: Scene, vertex: int) -> Tip:
    label, data = int(scene.mesh.labels[vertex]), scene.data
    local = scene.local_dominance[vertex]
    rank = 1 + int((scene.means > scene.means[label]).sum())
    closest = strongest_partners(scene.corr, label, 4)
    doubt = "" if scene.established[label, closest].all() else " (? is not established)"
    partners = ", ".join(
        f"{data.display[other]} {signed(scene.corr[label, other])}"
        + ("" if scene.established[label, other] else "?")
        for other in closest
    )
    rows = [
        ("Mean value", f"{number(scene.means[label])} (rank {rank} of {len(data.labels)})"),
        ("Local dominance", "no items in its triangles" if np.isnan(local) else signed(local)),
        (
            f"Items above {scene.relevance.threshold:.2g}",
            f"{scene.holders[label]:,.0f} of {len(scene.rows):,}",
        ),
        ("Strongest partners", partners + doubt),
    ]
    if (places := int((scene.mesh.labels == label).sum())) > 1:
        rows.insert(0, ("On the map", f"{places} times; its other places are ringed"))
    renamed = [] if data.display[label] == data.labels[label] else [("Key", data.labels[label])]
    return Tip(data.display[label] + " (a copy)" * bool(scene.mesh.is_copy[vertex]), renamed + rows)


def edge_tip(scene: Scene, edge: int) -> Tip:
    a, b = scene.mesh.edges[edge]
    strength = scene.corr[scene.mesh.labels[a], scene.mesh.labels[b]]
    verdict = "established" if scene.established_edges[edge] else "not established; may be chance"
    rows = [(scene.basis.quantity, signed(strength, 3)), ("Evidence", verdict)]
    rows.insert(0, ("Share of all mixing", percent(scene.mixing[*scene.mesh.labels[[a, b]]])))
    return Tip(f"{scene.name(a)} – {scene.name(b)}", rows)


def cell_tip(scene: Scene, triangle: int, depth: int, cell: int) -> Tip:
    own = Heatmap(scene.heatmap.table[[triangle]])
    shares = cell_corners(depth)[cell]
    rows = [
        (scene.name(vertex), f"{100 * low:.3g}% to {100 * high:.3g}%")
        for vertex, low, high in zip(
            scene.mesh.triangles[triangle], shares.min(axis=0), shares.max(axis=0), strict=True
        )
    ]
    if depth < 2:
        rows.append(("Mixed items", f"{own.mixed_only().cells(depth)[0, cell]:,.0f}"))
    rows.append(("Joint value", number(own.cells(depth, "joint")[0, cell])))
    count = counted(int(own.cells(depth)[0, cell]), "item")
    return Tip(f"{count} of this triangle's {own.items[0]:,.0f}", rows)
