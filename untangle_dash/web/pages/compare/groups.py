"""Two groups on one layout, and their difference."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from dash import html

from untangle_dash.actions.compare.group_results import (
    GROUPS,
    SCENES,
    comparison_of,
    group_results,
    has_other,
)
from untangle_dash.actions.compare.measure_results import engine_of
from untangle_dash.actions.context import Context
from untangle_dash.actions.map.picking import cell_at
from untangle_dash.analysis.compare.document import on_unevenness
from untangle_dash.analysis.notes import on_absent, on_evidence
from untangle_dash.core.arrays import Ints
from untangle_dash.core.errors import counted
from untangle_dash.figures.compare import maps, tips
from untangle_dash.figures.map.flat import outline
from untangle_dash.figures.map.highlight import selected_dots
from untangle_dash.figures.map.shading import off_scale
from untangle_dash.figures.marks import Mark
from untangle_dash.trimap.compare import movement
from untangle_dash.trimap.ternary import cell_corners
from untangle_dash.web import controls
from untangle_dash.web.pages.compare import stages
from untangle_dash.web.part import Part
from untangle_dash.web.picture import Marks, Picture, Probe

part = Part()

STAGES = A, B, DIFFERENCE = "compare-group-a", "compare-group-b", "compare-difference"
_MOST_ARROWS, _FIRST_ARROWS = 200, 10


def _picture(stage: str, context: Context) -> Picture:
    results, theme = group_results(context), context.theme
    scene, mesh = results.scene, results.scene.mesh
    detail = stages.detail_of(context, stage, mesh)
    depth, window = detail.lens.depth, detail.lens.window
    corners = context.view.map.layers.corners
    in_a, in_b = results.shares(depth, corners)
    top = maps.fullest([in_a, in_b])
    if stage == DIFFERENCE:
        cells = maps.difference(mesh, in_b - in_a, top, corners, theme, window)
        labels = maps.changed_labels(mesh, results.change, theme, depth)
    else:
        grey = off_scale(results.heatmaps[stage == B], depth, corners)
        traces = maps.density(mesh, in_a if stage == A else in_b, grey, top, theme, window)
        cells = traces, maps.density_legends(top, corners, theme)
        labels = maps.plain_labels(mesh, theme, depth)
    is_other = stage == B and has_other(context.view)
    named = results.scene_of_b if is_other else scene
    strengths = np.zeros_like(named.means)
    strengths[named.mesh.labels] = np.abs(results.change)
    layer = maps.stacked(mesh, theme, cells, outline(mesh, theme), labels)
    picture = stages.map_picture(
        *(context, named, layer, detail, "compare.groups"),
        strengths=strengths,
        letter="b" if is_other else None,
        keys=[scene.data.labels[label] for label in mesh.labels],
    )
    count, items = engine_of(context).correlated(scene.measure), len(scene.rows)
    if stage != DIFFERENCE or context.view.compare.groups.plan.by_hand:
        return picture
    sample = f"Laid out from a sample of {count:,} of {items:,} items. The cells count all."
    chance = "" if scene.established_edges.any() else on_evidence(scene)
    left = sum(map(len, results.comparison.unmatched_labels))
    partnerless = f"Not drawn: {counted(left, 'label')} with no partner." * bool(left)
    uneven = on_unevenness(results.comparison) if left else ""
    said = [sample * (count < items), chance, on_absent(scene), partnerless, uneven]
    note = " ".join(filter(None, said))
    return replace(picture, drawing=replace(picture.drawing, notes=[note] * bool(note)))


_PICTURES = {
    stage: part.stage(stage, *SCENES, *stages.needs(stage))(partial(_picture, stage))
    for stage in STAGES
}


def title(letter: str, context: Context) -> Any:
    comparison = comparison_of(context)
    group = comparison.a if letter == "a" else comparison.b
    return [
        html.B(letter.upper(), className=f"letter of-{letter}"),
        html.Strong(group.title, title=group.title),
        html.Span(counted(len(group.rows), "item"), className="hint"),
    ]


_TITLES = {
    stage: part.panel(f"{stage}-title", *GROUPS)(partial(title, stage[-1])) for stage in (A, B)
}


@part.marks("compare-group-marks", *SCENES, "compare.label", "selection")
def marked(context: Context) -> Marks:
    results, label = group_results(context), stages.marked_label(context)
    comparison, ring = (
        results.comparison,
        stages.rings(results.scene.mesh, [] if label is None else label),
    )
    marks = {stage: [ring] for stage in STAGES}
    # Where the selection is a group, its dots would only hide that group's heatmap.
    state = context.view.compare
    if context.view.selection and (state.mode, state.groups.split.by) != ("groups", "selection"):
        chosen = context.mask(context.view.selection)
        in_a, in_b = (
            comparison.a.rows[chosen[comparison.a.rows]],
            comparison.pairs[1, chosen[comparison.pairs[0]]],
        )
        if comparison.b.data is context.data:
            in_b = comparison.b.rows[chosen[comparison.b.rows]]
        marks[A][:0] = selected_dots(results.scene, in_a, stages.MOST_DOTS)
        marks[B][:0] = selected_dots(results.scene_of_b, in_b, stages.MOST_DOTS)
    return marks


@part.panel(
    "compare-arrows",
    *(*SCENES, "compare.groups.item", "compare.groups.tab", "selection", "table.item"),
    painter="arrows",
)
def arrows(context: Context) -> dict[str, Any]:
    """The arrows of the items clicked and selected; with none, of those that head the list."""
    results, state = group_results(context), context.view.compare.groups
    comparison, scene = results.comparison, results.scene
    is_groups = context.view.compare.mode == "groups"
    if not comparison.can_move:
        return {"arrows": [], "note": ""}

    def drawn(matches: Ints, colour: str) -> list[dict[str, Any]]:
        in_a, in_b = comparison.pairs[:, matches]
        limits = scene.limits.take(in_a), results.scene_of_b.limits.take(in_b)
        ends = movement.arrows(*comparison.values(matches), scene.mesh, limits)
        return [{"ends": each, "colour": colour} for each in ends.tolist()]

    rows = [row for row in (state.item, context.view.table.item) if row is not None]
    selected = comparison.moved_most(len(comparison.distances), context.selected)
    clicked, note = comparison.moved_most(len(rows), np.array(rows, np.int64)), ""
    if len(selected) > _MOST_ARROWS:
        note = f"Arrows: the {_MOST_ARROWS} that moved most, of {len(selected):,}."
    elif not (rows or len(selected)) and state.tab == "items" and is_groups:
        clicked = comparison.moved_most(_FIRST_ARROWS)
        note = f"Arrows: the {counted(len(clicked), 'item')} that moved most."
    shown = drawn(selected[:_MOST_ARROWS], "accent") + drawn(clicked, "ink")
    return {"arrows": shown, "note": note}


@part.query("compare.groups")
def probe(context: Context, at: stages.Pointer) -> Probe:
    results = group_results(context)
    comparison, scene = results.comparison, results.scene
    if at.label is not None:
        label = context.data.column(at.label)
        if label not in comparison.labels[0]:
            return Probe()
        position = int(comparison.position(np.array(label)))
        tip = tips.change_tip(comparison.name(position), comparison.changes, position)
        return Probe(tip, {stage: [stages.rings(scene.mesh, label)] for stage in STAGES})
    depth = stages.detail_of(context, at.stage, scene.mesh).lens.depth
    found = cell_at(scene, at.x, at.y, depth)
    if found is None:
        return Probe()
    triangle, cell = found[0], found[1].cell
    counts = [int(heatmap.cells(depth)[triangle, cell]) for heatmap in results.heatmaps]
    sizes = len(comparison.a.rows), len(comparison.b.rows)
    shape = cell_corners(depth)[cell] @ scene.mesh.corners[triangle]
    outline = Mark("lines", shape[None, [0, 1, 2, 0]], "ink", 1.5)
    tip = tips.cell_change_tip(scene, triangle, depth, cell, counts, sizes)
    return Probe(tip, {stage: [outline] for stage in STAGES})


def layout() -> list[Any]:
    apart = [
        html.Div(
            [_TITLES[stage].mount("row-of"), controls.stage(_PICTURES[stage], name, "comparedMap")],
            className="compared",
        )
        for stage, name in ((A, "Group A"), (B, "Group B"))
    ]
    guide = [
        html.Strong("Difference"),
        html.Span("Where more of", className="hint"),
        html.B("A", className="letter of-a"),
        html.Span("or", className="hint"),
        html.B("B", className="letter of-b"),
        html.Span("lies.", className="hint"),
        arrows.mount("hint"),
    ]
    bar = controls.stage_bar(DIFFERENCE, stages.TOOLS, html.Div(guide, className="row-of"))
    return [
        controls.when("compare.groups.apart", *apart, className="abreast apart"),
        bar,
        controls.stage(_PICTURES[DIFFERENCE], "The difference between the groups", "comparedMap"),
        marked.mount(),
    ]
