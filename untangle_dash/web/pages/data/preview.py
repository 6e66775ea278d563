"""How the dataset was read: in words, and its first rows."""

from typing import Any

import pandas as pd
from dash import html

from untangle_dash.actions.context import Context
from untangle_dash.actions.data.corrections import Flip, Retry, Subject
from untangle_dash.actions.data.datasets import Keep
from untangle_dash.actions.events import Set
from untangle_dash.core.errors import counted, listing
from untangle_dash.state.data import Pending
from untangle_dash.storage.reading import source_title
from untangle_dash.web import controls
from untangle_dash.web.part import Part

_ROWS = 30
_MOST_COLUMNS = 150
_SCALES = {
    "none": "The values are used as written.",
    "rows": "The values are divided by each item's sum, within each group if there are groups.",
    "columns": "Each label's values are stretched from its least, 0, to its greatest, 1.",
    "softmax": "The values are taken for logits, and softmax turns them into shares.",
    "sigmoid": "The values are taken for logits, and a sigmoid turns each into a probability.",
}
_NEEDS = ("dataset", "edition", "data.pending", "data.changes")

part = Part()


@part.panel("data-summary", *_NEEDS, shared=False)
def summary(context: Context) -> Any:
    pending, data = context.view.data.pending, Subject(context).data
    if data is None:
        return pending and _attempt(context, pending)
    entry = context.workspace.entry(context.view.dataset)
    about = [html.P(entry.about if entry.kind == "demo" else f"{entry.about}.")]
    keep = entry.kind == "open" and not context.workspace.read_only
    heading = [
        html.H1(entry.title),
        controls.button("Keep in the store", Keep(), hint="It is gone when the server stops")
        if keep
        else None,
        controls.button("See its map", Set(path="page", value="map"), className="action primary"),
    ]
    sentences = (*data.assumptions, _SCALES[data.scale])
    warnings = html.Ul([html.Li(sentence) for sentence in data.warnings], className="callout")
    return [
        pending and pending.outcome and pending.outcome.problem and _attempt(context, pending),
        html.Section(
            [
                html.Div(heading, className="row-of"),
                *about,
                entry.credit and controls.hint(entry.credit),
            ]
        ),
        controls.section("Warnings", warnings) if data.warnings else None,
        controls.section("How it was read", html.Ul([*map(html.Li, sentences)])),
        pending and not pending.outcome and _attempt(context, pending),
    ]


def _attempt(context: Context, pending: Pending) -> html.Section:
    discard = controls.button("Discard", Set(path="data.pending", value=None))
    title = source_title(context.workspace, pending.reading.source)
    if not (pending.outcome and pending.outcome.problem):
        return html.Section([html.Span(f"Reading {title}…"), discard], className="row-of")
    if pending.outcome.was_read:
        return html.Section(
            [
                html.P(html.Strong(f"{title} could not be stored")),
                html.P(pending.outcome.problem),
                controls.hint("The file and the options are not at fault."),
                html.Div([controls.button("Try again", Retry()), discard], className="row-of"),
            ],
            className="callout problem",
            role="alert",
        )
    columns = pending.outcome.found.columns
    return html.Section(
        [
            html.P(html.Strong(f"{title} cannot be read this way")),
            html.P(pending.outcome.problem),
            controls.hint(f"Its columns are {listing(columns, 40)}.") if columns else None,
            controls.hint("Nothing is lost. Change the options on the right, and read it again."),
            discard,
        ],
        className="callout problem",
        role="alert",
    )


@part.panel("data-table", *_NEEDS, painter="firstRows", shared=False)
def first_rows(context: Context) -> dict[str, Any] | None:
    subject = Subject(context)
    if (data := subject.data) is None:
        return None
    can_change = not (context.workspace.read_only or subject.pending)
    # Only a file's own columns can become labels.
    in_file = set(subject.found.columns if subject.has_file else ())
    group_of = {label: group for group, members in data.groups.items() for label in members}

    def column(name: str, role: str, cells: Any, flips: bool = False) -> dict[str, Any]:
        flip = Flip(column=name).message() if flips and can_change else None
        texts = [_text(cell) for cell in cells[:_ROWS]]
        return {"name": name, "role": role, "cells": texts, "flip": flip}

    columns = [column(subject.found.id or "", "id", data.ids)]
    for name, cells in data.metadata.iloc[:_ROWS, :_MOST_COLUMNS].items():
        numeric = pd.api.types.is_numeric_dtype(cells) and name in in_file
        columns.append(column(str(name), "metadata", cells, numeric))
    for label, display, cells in zip(
        data.labels[:_MOST_COLUMNS], data.display, data.raw.T, strict=False
    ):
        shown = {"name": display, "group": group_of.get(label)}
        columns.append(column(label, "label", cells, len(data.labels) > 3) | shown)
    rows = f"the first {_ROWS} of " * (len(data) > _ROWS) + counted(len(data), "item")
    more = 1 + len(data.labels) + data.metadata.shape[1] - len(columns)
    left_out = f"; {counted(more, 'more column')} not shown" if more else ""
    ticks = " The ticked columns are the labels." if can_change else ""
    return {"caption": f"As written, before scaling: {rows}{left_out}.{ticks}", "columns": columns}


def _text(cell: Any) -> str:
    if pd.api.types.is_scalar(cell) and pd.isna(cell):
        return ""
    if pd.api.types.is_float(cell):
        return f"{cell:.0f}" if 1e4 <= abs(cell) < 1e15 else f"{cell:.5g}"
    return str(cell)[:200]
