"""The Dash callbacks: one for each panel, from its slice of the view to what it shows."""

import json
from typing import Any

from dash import Dash, Input, Output, html, no_update
from dash.exceptions import PreventUpdate

from untangle_dash.web.encoding import encoded
from untangle_dash.web.faults import message_for
from untangle_dash.web.part import Panel
from untangle_dash.workspace.context import Context
from untangle_dash.workspace.view import View
from untangle_dash.workspace.workspace import Workspace


def add_panel(app: Dash, panel: Panel, workspace: Workspace) -> None:
    @app.callback(
        Output(panel.name, "children"),
        Output(f"{panel.name}-reply", "data"),
        Input(f"{panel.name}-slice", "data"),
        prevent_initial_call=True,
    )
    def draw(asked: Any) -> tuple[Any, dict[str, Any]]:
        if not isinstance(asked, dict) or not isinstance(asked.get("view"), dict):
            raise PreventUpdate
        reply = {"turn": asked.get("turn")}
        try:
            content = panel.draw(Context(workspace, View.checked(**asked["view"])))
        except Exception as error:
            fault = message_for(error)
            if panel.painter:
                return no_update, reply | {"fault": fault}
            return html.P(fault, className="fault"), reply
        if panel.painter:
            return no_update, reply | {"content": encoded(content)}
        return content, reply

    app.clientside_callback(
        f"reply => ud.answered({json.dumps(panel.name)}, {json.dumps(panel.painter)}, reply)",
        Input(f"{panel.name}-reply", "data"),
        prevent_initial_call=True,
    )
