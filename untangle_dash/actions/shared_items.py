"""The items that two datasets have in common, and a selection that goes from one to the other."""

from contextlib import suppress

import numpy as np

from untangle_dash.actions.context import Context
from untangle_dash.analysis.memo import remembered
from untangle_dash.core.arrays import Ints
from untangle_dash.core.dataset import Dataset
from untangle_dash.core.errors import InputError
from untangle_dash.core.selection import Listed, Selection, Step
from untangle_dash.state.view import View
from untangle_dash.trimap.compare.matching import Group, is_numbered, match_items


def shared_items(a: Dataset, b: Dataset) -> Ints:
    return remembered((a, b, "shared items"), lambda: match_items(Group.whole(a), Group.whole(b)))


def listed(title: str, rows: Ints, items: int) -> Listed:
    mask = np.zeros(items, bool)
    mask[rows] = True
    return Listed.of(title, mask)


def with_selection_of(context: Context, view: View) -> View:
    """Return another dataset's view with the items selected that are so now, if it has them.

    The two must share at least half of the smaller one's items.
    """
    try:
        now, there = context.source, context.at(view)
    except InputError:  # It has been deleted.
        return view
    if not context.view.selection or now is there.source:
        return view
    items = shared_items(now, there.source)
    rows = np.sort(items[1, context.mask(context.view.selection)[items[0]]])
    if not len(rows) or items.shape[1] < min(len(now), len(there.source)) / 2:
        return view
    with suppress(InputError):
        if np.array_equal(rows, np.intersect1d(there.selected, items[1])):
            return view
    by = "row number" if is_numbered(now) and is_numbered(there.source) else "id"
    context.notices.append(
        f"The selection came along by {by}: {len(rows):,} of its {len(context.selected):,} items."
    )
    clause = listed(f"selected in {now.name}", rows, len(there.source))
    selection = Selection(steps=(Step(mode="replace", clause=clause),))
    return view.but(selection=selection)
