"""The results behind a comparison of two groups."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from untangle_dash.core.arrays import Floats, Ints
from untangle_dash.core.errors import InputError, listing
from untangle_dash.trimap.compare import movement
from untangle_dash.trimap.compare.change import Changes, label_changes
from untangle_dash.trimap.compare.matching import Group, match_items, match_labels, without
from untangle_dash.trimap.heatmap import Heatmap
from untangle_dash.trimap.mesh import Mesh
from untangle_dash.trimap.scene import Scene
from untangle_dash.workspace.compare.lineup import scene_of
from untangle_dash.workspace.compare.sides import groups_of
from untangle_dash.workspace.context import Context
from untangle_dash.workspace.engine import Engine

# The paths of the view that a Contrast depends on, and those of its scenes.
GROUPS = ("compare.groups.split", "compare.other_dataset")
SCENES = (
    *(*GROUPS, "compare.groups.plan", "compare.effort"),
    *("map.settings.measure", "map.layers.threshold"),
)


@dataclass(frozen=True, eq=False)
class Contrast:
    a: Group
    b: Group
    labels: Ints
    """The shared labels: their columns in A, and in B."""

    @cached_property
    def pairs(self) -> Ints:
        """The matched items: their rows in A, and in B."""
        return match_items(self.a, self.b)

    @cached_property
    def changes(self) -> Changes:
        return label_changes(self.a, self.b, self.labels, self.pairs)

    @cached_property
    def can_move(self) -> bool:
        """Whether any item is matched with another row than its own."""
        apart = self.a.data is not self.b.data or (self.pairs[0] != self.pairs[1]).any()
        return bool(self.pairs.size and apart)

    @cached_property
    def distances(self) -> Floats:
        return movement.distances(self.a.data.values, self.b.data.values, self.labels, self.pairs)

    def moved_most(self, count: int, among: Ints | None = None) -> Ints:
        """Return the matched items that moved, the farthest first. `among` are rows of A."""
        moved = self._by_distance
        if among is not None:
            moved = moved[np.isin(self.pairs[0, moved], among)]
        return moved[:count]

    def values(self, matches: Ints) -> tuple[Floats, Floats]:
        """Return matched items before and after, both by A's labels. Those not shared are 0."""
        before, after = np.zeros((2, len(matches), len(self.a.data.labels)))
        rows, columns = self.pairs[:, matches], self.labels
        before[:, columns[0]] = self.a.data.values[np.ix_(rows[0], columns[0])]
        after[:, columns[0]] = self.b.data.values[np.ix_(rows[1], columns[1])]
        return before, after

    def position(self, labels: Ints) -> Ints:
        """Return where columns of A are among the shared labels."""
        return np.searchsorted(self.labels[0], labels)

    @cached_property
    def unmatched_labels(self) -> list[list[str]]:
        """The labels that only A has, and those that only B has."""
        return [
            [group.data.labels[j] for j in without(np.arange(len(group.data.labels)), shared)]
            for group, shared in zip((self.a, self.b), self.labels, strict=True)
        ]

    @cached_property
    def unmatched_rows(self) -> list[Ints]:
        """The items of each group with no match; none where the groups are plainly other items."""
        if self.a.data is self.b.data and not self.can_move:
            return [np.empty(0, np.int64)] * 2
        return [without(self.a.rows, self.pairs[0]), without(self.b.rows, self.pairs[1])]

    @cached_property
    def _by_distance(self) -> Ints:
        return np.argsort(-self.distances, kind="stable")[: np.count_nonzero(self.distances)]


def contrast_of(context: Context) -> Contrast:
    state = context.view.compare
    other = None
    if state.groups.split.by == "dataset" and state.other_dataset is not None:
        other = context.workspace.dataset(state.other_dataset)

    def build() -> Contrast:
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
        return Contrast(a, b, labels)

    return context.remember("contrast", state.groups.split.digest(), other, compute=build)


@dataclass(frozen=True, eq=False)
class Paired:
    """Two groups on one mesh, with their cells numbered alike."""

    contrast: Contrast
    scene: Scene
    """The mesh, with all the items shown."""
    heatmaps: tuple[Heatmap, Heatmap]

    def shares(self, depth: int) -> tuple[Floats, Floats]:
        """Return the share of each group's items that is in each cell, triangles by cells."""
        a, b = (heatmap.cells(depth) for heatmap in self.heatmaps)
        return a / len(self.contrast.a.rows), b / len(self.contrast.b.rows)

    @cached_property
    def change(self) -> Floats:
        """The change in mean value at each vertex."""
        return self.contrast.changes.change[self.contrast.position(self.scene.mesh.labels)]

    @cached_property
    def scene_of_b(self) -> Scene:
        """A scene that places B's items."""
        mesh, contrast = self.scene.mesh, self.contrast
        labels = contrast.labels[1, contrast.position(mesh.labels)]
        return replace(self.scene, data=contrast.b.data, mesh=Mesh(labels, mesh.slots))


def paired_of(context: Context) -> Paired:
    view, contrast = context.view, contrast_of(context)
    scene = scene_of(context, view.compare.groups.plan, view.map.settings.measure)
    if not len(scene.mesh.triangles) or not np.isin(scene.mesh.labels, contrast.labels[0]).all():
        raise InputError("The datasets have changed meanwhile. Reload the page.")

    def binned(group: Group, columns: Ints) -> Heatmap:
        only = np.zeros(len(group.data), bool)
        only[group.rows] = True
        triples = columns[contrast.position(scene.mesh.triples)]
        return Engine(group.data, context.workspace.cache, only).heatmap(triples, scene.threshold)

    def build() -> Paired:
        in_a, in_b = contrast.labels
        return Paired(contrast, scene, (binned(contrast.a, in_a), binned(contrast.b, in_b)))

    return context.remember(contrast, scene, compute=build)
