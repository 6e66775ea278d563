"""The menu of the layout's settings and scores."""

from typing import Any

from dash import html

from untangle_dash.actions.map.edits import REPEATS
from untangle_dash.web import controls

_OBJECTIVES = {
    "mixing": "Show the most mixing",
    "average": "Mean correlation",
    "total": "Total correlation",
}
_REPEATS = {"auto": "While they are worth it"} | {
    share: f"Up to {share:.0%} more" if share else "None" for share in REPEATS
}


def menu(path: str, *below: Any) -> html.Details:
    """Each objective shows the settings that it uses."""
    objective = controls.dropdown(
        *(f"{path}.objective", "Objective", _OBJECTIVES),
        hint="The mean allows thin branches; the total and the mixing pack the labels into a block",
    )
    repeats = controls.dropdown(
        *(f"{path}.repeats", "Copies", _REPEATS),
        hint="A copy gives a label more neighbours. One is worth it if it shows 1% more mixing",
    )
    method = controls.dropdown(f"{path}.method", "Method", controls.METHODS, "The layout search")
    alpha = controls.slider(
        *(f"{path}.alpha", "Favour clusters", 0, 1, 0.05, "pairs"),
        hint="α: the weight of the edges' correlation against the triangles'",
    )
    content = [
        objective,
        controls.when(f"{path}.objective", repeats, equals="mixing", className="of-mixing"),
        html.Div([method, alpha], className="of-correlation"),
        *below,
    ]
    return html.Details(
        [html.Summary("Layout"), html.Div(content, className="options")], className="menu layout"
    )
