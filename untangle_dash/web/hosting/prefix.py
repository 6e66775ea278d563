"""Serving below a path, whether or not the proxy takes that path off."""

import re
from collections.abc import Iterable
from urllib.parse import quote, unquote
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from untangle_dash.core.errors import InputError

_SEGMENT = re.compile(r"(?!\.\.?$)[\w.~@%+=-]+")
# Below these, a path with the prefix could not be told from one without.
_OWN_FOLDERS = ("api", "assets", "_dash-component-suites")


def checked_prefix(prefix: str) -> str:
    """Return the prefix as a browser writes it, with a slash at each end."""
    segments = [segment for segment in prefix.split("/") if segment]
    if not all(map(_SEGMENT.fullmatch, segments)):
        raise InputError(f"The prefix must be a plain path, such as /untangle/; got {prefix!r}.")
    if segments and segments[0] in _OWN_FOLDERS:
        raise InputError(f"The dashboard uses /{segments[0]}/ itself. Choose another prefix.")
    return "".join(f"/{quote(segment, safe='@%+=')}" for segment in segments) + "/"


def below(prefix: str, app: WSGIApplication) -> WSGIApplication:
    """Return `app`, which sees each path without the prefix."""
    root = unquote(prefix, "latin-1").rstrip("/")

    def without_prefix(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        path = environ.get("PATH_INFO", "")
        if f"{path}/".startswith(f"{root}/"):
            path = path[len(root) :]
        return app(environ | {"SCRIPT_NAME": root, "PATH_INFO": path or "/"}, start_response)

    return without_prefix
