"""The events that keep, name, delete and restore datasets."""

from typing import Annotated

from pydantic import Field

from untangle_dash.actions.context import Context
from untangle_dash.actions.events import Event, Open
from untangle_dash.core.errors import InputError, listing
from untangle_dash.core.model import Name
from untangle_dash.state.view import View
from untangle_dash.storage.store.actor import NotAllowedError
from untangle_dash.storage.store.documents import TRASH_DAYS, Id, Key, Names
from untangle_dash.storage.store.folder import ReadOnlyError

Typed = Annotated[str, Field(max_length=200)]
IN_THE_TRASH = f"It is in the trash for {TRASH_DAYS} days, and can be restored there."


def stored(view: View) -> View:
    """Return the view after a change to the store."""
    return view.but(data=view.data.but(changes=view.data.changes + 1, deleting=None))


class Keep(Event):
    kind = "data.keep"

    def apply(self, context: Context) -> View:
        context.workspace.keep(context.view.dataset, context.actor)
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
        workspace.keep(key, context.actor)
        if workspace.entry(key).kind == "demo":
            raise InputError("A demo keeps its names. Read it again to get a copy of your own.")

        def change(names: Names) -> Names:
            if self.label is None:
                return names.but(title=name or None)
            display = names.display | {self.label: name}
            return names.but(display={label: text for label, text in display.items() if text})

        workspace.store.rename(key, change, context.actor)
        return stored(context.view)


class Delete(Event):
    kind = "data.delete"
    dataset: Key
    views: Annotated[tuple[Id, ...], Field(max_length=10_000)] = ()
    """The saved views that the user was told would go with it."""

    def apply(self, context: Context) -> View:
        workspace, view = context.workspace, stored(context.view)
        try:
            workspace.store.delete(self.dataset, self.views, context.actor)
        except InputError as error:
            going = workspace.store.trash.going_with(self.dataset, context.actor)
            refused = isinstance(error, ReadOnlyError | NotAllowedError)
            if refused or {each.id for each in going} <= set(self.views):
                raise
            # A view was saved meanwhile: ask again, with its name.
            context.notices.append(str(error))
            return view.but(data=view.data.but(deleting=self.dataset))
        context.notices.append(IN_THE_TRASH)
        if view.data.pending and view.data.pending.corrects == self.dataset:
            view = view.but(data=view.data.but(pending=None))
        if view.dataset != self.dataset:
            return view
        return Open(dataset=workspace.default_key).apply(context.at(view))


class Restore(Event):
    kind = "trash.restore"
    id: Id

    def apply(self, context: Context) -> View:
        context.workspace.store.trash.restore(self.id, context.actor)
        return stored(context.view)


class EmptyTrash(Event):
    kind = "trash.empty"
    ids: Annotated[tuple[Id, ...], Field(max_length=10_000)]
    """What the user was told would go."""

    def apply(self, context: Context) -> View:
        if staying := context.workspace.store.trash.empty(self.ids, context.actor):
            titles = listing(each.title for each in staying)
            context.notices.append(f"Kept in the trash for the saved views that show it: {titles}.")
        return stored(context.view)
