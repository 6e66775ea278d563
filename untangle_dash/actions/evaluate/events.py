"""The events of the Evaluate page."""

from untangle_dash.actions.context import Context
from untangle_dash.actions.evaluate.results import ChartName, EvaluateResults
from untangle_dash.actions.events import Event
from untangle_dash.actions.selecting import selecting
from untangle_dash.core.selection import Judged, Mode
from untangle_dash.state.screen import Box
from untangle_dash.state.view import View


class ShowItems(Event):
    """Select some judged items, and bring their cards into sight."""

    kind = "evaluate.items"
    clause: Judged
    mode: Mode | None = None

    def apply(self, context: Context) -> View:
        view = selecting(context, self.clause, self.mode)
        return view.but(side=True, evaluate=view.evaluate.but(tab="items"))


class SelectMarks(Event):
    """A click on a chart, or a box drawn on it."""

    kind = "evaluate.select"
    chart: ChartName
    box: Box
    mode: Mode | None = None

    def apply(self, context: Context) -> View:
        spots = EvaluateResults(context).chart(self.chart).within(self.box)
        clauses = [spot.clause for spot in spots if isinstance(spot.clause, Judged)]
        if not clauses:
            return context.view
        # Bars of several kinds make no one clause, so the first kind is taken.
        first = clauses[0]
        alike = [c for c in clauses if (c.verdict, bool(c.top)) == (first.verdict, bool(first.top))]
        true = [*dict.fromkeys(label for each in alike for label in each.true)]
        top = [*dict.fromkeys(label for each in alike for label in each.top)]
        bins = first.bins and alike[-1].bins and (first.bins[0], alike[-1].bins[1])
        return ShowItems(clause=first.but(true=true, top=top, bins=bins), mode=self.mode).apply(
            context
        )


class ShowLabel(Event):
    """Select the items that truly have a label, and draw its reliability."""

    kind = "evaluate.label"
    clause: Judged

    def apply(self, context: Context) -> View:
        view = selecting(context, self.clause)
        return view.but(evaluate=view.evaluate.but(label=next(iter(self.clause.true), None)))
