"""The rings' stage: the picture, the selected items, and what follows the pointer."""

import numpy as np

from untangle_dash.core.arrays import Floats, Ints, sample
from untangle_dash.figures import radial
from untangle_dash.figures.drawing import Drawing, Tip
from untangle_dash.figures.marks import Mark, Text
from untangle_dash.figures.names import LINE_HEIGHT, text_width
from untangle_dash.figures.radviz import rings
from untangle_dash.figures.radviz.items import drawn_items, item_tips, shown_rows
from untangle_dash.radial.anchors import directions
from untangle_dash.radial.mapping import project
from untangle_dash.radial.radviz.scene import Scene
from untangle_dash.radial.radviz.view import weights
from untangle_dash.web.anchors import Anchors, Grip, Pointer, Pulls, anchored_picture
from untangle_dash.web.part import Part
from untangle_dash.web.picture import Marks, Picture, Probe
from untangle_dash.workspace.context import Context
from untangle_dash.workspace.radviz.scene import SCENE, items_shown, scene_of

part = Part()

_MOST_SURELY_NAMED = 60
_MOST_SPRINGS = 30
_FAINTEST_SPRING = 0.01
"""As a share of the item's strongest."""


@part.stage("radviz", *SCENE, "radviz.paint")
def picture(context: Context) -> Picture:
    scene = scene_of(context)
    view, radii = scene.view, rings.anchor_radii(scene.view)
    items = drawn_items(scene, context.view.radviz.paint, context.theme)
    notes = radial.point_notes(len(items.rows), len(scene.rows), items_shown(context))
    if len(view.anchors) > _MOST_SURELY_NAMED:
        notes.append("If not all names fit, zoom in or point at an anchor.")
    bounds = (-radii[-1], radii[-1], -radii[-1], radii[-1])
    legends = [items.colouring.legend]
    return anchored_picture(
        Drawing([], bounds, context.theme, legends, notes, texts=_titles(scene)),
        Anchors(
            rings.anchor_names(scene),
            *(scene.angles, radii, items.anchor_colours, rings.anchor_strengths(scene)),
        ),
        *(items.rows, items.points, items.colouring, "radviz.probe"),
        labels=[(view.rings[a.ring].name, scene.data.labels[a.column]) for a in view.anchors],
        query=scene.query,
    )


def _titles(scene: Scene) -> list[Text]:
    """Each ring's name, on the ring, from the zoom at which it fits between anchors and rings."""
    radii = rings.ring_radii(scene.view).tolist()
    return [
        Text(
            *(radius * np.cos(angle), radius * np.sin(angle), (radial.one_line(name),)),
            angle=90 - np.degrees(angle) % 180,
            colour="muted",
            from_scale=max(
                (text_width(radial.one_line(name)) + 10) / (gap * radius),
                LINE_HEIGHT / (radii[0] - 1),
            ),
        )
        for (name, angle, gap), radius in zip(rings.ring_titles(scene), radii, strict=True)
        if name
    ]


@part.marks("radviz-selected", "radviz.layout", "selection", "table.item")
def selected(context: Context) -> Marks:
    return {"radviz": [mark for mark, _ in _marked(context, scene_of(context))]}


def _marked(context: Context, scene: Scene) -> list[tuple[Mark, Ints]]:
    """Return the marks of the selection and of the table's item, each with its rows."""
    chosen = scene.rows[context.mask(context.view.selection)[scene.rows]]
    rows = sample(chosen, radial.MOST_POINTS)
    sampled = len(rows) < len(chosen)
    note = f"The dots show {len(rows):,} of the {len(chosen):,} selected items." if sampled else ""
    size = radial.point_style(min(len(scene.rows), radial.MOST_POINTS))[0] / 2 + 0.3
    own = scene.rows[scene.rows == context.view.table.item]
    return [
        (Mark("dots", scene.points(rows), "accent", size, note=note), rows),
        (Mark("rings", scene.points(own), "ink", 6), own),
    ]


@part.query("radviz.pull")
def pull(context: Context, grip: Grip) -> Pulls:
    scene, held = scene_of(context), slice(grip.first, grip.last + 1)

    def pulls(rows: Ints) -> Floats:
        def held_weights(chunk: slice) -> Floats:
            found = weights(scene.data.values, scene.view, rows[chunk])
            found[:, : held.start] = found[:, held.stop :] = 0
            return found

        return project(held_weights, len(rows), scene.angles)

    marks = [(mark, pulls(rows)) for mark, rows in _marked(context, scene)]
    return Pulls(pulls(shown_rows(scene)), marks)


@part.query("radviz.probe")
def probe(context: Context, at: Pointer) -> Probe:
    scene = scene_of(context)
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
    return Probe(item_tips(scene, row)[0], {"radviz": _springs(scene, row)})


def _springs(scene: Scene, row: Ints) -> list[Mark]:
    """A spring pulls toward the unit circle, and is drawn on from there to its anchor."""
    strengths, point = weights(scene.data.values, scene.view, row)[0], scene.points(row)
    strengths /= strengths.max()
    ends, radii = directions(scene.angles), rings.anchor_radii(scene.view)
    springs = [
        Mark(
            *("lines", np.array([[point[0], ends[k], ends[k] * radii[k]]]), "ink"),
            size=0.5 + 3.5 * strengths[k],
            opacity=0.25 + 0.5 * strengths[k],
        )
        for k in np.argsort(-strengths)[:_MOST_SPRINGS]
        if strengths[k] >= _FAINTEST_SPRING
    ]
    return [*springs, Mark("rings", point, "ink", 5)]
