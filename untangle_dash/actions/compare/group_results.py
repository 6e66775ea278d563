"""The results behind a comparison of two groups."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from untangle_dash.actions.compare.other import other_context
from untangle_dash.actions.compare.sides import groups_of, two_datasets
from untangle_dash.actions.context import Context
from untangle_dash.actions.map.results import RELEVANCE, scene_of
from untangle_dash.analysis.compare.comparison import Comparison
from untangle_dash.analysis.engine import Engine
from untangle_dash.core.arrays import Floats, Ints
from untangle_dash.core.errors import InputError, listing
from untangle_dash.figures.map.shading import on_scale
from untangle_dash.state.compare import Letter
from untangle_dash.state.view import View
from untangle_dash.trimap.compare.matching import Group
from untangle_dash.trimap.heatmap import Heatmap
from untangle_dash.trimap.mesh import Mesh
from untangle_dash.trimap.scene import Scene

# The paths of the view that a Comparison depends on, and those of its scenes.
GROUPS = (
    *("compare.mode", "compare.groups.split", "compare.other_dataset"),
    *("compare.models.match", "compare.models.by_hand"),
)
SCENES = (
    *(*GROUPS, "compare.groups.plan", "compare.effort"),
    *("map.settings.measure", "map.layers.corners", *RELEVANCE),
)


def has_other(view: View) -> bool:
    """Say whether B is another dataset."""
    state = view.compare
    return state.mode == "models" or (state.mode == "groups" and state.groups.split.by == "dataset")


def comparison_of(context: Context) -> Comparison:
    view, state = context.view, context.view.compare
    if not has_other(view):
        key = state.groups.split.digest(), view.columns.digest()
        return context.remember(*key, compute=lambda: Comparison.of(*groups_of(context), "name"))
    there = other_context(context)
    how = state.models.match if state.mode == "models" else "alike"
    found = context.remember(
        there.data, how, compute=lambda: Comparison.of(*two_datasets(context, there), how)
    )
    if state.mode != "models" or not state.models.by_hand:
        return found
    # A label may have been merged or excluded since.
    a, b = context.data, there.data
    by_hand = {
        a.column(label): None if partner is None else b.column(partner)
        for label, partner in state.models.by_hand
        if label in a.labels and partner in (None, *b.labels)
    }
    return context.remember(
        *(found, state.models.by_hand),
        compute=lambda: replace(found, matching=replace(found.matching, by_hand=by_hand)),
    )


def shared_labels(comparison: Comparison) -> Ints:
    """Return the columns of A that both have, or raise InputError if they make no map."""
    a, b, shared = comparison.a.data, comparison.b.data, comparison.labels[0]
    if len(shared) < 3:
        some = f"only {listing(a.labels[j] for j in shared)}" if len(shared) else "none"
        raise InputError(
            f"A map needs three labels, but the datasets share {some}. "
            f"A has {listing(a.labels, 4):.400}; B has {listing(b.labels, 4):.400}. "
            "Give them the same names, or choose another dataset."
        )
    return np.asarray(shared)


@dataclass(frozen=True, eq=False)
class GroupResults:
    """Two groups on one mesh, with their cells numbered alike."""

    comparison: Comparison
    scene: Scene
    """The mesh, with all the items shown."""
    heatmaps: tuple[Heatmap, Heatmap]

    def shares(self, depth: int, corners: bool = True) -> tuple[Floats, Floats]:
        """Return the share of each group's items that is in each cell, triangles by cells."""
        a, b = (on_scale(heatmap, corners).cells(depth) for heatmap in self.heatmaps)
        return a / len(self.comparison.a.rows), b / len(self.comparison.b.rows)

    @cached_property
    def change(self) -> Floats:
        """The change in mean value at each vertex."""
        return self.comparison.changes.change[self.comparison.position(self.scene.mesh.labels)]

    @cached_property
    def scene_of_b(self) -> Scene:
        """A scene that places B's items, and has its names."""
        mesh, comparison = self.scene.mesh, self.comparison
        labels = comparison.labels[1, comparison.position(mesh.labels)]
        means = np.zeros(len(comparison.b.data.labels))
        means[labels] = self.scene.means[mesh.labels]
        return replace(
            self.scene, data=comparison.b.data, mesh=Mesh(labels, mesh.slots), means=means
        )


def group_results(context: Context) -> GroupResults:
    view, comparison = context.view, comparison_of(context)
    scene = scene_of(
        context, view.compare.groups.plan, view.map.settings.measure, view.compare.effort
    )
    if not len(scene.mesh.triangles) or not np.isin(scene.mesh.labels, comparison.labels[0]).all():
        raise InputError("The datasets have changed meanwhile. Reload the page.")

    def binned(group: Group, columns: Ints) -> Heatmap:
        only = np.zeros(len(group.data), bool)
        only[group.rows] = True
        triples = columns[comparison.position(scene.mesh.triples)]
        return Engine(group.data, context.workspace.cache, only).heatmap(triples, scene.relevance)

    def build() -> GroupResults:
        in_a, in_b = comparison.labels
        return GroupResults(
            comparison, scene, (binned(comparison.a, in_a), binned(comparison.b, in_b))
        )

    return context.remember(comparison, scene, compute=build)


def own_scenes(context: Context) -> dict[Letter, Scene]:
    """Return each model on its own layout."""
    state, measure = context.view.compare, context.view.map.settings.measure
    return {
        "a": scene_of(context, state.models.a, measure, state.effort),
        "b": scene_of(other_context(context), state.models.b, measure, state.effort),
    }
