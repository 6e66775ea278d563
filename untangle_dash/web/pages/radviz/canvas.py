"""The rings' stage: the picture, the selected items, and what follows the pointer."""

from functools import partial

import numpy as np

from untangle_dash.actions.context import Context
from untangle_dash.actions.radviz.results import PILES, SCENE, RadvizResults
from untangle_dash.analysis.cards import content_of
from untangle_dash.core.arrays import Ints
from untangle_dash.figures.drawing import Tip
from untangle_dash.figures.marks import Mark
from untangle_dash.figures.piles import Piles
from untangle_dash.figures.radviz import rings
from untangle_dash.figures.radviz.items import item_tips, shown_rows
from untangle_dash.radial.anchors import directions
from untangle_dash.radial.radviz.scene import Scene
from untangle_dash.radial.radviz.view import weights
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
from untangle_dash.web.part import Part
from untangle_dash.web.picture import Marks, Picture, Probe

part = Part()

_MOST_SPRINGS = 30
_FAINTEST_SPRING = 0.01
"""As a share of the item's strongest."""


@part.stage("radviz", *SCENE, *PILES, "radviz.paint")
def picture(context: Context) -> Picture:
    results = RadvizResults(context)
    scene, view = results.scene, results.scene.view
    labels = [(view.rings[a.ring].name, scene.data.labels[a.column]) for a in view.anchors]
    return anchored_picture(results.plot, "radviz.probe", labels=labels, query=scene.query)


@part.marks("radviz-selected", "radviz.layout", *PILES, "selection", "table.item")
def selected(context: Context) -> Marks:
    results = RadvizResults(context)
    return {"radviz": [mark for mark, _ in _marked(results, results.piles)]}


def _marked(results: RadvizResults, piles: Piles | None) -> Marked:
    scene = results.scene
    return marked(results.context, scene.rows, len(shown_rows(scene)), scene.points, piles)


@part.query("radviz.pull")
def pull(context: Context, grip: Grip) -> Pulls:
    results = RadvizResults(context)
    scene = results.scene
    weights_of = partial(weights, scene.data.values, scene.view)
    return pulled(grip, scene.angles, weights_of, results.plot, partial(_marked, results))


@part.query("radviz.probe")
def probe(context: Context, at: Pointer) -> Probe:
    results = RadvizResults(context)
    scene = results.scene
    if at.anchor is not None and at.anchor < len(scene.angles):
        anchor = scene.view.anchors[at.anchor]
        rows = [
            ("Ring", scene.view.rings[anchor.ring].name),
            ("Click", "to drop it from the query" if at.anchor in scene.query else "to ask for it"),
            ("Drag", "to move it along its ring"),
        ]
        return Probe(Tip(scene.data.display[anchor.column], rows))
    row = scene.rows[scene.rows == at.row]
    if not len(row):
        return Probe()
    card = content_of(scene.data, int(row[0]))
    tip = dot_tip(results.plot, int(row[0]), item_tips(scene, row)[0])
    return Probe(tip, {"radviz": _springs(scene, row)}, card)


def _springs(scene: Scene, row: Ints) -> list[Mark]:
    """A spring pulls toward the unit circle, and is drawn on from there to its anchor."""
    strengths, point = weights(scene.data.values, scene.view, row)[0], scene.points(row)
    strengths /= strengths.max()
    ends, radii = directions(scene.angles), rings.anchor_radii(scene.view)
    springs = [
        Mark(
            "lines",
            np.array([[point[0], ends[k], ends[k] * radii[k]]]),
            "ink",
            size=0.5 + 3.5 * strengths[k],
            opacity=0.25 + 0.5 * strengths[k],
        )
        for k in np.argsort(-strengths)[:_MOST_SPRINGS]
        if strengths[k] >= _FAINTEST_SPRING
    ]
    return [*springs, Mark("rings", point, "ink", 5)]
