"""From a view and an event to the next view. Nothing here knows of a browser."""

import hashlib
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from untangle_dash.actions.context import Context, Pace
from untangle_dash.actions.events import Event, Set
from untangle_dash.actions.history import recorded
from untangle_dash.analysis.memo import remembered
from untangle_dash.core.dataset import Dataset
from untangle_dash.core.errors import InputError
from untangle_dash.core.model import Name
from untangle_dash.state.data import TRASH
from untangle_dash.state.view import View
from untangle_dash.storage.workspace import Workspace

Settle = Callable[[Context], View]


class Start(Event):
    """A tab has loaded, or something else may have made its view stale."""

    kind = "start"
    leaves = True

    def apply(self, context: Context) -> View:
        return context.view


class Finish(Start):
    """A job has ended, so the long work is in the cache. If it is not, it is done now."""

    kind = "finish"
    key: Name


@dataclass(frozen=True)
class Dispatcher:
    events: Mapping[str, type[Event]]
    settles: Mapping[str, Settle]
    """What brings each page's state into line after an event."""

    def step(self, context: Context, message: dict[str, Any]) -> View:
        fields = dict(message)
        kind = fields.pop("kind", None)
        if not isinstance(kind, str) or kind not in self.events:
            raise InputError("The page sent an event that is not known. Reload it.")
        event = self.events[kind].checked(**fields)
        turns_page = isinstance(event, Set) and event.path == "page"
        before = _current(context, may_restart=event.leaves or turns_page)
        after = _current(context.at(recorded(event, before, event.apply(context.at(before)))))
        after = after.but(data=after.data.but(fate=_fate(context.workspace, after.dataset)))
        waiting = after.waiting
        finished = isinstance(event, Finish) and waiting is not None and waiting.key == event.key
        pace: Pace = "finishing" if finished else "quick"
        try:
            return self.settle(replace(context, view=after, pace=pace))
        except InputError as error:
            arrived = (after.page, after.edition) != (before.page, before.edition)
            if not (arrived or isinstance(event, Start)):
                raise
            # A page that cannot show this dataset must not keep the user from reaching it.
            context.notices.append(str(error))
            return after.but(waiting=None)

    def settle(self, context: Context) -> View:
        view = context.view.but(waiting=None)
        settle = self.settles.get(view.page)
        return settle(context.at(view)) if settle else view


def _current(context: Context, may_restart: bool = True) -> View:
    """Return the view, begun anew if its dataset is gone or has other labels or items now."""
    view = context.view
    if context.workspace.compared and not view.dataset and view.page in ("map", "compare"):
        view = view.but(page="compare", compare=view.compare.but(mode="models"))
    try:
        data = context.workspace.dataset(view.dataset or context.workspace.default_key)
    except InputError as error:
        if not may_restart:  # The event was meant for what the user sees, not for another dataset.
            raise InputError(f"Nothing was done or saved. {error}") from error
        context.notices.append(str(error))
        view = _fresh(view, context.workspace.default_key)
        data = context.workspace.dataset(view.dataset)
    edition = remembered((data, "edition"), lambda: _edition(data))
    if view.edition and view.edition.split()[0] != edition.split()[0]:
        context.notices.append(f"{data.name} has other labels or items now, so its view is new.")
        view = _fresh(view, view.dataset)
    elif view.edition != edition and view.edition:
        view = view.but(map=view.map.but(plan=view.map.plan.but(made_for="")))
    view = view.but(map=view.map.but(settings=view.map.settings.suited_to(len(data.labels))))
    return view.but(dataset=view.dataset or context.workspace.default_key, edition=edition)


def _fate(workspace: Workspace, key: str) -> str:
    with suppress(InputError):  # The Data page names what is damaged.
        return workspace.successor(key) or (TRASH if workspace.store.deletion(key) else "")
    return ""


def _fresh(view: View, dataset: str) -> View:
    screen = view.screen.but(cameras={}, lenses={})
    return View(dataset=dataset, page=view.page, primer=view.primer, screen=screen, data=view.data)


def _edition(data: Dataset) -> str:
    """Two digests: of what a view's names and rows refer to, and of the rest."""
    shape = (data.labels, len(data), list(data.facts))
    rest: tuple[object, ...] = (
        data.fingerprint,
        data.display,
        data.name,
        dict(data.groups),
        *(data.truth or ()),
    )
    rest += ("no truth",) * (data.truth == ())
    return " ".join(hashlib.sha256(repr(part).encode()).hexdigest()[:12] for part in (shape, rest))
