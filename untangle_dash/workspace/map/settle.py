"""Bring the layout into line with the settings, or show a first one while a job does."""

from dataclasses import replace

import numpy as np

from untangle_dash.trimap.mesh import Mesh
from untangle_dash.trimap.search import rearrange
from untangle_dash.workspace.context import Context
from untangle_dash.workspace.effort import Effort
from untangle_dash.workspace.engine import MOST_LABELS_AT_ONCE
from untangle_dash.workspace.map.board import Board
from untangle_dash.workspace.map.edits import with_mesh
from untangle_dash.workspace.map.plan import Plan, placed_of
from untangle_dash.workspace.map.state import MapState
from untangle_dash.workspace.view import View, Waiting


def settle(context: Context) -> View:
    view = _laid_out(context)
    state = view.map
    if state.optimising and state.optimising != state.plan.digest():
        return view.but(map=state.but(optimising=""))
    return _optimised(context.at(view)) if state.optimising and not view.waiting else view


def _optimised(context: Context) -> View:
    view, board = context.view, Board(context)
    state, mesh = view.map, board.mesh
    key = f"optimised {state.optimising} {state.settings.digest()} {state.effort}"
    if not (context.patient or len(mesh.labels) <= MOST_LABELS_AT_ONCE or board.engine.has(key)):
        return view.but(waiting=Waiting(title="Moving the labels that are not pinned", key=key))
    slots = board.engine.cached(
        key,
        compute=lambda: (
            rearrange(mesh, board.pinned, board.corr, state.settings.search, context.progress).slots
        ),
    )
    done = context.at(view.but(map=state.but(optimising="")))
    if (slots == mesh.slots).all():
        context.notices.append("No better place was found for the labels that are not pinned.")
        return done.view
    return with_mesh(done, Mesh(mesh.labels, slots))


def _laid_out(context: Context) -> View:
    view, data = context.view, context.data
    state = _for_the_items(view.map, view.only.digest() if view.only else "")
    effort: Effort = "exact" if state.exact else "normal"
    engine = replace(context.engine, effort=effort)
    measure, search = state.settings.measure, state.settings.search
    measures = sorted({measure, Board(context).edge_measure})
    patient = context.patient and not (state.exact and context.in_request)
    if patient:
        for each in measures:
            engine.correlation(each)
    correlated = patient or all(map(engine.correlates_at_once, measures))
    state = state.but(effort=effort if correlated else "first")
    wanted = f"{state.settings.digest()} {state.items} {engine.correlated(measure)}"
    title = None if correlated else "Correlating the labels"

    plan = state.plan
    if not plan.by_hand and plan.made_for != wanted:
        labels = None if plan.scope is None else np.unique([*map(data.column, plan.scope)])
        made_for = wanted
        if not (
            (context.patient and correlated) or engine.lays_out_at_once(measure, search, labels)
        ):
            engine = replace(engine, effort=state.effort)
            search, made_for = replace(search, method="single"), f"first {wanted}"
            title = "This is a first layout. Searching for a better one"
        if plan.made_for != made_for:
            placed = placed_of(engine.mesh(measure, search, labels), data)
            plan = Plan(placed=placed, scope=plan.scope, made_for=made_for)
            state = state.but(plan=plan, frame=state.frame.next())

    # An edit or another α must not start a long correlation again.
    key = f"{state.items} {measures} {effort} {correlated and plan.but(placed=()).digest()}"
    return view.but(map=_checked_current(state), waiting=title and Waiting(title=title, key=key))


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
    current = state.current
    if current and current.slot and (current.label, *current.slot) not in state.plan.placed:
        return state.but(current=current.but(slot=None))
    return state
