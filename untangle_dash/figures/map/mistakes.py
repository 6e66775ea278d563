"""The mistakes as a layer of the map: each once, in the triangle that shows it best."""

from dataclasses import dataclass

import numpy as np

from untangle_dash.analysis.evaluation.verdicts import Verdicts, verdicts_of
from untangle_dash.analysis.memo import remembered
from untangle_dash.core.arrays import Floats, Ints, Mask, sample
from untangle_dash.core.errors import counted
from untangle_dash.figures.drawing import Layer
from untangle_dash.figures.legend import Legend
from untangle_dash.figures.theme import Theme
from untangle_dash.trimap.points import Points
from untangle_dash.trimap.scene import Scene

_MOST_DRAWN, _MOST_PAIRS = 4000, 2_000_000
_SIZES = (3, 4, 5, 6, 9)

_Placed = tuple[Ints, Floats, Floats, Mask]


@dataclass(frozen=True, eq=False)
class Mistakes:
    points: Points
    is_beside: Mask
    """Whether the point's triangle has the true label too."""
    note: str


def mistakes_of(scene: Scene) -> Mistakes:
    return remembered((scene, "mistakes"), lambda: _found(scene))


def mistakes_layer(scene: Scene, theme: Theme, zoom_depth: int, kind: str) -> Layer:
    found = mistakes_of(scene)
    colours = theme.categories[3], theme.categories[5]
    traces = []
    for members, colour in ((~found.is_beside, colours[1]), (found.is_beside, colours[0])):
        x, y = found.points.xy[members].astype(np.float32).T
        line = {"color": theme.paper, "width": 0.6}
        marker = {"color": colour, "size": _SIZES[zoom_depth], "opacity": 0.9, "line": line}
        trace = {"type": kind, "name": "Mistakes", "mode": "markers", "hoverinfo": "skip"}
        traces += [trace | {"x": x, "y": y, "marker": marker}] * bool(len(x))
    legend = Legend("Mistake: its true label is", colours, ("in the triangle", "not"), False)
    return traces, [legend] * bool(traces)


def _found(scene: Scene) -> Mistakes:
    data, triangles = scene.data, len(scene.mesh.triangles)
    most = min(_MOST_DRAWN, _MOST_PAIRS // max(triangles, 1)) // max(len(data.truths), 1)
    parts: list[_Placed] = [(np.empty(0, int), np.empty((0, 2)), np.empty(0), np.empty(0, bool))]
    total = 0
    for truth in data.truths if triangles else ():
        verdicts = verdicts_of(data, truth)
        rows = scene.rows[verdicts.wrong[scene.rows]]
        parts.append(_placed(scene, verdicts, sample(rows, most)))
        total += len(rows)
    rows, xy, joint, is_beside = map(np.concatenate, zip(*parts, strict=True))
    note = f"{len(rows):,} of {counted(total, 'mistake')} are drawn." * (len(rows) < total)
    if not total:
        note = "No item is a mistake." if data.truths else "There are no true labels."
    return Mistakes(Points(rows, xy, joint, len(rows)), is_beside, note)


def _placed(scene: Scene, verdicts: Verdicts, rows: Ints) -> _Placed:
    """Of the triangles at the given label, take the fullest that has the true one, or else any."""
    triples = scene.mesh.triples
    has_true, has_top = (
        (triples == verdicts.truth.labels[places][:, None, None]).any(axis=2)
        for places in verdicts.mistakes(rows)
    )
    weights = scene.data.values[rows][:, triples].astype(np.float64)
    joint = weights.sum(axis=2)
    merit = has_top * (joint > 0) * (joint + 4 * has_true)
    shown = np.flatnonzero(merit.any(axis=1))
    at = shown, merit[shown].argmax(axis=1)
    xy = np.einsum("pc,pcd->pd", weights[at] / joint[at][:, None], scene.mesh.corners[at[1]])
    return rows[shown], xy, joint[at], has_true[at]
