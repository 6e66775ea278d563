"""The inset: every label, placed or not, with correlated ones side by side."""

from typing import Any

import dash_bootstrap_components as dbc
from dash import html

from untangle_dash.actions.context import Context
from untangle_dash.actions.map import edits
from untangle_dash.actions.map.results import MapResults
from untangle_dash.trimap.findings.clusters import clustered_order
from untangle_dash.web import controls
from untangle_dash.web.part import Part

part = Part()


@part.panel("inset", "map.settings.measure", "map.effort", painter="inset")
def chips(context: Context) -> Any:
    data = context.data
    return [(data.labels[j], data.display[j]) for j in clustered_order(MapResults(context).corr)]


def layout() -> html.Div:
    search = dbc.Input(id="inset-search", type="search", size="sm", placeholder="Find a label")
    tools = [
        controls.button(
            "Lay out marked",
            action=["layOutMarked"],
            hint="Lay out the labels marked with Shift+click, or else those found",
        ),
        controls.button("Empty the map", edits.Clear(), hint="Build a map by hand"),
    ]
    guide = (
        "Drag a label onto the map, or sweep over several to lay out just those. "
        "Filled labels are on the map."
    )
    return html.Div(
        [search, html.Div(tools, className="row-of"), controls.hint(guide), chips.mount()],
        className="inset-pane",
    )
