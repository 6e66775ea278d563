"""The map's stage, and the selected items on it."""

from dataclasses import replace

import numpy as np

from untangle_dash.actions.context import Context
from untangle_dash.actions.map.card import Card
from untangle_dash.actions.map.results import SCENE, MapResults
from untangle_dash.figures.drawing import Drawing, bounds_of
from untangle_dash.figures.map.flat import (
    LABEL_SIZES,
    MOST_POINTS,
    draw_map,
    name_texts,
    triangles_within,
)
from untangle_dash.figures.map.highlight import item_rings, selected_dots
from untangle_dash.figures.map.layers import DEPTH_SCALES, depth_at
from untangle_dash.figures.map.relief import draw_relief
from untangle_dash.figures.marks import Mark
from untangle_dash.figures.standalone import fit_scale
from untangle_dash.state.screen import Lens
from untangle_dash.trimap.mesh import Mesh
from untangle_dash.trimap.points import Points, item_points
from untangle_dash.trimap.scene import Scene
from untangle_dash.web.pages.map import findings
from untangle_dash.web.part import Part
from untangle_dash.web.picture import Detail, Marks, Picture

part = Part()

_MOST_SELECTED_POINTS = 40_000
_MOST_TRIANGLES_DRAWN_WHOLE = 400
_MOST_CELLS = 40_000
_USUAL_SIZE = (1150, 620)


def detail_for(context: Context, stage: str, mesh: Mesh) -> Detail:
    """Return the detail that a stage has asked for, or a guess for the whole mesh."""
    guess = Lens(depth=depth_at(fit_scale(bounds_of(mesh.positions), *_USUAL_SIZE)))
    large = len(mesh.triangles) > _MOST_TRIANGLES_DRAWN_WHOLE
    return Detail(context.view.screen.lenses.get(stage, guess), DEPTH_SCALES, 2 if large else 4)


@part.stage("map", *SCENE, "map.layers", "map.frame", "screen.lenses.map", *findings.CLUSTER_NEEDS)
def picture(context: Context) -> Picture:
    results = MapResults(context)
    scene, layers = results.scene, results.state.layers
    detail = detail_for(context, "map", scene.mesh)
    depth = detail.lens.depth
    window = None if layers.relief else detail.lens.window
    notes = []
    drawn = int(triangles_within(scene.mesh, window).sum())
    while drawn * 4 ** layers.depth(depth) > _MOST_CELLS:
        layers = layers.but(detail=("rough", "medium", "fine")[layers.depth(depth) - 2])
        notes = ["Finer cells appear as you zoom in."]
    if layers.relief and len(scene.mesh.triangles):
        return Picture(draw_relief(scene, layers, context.theme, depth), "native")
    points = all_points(context, scene) if layers.items else None
    drawing = draw_map(scene, layers, context.theme, depth, points, window, context.view.columns)
    drawing = replace(drawing, notes=[*drawing.notes, *notes])
    data = {
        "placed": results.state.plan.placed,
        "layout": results.state.plan.placed_digest(),
        "names": [scene.name(vertex) for vertex in range(len(scene.mesh.labels))],
        "reach": LABEL_SIZES[depth] / 2 + 1.5,
        "depth": layers.depth(depth),
    }
    drawing = findings.with_clusters(
        results, _named(context, scene, drawing) if layers.labels else drawing
    )
    return Picture(drawing, frame=results.state.frame, detail=detail, probe="map.probe", data=data)


def all_points(context: Context, scene: Scene) -> Points:
    return context.remember(scene, compute=lambda: item_points(scene, scene.rows, MOST_POINTS))


def selected_points(context: Context, scene: Scene) -> Points:
    return context.remember(
        *(scene, context.view.selection.digest()),
        compute=lambda: item_points(scene, context.shown(context.selected), _MOST_SELECTED_POINTS),
    )


def _named(context: Context, scene: Scene, drawing: Drawing) -> Drawing:
    if not len(scene.mesh.labels):
        return replace(drawing, notes=["The map is empty. Click a dot, or drag a label in."])
    return replace(
        drawing, texts=context.remember(scene, "names", compute=lambda: name_texts(scene))
    )


@part.marks("map-selected", *SCENE, "selection", "table.item", "map.pair")
def selected(context: Context) -> Marks:
    scene, item = MapResults(context).scene, context.view.table.item
    dots = selected_dots(scene, context.shown(context.selected), _MOST_SELECTED_POINTS)
    ends = np.sort(scene.mesh.labels[scene.mesh.edges], axis=1)
    carded = (ends == sorted(Card(context).labels)).all(axis=1) if context.view.map.pair else []
    edges = Mark("lines", scene.mesh.positions[scene.mesh.edges[carded]], "ink", 12, 0.3)
    return {"map": [*dots, *item_rings(scene, item, 6), *[edges] * bool(len(edges.xy))]}
