"""Selecting on a compared map, and taking its layout to the Map page."""

from untangle_dash.actions.compare.measure_results import MeasureResults
from untangle_dash.actions.context import Context
from untangle_dash.actions.events import Event
from untangle_dash.actions.map import picking
from untangle_dash.actions.map.results import MapResults
from untangle_dash.actions.map.settle import settle as settle_map
from untangle_dash.core.errors import InputError
from untangle_dash.state.compare import Candidate, Letter
from untangle_dash.state.plan import Plan
from untangle_dash.state.view import View


class UseLayout(Event):
    """The layout goes as it is drawn, turned and mirrored, in a step that can be undone."""

    kind = "compare.use"
    letter: Letter

    def apply(self, context: Context) -> View:
        candidate = _candidate(context, self.letter)
        # Settled first: the Map page may not have seen these items yet, and would lay them out.
        state = settle_map(context).map
        plan = Plan(placed=candidate.plan.placed, by_hand=True)
        return context.view.but(
            page="map", map=state.edited(plan, refit=True).but(settings=candidate.settings)
        )


class SelectCell(picking.SelectCell):
    """A click beside the triangles takes the marks away."""

    kind = "compare.cell"
    letter: Letter | None = None

    def apply(self, context: Context) -> View:
        view, there = context.view, _as_map(context, self.letter)
        state = view.compare
        if MapResults(there).scene.locate(self.x, self.y) is None:
            groups = state.groups.but(item=None)
            return view.but(compare=state.but(label=None, pair=None, groups=groups))
        if self.letter is None and state.groups.split.by == "selection" and self.mode is None:
            raise InputError("The selection is group A here. To change it, use Box or Lasso.")
        return view.but(selection=super().apply(there).selection)


class SelectRegion(picking.SelectRegion):
    kind = "compare.region"
    letter: Letter | None = None

    def apply(self, context: Context) -> View:
        return context.view.but(selection=super().apply(_as_map(context, self.letter)).selection)


def _candidate(context: Context, letter: Letter | None) -> Candidate:
    """Return a map of the measures, or with no letter that of the groups."""
    view, results = context.view, MeasureResults(context)
    if letter is None:
        return Candidate(settings=view.map.settings, plan=view.compare.groups.plan)
    results.check_shown(letter)
    return results.candidates[letter]


def _as_map(context: Context, letter: Letter | None) -> Context:
    """Return the context in which the Map page shows that map."""
    view = context.view
    layers = view.map.layers.but(edge_measure=None)
    state = view.map.but(
        **dict(_candidate(context, letter)), layers=layers, effort=view.compare.effort
    )
    return context.at(view.but(map=state))
