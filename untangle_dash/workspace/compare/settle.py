"""Bring the compared layouts into line with their settings, or show first ones while a job does."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

import numpy as np

from untangle_dash.core.arrays import Ints
from untangle_dash.core.errors import InputError
from untangle_dash.core.options import MEASURES, Measure
from untangle_dash.trimap.compare.measures import aligned
from untangle_dash.workspace.compare.contrast import contrast_of
from untangle_dash.workspace.compare.sides import completed
from untangle_dash.workspace.compare.state import CompareState
from untangle_dash.workspace.context import Context
from untangle_dash.workspace.effort import Effort
from untangle_dash.workspace.engine import Engine
from untangle_dash.workspace.map.plan import Plan, mesh_of, placed_of
from untangle_dash.workspace.map.state import Settings
from untangle_dash.workspace.view import View, Waiting

_LONGEST_PROBLEM = 2000


@dataclass
class _Work:
    """Does what is quick, or everything if the context is patient, and notes what is left."""

    context: Context
    steps: int
    """How many correlations and layouts there are, for the progress."""
    done: int = 0
    left: list[Plan | Measure] = field(default_factory=list)

    def correlate(self, measures: Iterable[Measure]) -> Effort:
        """Return the effort that can be shown now."""
        for measure in measures:
            engine = self._next_engine()
            if self.context.patient:
                engine.correlation(measure)
            elif not engine.correlates_at_once(measure):
                self.left.append(measure)
        return "first" if self.left else engine.effort

    def plan(self, old: Plan, settings: Settings, effort: Effort, labels: Ints | None) -> Plan:
        engine, data = self._next_engine(), self.context.data
        measure, search = settings.measure, settings.search
        wanted = Plan(
            scope=None if labels is None else tuple(data.labels[j] for j in labels),
            made_for=f"{settings.digest()} {self.context.view.only.digest()} "
            f"{data.fingerprint} {engine.correlated(measure)}",
        )
        if old.but(placed=()) == wanted:
            return old
        if not (self.context.patient or engine.lays_out_at_once(measure, search, labels)):
            self.left.append(wanted)
            engine, search = replace(engine, effort=effort), replace(search, method="single")
            wanted = wanted.but(made_for=f"first {wanted.made_for}")
            if old.but(placed=()) == wanted:
                return old
        return wanted.but(placed=placed_of(engine.mesh(measure, search, labels), data))

    def waiting(self) -> Waiting | None:
        if not self.left:
            return None
        layouts = [each.digest() for each in self.left if isinstance(each, Plan)]
        title = "Searching for better layouts" if layouts else "Correlating the labels"
        view = self.context.view
        needs = (view.compare.mode, view.only.digest(), view.map.exact, view.map.settings.measure)
        return Waiting(title=title, key=f"compare {needs} {layouts}")

    def _next_engine(self) -> Engine:
        context, step = self.context, self.done
        self.done += 1
        return replace(
            context.engine,
            effort="exact" if context.view.map.exact else "normal",
            progress=lambda share: context.progress((step + share) / self.steps),
        )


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
    work = _Work(context, len(MEASURES) + len(measures.shown))
    effort = work.correlate(MEASURES)
    for letter, candidate in measures.shown.items():
        plan = work.plan(candidate.plan, candidate.settings, effort, None)
        if letter != "a" and (plan, measures.a) != (candidate.plan, state.measures.a):
            mesh = aligned(mesh_of(plan.placed, data), mesh_of(measures.a.plan.placed, data))
            plan = plan.but(placed=placed_of(mesh, data))
        measures = measures.but(**{letter: candidate.but(plan=plan)})
    if not measures.third:
        # It would not follow the first map's turns while hidden.
        measures, state = measures.but(c=measures.c.but(plan=Plan())), state.but(between="ab")
    frame = state.frame if measures == state.measures else state.frame.next()
    return state.but(measures=measures, effort=effort, frame=frame), work.waiting()


def _groups(context: Context) -> tuple[CompareState, Waiting | None]:
    view, state = context.view, context.view.compare
    groups = state.groups.but(split=completed(context, state.groups.split), problem="")
    state = state.but(groups=groups)
    try:
        shared = contrast_of(context.at(view.but(compare=state))).labels[0]
    except InputError as error:
        return state.but(groups=groups.but(problem=str(error)[:_LONGEST_PROBLEM])), None
    work = _Work(context, 2)
    effort = work.correlate([view.map.settings.measure])
    plan = _hand_made(context, shared) or work.plan(
        groups.plan, view.map.settings, effort, _scope(context, shared)
    )
    frame = state.frame if plan.placed == groups.plan.placed else state.frame.next()
    return state.but(groups=groups.but(plan=plan), effort=effort, frame=frame), work.waiting()


def _hand_made(context: Context, shared: Ints) -> Plan | None:
    """Return the Map page's layout if the user made it, and both groups can be drawn on it."""
    plan = context.view.map.plan
    if not plan.by_hand:
        return None
    mesh = mesh_of(plan.placed, context.data)
    return plan if len(mesh.triangles) and np.isin(mesh.labels, shared).all() else None


def _scope(context: Context, shared: Ints) -> Ints | None:
    """Return the shared labels, or those of them that the Map page is narrowed to. None is all."""
    data, scope = context.data, context.view.map.plan.scope
    narrowed = np.intersect1d(shared, np.array([data.column(label) for label in scope or ()], int))
    labels = narrowed if len(narrowed) >= 3 else shared
    return None if len(labels) == len(data.labels) else labels
