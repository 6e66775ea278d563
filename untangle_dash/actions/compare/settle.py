"""Bring the compared layouts into line with their settings, or show first ones while a job does."""

import numpy as np

from untangle_dash.actions.compare.group_results import comparison_of, has_other, shared_labels
from untangle_dash.actions.compare.other import other_context
from untangle_dash.actions.compare.sides import completed
from untangle_dash.actions.context import Context
from untangle_dash.actions.planner import Planner
from untangle_dash.core.arrays import Ints
from untangle_dash.core.errors import InputError
from untangle_dash.core.options import MEASURES
from untangle_dash.state.compare import CompareState, Models
from untangle_dash.state.plan import Plan
from untangle_dash.state.view import View, Waiting
from untangle_dash.trimap.compare.measures import aligned
from untangle_dash.trimap.mesh import Mesh
from untangle_dash.trimap.placements import mesh_of, placed_of

_LONGEST_PROBLEM = 2000


def settle(context: Context) -> View:
    state = context.view.compare
    for label in (state.label, *(state.pair or ())):
        if label is not None:
            context.data.column(label)
    if state.mode != "models":
        # So that the page can tell by this alone which maps are in sight.
        state = state.but(models=state.models.but(layouts="one"))
    work = {"measures": _measures, "groups": _groups, "models": _models}[state.mode]
    state, waiting = work(context.at(context.view.but(compare=state)))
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


def _models(context: Context) -> tuple[CompareState, Waiting | None]:
    view, state = context.view, context.view.compare
    other, models = state.other_dataset or context.workspace.rival(view.dataset), state.models
    if models.against != other:
        models = Models(against=other, layouts=models.layouts, tab=models.tab)
    state = state.but(other_dataset=other, models=models, groups=state.groups.but(problem=""))
    context = context.at(view.but(compare=state))
    try:
        comparison = comparison_of(context)
    except InputError as error:
        return _with_problem(state, error), None
    if models.layouts == "one" and comparison.labels.shape[1] >= 3:
        return _groups(context)
    there = other_context(context)
    planners = Planner(context, 2), Planner(there, 2)
    for planner in planners:
        planner.correlate([view.map.settings.measure])
    a = view.map.plan
    if not (a.by_hand and len(mesh_of(a.placed, context.data).triangles)):
        a = planners[0].plan(models.a, view.map.settings, None, _items(context))
    b = planners[1].plan(models.b, view.map.settings, None, _items(there))
    if (a, b) == (models.a, models.b):
        state = state.but(models=models.but(layouts="own"))
    else:
        in_b = dict(comparison.matching.partners)
        mesh = mesh_of(a.placed, context.data)
        reference = Mesh(np.array([in_b.get(label, -1) for label in mesh.labels]), mesh.slots)
        b = b.but(placed=placed_of(aligned(mesh_of(b.placed, there.data), reference), there.data))
        state = state.but(models=models.but(layouts="own", a=a, b=b), frame=state.frame.next())
    planners[0].uncorrelated += planners[1].uncorrelated
    planners[0].unfinished += planners[1].unfinished
    return state.but(effort=planners[0].effort), _waiting(planners[0])


def _with_problem(state: CompareState, error: InputError) -> CompareState:
    return state.but(groups=state.groups.but(problem=str(error)[:_LONGEST_PROBLEM]))


def _groups(context: Context) -> tuple[CompareState, Waiting | None]:
    view, state = context.view, context.view.compare
    groups = state.groups.but(split=completed(context, state.groups.split), problem="")
    state = state.but(groups=groups)
    try:
        shared = shared_labels(comparison_of(context.at(view.but(compare=state))))
    except InputError as error:
        return _with_problem(state, error), None
    planner = Planner(context, 2)
    planner.correlate([view.map.settings.measure])
    # The other dataset may have a label that this one's items lack.
    absent = has_other(view)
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
    return Waiting(title=title, key=f"compare {needs} {layouts} {view.compare.other_dataset}")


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
