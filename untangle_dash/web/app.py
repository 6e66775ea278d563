"""The app factory."""

import json
from collections.abc import Callable
from importlib.resources import files
from typing import Any

import plotly
from dash import Dash
from flask import Response, send_file

from untangle_dash.core.bundled import bundled
from untangle_dash.core.progress import Progress
from untangle_dash.web import shell
from untangle_dash.web.callbacks import add_panel
from untangle_dash.web.pages import PAGES
from untangle_dash.web.routes import api_routes
from untangle_dash.workspace.context import Context
from untangle_dash.workspace.jobs import Jobs, ThreadJobs, Work
from untangle_dash.workspace.steps import Start, Steps
from untangle_dash.workspace.view import View
from untangle_dash.workspace.workspace import Workspace

PARTS = list(dict.fromkeys(shell.part.walk()))
STEPS = Steps(
    events={event.kind: event for part in PARTS for event in part.events},
    settles={page.name: page.settle for page in PAGES if page.settle},
)
_YEAR = 365 * 24 * 3600


def create_app(
    workspace: Workspace,
    *,
    prefix: str = "/",
    jobs: Jobs | None = None,
    on_view: Callable[[View], None] | None = None,
) -> Dash:
    """Return the dashboard. The browser puts `prefix` before each path, for a proxy to take off.

    `on_view` is called with each new view of any tab.
    """
    start = {"prefix": prefix, "first": workspace.default_key}
    app = Dash(
        __name__,
        title="untangle-dash",
        update_title=None,
        assets_folder=str(bundled("assets")),
        requests_pathname_prefix=prefix,
        routes_pathname_prefix="/",
        external_scripts=[f"{prefix}plotly.min.js?v={plotly.__version__}"],
        meta_tags=[{"name": "untangle", "content": json.dumps(start)}],
        suppress_callback_exceptions=True,
        add_log_handler=False,
        enable_mcp=False,
    )
    app.layout = shell.layout(prefix)
    for part in PARTS:
        for panel in part.panels:
            add_panel(app, panel, workspace)
    jobs = jobs or ThreadJobs(workspace.cache, long_work(workspace))
    app.server.register_blueprint(
        api_routes(workspace, PARTS, STEPS, jobs, on_view), url_prefix="/api"
    )
    app.server.add_url_rule("/plotly.min.js", view_func=_plotly_js)
    return app


def long_work(workspace: Workspace) -> Work:
    """Return what a job runs: the work that a view is waiting for."""

    def work(view: dict[str, Any], progress: Progress) -> None:
        STEPS.settle(Context(workspace, View.checked(**view), patient=True, progress=progress))

    return work


def warm_up(workspace: Workspace) -> None:
    """Make the first map, which on the first start also compiles the kernels."""
    STEPS.step(Context(workspace, View()), Start().message())


def _plotly_js() -> Response:
    return send_file(str(files("plotly") / "package_data" / "plotly.min.js"), max_age=_YEAR)
