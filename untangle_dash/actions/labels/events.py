"""The events that change the labels. Each is one step of undo."""

from abc import abstractmethod
from typing import Annotated

from pydantic import Field

from untangle_dash.actions.context import Context
from untangle_dash.actions.events import Event
from untangle_dash.actions.labels.translation import translated
from untangle_dash.core.errors import InputError, counted
from untangle_dash.core.model import Name
from untangle_dash.core.relabelling import Keys, Relabelling
from untangle_dash.state.map import Current
from untangle_dash.state.view import View


def merging_rule(context: Context) -> str:
    if context.source.are_shares:
        return "Merging sums the values."
    return "These values do not sum to 1, so merging takes the greater."


def excluding_rule(context: Context) -> str:
    """Say whether the rest is rescaled, and how many items that leaves off the map."""
    data, source = context.data, context.source
    if context.view.relabelling.rescaled and source.are_shares:
        return "The rest is rescaled to sum to 1."
    limits = context.view.map.layers.relevance(data).part * source.tops
    lost = int(((data.values.max(axis=1) <= limits) & (source.tops > 0)).sum())
    mostly = f" Not drawn: {counted(lost, 'item')} with little else."
    return "The rest is not rescaled." + mostly * bool(lost)


class _Relabel(Event):
    @abstractmethod
    def changed(self, context: Context, old: Relabelling) -> Relabelling:
        """Return the changes that are to hold from now on."""

    def apply(self, context: Context) -> View:
        old = context.view.relabelling
        if (new := self.changed(context, old)) == old:
            return context.view
        view = translated(context, new)
        history = context.view.map.edited(view.map.plan, relabelling=old).history
        return view.but(map=view.map.but(history=history.but(whole=view.map.history.whole)))


def _members(context: Context, label: str) -> tuple[str, ...]:
    context.data.column(label)
    return context.view.relabelling.parts(context.source.labels)[label]


class Merge(_Relabel):
    kind = "labels.merge"
    label: Name
    other: Name | None = None
    family: bool = False
    """Whether all the labels of its family are meant."""

    def changed(self, context: Context, old: Relabelling) -> Relabelling:
        data = context.data
        kin = next((each for each in data.members.values() if self.label in each), ())
        labels = {self.label, *(kin if self.family else filter(None, [self.other]))}
        if len(labels) < 2:
            raise InputError("Choose another label to merge this one with.")
        own = {member for label in labels for member in _members(context, label)}
        merged = [each for each in old.merged if own.isdisjoint(each)]
        return old.but(merged=[*merged, sorted(own, key=context.source.column)])

    def apply(self, context: Context) -> View:
        view, member = super().apply(context), _members(context, self.label)[0]
        parts = view.relabelling.parts(context.source.labels)
        label = next(key for key, members in parts.items() if member in members)
        context.notices.append(f"{merging_rule(context)} The data itself is unchanged.")
        current = (view.map.current or Current(label=label)).but(label=label)
        return view.but(map=view.map.but(current=current, pair=None))


class Split(_Relabel):
    """Take a merged label apart."""

    kind = "labels.split"
    label: Name

    def changed(self, context: Context, old: Relabelling) -> Relabelling:
        own = set(_members(context, self.label))
        return old.but(merged=[each for each in old.merged if own.isdisjoint(each)])


class Exclude(_Relabel):
    kind = "labels.exclude"
    label: Name

    def changed(self, context: Context, old: Relabelling) -> Relabelling:
        return old.but(excluded=(*old.excluded, *_members(context, self.label)))

    def apply(self, context: Context) -> View:
        view, data = super().apply(context), context.data
        rule = excluding_rule(context.at(view))
        name = data.display[data.column(self.label)]
        context.notices.append(f"'{name}' is excluded. {rule} “Changed labels”, above, has more.")
        return view


class Include(_Relabel):
    kind = "labels.include"
    labels: Keys

    def changed(self, context: Context, old: Relabelling) -> Relabelling:
        return old.but(excluded=[label for label in old.excluded if label not in self.labels])


class Rescale(_Relabel):
    kind = "labels.rescale"
    to: bool

    def changed(self, context: Context, old: Relabelling) -> Relabelling:
        if self.to and not context.source.are_shares:
            raise InputError("These values do not sum to 1, so there is nothing to rescale.")
        return old.but(rescaled=self.to)


class RenameLabel(_Relabel):
    """An empty name brings back the dataset's."""

    kind = "labels.rename"
    label: Name
    name: Annotated[str, Field(max_length=200)]

    def changed(self, context: Context, old: Relabelling) -> Relabelling:
        data, name = context.data, " ".join(self.name.split())
        at = data.column(self.label)
        if name == data.display[at]:
            return old
        if name in data.display:
            raise InputError(f"Another label is drawn as '{name}'. Choose another name, or merge.")
        names = dict(old.names) | {self.label: name}
        return old.but(names=[pair for pair in names.items() if pair[1]])


class Revert(_Relabel):
    kind = "labels.revert"

    def changed(self, context: Context, old: Relabelling) -> Relabelling:
        return Relabelling()
