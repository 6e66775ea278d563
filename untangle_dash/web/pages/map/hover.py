"""What the pointer is over: a tooltip, and the items of a cell in every view."""

from dataclasses import replace

import numpy as np

from untangle_dash.actions.context import Context
from untangle_dash.actions.map.picking import Depth, cell_at, edge_at
from untangle_dash.actions.map.results import MapResults
from untangle_dash.analysis.cards import item_cards
from untangle_dash.core.arrays import Floats, Ints, sample
from untangle_dash.core.model import Coordinate, Model
from untangle_dash.core.selection import Cell
from untangle_dash.figures.map import tips
from untangle_dash.figures.map.highlight import highlighted
from untangle_dash.figures.map.mistakes import mistakes_of
from untangle_dash.figures.marks import Mark
from untangle_dash.state.plan import SlotField
from untangle_dash.trimap.cell_index import cell_index
from untangle_dash.trimap.points import item_points
from untangle_dash.trimap.ternary import cell_corners
from untangle_dash.web.pages.map import canvas, findings, plots
from untangle_dash.web.part import Part
from untangle_dash.web.picture import Probe

part = Part()

_POINT_REACH = 3.0
_MOST_IMAGES = 8
_MOST_ITEMS = 400
_MOST_POINTS = 4000


class Pointer(Model):
    x: Coordinate
    y: Coordinate
    scale: Coordinate
    depth: Depth
    slot: SlotField | None = None
    """The label under the pointer. The browser finds it, as it alone knows where names are."""


@part.query("map.probe")
def probe(context: Context, at: Pointer) -> Probe:
    results = MapResults(context)
    scene = results.scene
    mesh = scene.mesh
    if at.slot in mesh.label_at:
        vertex = list(mesh.label_at).index(at.slot)
        tip = tips.label_tip(scene, vertex)
        copies = mesh.positions[mesh.labels == mesh.labels[vertex]]
        tip = replace(tip, rows=[*tip.rows, *findings.vertex_rows(results, vertex)])
        return Probe(tip, {"map": [Mark("rings", copies, "ink", 9)]})
    under = Probe()
    if results.state.layers.edges and (edge := edge_at(scene, at.x, at.y, at.scale)) is not None:
        line = Mark("lines", mesh.positions[mesh.edges[[edge]]], "ink", 3)
        under = Probe(tips.edge_tip(scene, edge), {"map": [line]})
    elif found := cell_at(scene, at.x, at.y, at.depth):
        under = _cell_probe(results, *found)
    if (point := _point_at(results, at)) is None:
        return under
    marks = under.marks | {"map": [*under.marks.get("map", []), Mark("rings", point[1], "ink", 5)]}
    return Probe(under.tip, marks, item_cards(scene.data, np.array([point[0]]))[0])


def _cell_probe(results: MapResults, triangle: int, cell: Cell) -> Probe:
    scene, state = results.scene, results.state
    held = _rows_in(results, triangle, cell)
    rows = sample(held, _MOST_ITEMS)
    points = item_points(scene, rows, _MOST_POINTS)
    shape = cell_corners(cell.depth)[cell.cell] @ scene.mesh.corners[triangle]
    outline = Mark("lines", shape[None, [0, 1, 2, 0]], "ink", 1.5)
    marks = {"map": [*highlighted(points, "ink"), outline]}
    if results.context.view.side and state.tab == "plots":
        marks |= plots.highlights(results, rows)
    tip = tips.cell_tip(scene, triangle, cell.depth, cell.cell)
    extra = findings.triangle_rows(results, triangle)
    if points.items < len(held):
        extra = [*extra, ("Highlighted", f"a sample of {points.items:,}")]
    pictured = sample(rows, _MOST_IMAGES).tolist() if scene.data.images is not None else []
    return Probe(replace(tip, rows=[*tip.rows, *extra]), marks, images=pictured)


def _rows_in(results: MapResults, triangle: int, cell: Cell) -> Ints:
    """The triangle's items are sorted by cell once, so that each further cell is a slice."""
    scene = results.scene
    triple = scene.mesh.triples[triangle]
    index = results.context.remember(
        *("cells", *triple.tolist(), scene.relevance),
        compute=lambda: cell_index(scene.data.values, scene.rows, triple, scene.limits),
    )
    return index.rows_in(cell.depth, cell.cell)


def _point_at(results: MapResults, at: Pointer) -> tuple[int, Floats] | None:
    """Return the item whose point, or selected dot, is under the pointer, and that place."""
    context, scene = results.context, results.scene
    layers = [canvas.all_points(context, scene)] if results.state.layers.items else []
    if results.state.layers.mistakes:
        layers.insert(0, mistakes_of(scene).points)
    if context.view.selection:
        layers.insert(0, canvas.selected_points(context, scene))
    for points in filter(lambda each: len(each.rows), layers):
        distances = np.hypot(*(points.xy - (at.x, at.y)).T)
        if distances.min() * at.scale <= _POINT_REACH:
            return int(points.rows[distances.argmin()]), points.xy[[distances.argmin()]]
    return None
