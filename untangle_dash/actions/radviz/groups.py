"""The events that change which labels are on which ring."""

from collections.abc import Iterable
from itertools import count

from untangle_dash.actions.context import Context
from untangle_dash.actions.events import Event
from untangle_dash.analysis.radviz import MOST_RINGS, Group
from untangle_dash.core.dataset import Dataset
from untangle_dash.core.errors import InputError
from untangle_dash.core.model import Name
from untangle_dash.figures.radviz.items import Paint
from untangle_dash.state.view import View


def _regrouped(view: View, groups: Iterable[Group]) -> View:
    old, groups = view.radviz.layout, tuple(groups)
    if not any(group.labels for group in groups):
        raise InputError("The rings need at least one label. Put one on another ring first.")
    same = [g.labels for g in groups if g.labels] == [g.labels for g in old.groups if g.labels]
    layout = old.but(groups=groups, plain_angles=old.plain_angles if same else ())
    return view.but(radviz=view.radviz.but(layout=layout, own_groups=True))


class AddRing(Event):
    kind = "radviz.add"

    def apply(self, context: Context) -> View:
        groups = context.view.radviz.layout.groups
        if len(groups) == MOST_RINGS:
            raise InputError(f"There can be at most {MOST_RINGS} rings. Remove one first.")
        taken = {group.name for group in groups}
        name = next(name for k in count(len(groups) + 1) if (name := f"ring {k}") not in taken)
        return _regrouped(context.view, [*groups, Group(name=name)])


class RemoveRing(Event):
    kind = "radviz.remove"
    ring: Name

    def apply(self, context: Context) -> View:
        layout = context.view.radviz.layout
        gone = layout.group(self.ring)
        return _regrouped(context.view, (group for group in layout.groups if group is not gone))


class RenameRing(Event):
    kind = "radviz.rename"
    ring: Name
    name: Name

    def apply(self, context: Context) -> View:
        state, name = context.view.radviz, self.name.strip()
        old, groups = state.layout.group(self.ring), state.layout.groups
        if not name or any(group.name == name for group in groups if group is not old):
            raise InputError("Give the ring a name that no other ring has.")
        state = state.but(
            picked=[(name if ring == old.name else ring, label) for ring, label in state.picked],
            paint=Paint("label", name) if state.paint == ("label", old.name) else state.paint,
        )
        renamed = (group.but(name=name) if group is old else group for group in groups)
        return _regrouped(context.view.but(radviz=state), renamed)


class MoveLabel(Event):
    """Take a label off `source` and put it on `target`. Either may be None."""

    kind = "radviz.label"
    label: Name
    source: Name | None = None
    target: Name | None = None

    def apply(self, context: Context) -> View:
        layout, label = context.view.radviz.layout, _known(context.data, self.label)
        changed = {}
        if self.source is not None:
            rest = tuple(each for each in layout.group(self.source).labels if each != label)
            changed[self.source] = rest
        if self.target is not None:
            if label in (labels := layout.group(self.target).labels):
                raise InputError(f"'{label}' is on ring '{self.target}' already.")
            changed[self.target] = (*labels, label)
        groups = (
            group.but(labels=changed[group.name], angles=()) if group.name in changed else group
            for group in layout.groups
        )
        return _regrouped(context.view, groups)


class Reset(Event):
    """Back to the dataset's groups, spread, with no query."""

    kind = "radviz.reset"

    def apply(self, context: Context) -> View:
        state = context.view.radviz.but(own_groups=False, arrange="spread", picked=())
        return context.view.but(radviz=state)


def _known(data: Dataset, typed: str) -> str:
    """Return the label with that name, or with that name on display."""
    if typed not in data.labels and typed in data.display:
        return data.labels[data.display.index(typed)]
    return data.labels[data.column(typed)]
