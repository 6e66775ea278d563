"""The layout's stage: the picture, the selected items, and what follows the pointer."""

import numpy as np

from untangle_dash.core.arrays import Floats, Ints, sample
from untangle_dash.figures import radial
from untangle_dash.figures.drawing import Drawing, Tip
from untangle_dash.figures.gbc import picture as drawn
from untangle_dash.figures.marks import Mark
from untangle_dash.figures.parallel import lines
from untangle_dash.radial.gbc.family import Mapping
from untangle_dash.radial.mapping import project
from untangle_dash.web.anchors import Anchors, Grip, Pointer, Pulls, anchored_picture
from untangle_dash.web.pages.gbc.lines import axes_of
from untangle_dash.web.part import Part
from untangle_dash.web.picture import Marks, Picture, Probe
from untangle_dash.workspace.context import Context
from untangle_dash.workspace.gbc.explorer import SCENE, Explorer

part = Part()


@part.stage("gbc", *SCENE, "gbc.paint")
def picture(context: Context) -> Picture:
    explorer, theme = Explorer(context), context.theme
    scene, colouring, count = explorer.scene, explorer.colouring, len(explorer.scene.names)
    notes = drawn.layout_notes(scene, explorer.state.first_look)
    strengths = drawn.anchor_strengths(scene)
    chosen = explorer.state.paint.variable_in(scene)
    strengths[chosen] = np.inf
    return anchored_picture(
        Drawing([], (-1, 1, -1, 1), theme, [colouring.legend], notes),
        Anchors(scene.names, scene.layout.angles, np.ones(count), [theme.ink] * count, strengths),
        *(scene.table.rows[scene.shown], scene.layout.points[scene.shown], colouring, "gbc.probe"),
        labels=scene.table.labels,
        chosen=chosen,
    )


@part.marks("gbc-selected", *SCENE, "selection", "table.item")
def selected(context: Context) -> Marks:
    return {"gbc": [mark for mark, _ in _marked(Explorer(context))]}


def _marked(explorer: Explorer) -> list[tuple[Mark, Ints]]:
    """Return the marks of the selection and of the table's item, each with its items."""
    scene, chosen = explorer.scene, explorer.selected
    items = sample(chosen, radial.MOST_POINTS)
    note = f"The dots show {len(items):,} of the {len(chosen):,} selected items."
    size = radial.point_style(len(scene.shown))[0] / 2 + 0.3
    own = np.flatnonzero(scene.table.rows == explorer.context.view.table.item)
    points = scene.layout.points
    return [
        (
            Mark("dots", points[items], "accent", size, note=note * (len(items) < len(chosen))),
            items,
        ),
        (Mark("rings", points[own], "ink", 6), own),
    ]


@part.query("gbc.pull")
def pull(context: Context, grip: Grip) -> Pulls:
    """During a drag the points follow the mapping. The method adjusts them after the drop."""
    explorer, held = Explorer(context), slice(grip.first, grip.last + 1)
    scene = explorer.scene
    table, angles = scene.table, scene.layout.angles
    mapping = Mapping.of(table.take(scene.shown), explorer.state.settings, angles)

    def pulls(items: Ints) -> Floats:
        def held_weights(chunk: slice) -> Floats:
            weights = mapping.weights(table.values(items[chunk]))
            weights[:, : held.start] = weights[:, held.stop :] = 0
            return weights

        return project(held_weights, len(items), angles)

    return Pulls(pulls(scene.shown), [(mark, pulls(items)) for mark, items in _marked(explorer)])


@part.query("gbc.probe")
def probe(context: Context, at: Pointer) -> Probe:
    explorer = Explorer(context)
    scene = explorer.scene
    if at.anchor is not None and at.anchor < len(scene.names):
        tip = drawn.anchor_tip(scene, at.anchor, explorer.averages)
        return Probe(Tip(tip.title, [*tip.rows, ("Click", "to choose it; drag to move it")]))
    items = np.flatnonzero(scene.table.rows == at.row)
    if not len(items):
        return Probe()
    return Probe(drawn.error_tip(scene, int(items[0])), hovered(explorer, items.tolist(), []))


def hovered(explorer: Explorer, items: list[int], variables: list[int]) -> Marks:
    """Return the marks, in every display, for what the pointer is on in one of them."""
    scene, state = explorer.scene, explorer.state
    places = np.concatenate([scene.layout.points[items], scene.anchors[variables]])
    polygon = drawn.error_polygon(scene, items[0]) if len(items) == 1 else []
    marks = {"gbc": [*polygon, Mark("rings", places, "ink", 6)]}
    if items and state.tab == "data":
        axes, rows = axes_of(explorer), scene.table.rows[items]
        marks["gbc-lines"] = [lines(axes, rows, "ink", state.curved)]
    return marks
