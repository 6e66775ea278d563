"""The dashboard from Python: inline in a notebook, or at a URL that a script prints."""

import html
import logging
import os
import socket
import sys
import threading
import warnings
from contextlib import suppress
from pathlib import Path
from typing import Any, Self

import numpy as np
import pandas as pd
from waitress import create_server, wasyncore

from untangle_dash.api.data import load
from untangle_dash.core.dataset import Dataset
from untangle_dash.core.errors import InputError, listing
from untangle_dash.web.app import create_app, warm_up
from untangle_dash.workspace.context import Context
from untangle_dash.workspace.items.table import frame
from untangle_dash.workspace.view import View
from untangle_dash.workspace.workspace import Workspace

_LOOPBACK = "127.0.0.1"


def show(
    data: Any,
    *,
    height: int = 760,
    port: int = 0,
    base_url: str | None = None,
    store: str | Path | None = None,
    **reading: Any,
) -> "Dashboard":
    """Serve the dashboard of a Dataset or a source on loopback, and return at once.

    A notebook shows it inline, `height` pixels high; anywhere else its URL is printed. Port 0 is
    any free one. `base_url` is the path of a Jupyter server whose jupyter-server-proxy is to carry
    the page, such as "/"; on JupyterHub it is found by itself. `store` is as `--store`, and
    `reading` takes the options of `load`.
    """
    if isinstance(data, Dataset) and reading:
        raise InputError(f"A Dataset is read already. Give {listing(reading)} to load() instead.")
    data = data if isinstance(data, Dataset) else load(data, **reading)
    base_url = base_url or os.environ.get("JUPYTERHUB_SERVICE_PREFIX")
    dashboard = Dashboard(Workspace(Path(store) if store else None, [data]), port, base_url)
    for warning in data.warnings:
        print(f"Warning: {warning}", file=sys.stderr)
    if _in_notebook():
        sys.modules["IPython.display"].display({"text/html": _inline(dashboard, height)}, raw=True)
    else:
        print(f"untangle-dash is at {dashboard.url} while this process runs", flush=True)
    return dashboard


class Dashboard:
    """A dashboard that a thread of this process serves. As a context manager it closes itself."""

    def __init__(self, workspace: Workspace, port: int, base_url: str | None) -> None:
        self._workspace = workspace
        self._view = View(dataset=workspace.default_key)
        warm_up(workspace)
        listener = _listen(port)
        port = listener.getsockname()[1]
        prefix = "/".join(["", *filter(None, (base_url or "").split("/")), f"proxy/{port}/"])
        self.url = prefix if base_url else f"http://{_LOOPBACK}:{port}/"
        app = create_app(workspace, prefix=prefix if base_url else "/", on_view=self._see)
        # A page asks for its panels all at once; a short queue is normal.
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)
        self._sockets: dict[int, Any] = {}
        self._server = create_server(app.server, self._sockets, sockets=[listener], threads=8)
        self._thread = threading.Thread(target=self._server.run, name="untangle-dash", daemon=True)
        self._thread.start()

    def selected(self) -> pd.DataFrame:
        """Return the items now selected in the page, with their ids, metadata and values.

        The index is the items' row numbers. If the page has turned to another dataset, the items
        are of that one, and a warning says so.
        """
        context = Context(self._workspace, self._view, patient=True)
        if context.view.dataset != self._workspace.default_key:
            warnings.warn(
                f"The dashboard now shows '{context.data.name}', so these rows are of that "
                "dataset, and not of the one given to show().",
                stacklevel=2,
            )
        rows = context.selected if context.view.selection else np.arange(0)
        return frame(context.data, rows)

    def wait(self) -> None:
        """Serve until Ctrl+C, as a script must that would otherwise end."""
        with self, suppress(KeyboardInterrupt):
            # In steps, as on Windows Ctrl+C does not end an endless wait.
            while self._thread.is_alive():
                self._thread.join(0.5)

    def close(self) -> None:
        """Stop serving and free the port. `selected` goes on answering."""
        if self._thread.is_alive():
            # In the server's own loop, which ends once it has no socket left.
            self._server.trigger.pull_trigger(self._hang_up)
            self._thread.join()

    def _hang_up(self) -> None:
        self._server.task_dispatcher.set_thread_count(0)
        wasyncore.close_all(self._sockets)

    def _see(self, view: View) -> None:
        # A tab whose first event failed has no dataset yet.
        if view.dataset:
            self._view = view

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<Dashboard at {self.url}>" if self._thread.is_alive() else "<Dashboard, closed>"


def _listen(port: int) -> socket.socket:
    try:
        return socket.create_server((_LOOPBACK, port))
    except (OSError, OverflowError) as error:
        cause = os.strerror(error.errno or 0) if isinstance(error, OSError) else "no such port"
        raise InputError(
            f"Cannot listen on port {port}: {cause}. Leave out port to get a free one."
        ) from error


def _in_notebook() -> bool:
    """IPython in a terminal has no kernel."""
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    return hasattr(shell, "kernel")


def _inline(dashboard: Dashboard, height: int) -> str:
    url = html.escape(dashboard.url)
    return (
        f'<iframe src="{url}" title="untangle-dash" width="100%" height="{height:.0f}" '
        f'style="border: 0"></iframe><a href="{url}" target="_blank">Open in a tab of its own</a>'
    )
