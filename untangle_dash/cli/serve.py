"""The command that serves the dashboard."""

import errno
import gc
import os
import secrets
import socket
import sys
import threading
import webbrowser
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any

import typer

from untangle_dash.cli.reading import Reader, with_reading_options
from untangle_dash.core.errors import InputError

DEFAULT_PORT = 8050
_PORTS_TRIED = 100
_IN_THE_CLEAR = (
    "Warning: Other machines can reach this server, over plain HTTP. On a network that you do not "
    "trust, put a proxy with TLS before it."
)


def _setting(variable: str, help: str, metavar: str | None = None) -> Any:
    """The variable is named here and read by `Settings`, as it is under gunicorn."""
    return typer.Option(metavar=metavar, help=f"{help}  [env var: UNTANGLE_{variable}]")


@with_reading_options
def serve(
    read: Reader,
    sources: Annotated[
        list[str] | None,
        typer.Argument(metavar="[SOURCE]...", help="Files, or demo:NAME."),
    ] = None,
    host: Annotated[
        str, typer.Option(help="The address to listen on. Beyond loopback, users must log in.")
    ] = "127.0.0.1",
    port: Annotated[
        int | None,
        typer.Option(min=0, max=65535, help=f"[default: the first free one from {DEFAULT_PORT}]"),
    ] = None,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Open no browser.")] = False,
    store: Annotated[
        Path | None, _setting("STORE", "Where datasets and the cache are kept.", "DIR")
    ] = None,
    read_only: Annotated[
        bool | None, _setting("READ_ONLY", "Forbid uploads, saves and deletes.")
    ] = None,
    prefix: Annotated[str | None, _setting("PREFIX", "The path behind a proxy.", "PATH")] = None,
    token: Annotated[str | None, _setting("TOKEN", "What users log in with.")] = None,
    user_header: Annotated[
        str | None, _setting("USER_HEADER", "Where a proxy names its user.", "NAME")
    ] = None,
    trusted_proxies: Annotated[
        str | None, _setting("TRUSTED_PROXIES", "Who may send that header.", "ADDRESSES")
    ] = None,
    redis_url: Annotated[
        str | None, _setting("REDIS_URL", "Share the cache, and send jobs to Celery.", "URL")
    ] = None,
    admins: Annotated[
        str | None, _setting("ADMINS", "The users who may delete what others own.", "NAMES")
    ] = None,
    quota: Annotated[
        str | None, _setting("QUOTA", "The most that the store may hold, as in 20GB.", "SIZE")
    ] = None,
) -> None:
    """Serve the dashboard, on the first SOURCE or on a demo.

    The variable UNTANGLE_SOURCES stands for the sources, and UNTANGLE_MEDIA for --media.
    """
    with _uncollected():
        from untangle_dash.web.hosting.access import is_loopback
        from untangle_dash.web.hosting.settings import Settings

    settings = Settings.from_environment(
        sources=sources or None,
        store=store,
        read_only=read_only,
        prefix=prefix,
        token=token,
        user_header=user_header,
        trusted_proxies=trusted_proxies,
        redis_url=redis_url,
        admins=admins,
        quota=quota,
    )
    datasets = [read(source, media=settings.media) for source in settings.sources]
    with listen(host, port) as listener:
        address, port = listener.getsockname()[:2]
        url = f"http://{_name(host, address)}:{port}{settings.prefix}"
        if not is_loopback(address):
            print(_IN_THE_CLEAR, file=sys.stderr)
            if not settings.access.has_login:
                settings = settings.but(token=secrets.token_urlsafe(24))
                url += f"?token={settings.token}"
        print("Laying out the first map.", file=sys.stderr)

        with _uncollected():
            from untangle_dash.web.deployment import Deployment
            from untangle_dash.web.hosting.server import embedded_server

        deployment = Deployment(settings, datasets, read.options(media=settings.media))
        del datasets  # Large ones are mapped now.
        server = embedded_server(deployment.server(early=True), listener)
        print(f"untangle-dash is at {url} (Ctrl+C stops it)", flush=True)
        if not no_browser and _has_screen():
            threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()
        server.run()


@contextmanager
def _uncollected() -> Iterator[None]:
    """What imports make lasts for good, so the garbage collector need never look through it."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()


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


def _name(host: str, address: str) -> str:
    """Return the host as a browser needs it. "Every address" is none that it could go to."""
    if address in ("0.0.0.0", "::"):
        return socket.gethostname()
    return f"[{host}]" if ":" in host else host


def _has_screen() -> bool:
    """Without one, `webbrowser` would start a text browser in this terminal."""
    return sys.platform != "linux" or any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY")))
