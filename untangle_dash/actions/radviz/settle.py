"""Bring the rings into line with the dataset, and their angles with the arrangement."""

import hashlib
from dataclasses import astuple

import numpy as np

from untangle_dash.actions.context import Context
from untangle_dash.actions.radviz.results import RadvizResults
from untangle_dash.analysis.radviz import Group, Layout, view_of
from untangle_dash.core.arrays import Floats
from untangle_dash.core.dataset import Dataset
from untangle_dash.core.options import Arrange
from untangle_dash.figures.radviz.items import TOP_LABEL
from untangle_dash.radial.anchors import spaced
from untangle_dash.radial.radviz.arrange import arrange
from untangle_dash.radial.radviz.rings import rings_of
from untangle_dash.radial.radviz.scene import Scene, mildest_preset
from untangle_dash.radial.radviz.sigmoid import Sigmoid
from untangle_dash.radial.radviz.view import Radviz
from untangle_dash.state.radviz import RadvizState
from untangle_dash.state.view import View, Waiting

_MOST_SPREAD_AT_ONCE = 1_200
_TITLES = {
    "spread": "Ordering the labels",
    "best": "Searching for the best arrangement",
    "free": "Searching for the best arrangement with uneven gaps",
    "query": "Arranging the labels for the query",
}


def settle(context: Context) -> View:
    state = context.view.radviz
    is_first_look = not state.layout.groups
    layout = state.layout if state.own_groups else _as_grouped(state.layout, context.data)
    state = _tidied(state.but(layout=layout))
    context = context.at(context.view.but(radviz=state))
    view, waiting = view_of(context.data, layout), None
    query = RadvizResults(context).query(view) if state.arrange == "query" else ()
    method = "spread" if state.arrange == "query" and not query else state.arrange
    if method == "hand":
        layout = _completed(context, layout, view)
    elif (angles := _arranged(context, view, method, context.pace != "quick", query)) is not None:
        layout = layout.at(angles.tolist())
    else:
        layout = _completed(context, layout, view)
        asked = repr((_key(view, method, query), context.view.only.digest()))
        key = hashlib.sha256(asked.encode()).hexdigest()[:16]
        waiting = Waiting(title=_TITLES[method], key=key)
    if is_first_look:
        scene = Scene(
            context.data, view, np.array(layout.angles), RadvizResults(context).rows(view)
        )
        layout = layout.but(sigmoid=astuple(mildest_preset(scene)))
    return context.view.but(radviz=state.but(layout=layout), waiting=waiting)


def _as_grouped(layout: Layout, data: Dataset) -> Layout:
    wanted = [(ring.name, tuple(data.labels[c] for c in ring.columns)) for ring in rings_of(data)]
    if wanted == [(group.name, group.labels) for group in layout.groups]:
        return layout
    groups = [Group.checked(name=name, labels=labels) for name, labels in wanted]
    return layout.but(groups=groups, plain_angles=())


def _key(view: Radviz, method: Arrange, query: tuple[int, ...]) -> tuple[object, ...]:
    """What an arrangement depends on. Names are not part of it, nor a sigmoid that is not used."""
    sigmoid = view.sigmoid if method != "spread" and view.is_filtered else Sigmoid()
    rings = tuple(ring.columns for ring in view.rings if ring.columns)
    return "radviz", method, rings, view.extents is None, view.plain or sigmoid, query


def _arranged(
    context: Context, view: Radviz, method: Arrange, patient: bool, query: tuple[int, ...] = ()
) -> Floats | None:
    """Return the angles, or None if they would take long."""
    key = _key(view, method, query)
    quick = method == "spread" and len(view.anchors) <= _MOST_SPREAD_AT_ONCE
    if not (patient or quick or context.engine.has(*key)):
        return None
    values, progress = context.data.values, context.progress
    return context.engine.cached(
        *key,
        compute=lambda: arrange(
            values, view, RadvizResults(context).rows(view), method, 0, progress, query
        ),
    )


def _completed(context: Context, layout: Layout, view: Radviz) -> Layout:
    """Return the layout with angles for the rings that have none. The others keep theirs."""
    if layout.plain:
        done = len(layout.plain_angles) == len(view.anchors)
    else:
        done = all(len(group.angles) == len(group.labels) for group in layout.groups)
    if done:
        return layout
    angles = _arranged(context, view, "spread", patient=False)
    if angles is None:
        angles = np.concatenate([spaced(np.arange(c.stop - c.start)) for c in view.circles])
    fresh = layout.at(angles.tolist())
    pairs = zip(layout.groups, fresh.groups, strict=True)
    return fresh.but(
        groups=[old if len(old.angles) == len(old.labels) else new for old, new in pairs]
    )


def _tidied(state: RadvizState) -> RadvizState:
    """Return the state without picks and colours that refer to what is gone."""
    labels = {group.name: group.labels for group in state.layout.groups if group.labels}
    picked = {ring: label for ring, label in state.picked if label in labels.get(ring, ())}
    stale = state.paint.by == "label" and state.paint.of not in [*labels][1:]
    return state.but(picked=tuple(picked.items()), paint=TOP_LABEL if stale else state.paint)
