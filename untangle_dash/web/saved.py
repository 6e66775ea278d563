"""“Save view” in the navigation bar, and the links to saved views."""

from typing import Any

from dash import html

from untangle_dash.actions.context import Context
from untangle_dash.actions.data.saved_views import DeleteView, OpenView, SaveView
from untangle_dash.storage.store.documents import SavedView
from untangle_dash.web import controls
from untangle_dash.web.part import Part

part = Part(events=[SaveView, OpenView, DeleteView])


@part.panel("save-view", shared=False)
def menu(context: Context) -> Any:
    if context.workspace.read_only:
        return None
    name = controls.field("name", "Name", maxLength=200, placeholder="What does it show?")
    content = [
        controls.form(SaveView.draft(), name, submit="Save"),
        controls.hint("Keeps the dataset, the layout, the settings, the selection and the zoom."),
        # The link is filled in by the browser, which alone knows the address that it came by.
        html.Div(id="saved-link"),
    ]
    return html.Details([html.Summary("Save view"), html.Div(content)], className="menu")


def layout() -> Any:
    return menu.mount()


def link_to(view: SavedView, text: Any, className: str) -> html.A:
    """A click opens the view in this tab. The address is relative to any page's."""
    wiring = controls.wired(event=OpenView(id=view.id))
    return html.A(text, href=f"./?view={view.id}", title=view.name, className=className, **wiring)
