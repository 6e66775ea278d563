"""What a tab keeps of its work when its dataset is read in another way."""

import numpy as np

from untangle_dash.actions.context import Context
from untangle_dash.actions.shared_items import listed, shared_items
from untangle_dash.core.dataset import Dataset
from untangle_dash.core.errors import InputError
from untangle_dash.core.selection import Selection, Step
from untangle_dash.state.map import MapState
from untangle_dash.state.plan import Plan
from untangle_dash.state.view import View
from untangle_dash.trimap.compare.matching import is_numbered


def carried_over(context: Context, fresh: View) -> View:
    """Return `fresh`, a view of the new reading, with what still applies of `context.view`."""
    old, data = context.view, context.at(fresh).source
    try:
        before = context.source
    except InputError:
        return fresh
    same_rows = _has_rows_of(data, before)
    same_labels = (data.labels, data.groups) == (before.labels, before.groups)
    has_facts = set(data.metadata) >= set(before.metadata)
    state = old.map.but(plan=old.map.plan.but(made_for=""))
    has_labels = same_labels or (
        set(data.labels) >= set(before.labels) and not old.relabelling.of_values
    )
    after = context.at(fresh.but(relabelling=old.relabelling))
    selection, only = (
        each
        if same_rows and has_labels and has_facts and _picks_the_same(context, after, each)
        else _moved(context, each, data, same_rows)
        for each in (old.selection, old.only)
    )
    if same_rows and same_labels and has_facts:
        own = {"dataset": fresh.dataset, "data": fresh.data, "page": fresh.page}
        return old.but(**own, edition="", map=state, selection=selection, only=only)
    fresh = fresh.but(columns=old.columns, selection=selection, only=only)
    if has_labels and bool(only) == bool(old.only):
        return fresh.but(map=state, relabelling=old.relabelling, screen=old.screen)
    if old.relabelling:
        context.notices.append("The labels have changed, so your merges and names are cleared.")
    plan = (old.map.history.whole or old.map.plan) if old.only else old.map.plan
    placed = tuple(each for each in plan.placed if each[0] in data.labels)
    pins = tuple(sorted({(q, r) for _, q, r in placed}.intersection(plan.pins)))
    kept = Plan(placed=placed, pins=pins, by_hand=True) if plan.by_hand and placed else Plan()
    return fresh.but(map=MapState(settings=old.map.settings, absent=old.map.absent, plan=kept))


def _has_rows_of(data: Dataset, before: Dataset) -> bool:
    if len(data) != len(before):
        return False
    label = next((label for label in before.labels if label in data.labels), None)
    if label and np.array_equal(
        before.raw[:, before.column(label)], data.raw[:, data.column(label)]
    ):
        return True
    return not is_numbered(data) and data.ids.equals(before.ids)


def _picks_the_same(before: Context, after: Context, selection: Selection) -> bool:
    """Under another scale, the same lasso holds other items."""
    try:
        return not selection or np.array_equal(before.mask(selection), after.mask(selection))
    except InputError:
        return False


def _moved(context: Context, selection: Selection, data: Dataset, same_rows: bool) -> Selection:
    """Return the same items as a list of rows, since what selected them may be gone."""
    if not selection:
        return selection
    mask = context.mask(selection)
    rows = np.flatnonzero(mask)
    if not same_rows:
        # Row numbers name no item once the rows have changed.
        items = shared_items(context.source, data)
        rows = np.sort(items[1, mask[items[0]]]) if not is_numbered(data) else rows[:0]
    if not len(rows):
        context.notices.append("The rows have changed, so the selection is cleared.")
        return Selection()
    if len(rows) < mask.sum():
        context.notices.append(f"{len(rows):,} of your {mask.sum():,} items are in this reading.")
    clause = listed("selected before", rows, len(data))
    return Selection(steps=(Step(mode="replace", clause=clause),))
