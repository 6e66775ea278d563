"""The layout's stage: the picture, the selected items, and what follows the pointer."""

from functools import partial

import numpy as np

from untangle_dash.actions.context import Context
from untangle_dash.actions.gbc.results import PILES, SCENE, GbcResults
from untangle_dash.analysis.cards import content_of
from untangle_dash.core.arrays import Floats, Ints
from untangle_dash.figures.drawing import Tip
from untangle_dash.figures.gbc import picture as drawn
from untangle_dash.figures.marks import Mark
from untangle_dash.figures.parallel import lines
from untangle_dash.figures.piles import Piles
from untangle_dash.radial.gbc.family import Mapping
from untangle_dash.web.anchors import (
    Grip,
    Marked,
    Pointer,
    Pulls,
    anchored_picture,
    dot_tip,
    marked,
    pulled,
)
from untangle_dash.web.pages.gbc.lines import axes_of
from untangle_dash.web.part import Part
from untangle_dash.web.picture import Marks, Picture, Probe

part = Part()


@part.stage("gbc", *SCENE, *PILES, "gbc.paint")
def picture(context: Context) -> Picture:
    results = GbcResults(context)
    plot, chosen = results.plot, results.state.paint.variable_in(results.scene)
    plot.anchors.strengths[chosen] = np.inf
    return anchored_picture(plot, "gbc.probe", labels=results.scene.table.labels, chosen=chosen)


@part.marks("gbc-selected", *SCENE, *PILES, "selection", "table.item")
def selected(context: Context) -> Marks:
    results = GbcResults(context)
    return {"gbc": [mark for mark, _ in _marked(results, results.piles)]}


def _marked(results: GbcResults, piles: Piles | None) -> Marked:
    table, points = results.scene.table, results.scene.layout.points
    count = len(results.scene.shown)
    return marked(results.context, table.rows, count, lambda rows: points[table.items(rows)], piles)


@part.query("gbc.pull")
def pull(context: Context, grip: Grip) -> Pulls:
    """During a drag the points follow the mapping. The method adjusts them after the drop."""
    results = GbcResults(context)
    scene = results.scene
    table, angles = scene.table, scene.layout.angles
    mapping = Mapping.of(table.take(scene.shown), scene.problem.settings, angles)

    def weights_of(rows: Ints) -> Floats:
        return mapping.weights(table.values(table.items(rows)))

    return pulled(grip, angles, weights_of, results.plot, partial(_marked, results))


@part.query("gbc.probe")
def probe(context: Context, at: Pointer) -> Probe:
    results = GbcResults(context)
    scene = results.scene
    if at.anchor is not None and at.anchor < len(scene.names):
        tip = drawn.anchor_tip(scene, at.anchor, results.averages)
        return Probe(Tip(tip.title, [*tip.rows, ("Click", "to choose it; drag to move it")]))
    items = np.flatnonzero(scene.table.rows == at.row)
    if not len(items):
        return Probe()
    row = int(scene.table.rows[items[0]])
    tip = dot_tip(results.plot, row, drawn.error_tip(scene, int(items[0])))
    return Probe(tip, hovered(results, items.tolist(), []), content_of(scene.data, row))


def hovered(results: GbcResults, items: list[int], variables: list[int]) -> Marks:
    """Return the marks, in every display, for what the pointer is on in one of them."""
    scene, state = results.scene, results.state
    places = np.concatenate([scene.layout.points[items], scene.anchors[variables]])
    polygon = drawn.error_polygon(scene, items[0]) if len(items) == 1 else []
    marks = {"gbc": [*polygon, Mark("rings", places, "ink", 6)]}
    if items and state.tab == "data":
        axes, rows = axes_of(results), scene.table.rows[items]
        marks["gbc-lines"] = [lines(axes, rows, "ink", state.curved)]
    return marks
