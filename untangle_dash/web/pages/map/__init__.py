"""The Map page."""

from typing import Any

from dash import html

from untangle_dash.actions.context import Context
from untangle_dash.actions.items.table import Ranking
from untangle_dash.actions.map import edits, picking
from untangle_dash.actions.map.settle import settle
from untangle_dash.web import controls
from untangle_dash.web.pages.map import (
    advice,
    bars,
    canvas,
    card,
    findings,
    hover,
    inset,
    layers,
    plots,
    settings,
    status,
)
from untangle_dash.web.part import Page, Part

_PARTS = (advice, bars, canvas, card, findings, hover, inset, layers, plots, status)
_EVENTS = (
    *(edits.Drop, edits.LayOut, edits.Reset, edits.Clear, edits.Focus, edits.Pin),
    *(edits.Optimise, edits.Undo, edits.Redo, picking.Pick, picking.SelectCell),
    *(picking.SelectRegion, edits.ShowMore),
)
_TOOLS = {"pan": "Pan", "box": "Box", "lasso": "Lasso", "labels": "Labels"}


def _layout() -> list[Any]:
    toolbar = [
        bars.headline.mount("headline"),
        controls.measures(
            "map.settings.measure",
            "Correlation",
            "Labels that correlate by this measure become neighbours",
        ),
        bars.choice.mount("hint choice-note"),
        settings.menu("map.settings", advice.scores.mount("scores-of-map")),
        html.Div(bars.history(), className="row-of"),
    ]
    main = [
        controls.stage_bar("map", _TOOLS, bars.guidance.mount("row-of")),
        controls.stage(canvas.picture, "The UnTangle Map. Arrow keys move over its slots.", "map"),
        status.layout(),
        canvas.selected.mount(),
        findings.place.mount(),
    ]
    uncovered = controls.when("map.pair", findings.layout(), equals=None)
    told = [
        html.Div(card.layout(), className="label-card"),
        controls.when("map.current", uncovered, equals=None),
    ]
    panes = {
        "findings": ("Findings", html.Div(told)),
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
