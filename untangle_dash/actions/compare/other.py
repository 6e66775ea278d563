"""The other dataset of a comparison, as the view has it."""

from untangle_dash.actions.context import Context
from untangle_dash.actions.shared_items import listed, shared_items
from untangle_dash.analysis.compare.comparison import Comparison
from untangle_dash.analysis.memo import remembered
from untangle_dash.core.dataset import Dataset
from untangle_dash.core.errors import InputError
from untangle_dash.core.relabelling import UNCHANGED, Relabelling
from untangle_dash.core.selection import Selection, Step
from untangle_dash.state.map import MapState
from untangle_dash.state.view import View
from untangle_dash.trimap.compare.matching import Group


def other_context(context: Context) -> Context:
    """Return the context of B: the same items as are shown of A, and the Map page's settings."""
    view, key = context.view, context.view.compare.other_dataset
    if key is None:
        raise InputError("Choose the dataset to compare with, above. Add one on the Data page.")
    source = context.workspace.dataset(key)
    state = MapState(
        **{name: getattr(view.map, name) for name in ("settings", "layers", "exact", "absent")}
    )
    there = View(dataset=key, relabelling=_changes(context, source), map=state, screen=view.screen)
    if view.only and (items := shared_items(context.source, source)).size:
        shown = listed("as in A", items[1, context.mask(view.only)[items[0]]], len(source))
        there = there.but(only=Selection(steps=(Step(mode="replace", clause=shown),)))
    return context.at(there)


def _changes(context: Context, other: Dataset) -> Relabelling:
    """Return A's merges and exclusions, as far as B has the same labels by name."""
    changes, source, state = (
        context.view.relabelling.of_values,
        context.source,
        context.view.compare,
    )
    if not changes:
        return UNCHANGED
    how = state.models.match if state.mode == "models" else "alike"

    def namesakes() -> dict[str, str]:
        matching = Comparison.of(Group.whole(source), Group.whole(other), how).matching
        named = ((i, j) for i, j in matching.partners.items() if matching.way(i) == "name")
        return {source.labels[i]: other.labels[j] for i, j in named}

    in_b = remembered((source, other, how, "namesakes"), namesakes)
    return changes.but(
        merged=[[in_b[label] for label in each] for each in changes.merged if {*each} <= {*in_b}],
        excluded=[in_b[label] for label in changes.excluded if label in in_b],
    )
