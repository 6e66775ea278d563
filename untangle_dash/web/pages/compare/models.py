"""Two models, each on a layout of its own."""

from functools import partial
from typing import Any

import numpy as np
from dash import html

from untangle_dash.actions.compare.group_results import GROUPS, SCENES, comparison_of, own_scenes
from untangle_dash.actions.context import Context
from untangle_dash.actions.map.picking import cell_at
from untangle_dash.figures.compare import maps
from untangle_dash.figures.drawing import Tip
from untangle_dash.figures.map.flat import outline
from untangle_dash.figures.map.highlight import selected_dots
from untangle_dash.figures.map.shading import off_scale, on_scale
from untangle_dash.figures.map.tips import cell_tip
from untangle_dash.state.compare import Letter
from untangle_dash.web import controls
from untangle_dash.web.pages.compare import groups, stages
from untangle_dash.web.part import Part
from untangle_dash.web.picture import Marks, Picture, Probe

part = Part()

STAGES: dict[Letter, str] = {"a": "compare-model-a", "b": "compare-model-b"}
_OWN = (*SCENES, "compare.models.a", "compare.models.b")
_REACH = 8
_MATCHES = {"auto": "Name, or else values", "name": "Name or number", "values": "Values"}
_LAYOUTS = {"one": "One layout", "own": "Each its own"}


def _partners(context: Context, letter: Letter) -> dict[int, int]:
    partners = comparison_of(context).matching.partners
    return partners if letter == "a" else {j: i for i, j in partners.items()}


def _picture(letter: Letter, context: Context) -> Picture:
    scenes, theme, corners = own_scenes(context), context.theme, context.view.map.layers.corners
    scene, partners = scenes[letter], _partners(context, letter)
    mesh, detail = scene.mesh, stages.detail_of(context, STAGES[letter], scene.mesh)
    depth, window = detail.lens.depth, detail.lens.window
    shares = {
        key: on_scale(each.heatmap, corners).cells(depth) / len(each.rows)
        for key, each in scenes.items()
    }
    top, grey = maps.fullest(shares.values()), off_scale(scene.heatmap, depth, corners)
    cells = maps.density(mesh, shares[letter], grey, top, theme, window)
    labels = maps.matched_labels(mesh, np.isin(mesh.labels, [*partners]), theme, depth)
    legends = maps.density_legends(top, corners, theme)
    layer = maps.stacked(mesh, theme, (cells, legends), outline(mesh, theme), labels)
    in_a = mesh.labels if letter == "a" else [partners.get(label) for label in mesh.labels]
    return stages.map_picture(
        *(context, scene, layer, detail, "compare.models", [each.mesh for each in scenes.values()]),
        letter=letter,
        keys=[None if label is None else context.data.labels[label] for label in in_a],
    )


_PICTURES = {
    letter: part.stage(stage, *_OWN, *stages.needs(stage))(partial(_picture, letter))
    for letter, stage in STAGES.items()
}
_TITLES = {
    letter: part.panel(f"{stage}-title", *GROUPS)(partial(groups.title, letter))
    for letter, stage in STAGES.items()
}


def _rings(context: Context, letter: Letter, label: int | None) -> Marks:
    """Ring a label, and its partner on the other map."""
    partner = None if label is None else _partners(context, letter).get(label)
    return {
        STAGES[key]: [stages.rings(scene.mesh, [label if key == letter else partner])]
        for key, scene in own_scenes(context).items()
    }


@part.marks("compare-model-marks", *_OWN, "compare.label", "selection")
def marked(context: Context) -> Marks:
    marks = _rings(context, "a", stages.marked_label(context))
    if context.view.selection:
        pairs, scenes = comparison_of(context).pairs, own_scenes(context)
        in_b = pairs[1, context.mask(context.view.selection)[pairs[0]]]
        for letter, rows in zip(scenes, (context.shown(context.selected), in_b), strict=True):
            marks[STAGES[letter]][:0] = selected_dots(scenes[letter], rows, stages.MOST_DOTS)
    return marks


def partner_tip(context: Context, letter: Letter, label: int) -> Tip:
    matching, partner = comparison_of(context).matching, _partners(context, letter).get(label)
    own, other = (matching.a, matching.b) if letter == "a" else (matching.b, matching.a)
    if partner is None:
        return Tip(own.display[label], [("Partner", "none")])
    rows = [("Partner", other.display[partner])]
    if (similarity := matching.similarity(label if letter == "a" else partner)) is not None:
        rows.append(("Similarity", f"{similarity:.2f}"))
    return Tip(own.display[label], rows)


@part.query("compare.models")
def probe(context: Context, at: stages.Pointer) -> Probe:
    letter: Letter = "b" if at.stage == STAGES["b"] else "a"
    scene = own_scenes(context)[letter]
    gaps = np.hypot(*(scene.mesh.positions - (at.x, at.y)).T) * at.scale
    label = int(scene.mesh.labels[gaps.argmin()]) if gaps.min() <= _REACH else None
    if at.label is not None:
        label = context.data.column(at.label)
        label = label if letter == "a" else _partners(context, "a").get(label)
    if label is not None:
        return Probe(partner_tip(context, letter, label), _rings(context, letter, label))
    depth = stages.detail_of(context, at.stage, scene.mesh).lens.depth
    found = cell_at(scene, at.x, at.y, depth)
    return Probe(cell_tip(scene, found[0], depth, found[1].cell) if found else None)


def toolbar() -> list[Any]:
    return [
        controls.dropdown("compare.models.match", "Match by", _MATCHES, "How labels are paired"),
        controls.choice("compare.models.layouts", _LAYOUTS),
    ]


def layout() -> list[Any]:
    guide = html.Span("Point at a label to see its partner.", className="hint")
    both = [
        html.Div(
            [
                _TITLES[letter].mount("row-of"),
                controls.stage(picture, f"Model {letter.upper()}", "comparedMap"),
            ],
            className="compared",
        )
        for letter, picture in _PICTURES.items()
    ]
    bar = controls.stage_bar(STAGES["a"], stages.TOOLS, guide)
    return [bar, html.Div(both, className="abreast"), marked.mount()]
