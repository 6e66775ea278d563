"""Accuracy by metadata."""

from typing import Any

import numpy as np
from dash import html

from untangle_dash.actions.context import Context
from untangle_dash.actions.evaluate.results import SCORES, EvaluateResults
from untangle_dash.actions.items.charts import Bar, SmallChart, ends_of
from untangle_dash.actions.selecting import Select
from untangle_dash.analysis.evaluation.slices import Breakdown, worst_slices
from untangle_dash.analysis.facets.facet import MISSING, Categories
from untangle_dash.core.errors import counted
from untangle_dash.core.numbers import fine_percent
from untangle_dash.web import controls
from untangle_dash.web.part import Part

part = Part()

_MOST_SLICES, _MOST_ROWS = 8, 10
_FEW_ITEMS = 5


@part.panel("evaluate-slices", *SCORES)
def worse(context: Context) -> Any:
    found = EvaluateResults(context).breakdowns
    if not found:
        return controls.hint("There is no metadata to slice by. Add a side file on the Data page.")
    rows: list[Any] = [
        controls.button(
            html.Span([each.where, html.Small(each.against)]),
            Select(clause=each.facet.clause(each.first, each.last)),
            hint=each.where,
            className="ranked",
        )
        for each in worst_slices(found)[:_MOST_SLICES]
    ]
    none = controls.hint("No slice is established as worse than the rest.")
    return controls.section("Worse beyond chance", *rows or [none])


@part.panel("evaluate-columns", *SCORES, painter="charts")
def columns(context: Context) -> dict[str, Any]:
    results = EvaluateResults(context)
    charts = [_chart(each) for each in results.breakdowns]
    key = "Bars are the share of items that are right, and coloured where that is worse. "
    return {"charts": charts, "note": (key + results.survey.note) * bool(charts), "tone": "worse"}


def _chart(column: Breakdown) -> SmallChart:
    facet, sizes = column.facet, column.sizes
    worse = {at for each in column.worse for at in range(each.first, each.last + 1)}
    bins, notes = [*range(len(facet))], []
    if isinstance(facet, Categories):
        bins = [at for at in (*bins, MISSING) if sizes[at]]
        if len(bins) > _MOST_ROWS:
            notes = [f"The {_MOST_ROWS} least accurate of {len(bins):,} values, rare ones last."]
            bins.sort(key=lambda at: (at not in worse, sizes[at] < _FEW_ITEMS, column.accuracy[at]))
            del bins[_MOST_ROWS:]
    bars = []
    for at in bins:
        name, share = facet.words(at, at), fine_percent(column.accuracy[at])
        tip = f"{name}: {share} right of {counted(int(sizes[at]), 'item')}"
        length = float(np.nan_to_num(column.accuracy[at]))
        amount, clause = f"{share} of {sizes[at]:,}", facet.clause(at, at)
        bars.append(Bar(name, amount, tip, clause, length, length * (at in worse)))
    return SmallChart(facet.name, bars, ends_of(facet), notes)


def layout() -> html.Div:
    return html.Div([worse.mount(), columns.mount()])
