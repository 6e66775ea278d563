"""The dashboard from Python: inline in a notebook, or at a URL that a script prints."""

import html
import os
import secrets
import socket
import sys
import threading
import warnings
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import Any, Self
from urllib.parse import urlsplit

import pandas as pd
from dash import Dash

from untangle_dash.actions.context import Context
from untangle_dash.actions.items.table import frame
from untangle_dash.actions.labels.result import as_named
from untangle_dash.api.data import load
from untangle_dash.core.dataset import Dataset
from untangle_dash.core.errors import InputError, listing
from untangle_dash.state.view import View
from untangle_dash.storage.workspace import Workspace
from untangle_dash.web.app import create_app, warm_up
from untangle_dash.web.hosting.access import Access
from untangle_dash.web.hosting.prefix import checked_prefix
from untangle_dash.web.hosting.server import embedded_server, stop
from untangle_dash.web.rehearsal import rehearse_in_background

_LOOPBACK = "127.0.0.1"


def show(
    data: Any,
    *,
    height: int = 760,
    port: int = 0,
    base_url: str | None = None,
    store: str | Path | None = None,
    **reading: Any,
) -> "Shown":
    """Serve the dashboard of a Dataset or a source on loopback, and return at once.

    A list of Datasets, paths or DataFrames opens on the first two as two models.

    A notebook shows it inline, `height` pixels high; anywhere else its URL is printed. Port 0 is
    any free one. `base_url` is the path of a Jupyter server whose jupyter-server-proxy is to carry
    the page, such as "/", or "" for none; on JupyterHub it is found by itself. `store` is as
    `--store`, and `reading` takes the options of `load`.
    """
    datasets = _datasets(data, reading)
    if base_url is None:
        base_url = os.environ.get("JUPYTERHUB_SERVICE_PREFIX", "")
    workspace = Workspace(Path(store) if store else None, datasets, compared=len(datasets) > 1)
    dashboard = Shown(workspace, port, base_url)
    for warning in dict.fromkeys(each for data in datasets for each in data.warnings):
        print(f"Warning: {warning}", file=sys.stderr)
    if _on_colab() and not base_url:
        colab = import_module("google.colab.output")
        colab.serve_kernel_port_as_iframe(urlsplit(dashboard.url).port, height=height)
    elif _in_notebook():
        sys.modules["IPython.display"].display({"text/html": _inline(dashboard, height)}, raw=True)
    else:
        print(f"untangle-dash is at {dashboard.url} while this process runs", flush=True)
    return dashboard


def _datasets(data: Any, reading: dict[str, Any]) -> list[Dataset]:
    kinds = Dataset | str | os.PathLike | pd.DataFrame
    is_several = isinstance(data, list | tuple) and any(
        isinstance(each, kinds) for each in data[:9]
    )
    sources = data if is_several else [data]
    if reading and any(isinstance(each, Dataset) for each in sources):
        raise InputError(f"A Dataset is read already. Give {listing(reading)} to load() instead.")
    found = [each if isinstance(each, Dataset) else load(each, **reading) for each in sources]
    if len({each.name for each in found}) == len(found):
        return found
    return [each.called(f"{each.name} {at}", each.display) for at, each in enumerate(found, 1)]


class Shown:
    """A dashboard that a thread of this process serves. As a context manager it closes itself."""

    def __init__(self, workspace: Workspace, port: int, base_url: str) -> None:
        self._workspace = workspace
        self._view = View(dataset=workspace.default_key)
        warm_up(workspace)
        rehearse_in_background()
        listener = _listen(port)
        try:
            app, self.url = self._app(listener.getsockname()[1], base_url)
        except InputError:
            listener.close()
            raise
        self._server = embedded_server(app.server, listener)
        self._thread = threading.Thread(target=self._server.run, name="untangle-dash", daemon=True)
        self._thread.start()

    def selected(self) -> pd.DataFrame:
        """Return the items now selected in the page, with their ids, metadata and values.

        The index is the items' row numbers. If the page has turned to another dataset, the items
        are of that one, and a warning says so.
        """
        context = self._context()
        return frame(as_named(context.data, context.view.relabelling), context.selected)

    def dataset(self) -> Dataset:
        """Return the data as the page now shows it: with its merges, exclusions and new names."""
        context = self._context()
        return as_named(context.data, context.view.relabelling)

    def _context(self) -> Context:
        context = Context(self._workspace, self._view, pace="job")
        if context.view.dataset != self._workspace.default_key:
            warnings.warn(
                f"The dashboard now shows '{context.data.name}', so these rows are of that "
                "dataset, and not of the one given to show().",
                stacklevel=3,
            )
        return context

    def wait(self) -> None:
        """Serve until Ctrl+C, as a script must that would otherwise end."""
        with self, suppress(KeyboardInterrupt):
            # In steps, as on Windows Ctrl+C does not end an endless wait.
            while self._thread.is_alive():
                self._thread.join(0.5)

    def close(self) -> None:
        """Stop serving and free the port. `selected` goes on answering."""
        if self._thread.is_alive():
            stop(self._server)
            self._thread.join()

    def _app(self, port: int, base_url: str) -> tuple[Dash, str]:
        """Return the app, and the address at which a browser finds it."""
        if not base_url:
            access, framed = Access(relayed=_on_colab()), _in_notebook() or _on_colab()
            app = create_app(self._workspace, access=access, framed=framed, on_view=self._see)
            return app, f"http://{_LOOPBACK}:{port}/"
        # Absolute, as otherwise the proxy puts the prefix before the login's redirect once more.
        prefix = checked_prefix(f"{base_url}/proxy/absolute/{port}")
        # Others on a hub's machine can reach its loopback too.
        access = Access(token=secrets.token_urlsafe(24))
        app = create_app(self._workspace, prefix=prefix, access=access, on_view=self._see)
        return app, f"{prefix}?token={access.token}"

    def _see(self, view: View) -> None:
        # A tab whose first event failed has no dataset yet.
        if view.dataset:
            self._view = view

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<Shown at {self.url}>" if self._thread.is_alive() else "<Shown, and closed>"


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


def _on_colab() -> bool:
    """By Dash's own test."""
    return "google.colab" in sys.modules


def _inline(dashboard: Shown, height: int) -> str:
    """The kernel cannot know where the browser is, so a frame on loopback says what to do."""
    url, port = html.escape(dashboard.url), urlsplit(dashboard.url).port
    advice = port and (
        " · Is the frame blank? Then the kernel is on another machine. In VS Code, forward port "
        f"{port} under <b>Ports</b> and open it from there. On a Jupyter server, install "
        'jupyter-server-proxy and give <code>base_url="/"</code>.'
    )
    return (
        f'<small><a href="{url}" target="_blank">Open in a tab of its own</a>{advice or ""}</small>'
        f'<iframe src="{url}" title="untangle-dash" width="100%" height="{height:.0f}" '
        'style="border: 0"></iframe>'
    )
