"""Dash with all that the dashboard does not use switched off, and apart from other Dash apps."""

import json
from collections.abc import Collection
from contextvars import copy_context
from typing import Any

from dash import Dash
from dash.exceptions import DependencyException
from flask import Flask, request
from werkzeug.exceptions import BadRequest, NotFound

from untangle_dash.core.bundled import bundled
from untangle_dash.web.hosting.dash_internals import apart, set_up
from untangle_dash.web.hosting.refusals import refusal

_DEV_TOOLS = ("ui", "props_check", "serve_dev_bundles", "hot_reload", "validate_callbacks")
_NO_PAGE = "There is no page at this address."


class Dashboard(Dash):
    """Add the layout and the callbacks, then `seal` it. DASH_* variables switch nothing on."""

    def __init__(self, server: Flask, prefix: str, pages: Collection[str], start: Any) -> None:
        self._page_paths = pages
        self._html = ""
        with apart():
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
        switched_off: dict[str, Any] = {f"dev_tools_{tool}": False for tool in _DEV_TOOLS}
        self.enable_dev_tools(debug=False, dev_tools_disable_version_check=True, **switched_off)
        server.before_request(self._check_callback)
        server.register_error_handler(DependencyException, lambda _: refusal(NotFound(_NO_PAGE)))

    def seal(self) -> list[str]:
        """Write the HTML, the same for every page and user. Return its inline scripts' hashes."""
        with apart(), self.server.test_request_context():
            set_up(self)
            self._html = copy_context().run(super().index)  # It sets the current app.
            return list(self.csp_hashes())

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
