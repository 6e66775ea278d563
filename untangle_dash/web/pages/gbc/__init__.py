"""The GBC page."""

from typing import Any

from dash import html

from untangle_dash.actions.gbc import edits
from untangle_dash.actions.gbc.settle import settle
from untangle_dash.actions.history import RedoGbc, UndoGbc
from untangle_dash.web import controls, radial_page
from untangle_dash.web.pages.gbc import bars, canvas, lines, matrices, methods, settings
from untangle_dash.web.part import Page, Part

_PARTS = (bars, canvas, lines, matrices, methods, settings)
_EVENTS = (
    *(edits.MoveAnchors, edits.MoveAnchor, edits.SetStrength, edits.SelectRegion),
    *(edits.SelectColumns, edits.RefineItems, edits.RefineVariables, edits.RefineArc, edits.GoBack),
    *(edits.Open, UndoGbc, RedoGbc),
)
_TOOLS = {"pan": "Pan", "box": "Box", "lasso": "Lasso", "labels": "Variables"}
_HOW_TO_READ = "Items lie near the variables they are high in."
_PURPOSE = (
    "Best for a table of measurements, in any units. The errors say how wrong the drawn distances "
    "are, and 0 is exact: between variables (vv), from items to variables (dv) and between items "
    "(dd)."
)
_KEYS = (
    "The GBC layout. Comma and full stop step through the anchors, square brackets move one, and "
    "Enter chooses it."
)


def _layout() -> list[Any]:
    main = [
        controls.stage_bar(
            "gbc", _TOOLS, html.Span(_HOW_TO_READ, className="hint", title=_HOW_TO_READ)
        ),
        controls.stage(canvas.picture, _KEYS, "gbc"),
        radial_page.status("gbc", bars.status),
        canvas.selected.mount(),
    ]
    errors = [
        methods.layout(),
        _heading(
            "Error by variable",
            "Drag to select items; click a row to colour by it.",
            controls.switch("gbc.signed", "Signed", "Tell too near from too far"),
        ),
        controls.stage(matrices.errors, "The errors of each variable", "gbcMatrix"),
    ]
    data = [
        _heading("True distances", "Items are in the order of their clusters. Drag to select."),
        controls.stage(matrices.distances, "The distance matrix", "gbcMatrix"),
        _heading(
            "Parallel coordinates",
            "Drag along an axis to select.",
            controls.switch("gbc.curved", "Curved"),
        ),
        controls.stage(lines.picture, "Parallel coordinates", "parallel"),
        lines.selected.mount(),
    ]
    panes = {
        "errors": ("Errors", html.Div(errors, className="gbc-pane")),
        "data": ("Distances and values", html.Div(data, className="gbc-pane")),
        "settings": ("Settings", settings.layout()),
    }
    return radial_page.frame(bars.toolbar(), _PURPOSE, main, controls.tabs("gbc.tab", panes))


def _heading(title: str, hint: str, *more: Any) -> html.Div:
    told = html.Span(hint, className="hint", title=hint)
    return html.Div([html.H2(title), told, *more], className="gbc-heading")


PAGE = Page("gbc", "GBC", Part([module.part for module in _PARTS], _EVENTS), _layout, settle)
