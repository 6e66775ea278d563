"""A Dash callback for each panel of components, from its slice of the view to what it shows."""

import json
from typing import Any

from dash import Dash, Input, Output, html
from dash.exceptions import PreventUpdate

from untangle_dash.actions.context import Context
from untangle_dash.state.view import View
from untangle_dash.storage.workspace import Workspace
from untangle_dash.web.faults import message_for
from untangle_dash.web.hosting.access import current_actor
from untangle_dash.web.part import Panel


def add_panel(app: Dash, panel: Panel, workspace: Workspace) -> None:
    """A painted panel gets none. Its data pass through `api/paint`, as each callback costs the
    browser tens of milliseconds."""
    if panel.painter:
        return

    @app.callback(
        Output(panel.name, "children"),
        Output(f"{panel.name}-reply", "data"),
        Input(f"{panel.name}-slice", "data"),
        prevent_initial_call=True,
    )
    def draw(asked: Any) -> tuple[Any, dict[str, Any]]:
        if not isinstance(asked, dict) or not isinstance(asked.get("view"), dict):
            raise PreventUpdate
        try:
            view = View.checked(**asked["view"])
            content = panel.draw(Context(workspace, view, actor=current_actor()))
        except Exception as error:
            content = html.P(message_for(error), className="fault")
        return content, {"turn": asked.get("turn")}

    app.clientside_callback(
        f"reply => ud.answered({json.dumps(panel.name)}, reply)",
        Input(f"{panel.name}-reply", "data"),
        prevent_initial_call=True,
    )
