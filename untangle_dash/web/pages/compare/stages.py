"""What the maps of this page share: one view of the plane, and a label marked in all of them."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from untangle_dash.actions.context import Context
from untangle_dash.core.arrays import Floats
from untangle_dash.core.model import Coordinate, Model, Name
from untangle_dash.figures.drawing import Drawing, Layer, bounds_of
from untangle_dash.figures.map.flat import name_texts
from untangle_dash.figures.marks import Mark
from untangle_dash.state.compare import Letter
from untangle_dash.trimap.mesh import Mesh
from untangle_dash.trimap.scene import Scene
from untangle_dash.web.pages.map.canvas import detail_for
from untangle_dash.web.picture import Detail, Picture

TOOLS = {"pan": "Pan", "box": "Box", "lasso": "Lasso"}
MOST_DOTS = 8000
_MOST_ALWAYS_SPLIT = 150


class Pointer(Model):
    x: Coordinate
    y: Coordinate
    scale: Coordinate
    stage: Name
    label: Name | None = None
    """The label under the pointer. The browser finds it, as it alone knows where names are."""


def needs(stage: str) -> tuple[str, str]:
    return "compare.frame", f"screen.lenses.{stage}"


def detail_of(context: Context, stage: str, mesh: Mesh) -> Detail:
    detail = detail_for(context, stage, mesh)
    # A whole triangle as one cell holds every item of dense data, and so shows nothing.
    least = int(len(mesh.triangles) <= _MOST_ALWAYS_SPLIT)
    detail = replace(detail, scales=(0,) * least + detail.scales[least:])
    if stage in context.view.screen.lenses:
        return detail
    # The guess is for a map that fills the page, and these are half as wide.
    return replace(detail, lens=detail.lens.but(depth=max(detail.lens.depth - 1, least)))


def map_picture(
    context: Context,
    scene: Scene,
    layer: Layer,
    detail: Detail,
    probe: str,
    beside: Iterable[Mesh] = (),
    strengths: Floats | None = None,
    letter: Letter | None = None,
    keys: list[str | None] | None = None,
) -> Picture:
    """Return a map with room for those `beside` it. `strengths` decide whose names come first.

    `keys` are the labels that its vertices stand for, if the scene is of another dataset.
    """
    ranked = scene if strengths is None else replace(scene, means=strengths)
    texts = context.remember(
        scene, "names", ranked.means.tobytes(), compute=lambda: name_texts(ranked)
    )
    bounds = bounds_of(np.vstack([mesh.positions for mesh in (scene.mesh, *beside)]))
    traces, legends = layer
    labels = keys or [scene.data.labels[label] for label in scene.mesh.labels]
    return Picture(
        Drawing(traces, bounds, context.theme, legends, texts=texts),
        padding=(34, 34, 26, 26),
        frame=context.view.compare.frame,
        detail=detail,
        probe=probe,
        data={"labels": labels, "letter": letter},
    )


def rings(mesh: Mesh, labels: Any, size: float = 9) -> Mark:
    return Mark("rings", mesh.positions[np.isin(mesh.labels, labels)], "ink", size)


def marked_label(context: Context) -> int | None:
    label = context.view.compare.label
    return None if label is None else context.data.column(label)
