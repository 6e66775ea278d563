"""The events of the Compare page."""

from typing import Annotated

from pydantic import Field

from untangle_dash.actions.compare.group_results import comparison_of, group_results, has_other
from untangle_dash.actions.compare.measure_results import MeasureResults
from untangle_dash.actions.compare.other import other_context
from untangle_dash.actions.context import Context
from untangle_dash.actions.events import Event
from untangle_dash.actions.map import picking
from untangle_dash.actions.map.results import MapResults
from untangle_dash.actions.map.settle import settle as settle_map
from untangle_dash.actions.selecting import selecting
from untangle_dash.actions.shared_items import listed
from untangle_dash.analysis.compare.answers import Outcome
from untangle_dash.core.errors import InputError
from untangle_dash.core.model import Name
from untangle_dash.core.selection import Mode, Selection
from untangle_dash.state.compare import Candidate, Letter
from untangle_dash.state.plan import Plan
from untangle_dash.state.view import View
from untangle_dash.trimap.placements import placed_of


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
        if (state.mode, state.groups.split.by, self.mode) == ("groups", "selection", None):
            raise InputError("The selection is group A here. To change it, use Box or Lasso.")
        return _taken(context, self.letter, super().apply(there), self.mode)


class SelectRegion(picking.SelectRegion):
    kind = "compare.region"
    letter: Letter | None = None

    def apply(self, context: Context) -> View:
        there = _as_map(context, self.letter)
        return _taken(context, self.letter, super().apply(there), self.mode)


class Pair(Event):
    """Give a label of A a partner in B, or none. A label that had that partner loses it."""

    kind = "compare.pair"
    label: Name
    partner: Name | None

    def apply(self, context: Context) -> View:
        view, state = context.view, context.view.compare
        context.data.column(self.label)
        if self.partner is not None:
            other_context(context).data.column(self.partner)
        kept = [
            (label, partner)
            for label, partner in state.models.by_hand
            if label != self.label and (partner is None or partner != self.partner)
        ]
        models = state.models.but(by_hand=[*kept, (self.label, self.partner)])
        return view.but(compare=state.but(models=models))


class SelectAnswers(Event):
    """Select the items whose top label changed, or those of an outcome in the `place`th group."""

    kind = "compare.answers"
    outcome: Outcome | None = None
    place: Annotated[int, Field(ge=0, le=10_000)] = 0

    def apply(self, context: Context) -> View:
        comparison = comparison_of(context)
        rows, title = comparison.top_changed, "top label changed"
        if self.outcome is not None:
            if self.place >= len(comparison.outcomes):
                raise InputError("The models have changed meanwhile. Reload the page.")
            found = comparison.outcomes[self.place]
            rows = found.rows[self.outcome]
            title = f"{found.group}: " * bool(found.group) + self.outcome.replace("_", " ")
        title += f" (B is {comparison.b.data.name})"
        view = selecting(context, listed(title, rows, len(context.data)))
        return view.but(compare=view.compare.but(models=view.compare.models.but(tab="items")))


def _taken(context: Context, letter: Letter | None, chosen: View, mode: Mode | None) -> View:
    """Return the view with what was chosen on a map. Items of B stand for the same ones of A."""
    if not _is_other(context, letter):
        return context.view.but(selection=chosen.selection)
    if not (pairs := comparison_of(context).pairs).size:
        raise InputError("These items are another dataset's, and this one has none of them.")
    there, step = context.at(chosen), chosen.selection.steps[-1].but(mode="add")
    rows = pairs[0, there.mask(Selection(steps=(step,)))[pairs[1]]]
    title = f"chosen on the map of {there.data.name}"
    return selecting(context, listed(title, rows, len(context.data)), mode)


def _is_other(context: Context, letter: Letter | None) -> bool:
    return letter == "b" and has_other(context.view)


def _candidate(context: Context, letter: Letter | None) -> Candidate:
    """Return a map of the measures, or of the groups or models."""
    view, results = context.view, MeasureResults(context)
    if view.compare.mode != "measures" or letter is None:
        return Candidate(settings=view.map.settings, plan=_plan(context, letter))
    results.check_shown(letter)
    return results.candidates[letter]


def _plan(context: Context, letter: Letter | None) -> Plan:
    state = context.view.compare
    if state.models.layouts == "own":
        return state.models.b if letter == "b" else state.models.a
    if letter != "b":
        return state.groups.plan
    scene = group_results(context).scene_of_b
    return Plan(placed=placed_of(scene.mesh, scene.data))


def _as_map(context: Context, letter: Letter | None) -> Context:
    """Return the context in which the Map page shows that map."""
    view = other_context(context).view if _is_other(context, letter) else context.view
    layers = view.map.layers.but(edge_measure=None)
    state = view.map.but(
        **dict(_candidate(context, letter)), layers=layers, effort=context.view.compare.effort
    )
    return context.at(view.but(map=state))
