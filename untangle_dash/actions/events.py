"""What a user did, as a small message that takes one view to the next."""

from abc import abstractmethod
from typing import Annotated, Any, ClassVar

from pydantic import Field, JsonValue

from untangle_dash.actions.context import Context
from untangle_dash.actions.shared_items import with_selection_of
from untangle_dash.core.columns import Kind, is_numeric
from untangle_dash.core.dates import Order
from untangle_dash.core.errors import InputError
from untangle_dash.core.model import Model, Name
from untangle_dash.state.view import PageName, View


class Event(Model):
    kind: ClassVar[str]
    leaves: ClassVar[bool] = False
    """Whether it makes sense also once the tab's dataset is gone."""

    @abstractmethod
    def apply(self, context: Context) -> View:
        """Return the next view, or raise InputError to leave it as it is."""

    def message(self) -> dict[str, Any]:
        """Return the event as the browser sends it."""
        return {"kind": self.kind} | self.model_dump(mode="json")

    @classmethod
    def draft(cls, **fields: Any) -> dict[str, Any]:
        """Return a message for the browser to complete."""
        return {"kind": cls.kind} | fields


class Set(Event):
    """Change one field, named by a path such as `map.layers.grid` or `compare.maps.0.alpha`."""

    kind = "set"
    path: Annotated[str, Field(max_length=100)]
    value: JsonValue

    def apply(self, context: Context) -> View:
        view: View = _changed(context.view, self.path.split("."), self.value)
        if self.path.startswith("map.settings") and view.map.settings != context.view.map.settings:
            # Another layout follows, so this is a step of undo.
            return view.but(
                map=context.view.map.edited(view.map.plan).but(settings=view.map.settings)
            )
        return view


class Open(Event):
    """Turn to a dataset. `kept` is the tab's earlier view of it, which the browser adds."""

    kind = "open"
    leaves = True
    dataset: Name
    page: PageName | None = None
    kept: View | None = None

    def apply(self, context: Context) -> View:
        context.workspace.dataset(self.dataset)
        now = context.view
        then = now if now.dataset == self.dataset else self.kept or View()
        view = then.but(
            dataset=self.dataset,
            page=self.page or now.page,
            side=now.side,
            primer=now.primer,
            data=now.data,
            screen=then.screen.but(theme=now.screen.theme),
        )
        return with_selection_of(context, view)


class SetKind(Event):
    """Read a column of numbers as categories or as amounts, on every page."""

    kind = "column.kind"
    column: Name
    to: Kind

    def apply(self, context: Context) -> View:
        view = context.view
        if not is_numeric(context.data.metadata_column(self.column)):
            raise InputError(f"'{self.column}' holds text, so its values are always categories.")
        view = view.but(columns=view.columns.but(kinds=view.columns.kinds | {self.column: self.to}))
        if view.compare.groups.split.sides_for != self.column:
            return view
        return Set(path="compare.groups.split.sides_for", value=None).apply(context.at(view))


class SetOrder(Event):
    """Say whether a column's dates have the day or the month first."""

    kind = "column.order"
    column: Name
    to: Order

    def apply(self, context: Context) -> View:
        columns = context.view.columns
        context.data.metadata_column(self.column)
        return context.view.but(columns=columns.but(orders=columns.orders | {self.column: self.to}))


def _changed(state: Any, path: list[str], value: Any) -> Any:
    if not path:
        return value
    step, *rest = path
    if isinstance(state, Model) and step in type(state).model_fields:
        return state.but(**{step: _changed(getattr(state, step), rest, value)})
    if isinstance(state, tuple) and step.isdecimal() and int(step) < len(state):
        at = int(step)
        return (*state[:at], _changed(state[at], rest, value), *state[at + 1 :])
    raise InputError(f"There is no setting '{step}'. Reload the page.")
