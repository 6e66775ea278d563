"""Two or three maps side by side, each under its own settings."""

from functools import partial
from typing import Any

import numpy as np
from dash import html

from untangle_dash.actions.compare.events import UseLayout
from untangle_dash.actions.compare.measure_results import MAPS, MeasureResults
from untangle_dash.actions.context import Context
from untangle_dash.actions.map.picking import cell_at
from untangle_dash.figures.compare import maps, tips
from untangle_dash.figures.drawing import Layer
from untangle_dash.figures.legend import Legend
from untangle_dash.figures.map.highlight import item_rings, selected_dots
from untangle_dash.figures.map.shading import off_scale
from untangle_dash.figures.map.tips import cell_tip
from untangle_dash.figures.marks import Mark
from untangle_dash.state.compare import LETTERS, Letter
from untangle_dash.trimap.compare.measures import common_edges, neighbours
from untangle_dash.web import controls
from untangle_dash.web.pages.compare import matrices, stages
from untangle_dash.web.pages.map.settings import menu
from untangle_dash.web.part import Part
from untangle_dash.web.picture import Marks, Picture, Probe

part = Part()

STAGES: dict[Letter, str] = {letter: f"compare-{letter}" for letter in LETTERS}


def _picture(letter: Letter, context: Context) -> Picture:
    results, theme = MeasureResults(context), context.theme
    results.check_shown(letter)
    scene, meshes = results.scenes[letter], list(results.meshes.values())
    detail = stages.detail_of(context, STAGES[letter], results.meshes["a"])
    mesh, depth = scene.mesh, detail.lens.depth
    cells: Layer = [], []
    if context.view.compare.heatmap:
        shares = results.shares(depth)
        top = maps.fullest(shares.values())
        grey = off_scale(scene.heatmap, depth, context.view.map.layers.corners)
        cells = maps.density(mesh, shares[letter], grey, top, theme, detail.lens.window), []
    solid = scene.established_edges | (not context.view.map.layers.evidence)
    common = maps.agreement(mesh, common_edges(mesh, meshes), solid, theme, depth)
    traces, _ = maps.stacked(mesh, theme, cells, common, maps.plain_labels(mesh, theme, depth))
    return stages.map_picture(
        context, scene, (traces, []), detail, "compare.map", meshes, letter=letter
    )


_PICTURES = {
    letter: part.stage(name, *MAPS, "compare.heatmap", *stages.needs(name))(
        partial(_picture, letter)
    )
    for letter, name in STAGES.items()
}


@part.panel("compare-key", *MAPS, "compare.heatmap", *stages.needs(STAGES["a"]), painter="legends")
def key(context: Context) -> list[Legend]:
    results, legends = (
        MeasureResults(context),
        [maps.agreement_legend(context.theme, context.view.map.layers.evidence)],
    )
    if context.view.compare.heatmap:
        depth = stages.detail_of(context, STAGES["a"], results.meshes["a"]).lens.depth
        top = maps.fullest(results.shares(depth).values())
        legends += maps.density_legends(top, context.view.map.layers.corners, context.theme)
    return legends


@part.marks("compare-marked", *MAPS, "compare.label", "compare.pair", "selection", "table.item")
def marked(context: Context) -> Marks:
    results, label = MeasureResults(context), stages.marked_label(context)
    marks = {} if label is None else _label_marks(results, label, "a")
    rows, item = context.shown(context.selected), context.view.table.item
    for letter, scene in results.scenes.items():
        own = marks.setdefault(STAGES[letter], [])
        own[:0] = selected_dots(scene, rows, stages.MOST_DOTS)
        own += item_rings(scene, item, 4)
        if context.view.compare.pair:
            ends = stages.rings(scene.mesh, results.pair, 6)
            own += [ends, Mark("lines", ends.xy[None], "ink", 1.5)]
    return marks


@part.query("compare.map")
def probe(context: Context, at: stages.Pointer) -> Probe:
    results = MeasureResults(context)
    letter: Letter = next((each for each in results.scenes if STAGES[each] == at.stage), "a")
    scene = results.scenes[letter]
    if at.label is not None:
        label = context.data.column(at.label)
        tip = tips.neighbours_tip(results.scenes, label)
        return Probe(tip, _label_marks(results, label, letter))
    depth = stages.detail_of(context, at.stage, results.meshes["a"]).lens.depth
    found = cell_at(scene, at.x, at.y, depth)
    if found is None:
        return Probe()
    triangle, cell = found
    corners = scene.mesh.triples[triangle]
    marks = {
        STAGES[each]: [stages.rings(mesh, corners, 6)] for each, mesh in results.meshes.items()
    }
    return Probe(cell_tip(scene, triangle, depth, cell.cell), marks)


def _label_marks(results: MeasureResults, label: int, source: Letter) -> Marks:
    """Join the label, in every map, to the neighbours that it has in the map `source`."""
    beside, marks = neighbours(results.meshes[source], label), matrices.label_marks(results, label)
    for letter, mesh in results.meshes.items():
        own, others = stages.rings(mesh, [label]), stages.rings(mesh, beside, 4)
        # Each neighbour is joined to the nearest copy.
        nearest = (
            np.linalg.norm(others.xy[:, None] - own.xy, axis=2).argmin(axis=1)
            if len(own.xy)
            else []
        )
        spokes = np.stack([own.xy[nearest], others.xy[: len(nearest)]], axis=1)
        marks[STAGES[letter]] = [Mark("lines", spokes, "ink", 1.2, 0.8), others, own]
    return marks


def toolbar() -> list[Any]:
    guide = "Point at a label to see where its neighbours go in the other maps."
    return [
        controls.switch("compare.measures.third", "Third map"),
        controls.switch("compare.heatmap", "Heatmap"),
        controls.switch("compare.matrices", "Matrices"),
        controls.stage_bar(
            STAGES["a"], stages.TOOLS, html.Span(guide, className="hint", title=guide)
        ),
    ]


def layout() -> list[Any]:
    a, b, c = map(_column, LETTERS)
    third = controls.when("compare.measures.third", *c, className="compared")
    columns = [html.Div(a, className="compared"), html.Div(b, className="compared"), third]
    return [
        html.Div(columns, className="abreast"),
        key.mount("keys"),
        controls.when("compare.matrices", *matrices.layout(), className="abreast matrices"),
        marked.mount(),
    ]


def _column(letter: Letter) -> list[Any]:
    path, name = f"compare.measures.{letter}.settings", letter.upper()
    settings = [
        html.B(name, className="letter"),
        controls.measures(f"{path}.measure", "", "The correlation measure"),
        menu(path),
        controls.button(
            "Use this layout", UseLayout(letter=letter), hint="Take it to the Map page"
        ),
    ]
    return [
        html.Header(settings),
        controls.stage(_PICTURES[letter], f"Map {name}", "comparedMap"),
    ]
