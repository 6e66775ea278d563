"""“Changed labels” in the navigation bar: each change, the way back, and the result as a file."""

from typing import Any, Literal

import numpy as np
from dash import html
from flask import Response

from untangle_dash.actions.context import Context
from untangle_dash.actions.items.table import csv_parts
from untangle_dash.actions.labels import events
from untangle_dash.actions.labels.result import as_named, parquet_of
from untangle_dash.core.model import Model
from untangle_dash.web import controls
from untangle_dash.web.files import attachment
from untangle_dash.web.part import Part

part = Part(
    events=[
        *(events.Merge, events.Split, events.Exclude, events.Include),
        *(events.Rescale, events.RenameLabel, events.Revert),
    ]
)


class TableFile(Model):
    kind: Literal["csv", "parquet"]


@part.panel("changed-labels", "map.layers.part", "map.layers.threshold")
def menu(context: Context) -> Any:
    changes, source, data = context.view.relabelling, context.source, context.data
    if not changes:
        return None

    def drawn(labels: tuple[str, ...]) -> str:
        return " + ".join(source.display[source.column(label)] for label in labels)

    parts, whole = changes.parts(source.labels), changes.but(excluded=()).parts(source.labels)
    merged: list[Any] = [
        _change(drawn(of), "Split", events.Split(label=key)) for key, of in parts.items() if of[1:]
    ]
    excluded: list[Any] = [
        _change(drawn(of), "Bring back", events.Include(labels=of))
        for key, of in whole.items()
        if key not in parts
    ]
    renamed = [
        _change(f"{drawn(parts[key])} → {name}", "Undo", events.RenameLabel(label=key, name=""))
        for key, name in changes.names
        if key in data.labels
    ]
    if merged:
        merged.append(controls.hint(events.merging_rule(context)))
    if excluded:
        excluded.append(controls.hint(events.excluding_rule(context)))
        if source.are_shares:
            text = "Do not rescale" if changes.rescaled else "Rescale the rest to sum to 1"
            excluded.append(controls.button(text, events.Rescale(to=not changes.rescaled)))
    lists = {"Merged": merged, "Excluded": excluded, "Renamed": renamed}
    files = [
        controls.button(name, action=["download", "labels.table", {"kind": name.lower()}])
        for name in ("Parquet", "CSV")
    ]
    content = [
        *(controls.section(title, *rows) for title, rows in lists.items() if rows),
        controls.section(
            "The table with these labels",
            html.Div([*files, controls.button("Undo all", events.Revert())], className="row-of"),
            controls.hint(
                "The changes hold on every page, and in saved views. The data is unchanged."
            ),
        ),
    ]
    return html.Details(
        [html.Summary("Changed labels"), html.Div(content)], className="menu changed-labels"
    )


def _change(text: str, way_back: str, event: Any) -> html.Div:
    undo = controls.button(way_back, event, className="link")
    return html.Div([html.Span(text), undo], className="row-of")


@part.query("labels.table")
def table_file(context: Context, file: TableFile) -> Response:
    data, name = (
        as_named(context.data, context.view.relabelling),
        f"{context.data.name:.40} changed",
    )
    if file.kind == "csv":
        return attachment(csv_parts(data, np.arange(len(data))), name, "csv", "text/csv")
    return attachment(parquet_of(data), name, "parquet", "application/vnd.apache.parquet")
