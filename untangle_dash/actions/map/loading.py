"""The event that puts a layout from a file on the map."""

from typing import Annotated

from pydantic import Field

from untangle_dash.actions.context import Context
from untangle_dash.actions.events import Event
from untangle_dash.actions.map.edits import with_mesh
from untangle_dash.core.errors import counted
from untangle_dash.state.view import View
from untangle_dash.trimap.layout_file import MOST_BYTES, read_layout


class Load(Event):
    """The text of a layout file becomes the hand-made layout, in one step of undo."""

    kind = "map.load"
    text: Annotated[str, Field(max_length=MOST_BYTES)]

    def apply(self, context: Context) -> View:
        loaded, measure = read_layout(self.text, context.data), context.view.map.settings.measure
        said = [f"Placed {counted(len(loaded.mesh.labels), 'label')}.", *loaded.mismatches]
        if loaded.measure not in (None, measure):
            said.append(f"It was made with {loaded.measure}, and is scored here by {measure}.")
        context.notices.append(" ".join([*said, "Undo brings the earlier map back."]))
        return with_mesh(context, loaded.mesh, refit=True)
