"""The layout's stage: the picture, the selected items, and what follows the pointer."""

import numpy as np

from untangle_dash.actions.context import Context
from untangle_dash.actions.gbc.results import SCENE, GbcResults
from untangle_dash.analysis.cards import content_of
from untangle_dash.core.arrays import Floats, Ints
from untangle_dash.figures.drawing import Drawing, Tip
from untangle_dash.figures.gbc import picture as drawn
from untangle_dash.figures.marks import Mark
from untangle_dash.figures.parallel import lines
from untangle_dash.figures.radial import Plot
from untangle_dash.radial.gbc.family import Mapping
from untangle_dash.radial.gbc.scene import Scene
from untangle_dash.web.anchors import Grip, Marked, Pointer, Pulls, anchored_picture, marked, pulled
from untangle_dash.web.pages.gbc.lines import axes_of
from untangle_dash.web.part import Part
from untangle_dash.web.picture import Marks, Picture, Probe

part = Part()


@part.stage("gbc", *SCENE, "gbc.paint")
def picture(context: Context) -> Picture:
    results = GbcResults(context)
    plot, chosen = _plot(results), results.state.paint.variable_in(results.scene)
    plot.anchors.strengths[chosen] = np.inf
    return anchored_picture(plot, "gbc.probe", labels=results.scene.table.labels, chosen=chosen)


def drawing(context: Context, side: float) -> Drawing:
    """Return the present picture for a file."""
    results = GbcResults(context)
    return drawn.draw_gbc(results.scene, _plot(results), side)


def _plot(results: GbcResults) -> Plot:
    theme, first_look = results.context.theme, results.state.first_look
    return drawn.plot_of(results.scene, results.colouring, theme, first_look)


@part.marks("gbc-selected", *SCENE, "selection", "table.item")
def selected(context: Context) -> Marks:
    return {"gbc": [mark for mark, _ in _marked(context, GbcResults(context).scene)]}


def _marked(context: Context, scene: Scene) -> Marked:
    table, points = scene.table, scene.layout.points
    return marked(context, table.rows, len(scene.shown), lambda rows: points[table.items(rows)])


@part.query("gbc.pull")
def pull(context: Context, grip: Grip) -> Pulls:
    """During a drag the points follow the mapping. The method adjusts them after the drop."""
    scene = GbcResults(context).scene
    table, angles = scene.table, scene.layout.angles
    mapping = Mapping.of(table.take(scene.shown), scene.problem.settings, angles)

    def weights_of(rows: Ints) -> Floats:
        return mapping.weights(table.values(table.items(rows)))

    return pulled(grip, angles, weights_of, table.rows[scene.shown], _marked(context, scene))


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
    card = content_of(scene.data, int(scene.table.rows[items[0]]))
    return Probe(drawn.error_tip(scene, int(items[0])), hovered(results, items.tolist(), []), card)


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
