"""The command that serves the dashboard."""

import errno
import logging
import os
import socket
import sys
import threading
import webbrowser
from pathlib import Path
from typing import Annotated

import typer

from untangle_dash.cli.reading import Reader, with_reading_options
from untangle_dash.core.errors import InputError

DEFAULT_PORT = 8050
_PORTS_TRIED = 100


@with_reading_options
def serve(
    read: Reader,
    sources: Annotated[
        list[str] | None, typer.Argument(metavar="[SOURCE]...", help="Files, or demo:NAME.")
    ] = None,
    host: Annotated[str, typer.Option(help="The address to listen on.")] = "127.0.0.1",
    port: Annotated[
        int | None,
        typer.Option(min=0, max=65535, help=f"[default: the first free one from {DEFAULT_PORT}]"),
    ] = None,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Open no browser.")] = False,
    store: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Where datasets and the cache are kept.")
    ] = None,
) -> None:
    """Serve the dashboard, on the first SOURCE or on a demo."""
    datasets = [read(source) for source in sources or []]
    listener = listen(host, port)

    import waitress

    from untangle_dash.web.app import create_app, warm_up
    from untangle_dash.workspace.workspace import Workspace

    workspace = Workspace(store, datasets)
    app = create_app(workspace)
    print("Laying out the first map. The first start also compiles the search.", file=sys.stderr)
    warm_up(workspace)
    url = f"http://{f'[{host}]' if ':' in host else host}:{listener.getsockname()[1]}/"
    print(f"untangle-dash is at {url} (Ctrl+C stops it)", flush=True)
    if not no_browser and _has_screen():
        threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()
    # A page asks for its panels all at once; a short queue is normal.
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    waitress.serve(app.server, sockets=[listener], threads=8, _quiet=True)


def listen(host: str, port: int | None) -> socket.socket:
    """Return a socket on `port`, or with no port on the first free one from the default."""
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    for candidate in range(DEFAULT_PORT, DEFAULT_PORT + _PORTS_TRIED) if port is None else [port]:
        try:
            return socket.create_server((host, candidate), family=family)
        except OSError as error:
            if error.errno != errno.EADDRINUSE:
                raise InputError(
                    f"Cannot listen on {host}:{candidate}: {error.strerror}. "
                    "Check --host and --port."
                ) from error
    raise InputError(f"Port {port or DEFAULT_PORT} is in use. Name a free one with --port.")


def _has_screen() -> bool:
    """Without one, `webbrowser` would start a text browser in this terminal."""
    return sys.platform != "linux" or any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY")))
