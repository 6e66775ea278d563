"""The plots that are linked to the map: parallel coordinates and the scatterplot matrix."""

from typing import Any

import numpy as np
from dash import html

from untangle_dash.actions.context import Context
from untangle_dash.actions.events import Set
from untangle_dash.actions.map.results import LAYOUT, MapResults
from untangle_dash.actions.selecting import Brush
from untangle_dash.core.arrays import Ints
from untangle_dash.figures.marks import Mark
from untangle_dash.figures.pairs import INSET, dots, draw_pairs
from untangle_dash.figures.parallel import Axes, lines
from untangle_dash.web import controls, parallel
from untangle_dash.web.part import Part
from untangle_dash.web.picture import Marks, Picture

part = Part()

_AXES = (*LAYOUT, "map.picked")


@part.panel("map-picked", *_AXES)
def picked(context: Context) -> Any:
    data = context.data
    names = {data.labels[j]: data.display[j] for j in MapResults(context).plotted}
    order, chosen = list(names), context.view.map.picked
    chips = []
    for at, label in enumerate(order):
        content: list[Any] = [html.Span(names[label], title=names[label])]
        if at:
            moved = [*order[: at - 1], label, order[at - 1], *order[at + 1 :]]
            content.insert(0, _picking("‹", moved, "Move this axis left"))
        if label in chosen:
            content.append(_picking("×", [each for each in chosen if each != label], "Remove"))
        chips.append(html.Span(content, className="chip"))
    return chips


@part.panel("map-range", *_AXES)
def typed_range(context: Context) -> Any:
    data = context.data
    names = {data.labels[j]: data.display[j] for j in MapResults(context).plotted}
    return controls.form(
        Brush.draft(axes=list(names)),
        controls.pick("label", "", names),
        controls.field("low", "", "number", placeholder="from", step="any"),
        controls.field("high", "", "number", placeholder="to", step="any"),
        submit="Select",
    )


@part.stage("pcp", *_AXES)
def pcp(context: Context) -> Picture:
    return parallel.parallel_picture(context, _axes(MapResults(context)), "map.picked")


@part.stage("spm", *_AXES)
def spm(context: Context) -> Picture:
    axes = _axes(MapResults(context))
    drawing = draw_pairs(axes, context.engine.rows, context.theme)
    return parallel.stretched(drawing, axes, (2, 2, 2, 2), inset=INSET)


@part.marks("plots-selected", *_AXES, "selection", "table.item")
def selected(context: Context) -> Marks:
    axes, item = _axes(MapResults(context)), context.view.table.item
    in_pairs = [dots(axes, context.shown(context.selected), "accent")]
    if item is not None and item < len(context.data):
        in_pairs.append(Mark("rings", dots(axes, np.array([item]), "ink").xy, "ink", 5))
    return {"pcp": parallel.selection_marks(context, axes), "spm": in_pairs}


def highlights(results: MapResults, rows: Ints) -> Marks:
    axes = _axes(results)
    return {"pcp": [lines(axes, rows, "ink")], "spm": [dots(axes, rows, "ink")]}


def layout() -> html.Div:
    return html.Div(
        [
            controls.hint("Click labels to plot them; drag here to select."),
            picked.mount("chips wrapped"),
            controls.stage(pcp, "Parallel coordinates", "parallel"),
            controls.stage(spm, "Scatterplot matrix", "pairs"),
            typed_range.mount(),
            selected.mount(),
        ],
        className="plots",
    )


def _axes(results: MapResults) -> Axes:
    return parallel.axes_of(results.context, results.plotted)


def _picking(text: str, labels: list[Any], hint: str) -> html.Button:
    return controls.button(text, Set(path="map.picked", value=labels), hint=hint, className="link")
