"""The events that choose, keep, name and delete datasets."""

from typing import Annotated

from pydantic import Field

from untangle_dash.actions.context import Context
from untangle_dash.actions.events import Event, Open
from untangle_dash.core.errors import InputError
from untangle_dash.core.model import Name
from untangle_dash.state.view import View
from untangle_dash.storage.store.documents import Id, Key, Names

Typed = Annotated[str, Field(max_length=200)]


def stored(view: View) -> View:
    """Return the view after a change to the store."""
    return view.but(data=view.data.but(changes=view.data.changes + 1, deleting=None))


class Keep(Event):
    kind = "data.keep"

    def apply(self, context: Context) -> View:
        context.workspace.keep(context.view.dataset)
        return stored(context.view)


class Rename(Event):
    """Name a label, or with none the dataset. An empty name brings back the original."""

    kind = "data.rename"
    label: Name | None = None
    name: Typed

    def apply(self, context: Context) -> View:
        workspace, key, name = context.workspace, context.view.dataset, self.name.strip()
        if self.label is not None:
            place = context.source.column(self.label)
            if name in context.source.display[:place] + context.source.display[place + 1 :]:
                raise InputError(f"Another label is drawn as '{name}'. Choose another name.")
        workspace.keep(key)
        if workspace.entry(key).kind == "demo":
            raise InputError("A demo keeps its names. Read it again to get a copy of your own.")

        def change(names: Names) -> Names:
            if self.label is None:
                return names.but(title=name or None)
            display = names.display | {self.label: name}
            return names.but(display={label: text for label, text in display.items() if text})

        workspace.store.rename(key, change)
        return stored(context.view)


class Delete(Event):
    kind = "data.delete"
    dataset: Key
    views: Annotated[tuple[Id, ...], Field(max_length=10_000)] = ()
    """The saved views that the user was told would go with it."""

    def apply(self, context: Context) -> View:
        workspace, view = context.workspace, stored(context.view)
        try:
            workspace.store.delete(self.dataset, self.views)
        except InputError as error:
            if workspace.read_only or not workspace.store.views_of(self.dataset):
                raise
            # A view was saved meanwhile: ask again, with its name.
            context.notices.append(str(error))
            return view.but(data=view.data.but(deleting=self.dataset))
        if view.data.pending and view.data.pending.corrects == self.dataset:
            view = view.but(data=view.data.but(pending=None))
        if view.dataset != self.dataset:
            return view
        return Open(dataset=workspace.default_key).apply(context.at(view))
