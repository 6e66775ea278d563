"""Bring the layout into line with the settings, or show a first one while a job does."""

import numpy as np

from untangle_dash.actions.context import Context
from untangle_dash.actions.map.edits import with_mesh
from untangle_dash.actions.map.results import MapResults
from untangle_dash.actions.planner import Planner
from untangle_dash.analysis.engine import MOST_LABELS_AT_ONCE
from untangle_dash.core.arrays import Ints
from untangle_dash.state.map import MapState
from untangle_dash.state.plan import Plan
from untangle_dash.state.view import View, Waiting
from untangle_dash.trimap import lattice
from untangle_dash.trimap.mesh import Mesh
from untangle_dash.trimap.search import rearrange


def settle(context: Context) -> View:
    view = _laid_out(context)
    state = view.map
    if state.optimising and state.optimising != state.plan.digest():
        return view.but(map=state.but(optimising=""))
    return _optimised(context.at(view)) if state.optimising and not view.waiting else view


def _optimised(context: Context) -> View:
    view, results = context.view, MapResults(context)
    state, mesh = view.map, results.mesh
    key = f"optimised {state.optimising} {state.settings.digest()} {state.effort}"
    at_once = len(mesh.labels) <= MOST_LABELS_AT_ONCE or results.engine.has(key)
    if context.pace == "quick" and not at_once:
        return view.but(waiting=Waiting(title="Moving the labels that are not pinned", key=key))

    def compute() -> Ints:
        search, progress = state.settings.search, context.progress
        found = rearrange(mesh, results.pinned, results.corr, search, progress, results.mixing)
        return np.column_stack([found.labels, found.slots])

    table = results.engine.cached(key, compute=compute)
    found = Mesh(table[:, 0], table[:, 1:])
    done = context.at(view.but(map=state.but(optimising="")))
    if found.label_at == mesh.label_at:
        context.notices.append("No better place was found for the labels that are not pinned.")
        return done.view
    return with_mesh(done, found)


def _laid_out(context: Context) -> View:
    view = context.view
    state = _for_the_items(view.map, view.only.digest() if view.only else "")
    measures = sorted({state.settings.measure, MapResults(context).edge_measure})
    planner, plan = Planner(context, len(measures) + 1), state.plan
    planner.correlate(measures)
    if not plan.by_hand:
        plan = planner.plan(plan, state.settings, plan.scope, state.items)
    frame = state.frame if plan is state.plan else state.frame.next()
    state = _checked_current(state.but(plan=plan, effort=planner.effort, frame=frame))

    title = "Correlating the labels" if planner.uncorrelated else None
    if planner.unfinished:
        title = "This is a first layout. Searching for a better one"
    # An edit or another α must not start a long correlation again.
    layout = "" if planner.uncorrelated else plan.but(placed=()).digest()
    key = f"{state.items} {measures} {planner.wanted_effort} {layout}"
    return view.but(map=state, waiting=title and Waiting(title=title, key=key))


def _for_the_items(state: MapState, items: str) -> MapState:
    """Other items get a layout of their own. The one for all items waits for the way back."""
    if items == state.items:
        return state
    whole = state.history.whole if state.items else state.plan
    plan = Plan(scope=state.plan.scope) if items or whole is None else whole
    state = state.edited(plan, refit=True) if state.plan.by_hand else state.but(plan=plan)
    history = state.history.but(whole=whole if items else None)
    return state.but(items=items, history=history, frame=state.frame.next())


def _checked_current(state: MapState) -> MapState:
    """The label last clicked is followed to where it now is; of its copies, to the nearest."""
    current = state.current
    if current is None:
        return state
    slots = [(q, r) for label, q, r in state.plan.placed if label == current.label]
    here = lattice.positions(current.slot or (0, 0))
    nearest = min(slots, key=lambda slot: np.hypot(*lattice.positions(slot) - here), default=None)
    return state.but(current=current.but(slot=nearest))
