"""The scores of each label, as a table that sorts."""

import re
from typing import Any

import pandas as pd
from dash import html
from flask import Response

from untangle_dash.actions.context import Context
from untangle_dash.actions.evaluate.events import ShowLabel
from untangle_dash.actions.evaluate.results import SCORES, EvaluateResults
from untangle_dash.actions.events import Set
from untangle_dash.actions.selecting import Select
from untangle_dash.analysis.evaluation.scores import Scores
from untangle_dash.core.model import Model
from untangle_dash.core.numbers import fine_percent
from untangle_dash.core.spreadsheet import safe_csv
from untangle_dash.state.evaluate import Column, Order
from untangle_dash.web import controls
from untangle_dash.web.files import attachment
from untangle_dash.web.part import Part

part = Part()

_MOST_ROWS = 100
_HEADS: dict[Column, tuple[str, str]] = {
    "label": ("Label", "Sort by name"),
    "support": ("Items", "How many items truly have the label"),
    "precision": ("Precision", "Of the items that were given the label, those that truly have it"),
    "recall": ("Recall", "Of the items that truly have the label, those that were given it"),
    "average_precision": ("AP", "Average precision: how well the label's values rank the items"),
}


@part.panel("evaluate-labels", *SCORES, "evaluate.order")
def table(context: Context) -> Any:
    scores, order = EvaluateResults(context).scores, context.view.evaluate.order
    keys = scores.table()[order.by]
    if order.by == "label":
        keys = pd.Series(scores.names).str.casefold().str.replace(r"\d+", _padded, regex=True)
    places = keys.sort_values(ascending=not order.descending, kind="stable").index[:_MOST_ROWS]
    head = html.Thead(html.Tr([_head(column, order) for column in _HEADS]))
    cut = f"The first {len(places)} of {len(keys):,} in this order. " * (len(places) < len(keys))
    return [
        html.Table([head, html.Tbody([_row(scores, at) for at in places])], className="by-label"),
        controls.hint(
            f"{cut}A name selects the label's items, its precision those wrongly given it, and its "
            "recall those missed."
        ),
    ]


def _padded(number: re.Match[str]) -> str:
    return number[0].zfill(20)


def _head(column: Column, order: Order) -> html.Th:
    (title, hint), is_sorted = _HEADS[column], column == order.by
    turned = Order(by=column, descending=is_sorted and not order.descending)
    arrow = (" ↓" if order.descending else " ↑") * is_sorted
    sort = Set(path="evaluate.order", value=turned.model_dump())
    return html.Th(controls.button(title + arrow, sort, hint=hint, className=""))


def _row(scores: Scores, at: int) -> html.Tr:
    own = ShowLabel(clause=scores.clause([at]))
    cells = [
        (scores.names[at], own),
        (f"{scores.support[at]:,}", own),
        (
            fine_percent(scores.precision[at]),
            Select(clause=scores.clause((), [at], verdict="wrong")),
        ),
        (fine_percent(scores.recall[at]), Select(clause=scores.clause([at], verdict="wrong"))),
        (fine_percent(scores.average_precision[at]), own),
    ]
    hint = scores.names[at]
    return html.Tr([html.Td(controls.button(*cell, hint=hint, className="")) for cell in cells])


@part.query("evaluate.table")
def download(context: Context, _: Model) -> Response:
    content = safe_csv(EvaluateResults(context).scores.table())
    return attachment(content, f"{context.data.name:.40} scores", "csv", "text/csv")
