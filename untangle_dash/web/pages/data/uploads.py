"""The routes that take a file in pieces, and the zone to drop it on."""

from typing import Annotated, Any

from dash import html
from flask import Response, jsonify, request
from pydantic import Field

from untangle_dash.actions.context import Context
from untangle_dash.core.errors import InputError
from untangle_dash.core.model import Model, Name
from untangle_dash.readers import Limits
from untangle_dash.storage.workspace import Workspace
from untangle_dash.web import controls
from untangle_dash.web.hosting.access import current_actor
from untangle_dash.web.part import Part

PIECE_BYTES = 8 * 2**20
"""Small enough that no server or proxy has to hold much, or to wait long."""

part = Part()


class _Announced(Model):
    name: Name
    size: Annotated[int, Field(ge=0)]


@part.route("POST", "/uploads")
def begin(workspace: Workspace) -> Response:
    workspace.store.folder.check_writable()
    body = request.get_json()
    file = _Announced.checked(**body if isinstance(body, dict) else {})
    return jsonify(
        upload=workspace.store.uploads.begin(file.name, file.size, current_actor()),
        piece=PIECE_BYTES,
    )


@part.route("PUT", "/uploads/<upload>")
def append(workspace: Workspace, upload: str) -> Response:
    workspace.store.folder.check_writable()
    # Werkzeug refuses a stream that reaches its limit, not only one that passes it.
    request.max_content_length = PIECE_BYTES + 1
    if (offset := request.args.get("offset", type=int)) is None:
        raise InputError("A piece of an upload needs its offset.")
    return jsonify(
        whole=workspace.store.uploads.append(upload, offset, request.stream, current_actor())
    )


@part.route("POST", "/uploads/<upload>/cancel")
def cancel(workspace: Workspace, upload: str) -> Response:
    workspace.store.uploads.cancel(upload, current_actor())
    return jsonify({})


@part.panel("data-drop", shared=False)
def drop_zone(context: Context) -> Any:
    if context.workspace.read_only:
        return controls.hint("This server is read-only: it takes no files and saves no views.")
    most = Limits().file_bytes
    size = f"{most / 1e9:g}\xa0GB" if most >= 1e9 else f"{most / 1e6:g}\xa0MB"
    text = [
        html.Strong("Drop a file here, or choose one"),
        html.Span(
            f"CSV and other text, Excel, Parquet, JSON, NumPy, ARFF, BIOM, AnnData; up to {size}"
        ),
    ]
    return controls.button(text, action=["chooseFile", "data.uploaded"], className="drop-zone")
