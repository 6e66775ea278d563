"""The route that serves an item's image. A request names a row, and never a path."""

from flask import Response

from untangle_dash.core.errors import InputError
from untangle_dash.core.images import placeholder, thumbnail
from untangle_dash.storage.workspace import Workspace
from untangle_dash.web.part import Part

part = Part()

_KEPT_SECONDS = 600


@part.route("GET", "/images/<dataset>/<int:row>")
def image(workspace: Workspace, dataset: str, row: int) -> Response:
    data = workspace.dataset(dataset)
    if row >= len(data):
        raise InputError(f"There is no row {row + 1:,} in {data.name}.")
    content = None if data.images is None else thumbnail(data.images.iloc[row], data.media)
    headers = {"Cache-Control": f"private, max-age={_KEPT_SECONDS}"} if content else {}
    return Response(content or placeholder(), mimetype="image/png", headers=headers)
