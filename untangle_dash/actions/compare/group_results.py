"""The results behind a comparison of two groups."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from untangle_dash.actions.compare.sides import groups_of
from untangle_dash.actions.context import Context
from untangle_dash.actions.map.results import RELEVANCE, scene_of
from untangle_dash.analysis.comparison import Comparison
from untangle_dash.analysis.engine import Engine
from untangle_dash.analysis.relabelled import relabelled
from untangle_dash.core.arrays import Floats, Ints
from untangle_dash.core.errors import InputError, listing
from untangle_dash.figures.map.shading import on_scale
from untangle_dash.trimap.compare.matching import Group, match_labels
from untangle_dash.trimap.heatmap import Heatmap
from untangle_dash.trimap.mesh import Mesh
from untangle_dash.trimap.scene import Scene

# The paths of the view that a Comparison depends on, and those of its scenes.
GROUPS = ("compare.groups.split", "compare.other_dataset")
SCENES = (
    *(*GROUPS, "compare.groups.plan", "compare.effort"),
    *("map.settings.measure", "map.layers.corners", *RELEVANCE),
)


def comparison_of(context: Context) -> Comparison:
    state = context.view.compare
    other = None
    if state.groups.split.by == "dataset" and state.other_dataset is not None:
        other = relabelled(context.workspace.dataset(state.other_dataset), context.view.relabelling)

    def build() -> Comparison:
        a, b = groups_of(context, other)
        labels = match_labels(a.data, b.data)
        if labels.shape[1] < 3:
            shared = (
                f"only {listing(a.data.labels[j] for j in labels[0])}" if labels.size else "none"
            )
            raise InputError(
                f"A map needs three labels, but the datasets share {shared}. "
                f"A has {listing(a.data.labels, 4):.400}; B has {listing(b.data.labels, 4):.400}. "
                "Give them the same names, or choose another dataset."
            )
        return Comparison(a, b, labels)

    key = state.groups.split.digest(), context.view.columns.digest(), other
    return context.remember("comparison", *key, compute=build)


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
        """A scene that places B's items."""
        mesh, comparison = self.scene.mesh, self.comparison
        labels = comparison.labels[1, comparison.position(mesh.labels)]
        return replace(self.scene, data=comparison.b.data, mesh=Mesh(labels, mesh.slots))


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
