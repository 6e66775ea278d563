"""The app factory."""

import threading
from collections.abc import Callable
from importlib.resources import files
from typing import Any

import plotly
from dash import Dash
from flask import Flask, Response, send_file

from untangle_dash.actions.context import Context
from untangle_dash.actions.dispatcher import Dispatcher, Start
from untangle_dash.actions.map.results import MapResults
from untangle_dash.core.progress import Progress
from untangle_dash.state.view import View
from untangle_dash.storage.jobs import Jobs, ThreadJobs, Work
from untangle_dash.storage.store.actor import Actor
from untangle_dash.storage.workspace import Workspace
from untangle_dash.web import shell
from untangle_dash.web.callbacks import add_panel
from untangle_dash.web.hosting.access import Access, guard
from untangle_dash.web.hosting.dashboard import Dashboard
from untangle_dash.web.hosting.headers import add_headers
from untangle_dash.web.hosting.limits import bound
from untangle_dash.web.hosting.prefix import below, checked_prefix
from untangle_dash.web.hosting.refusals import refusal
from untangle_dash.web.pages import PAGES
from untangle_dash.web.routes import api_routes

PARTS = list(dict.fromkeys(shell.part.walk()))
DISPATCHER = Dispatcher(
    events={event.kind: event for part in PARTS for event in part.events},
    settles={page.name: page.settle for page in PAGES if page.settle},
)
_YEAR = 365 * 24 * 3600


def create_app(
    workspace: Workspace,
    *,
    prefix: str = "/",
    access: Access | None = None,
    framed: bool = False,
    jobs: Jobs | None = None,
    on_view: Callable[[View], None] | None = None,
) -> Dash:
    """Return the dashboard. The browser puts `prefix` before each path; a proxy may take it off.

    With no `access`, only direct requests from this machine are served. `framed` lets a page of
    another origin, such as a notebook, show it. `on_view` is called with each new view of any tab.
    """
    prefix = checked_prefix(prefix)
    server = Flask(__name__, static_folder=None)
    server.debug = False
    server.wsgi_app = below(prefix, server.wsgi_app)  # type: ignore[method-assign,assignment]
    server.register_error_handler(Exception, refusal)
    # Hooks run in the order in which they were added, so these come before Dash's own.
    guard(server, access or Access(), prefix)
    bound(server)

    script = f"{prefix}plotly.min.js?v={plotly.__version__}"
    start = {"prefix": prefix, "first": workspace.identity, "plotlyAddress": script}
    app = Dashboard(server, prefix, [page.path for page in PAGES], start)
    app.layout = shell.layout(prefix)
    for part in PARTS:
        for panel in part.panels:
            add_panel(app, panel, workspace)
    add_headers(server, app.seal(), framed)

    jobs = jobs or ThreadJobs(workspace.cache, long_work(workspace))
    server.register_blueprint(
        api_routes(workspace, PARTS, DISPATCHER, jobs, on_view), url_prefix="/api"
    )
    server.add_url_rule("/plotly.min.js", view_func=_plotly_js)
    server.add_url_rule("/health", "health", lambda: {"status": "ok"})
    return app


def long_work(workspace: Workspace) -> Work:
    """Return what a job runs: the work that a view is waiting for."""

    def work(view: dict[str, Any], progress: Progress) -> None:
        fields = dict(view)
        actor = Actor(**fields.pop("user", {}))
        DISPATCHER.settle(Context(workspace, View.checked(**fields), "job", progress, actor=actor))

    return work


def warm_up(workspace: Workspace, laid_out: threading.Event | None = None) -> None:
    """Make the first map, which on the first start also compiles the kernels.

    `laid_out` is set once a tab's first event need not wait. Its picture takes longer.
    """
    try:
        view = DISPATCHER.step(Context(workspace, View()), Start().message())
    finally:
        if laid_out:
            laid_out.set()
    if view.page == "map" and view.map.plan.placed:
        _ = MapResults(Context(workspace, view)).scene


def _plotly_js() -> Response:
    return send_file(str(files("plotly") / "package_data" / "plotly.min.js"), max_age=_YEAR)
