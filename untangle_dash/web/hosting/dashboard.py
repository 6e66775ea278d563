"""Dash with all that the dashboard does not use switched off, and apart from other Dash apps."""

import json
import re
from collections.abc import Collection, Iterator
from contextlib import ExitStack, contextmanager
from contextvars import copy_context
from typing import Any

from dash import Dash, _callback, _get_app, _get_paths, _pages
from dash.exceptions import DependencyException
from flask import Flask, request
from werkzeug.exceptions import BadRequest, NotFound

from untangle_dash.core.bundled import bundled
from untangle_dash.web.hosting.refusals import refusal

_DEV_TOOLS = ("ui", "props_check", "serve_dev_bundles", "hot_reload", "validate_callbacks")
_INLINE_SCRIPT = re.compile(r'\s<script(?: id="_dash-renderer"[^>]*)?>(.*?)</script>', re.DOTALL)
_NO_PAGE = "There is no page at this address."


class Dashboard(Dash):
    """Add the layout and the callbacks, then `seal` it. DASH_* variables switch nothing on."""

    def __init__(self, server: Flask, prefix: str, pages: Collection[str], start: Any) -> None:
        self._page_paths = pages
        self._html = ""
        with _apart():
            super().__init__(
                __name__,
                server=server,  # type: ignore[arg-type]  # Its hint omits Flask.
                title="untangle-dash",
                update_title=None,
                assets_folder=str(bundled("assets")),
                assets_external_path="",
                include_assets_files=True,
                include_pages_meta=False,
                requests_pathname_prefix=prefix,
                routes_pathname_prefix="/",
                meta_tags=[{"name": "untangle", "content": json.dumps(start)}],
                suppress_callback_exceptions=True,
                add_log_handler=False,
                compress=False,
                use_async=False,
                enable_mcp=False,
                shared_storage=None,
                websocket_callbacks=False,
            )
        self._setup_dev_tools(disable_version_check=True, **dict.fromkeys(_DEV_TOOLS, False))
        server.before_request(self._check_callback)
        server.register_error_handler(DependencyException, lambda _: refusal(NotFound(_NO_PAGE)))

    def seal(self) -> list[str]:
        """Write the HTML, which is the same for every page and user. Return its inline scripts."""
        with _apart(), self.server.test_request_context():
            self._setup_server()
            # As one script: a hash for each callback would overflow a proxy's room for headers.
            self._inline_scripts[:] = [";\n".join(self._inline_scripts)]
            self._html = copy_context().run(super().index)  # It sets the current app.
        return _INLINE_SCRIPT.findall(self._html)

    def index(self, *_: Any, path: str = "", **__: Any) -> str:
        if path not in self._page_paths:
            raise NotFound(_NO_PAGE)
        return self._html

    def serve_reload_hash(self) -> None:
        raise NotFound(_NO_PAGE)

    def _check_callback(self) -> None:
        if request.endpoint == "/_dash-update-component":
            match request.get_json():
                case {"output": str(name), "inputs": [{"id": str(), "property": str()}]}:
                    if "callback" in self.callback_map.get(name, ()):
                        return
            raise BadRequest("The page asked for a panel that is not known. Reload it.")


@contextmanager
def _apart() -> Iterator[None]:
    """Leave Dash's globals as they were: a notebook may also hold an app of the user's own.

    A new app would take, and serve, all that was declared with `dash.callback`, and would become
    the app that `dash.get_app` and `dash.get_asset_url` refer to.
    """
    stand_ins: list[tuple[object, str, object]] = [
        (_callback, "GLOBAL_CALLBACK_LIST", []),
        (_callback, "GLOBAL_CALLBACK_MAP", {}),
        (_callback, "GLOBAL_INLINE_SCRIPTS", []),
        (_get_app, "APP", None),
        (_get_paths, "CONFIG", _get_paths.CONFIG),
        (_pages, "CONFIG", _pages.CONFIG),
    ]
    with ExitStack() as restoring:
        for module, name, stand_in in stand_ins:
            restoring.callback(setattr, module, name, getattr(module, name))
            setattr(module, name, stand_in)
        yield
