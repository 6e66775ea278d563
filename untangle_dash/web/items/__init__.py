"""The selection bar and the item table, which all pages share."""

from typing import Any

from dash import html

from untangle_dash.actions import matches, selecting
from untangle_dash.web import controls
from untangle_dash.web.items import bar, details, finder, grid, images
from untangle_dash.web.part import Part

part = Part(
    parts=[bar.part, grid.part, details.part, finder.part, images.part],
    events=[
        selecting.Select,
        selecting.SelectValue,
        selecting.SelectBetween,
        matches.SelectMatches,
        selecting.Brush,
        selecting.ToggleRow,
        selecting.Unselect,
        selecting.Reselect,
        selecting.ShowOnlySelected,
        selecting.ShowAll,
        selecting.Inspect,
    ],
)


def layout() -> list[Any]:
    panes = {
        "summary": ("Summary", details.summary.mount()),
        "item": ("One item", html.Div([details.picture.mount(), details.item.mount()])),
        "select": ("Select by metadata", html.Div([finder.charts.mount(), finder.finder.mount()])),
    }
    beside = html.Div(controls.tabs("table.tab", panes), className="side")
    named: dict[str, Any] = {"aria-label": "The height of the table", "aria-valuenow": "30"}
    divider = html.Div(
        className="divider", role="separator", tabIndex=0, title="Drag to resize", **named
    )
    return [
        bar.layout(),
        controls.when("table.open", divider, grid.layout(), beside, className="dock"),
    ]
