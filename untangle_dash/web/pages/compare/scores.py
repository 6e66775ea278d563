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
from untangle_dash.analysis.notes import measure_notes, on_evidence
from untangle_dash.core.measures import USES
from untangle_dash.core.numbers import percent, signed
from untangle_dash.core.options import MEASURES
from untangle_dash.figures.compare.scatter import draw_scatter
from untangle_dash.figures.pairs import INSET, dots
from untangle_dash.trimap.compare.measures import overlap
from untangle_dash.web import controls, parallel
from untangle_dash.web.pages.compare import matrices
from untangle_dash.web.pages.map.status import absent_labels
from untangle_dash.web.part import Part
from untangle_dash.web.picture import Marks, Picture

part = Part()

_PAIR = (*CORRELATIONS, "compare.between", "compare.pair")


@part.panel("compare-scores", *MAPS, "map.exact", "map.absent")
def scores(context: Context) -> Any:
    results = MeasureResults(context)
    table = {letter: results.objectives(letter) for letter in results.candidates}
    # Objectives with another α are other quantities, and none of them is the best.
    alike = len({each.settings.search.objective for each in results.candidates.values()}) == 1
    best = {m: max(row[m] for row in table.values()) for m in MEASURES if alike}
    heads = [
        f"{letter.upper()}: {controls.MEASURES[each]}" for letter, each in results.measures.items()
    ]
    rows = [html.Tr([html.Th(), *map(html.Th, heads)])]
    for m in MEASURES:
        cells = [
            html.Td(signed(row[m], 4).removeprefix("+"), className="best" * (row[m] == best.get(m)))
            for row in table.values()
        ]
        rows.append(html.Tr([html.Th(controls.MEASURES[m], title=USES[m].capitalize()), *cells]))
    edges = [scene.established_pairs for scene in results.scenes.values()]
    counts = [html.Td(f"{each.sum():,} of {len(each):,}") for each in edges]
    rows.append(html.Tr([html.Th("Established"), *counts]))
    shown = [html.Td(percent(scene.mixing_shown)) for scene in results.scenes.values()]
    rows.append(html.Tr([html.Th("Mixing shown"), *shown]))
    content: list[Any] = [html.Table(html.Tbody(rows), className="scores")]
    if not alike:
        content.append(controls.hint("Each column uses its own map's objective and α."))
    if not any(each.any() for each in edges):
        content.append(html.P(on_evidence(results.scenes["a"]), className="remark"))
    content += map(controls.hint, measure_notes(engine_of(context), results.measures.values()))
    if absent := absent_labels(results.scenes["a"], context.view.map.absent, True):
        content.append(html.P(absent))
    return [*content, *_samples(context)]


def _samples(context: Context) -> list[Any]:
    engine = engine_of(context)
    items = len(engine.rows)
    sampled: dict[int, list[str]] = {}
    for measure in MEASURES:
        if (count := engine.correlated(measure)) < items:
            sampled.setdefault(count, []).append(controls.MEASURES[measure])
    if not sampled:
        return []
    exact = context.view.map.exact
    sizes = "; ".join(f"{', '.join(names)} on {count:,}" for count, names in sampled.items())
    text = html.Span(f"A sample: {sizes} of {items:,} items.", className="remark")
    switch = Set(path="map.exact", value=not exact)
    offer = controls.button("Stay with a sample" if exact else "Use all", switch, className="link")
    return [html.P([text, offer] if exact or engine.effort == "normal" else text)]


@part.panel("compare-common", *MAPS)
def common(context: Context) -> Any:
    rows = []
    for (first, a), (second, b) in combinations(MeasureResults(context).meshes.items(), 2):
        count, share = overlap(a, b)
        sizes = " and of ".join(dict.fromkeys(f"{len(mesh.pairs):,}" for mesh in (a, b)))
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
