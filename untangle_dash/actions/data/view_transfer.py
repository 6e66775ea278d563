"""What a tab keeps of its work when its dataset is read in another way."""

import numpy as np

from untangle_dash.actions.context import Context
from untangle_dash.core.errors import InputError
from untangle_dash.state.map import MapState
from untangle_dash.state.plan import Plan
from untangle_dash.state.view import View


def carried_over(context: Context, fresh: View) -> View:
    """Return `fresh`, a view of the new reading, with what still applies of `context.view`."""
    old, data = context.view, context.at(fresh).source
    try:
        before = context.source
    except InputError:
        return fresh
    labels, fresh = set(data.labels), fresh.but(columns=old.columns)
    has_columns = labels >= set(before.labels) and set(data.metadata) >= set(before.metadata)
    if has_columns and np.array_equal(before.raw[:, 0], data.raw[:, data.column(before.labels[0])]):
        state = old.map.but(plan=old.map.plan.but(made_for=""))
        kept_too = {"relabelling": old.relabelling, "screen": old.screen}
        if not old.relabelling.of_values or (data.labels, data.groups) == (
            before.labels,
            before.groups,
        ):
            return fresh.but(selection=old.selection, only=old.only, map=state, **kept_too)
    if old.relabelling:
        context.notices.append("The labels have changed, so your merges and names are cleared.")
    if old.selection or old.only:
        context.notices.append("The rows or columns have changed, so the selection is cleared.")
    plan = (old.map.history.whole or old.map.plan) if old.only else old.map.plan
    placed = tuple(each for each in plan.placed if each[0] in labels)
    pins = tuple(sorted({(q, r) for _, q, r in placed}.intersection(plan.pins)))
    kept = Plan(placed=placed, pins=pins, by_hand=True) if plan.by_hand and placed else Plan()
    return fresh.but(map=MapState(settings=old.map.settings, absent=old.map.absent, plan=kept))
