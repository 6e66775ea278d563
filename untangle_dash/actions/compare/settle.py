"""Bring the compared layouts into line with their settings, or show first ones while a job does."""

import numpy as np

from untangle_dash.actions.compare.group_results import comparison_of
from untangle_dash.actions.compare.sides import completed
from untangle_dash.actions.context import Context
from untangle_dash.actions.planner import Planner
from untangle_dash.core.arrays import Ints
from untangle_dash.core.errors import InputError
from untangle_dash.core.options import MEASURES
from untangle_dash.state.compare import CompareState
from untangle_dash.state.plan import Plan
from untangle_dash.state.view import View, Waiting
from untangle_dash.trimap.compare.measures import aligned
from untangle_dash.trimap.placements import mesh_of, placed_of

_LONGEST_PROBLEM = 2000


def settle(context: Context) -> View:
    state = context.view.compare
    for label in (state.label, *(state.pair or ())):
        if label is not None:
            context.data.column(label)
    state, waiting = _measures(context) if state.mode == "measures" else _groups(context)
    return context.view.but(compare=state, waiting=waiting)


def _measures(context: Context) -> tuple[CompareState, Waiting | None]:
    state, data = context.view.compare, context.data
    measures = state.measures
    planner = Planner(context, len(MEASURES) + len(measures.shown))
    planner.correlate(MEASURES)
    for letter, candidate in measures.shown.items():
        plan = planner.plan(candidate.plan, candidate.settings, None, _items(context))
        if letter != "a" and (plan, measures.a) != (candidate.plan, state.measures.a):
            mesh = aligned(mesh_of(plan.placed, data), mesh_of(measures.a.plan.placed, data))
            plan = plan.but(placed=placed_of(mesh, data))
        measures = measures.but(**{letter: candidate.but(plan=plan)})
    if not measures.third:
        # It would not follow the first map's turns while hidden.
        measures, state = measures.but(c=measures.c.but(plan=Plan())), state.but(between="ab")
    frame = state.frame if measures == state.measures else state.frame.next()
    return state.but(measures=measures, effort=planner.effort, frame=frame), _waiting(planner)


def _groups(context: Context) -> tuple[CompareState, Waiting | None]:
    view, state = context.view, context.view.compare
    groups = state.groups.but(split=completed(context, state.groups.split), problem="")
    state = state.but(groups=groups)
    try:
        shared = comparison_of(context.at(view.but(compare=state))).labels[0]
    except InputError as error:
        return state.but(groups=groups.but(problem=str(error)[:_LONGEST_PROBLEM])), None
    planner = Planner(context, 2)
    planner.correlate([view.map.settings.measure])
    # The other dataset may have a label that this one's items lack.
    absent = groups.split.by == "dataset"
    plan = _hand_made(context, shared) or planner.plan(
        groups.plan, view.map.settings, _scope(context, shared), _items(context), absent
    )
    frame = state.frame if plan.placed == groups.plan.placed else state.frame.next()
    return state.but(groups=groups.but(plan=plan), effort=planner.effort, frame=frame), _waiting(
        planner
    )


def _items(context: Context) -> str:
    return f"{context.view.only.digest()} {context.data.fingerprint}"


def _waiting(planner: Planner) -> Waiting | None:
    if not (planner.uncorrelated or planner.unfinished):
        return None
    layouts = [plan.digest() for plan in planner.unfinished]
    title = "Searching for better layouts" if layouts else "Correlating the labels"
    view = planner.context.view
    needs = (view.compare.mode, view.only.digest(), view.map.exact, view.map.settings.measure)
    return Waiting(title=title, key=f"compare {needs} {layouts}")


def _hand_made(context: Context, shared: Ints) -> Plan | None:
    """Return the Map page's layout if the user made it, and both groups can be drawn on it."""
    plan = context.view.map.plan
    if not plan.by_hand:
        return None
    mesh = mesh_of(plan.placed, context.data)
    return plan if len(mesh.triangles) and np.isin(mesh.labels, shared).all() else None


def _scope(context: Context, shared: Ints) -> tuple[str, ...] | None:
    """Return the shared labels, or those of them that the Map page is narrowed to. None is all."""
    data, scope = context.data, context.view.map.plan.scope
    narrowed = np.intersect1d(shared, np.array([data.column(label) for label in scope or ()], int))
    labels = narrowed if len(narrowed) >= 3 else shared
    return None if len(labels) == len(data.labels) else tuple(data.labels[j] for j in labels)
