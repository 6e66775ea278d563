"""The Map page."""

from typing import Any

from dash import html

from untangle_dash.actions.context import Context
from untangle_dash.actions.items.table import Ranking
from untangle_dash.actions.map import edits, picking
from untangle_dash.actions.map.settle import settle
from untangle_dash.web import controls
from untangle_dash.web.pages.map import advice, bars, canvas, findings, hover, inset, layers, plots
from untangle_dash.web.part import Page, Part

_PARTS = (advice, bars, canvas, findings, hover, inset, layers, plots)
_EVENTS = (
    *(edits.Drop, edits.LayOut, edits.Reset, edits.Clear, edits.Focus, edits.Pin),
    *(edits.Optimise, edits.Undo, edits.Redo, picking.Pick, picking.SelectCell),
    picking.SelectRegion,
)
_TOOLS = {"pan": "Pan", "box": "Box", "lasso": "Lasso", "labels": "Labels"}


def _layout() -> list[Any]:
    toolbar = [
        controls.measures(
            "map.settings.measure",
            "Correlation",
            "Labels that correlate by this measure become neighbours",
        ),
        controls.dropdown(
            "map.settings.objective",
            "Objective",
            {"average": "Average", "total": "Total"},
            "The average allows thin branches; the total packs the labels into a block",
        ),
        controls.dropdown("map.settings.method", "Method", controls.METHODS, "The layout search"),
        controls.slider(
            *("map.settings.alpha", "Favour clusters", 0, 1, 0.05, "pairs"),
            hint="α: the weight of the edges' correlation against the triangles'",
        ),
        html.Div(bars.history(), className="row-of"),
    ]
    main = [
        controls.stage_bar("map", _TOOLS, bars.guidance.mount("row-of")),
        controls.stage(canvas.picture, "The UnTangle Map. Arrow keys move over its slots.", "map"),
        html.Div(
            [bars.caveats.mount("row-of"), bars.relevance.mount("row-of")],
            className="status wrapped",
        ),
        html.Div([advice.status.mount(), bars.remarks.mount("row-of")], className="status"),
        canvas.selected.mount(),
        findings.place.mount(),
    ]
    panes = {
        "findings": ("Findings", findings.layout()),
        "labels": ("Labels", inset.layout()),
        "plots": ("Plots", plots.layout()),
        "layers": ("Layers", layers.layout()),
    }
    return controls.page_frame(toolbar, main, controls.tabs("map.tab", panes))


def _ranking(context: Context) -> Ranking | None:
    current, data = context.view.map.current, context.data
    if current is None:
        return None
    column = data.column(current.label)
    return Ranking(data.display[column], data.values[:, column])


PAGE = Page(
    "map",
    "Map",
    Part([module.part for module in _PARTS], _EVENTS),
    _layout,
    settle,
    _ranking,
    ranking_needs=("map.current",),
)
