"""The events that save, open and delete named views."""

from typing import Any

from pydantic import ValidationError

from untangle_dash.actions.context import Context
from untangle_dash.actions.data import old_searches
from untangle_dash.actions.data.datasets import IN_THE_TRASH, Typed, stored
from untangle_dash.actions.events import Event
from untangle_dash.core.errors import InputError, listing
from untangle_dash.core.model import Name
from untangle_dash.state.upgrades import upgraded
from untangle_dash.state.view import View

_PASSING: dict[str, Any] = {
    "data": True,
    "waiting": True,
    "map": {"history": {"past", "future"}},
    "radviz": {"history"},
    "gbc": {"history"},
}


class SaveView(Event):
    kind = "view.save"
    name: Typed

    def apply(self, context: Context) -> View:
        view = context.view
        keys = [view.dataset]
        if other := view.compare.other_dataset:
            try:
                keys.append(context.workspace.entry(other).key)
            except InputError:
                if view.page == "compare":
                    raise InputError("Nothing was saved: B is not here any more.") from None
        state = view.model_dump(mode="json", exclude=_PASSING)
        saved = context.workspace.save_view(self.name, state, keys, context.actor)
        return stored(view.but(data=view.data.but(saved=saved.id)))


class OpenView(Event):
    kind = "view.open"
    leaves = True
    id: Name

    def apply(self, context: Context) -> View:
        saved = context.workspace.store.view(self.id)
        state = saved.state
        if saved.format == 1 and state.get("dataset") == old_searches.DEMO:
            state = old_searches.with_old_matches(
                state, context.workspace.dataset(old_searches.DEMO)
            )
        view, lost = restored(state)
        context.workspace.dataset(view.dataset)
        if lost:
            context.notices.append(
                f"'{saved.name}' was saved by another version. These of its settings are not "
                f"known here, and have their defaults: {listing(lost)}."
            )
        # Stored items never change, so new display names must not cost the layout or the zoom.
        same_items = context.workspace.entry(view.dataset).kind == "stored"
        return view.but(
            edition="" if same_items else view.edition,
            screen=view.screen.but(theme=context.view.screen.theme),
            data=context.view.data,
        )


class DeleteView(Event):
    kind = "view.delete"
    id: Name

    def apply(self, context: Context) -> View:
        context.workspace.store.delete_view(self.id, context.actor)
        context.notices.append(IN_THE_TRASH)
        state = context.view.data
        saved = None if state.saved == self.id else state.saved
        return stored(context.view.but(data=state.but(saved=saved)))


def restored(state: dict[str, Any]) -> tuple[View, list[str]]:
    """Return the view without the settings that this version refuses, and their paths."""
    state = upgraded(state)
    lost: list[str] = []
    while True:
        try:
            return View.model_validate(state), lost
        except ValidationError as error:
            holder, path = state, list[str]()
            for step in map(str, error.errors()[0]["loc"]):
                inner = holder[path[-1]] if path else holder
                if not isinstance(inner, dict) or step not in inner:
                    break
                holder, path = inner, [*path, step]
            if not path:
                raise InputError("This saved view is damaged and cannot be opened.") from error
            del holder[path[-1]]
            lost.append(".".join(path))
