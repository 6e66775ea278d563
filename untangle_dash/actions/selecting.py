"""The events that change the selection."""

from typing import Annotated

from pydantic import Field

from untangle_dash.actions.context import Context
from untangle_dash.actions.events import Event
from untangle_dash.analysis.metadata import unknown
from untangle_dash.core.errors import InputError, listing
from untangle_dash.core.model import Name, Row
from untangle_dash.core.selection import (
    Between,
    Clause,
    Items,
    Mistaken,
    Mode,
    Range,
    Ranges,
    Selection,
    Step,
    Value,
)
from untangle_dash.state.view import View

_BACKWARD = "The range starts above its end. Swap the two numbers."


def step_of(view: View, clause: Clause, mode: Mode | None = None) -> Step:
    """Return a clause as drawn now: among the items that are shown, and of these labels."""
    labels = view.relabelling.of_values
    return Step(mode=mode or view.mode, clause=clause, within=view.only or None, labels=labels)


def selecting(context: Context, clause: Clause, mode: Mode | None = None) -> View:
    """Return the view with a clause joined to its selection."""
    view = context.view
    selection = view.selection.joined(step_of(view, clause, mode))
    context.mask(selection)  # Refuse now what could not be evaluated later.
    return view.but(selection=selection, table=view.table.but(ticking=False))


class Select(Event):
    kind = "select"
    clause: Clause
    mode: Mode | None = None

    def apply(self, context: Context) -> View:
        view = selecting(context, self.clause, self.mode)
        if isinstance(self.clause, Mistaken) and (odd := unknown(context.data, self.clause.column)):
            context.notices.append(f"No label is called {listing(odd)}, so those items all differ.")
        return view


class SelectValue(Event):
    kind = "select.value"
    column: Name
    value: Name

    def apply(self, context: Context) -> View:
        return selecting(context, Value(column=self.column, value=self.value))


class SelectBetween(Event):
    kind = "select.between"
    column: Name
    low: float | None = None
    high: float | None = None

    def apply(self, context: Context) -> View:
        if self.low is not None and self.high is not None and self.low > self.high:
            raise InputError(_BACKWARD)
        return selecting(context, Between(column=self.column, low=self.low, high=self.high))


class Brush(Event):
    """A range on one axis. Brushes made one after the other narrow a single clause."""

    kind = "select.brush"
    label: Name
    low: float | None = None
    high: float | None = None
    written: bool = False
    axes: Annotated[tuple[Name, ...], Field(max_length=4000)] = ()
    """The labels in sight. A brush on any other is dropped."""
    mode: Mode | None = None

    def apply(self, context: Context) -> View:
        view, data = context.view, context.data
        values = (data.raw if self.written else data.values)[:, data.column(self.label)]
        if self.low is not None and self.high is not None and self.low > self.high:
            raise InputError(_BACKWARD)
        low = float(values.min()) if self.low is None else self.low
        high = float(values.max()) if self.high is None else self.high
        brushed = Range.checked(label=self.label, low=low, high=high, written=self.written)
        ranges: tuple[Range, ...] = (brushed,)
        last = view.selection.steps[-1] if view.selection else None
        if (self.mode or view.mode) == "replace" and last and isinstance(last.clause, Ranges):
            kept = set(self.axes if last.labels == view.relabelling.of_values else ()) - {
                self.label
            }
            others = tuple(each for each in last.clause.ranges if each.label in kept)
            ranges = others + ranges if last.mode == "replace" else ranges
        return selecting(context, Ranges.checked(ranges=ranges), self.mode)


class ToggleRow(Event):
    """A tick in the table. Ticks made one after the other share a clause."""

    kind = "select.row"
    row: Row

    def apply(self, context: Context) -> View:
        view = context.view
        mode: Mode = "subtract" if self.row in context.selected else "add"
        rows, steps = [self.row], view.selection.steps
        if steps and isinstance(last := steps[-1].clause, Items) and steps[-1].mode == mode:
            view = view.but(selection=Selection(steps=steps[:-1]))
            rows = [*last.rows, self.row]
        # Otherwise the table would shrink to the first row ticked.
        table = view.table.but(ticking=view.table.ticking or not context.view.selection)
        return selecting(context.at(view), Items.checked(rows=rows), mode).but(table=table)


class Unselect(Event):
    """Remove one clause, or all."""

    kind = "select.remove"
    step: Name | None = None
    """The step's digest: its position may have changed since the user saw it."""

    def apply(self, context: Context) -> View:
        steps = context.view.selection.steps if self.step else ()
        rest = tuple(step for step in steps if step.digest() != self.step)
        cleared = Selection() if rest else context.view.selection or context.view.cleared
        return context.view.but(selection=Selection(steps=rest), cleared=cleared)


class Reselect(Event):
    kind = "select.restore"

    def apply(self, context: Context) -> View:
        return context.view.but(selection=context.view.cleared, cleared=Selection())


class ShowOnlySelected(Event):
    kind = "only.selected"

    def apply(self, context: Context) -> View:
        view = context.view.but(only=context.view.selection, selection=Selection())
        if not view.only or len(context.at(view).engine.rows) < 2:
            raise InputError("Select at least two items with a positive value first.")
        return view


class ShowAll(Event):
    """The way back. The items that were shown are selected again, unless others are."""

    kind = "only.all"

    def apply(self, context: Context) -> View:
        view = context.view
        return view.but(only=Selection(), selection=view.selection or view.only)


class Inspect(Event):
    kind = "table.inspect"
    row: Row

    def apply(self, context: Context) -> View:
        if self.row >= len(context.data):
            raise InputError(f"There is no row {self.row + 1:,} in {context.data.name}.")
        return context.view.but(table=context.view.table.but(item=self.row, tab="item", open=True))
