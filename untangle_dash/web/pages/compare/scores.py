"""The numbers beside the compared maps, and the scatterplot of a pair of labels."""

from itertools import combinations
from typing import Any

from dash import html

from untangle_dash.actions.compare.measure_results import (
    CORRELATIONS,
    MAPS,
    MeasureResults,
    engine_of,
)
from untangle_dash.actions.context import Context
from untangle_dash.actions.events import Set
from untangle_dash.core.numbers import signed
from untangle_dash.core.options import MEASURES
from untangle_dash.figures.compare.scatter import draw_scatter
from untangle_dash.figures.pairs import INSET, dots
from untangle_dash.trimap.compare.measures import overlap
from untangle_dash.web import controls, parallel
from untangle_dash.web.pages.compare import matrices
from untangle_dash.web.part import Part
from untangle_dash.web.picture import Marks, Picture

part = Part()

_PAIR = (*CORRELATIONS, "compare.between", "compare.pair")


@part.panel("compare-scores", *MAPS, "map.exact")
def scores(context: Context) -> Any:
    results = MeasureResults(context)
    table = {letter: results.objectives(letter) for letter in results.candidates}
    # Objectives with another α are other quantities, and none of them is the best.
    alike = len({each.settings.search.objective for each in results.candidates.values()}) == 1
    best = {m: max(row[m] for row in table.values()) for m in MEASURES if alike}
    rows = [html.Tr([html.Th("Layout"), *(html.Th(controls.MEASURES[m]) for m in MEASURES)])]
    for letter, row in table.items():
        name = f"{letter.upper()}: {controls.MEASURES[results.measures[letter]]}"
        cells = [
            html.Td(signed(row[m], 4).removeprefix("+"), className="best" * (row[m] == best.get(m)))
            for m in MEASURES
        ]
        rows.append(html.Tr([html.Th(name), *cells]))
    content: list[Any] = [html.Table(html.Tbody(rows), className="scores")]
    if not alike:
        content.append(controls.hint("Each row uses its own map's α."))
    return [*content, *_samples(context)]


def _samples(context: Context) -> list[Any]:
    engine = engine_of(context)
    items = len(engine.rows)
    sampled = [
        f"{controls.MEASURES[measure]} on {count:,}"
        for measure in MEASURES
        if (count := engine.correlated(measure)) < items
    ]
    if not sampled:
        return []
    exact = context.view.map.exact
    text = html.Span(f"A sample: {', '.join(sampled)} of {items:,} items.", className="remark")
    switch = Set(path="map.exact", value=not exact)
    offer = controls.button("Stay with a sample" if exact else "Use all", switch, className="link")
    return [html.P([text, offer] if exact or engine.effort == "normal" else text)]


@part.panel("compare-common", *MAPS)
def common(context: Context) -> Any:
    rows = []
    for (first, a), (second, b) in combinations(MeasureResults(context).meshes.items(), 2):
        count, share = overlap(a, b)
        sizes = " and of ".join(dict.fromkeys(f"{len(mesh.edges):,}" for mesh in (a, b)))
        cells = [
            html.Th(f"{first.upper()} and {second.upper()}"),
            html.Td(f"{count:,} of {sizes}"),
            html.Td(f"{share:.0%}", className="best"),
        ]
        rows.append(html.Tr(cells))
    return html.Table(html.Tbody(rows), className="scores")


@part.panel("compare-pairs", *CORRELATIONS, "compare.between")
def pairs(context: Context) -> Any:
    results, data = MeasureResults(context), context.data
    first, second = results.subtracted
    if first == second:
        return controls.hint("Both maps use one measure. Choose another for one of them.")
    if not len(results.disagreements):
        return controls.hint("The two measures agree on every pair of labels.")
    heads = [html.Span(text) for text in ("", *map(controls.MEASURES.get, (first, second)))]
    rows: list[Any] = [html.Div(heads, className="ranked pair heads")]
    for pair in results.disagreements:
        names = " – ".join(data.display[label] for label in pair)
        values = [html.Span(signed(results.corr(each)[*pair])) for each in (first, second)]
        choice = controls.wired(choice=["compare.pair", [data.labels[label] for label in pair]])
        rows.append(
            html.Button([html.Span(names), *values], className="ranked pair", title=names, **choice)
        )
    return rows


@part.stage("compare-scatter", *_PAIR)
def scatter(context: Context) -> Picture:
    axes = parallel.axes_of(context, MeasureResults(context).pair)
    drawing = draw_scatter(axes, context.engine.rows, context.theme)
    return parallel.stretched(drawing, axes, (34, 2, 34, 9), inset=INSET)


@part.marks("compare-pair-marks", *_PAIR, "selection")
def pair_marks(context: Context) -> Marks:
    results = MeasureResults(context)
    axes, rows = parallel.axes_of(context, results.pair), context.shown(context.selected)
    in_matrices = matrices.pair_marks(results, results.pair)
    return in_matrices | {"compare-scatter": [dots(axes, rows, "accent")]}


def layout() -> list[Any]:
    between = controls.choice("compare.between", {"ab": "A, B", "ac": "A, C", "bc": "B, C"})
    title = html.H2("Pairs that differ most")
    return [
        controls.section("Objective under each measure", scores.mount()),
        controls.section("Edges in common", common.mount()),
        html.Div([title, controls.when("compare.measures.third", between)], className="titled"),
        pairs.mount("scrolled"),
        controls.stage(scatter, "Scatterplot of the chosen pair of labels", "pairs"),
        pair_marks.mount(),
    ]
