"""Undo and redo, for any page that keeps a History."""

from abc import abstractmethod
from typing import ClassVar, Generic

from untangle_dash.actions.context import Context
from untangle_dash.actions.events import Event, Set
from untangle_dash.state.gbc import GbcStep
from untangle_dash.state.history import History, Step, Way
from untangle_dash.state.radviz import RadvizStep
from untangle_dash.state.view import View


class Travel(Event, Generic[Step]):
    """One step through a page's history. With none left, nothing happens."""

    way: ClassVar[Way]

    @abstractmethod
    def history(self, view: View) -> History[Step]:
        """Return the page's history."""

    @abstractmethod
    def arrived(self, context: Context, step: Step) -> View:
        """Return the view as it was at `step`, with the present put into its history."""

    def apply(self, context: Context) -> View:
        step = self.history(context.view).next(self.way)
        return context.view if step is None else self.arrived(context, step)


class _RadvizTravel(Travel[RadvizStep]):
    def history(self, view: View) -> History[RadvizStep]:
        return view.radviz.history

    def arrived(self, context: Context, step: RadvizStep) -> View:
        state = context.view.radviz
        history = state.history.travelled(self.way, state.step)
        return context.view.but(radviz=state.but(**dict(step), history=history))


class UndoRadviz(_RadvizTravel):
    kind, way = "radviz.undo", "undo"


class RedoRadviz(_RadvizTravel):
    kind, way = "radviz.redo", "redo"


class _GbcTravel(Travel[GbcStep]):
    def history(self, view: View) -> History[GbcStep]:
        return view.gbc.history

    def arrived(self, context: Context, step: GbcStep) -> View:
        view, choices = context.view, dict(step)
        only, selection = choices.pop("shown") or (view.only, view.selection)
        history = view.gbc.history.travelled(self.way, _gbc_step(view, step.shown is not None))
        return view.but(
            gbc=view.gbc.but(**choices, history=history), only=only, selection=selection
        )


class UndoGbc(_GbcTravel):
    kind, way = "gbc.undo", "undo"


class RedoGbc(_GbcTravel):
    kind, way = "gbc.redo", "redo"


def _gbc_step(view: View, with_items: bool) -> GbcStep:
    return view.gbc.step.but(shown=(view.only, view.selection) if with_items else None)


def recorded(event: Event, before: View, after: View) -> View:
    """Return `after` with a step of undo, if the event was an edit of RadViz or of GBC.

    The map's edits make their own steps, as settling ends some of them.
    """
    if isinstance(event, Travel):
        return after
    page = (event.path if isinstance(event, Set) else event.kind).partition(".")[0]
    if page == "radviz" and (left := before.radviz.step) != after.radviz.step:
        return after.but(radviz=after.radviz.but(history=before.radviz.history.after(left)))
    other_items = before.only != after.only
    if page == "gbc" and (other_items or before.gbc.step != after.gbc.step):
        history = before.gbc.history.after(_gbc_step(before, other_items))
        return after.but(gbc=after.gbc.but(history=history))
    return after
