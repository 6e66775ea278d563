"""Bars beside the table: what sets the selection apart, and one item's values."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from dash import html

from untangle_dash.actions.context import Context
from untangle_dash.actions.events import Set
from untangle_dash.actions.items.charts import selection_leads
from untangle_dash.actions.items.summary import LabelMeans, label_means
from untangle_dash.actions.selecting import Select
from untangle_dash.analysis.cards import fact_texts, text_column
from untangle_dash.core.numbers import number, percent, rough
from untangle_dash.core.selection import Items
from untangle_dash.web import controls
from untangle_dash.web.part import Part

part = Part()

_EACH_WAY = 6
_MOST_LEADS = 6
_MOST_BARS = 300


@part.panel("summary", "selection")
def summary(context: Context) -> Any:
    if not len(context.selected):
        return controls.hint("Select items to see what sets them apart.")
    found = label_means(context)
    over = [each for each in found if each.selected > each.overall * (1 + 1e-9)][:_EACH_WAY]
    under = [each for each in found[::-1] if each.selected < each.overall * (1 - 1e-9)][:_EACH_WAY]
    if not over and not under:
        return [*_leads(context), controls.hint("The selection has the same means as all items.")]
    top = max(max(each.selected, each.overall) for each in over + under)
    return [
        *_leads(context, over),
        controls.section("Over-represented", *(_means_row(each, top) for each in over)),
        controls.section("Under-represented", *(_means_row(each, top) for each in under)),
        controls.hint("Mean value in the selection (bar) and in all items (tick)."),
    ]


def _leads(context: Context, over: Sequence[LabelMeans] = ()) -> list[Any]:
    """Say in a few lines what sets the selection apart: a label, and each column that does."""
    lines = [
        html.P(
            [
                html.B(each.label),
                f": mean {rough(each.selected)}, against {rough(each.overall)} in all",
            ]
        )
        for each in over[:1]
    ]
    leads, survey = selection_leads(context), context.survey(drawn=False)
    lines += [
        html.P([html.B(link.where), f": {percent(own)}, against {percent(overall)} of all"])
        for link, own, overall in leads[:_MOST_LEADS]
    ]
    if survey.facets and not leads:
        lines.append(controls.hint("No difference in the metadata is established."))
    lines += [controls.hint(survey.note)] * bool(survey.note and leads)
    return [html.Section([html.H2("What sets it apart"), *lines], className="leads")] * bool(lines)


@part.panel("item-picture", "table.item", painter="portrait")
def picture(context: Context) -> int | None:
    row = context.view.table.item
    return row if context.data.images is not None and (row or 0) < len(context.data) else None


@part.panel("item", "table.item")
def item(context: Context) -> Any:
    data, row = context.data, context.view.table.item
    if row is None or row >= len(data):
        return controls.hint("Click a row to see its values here, and its places as rings above.")
    values = data.values[row]
    order = np.argsort(-values, kind="stable")
    held = order[values[order] > 0]
    bars: list[Any] = [
        _bar(data.display[j], values[j] / values.max(), number(values[j]))
        for j in held[:_MOST_BARS]
    ]
    if rest := len(held) - len(bars):
        bars.append(controls.hint(f"{rest:,} more labels are weaker; the CSV has them all."))
    if zeros := len(values) - len(held):
        bars.append(controls.hint(f"The other {zeros:,} labels are 0."))
    rows = np.array([row])
    facts = {
        name: html.P([html.Span(f"{name}: ", className="hint"), *fact_texts(data, name, rows)])
        for name in data.facts.columns[:40]
    }
    select = controls.button("Select it", Select(clause=Items(rows=(row,))))
    close = controls.button("×", Set(path="table.item", value=None), hint="Close", className="link")
    name = html.Strong(data.ids[row], className="spacer")
    title = html.Div([name, select, close], className="row-of")
    # An item's own text comes first.
    told = [facts.pop(text)] if (text := text_column(data)) in facts else []
    return [
        title,
        html.Div(told, className="facts"),
        *bars,
        html.Div([*facts.values()], className="facts"),
    ]


def _means_row(each: LabelMeans, top: float) -> html.Div:
    text = f"{number(each.selected)} vs {number(each.overall)}"
    return _bar(each.label, each.selected / top, text, each.overall / top)


def _bar(name: str, share: float, text: str, tick: float | None = None) -> html.Div:
    track = [html.I(style={"width": f"{share:.1%}"})]
    if tick is not None:
        track.append(html.I(className="tick", style={"left": f"{tick:.1%}"}))
    return html.Div(
        [html.Span(name, title=name), html.Span(track, className="track"), html.Span(text)],
        className="bar",
    )
