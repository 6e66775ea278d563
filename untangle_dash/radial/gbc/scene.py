"""A layout with what its displays need: the items that are drawn, their errors and clusters."""

import warnings
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from scipy.cluster.vq import kmeans2, vq

from untangle_dash.core.arrays import Floats, Ints
from untangle_dash.core.dataset import Dataset
from untangle_dash.radial.anchors import directions
from untangle_dash.radial.chunks import map_chunks
from untangle_dash.radial.gbc.errors import Problem, item_sums, stress
from untangle_dash.radial.gbc.layout import GbcLayout
from untangle_dash.radial.gbc.polygon import Polygon, lengths, polygon_of
from untangle_dash.radial.gbc.table import Table

_MOST_SHOWN = 20_000
_MOST_CELLS_SHOWN = 4_000_000
_ITEMS_TO_CLUSTER = 1_000
_CLUSTER_STARTS = 3


@dataclass(frozen=True, eq=False)
class Scene:
    """Items are numbered as in the table, whose `rows` lead back to the Dataset."""

    data: Dataset
    problem: Problem
    layout: GbcLayout
    _centres: dict[int, Floats] = field(default_factory=dict, init=False)

    @property
    def table(self) -> Table:
        return self.problem.table

    @cached_property
    def names(self) -> list[str]:
        return [self.data.display[column] for column in self.table.columns]

    @cached_property
    def anchors(self) -> Floats:
        return directions(self.layout.angles)

    @cached_property
    def order(self) -> Ints:
        """The variables as they go round the circle."""
        return np.argsort(self.layout.angles, kind="stable")

    @cached_property
    def polygon(self) -> Polygon:
        return polygon_of(self.layout.angles)

    @cached_property
    def shown(self) -> Ints:
        """The items that are drawn: all, or a seeded sample."""
        return self.table.sample(min(_MOST_SHOWN, _MOST_CELLS_SHOWN // len(self.names)))

    def far(self, items: Ints) -> Floats:
        """Return the items' true distances to the variables, from 0 to 1."""
        return self.problem.far(self.table.values(items))

    def lengths(self, items: Ints) -> tuple[Floats, Floats]:
        """Return how far the items are from the anchors, and how far they should be."""
        return lengths(self.layout.points[items], self.far(items), self.polygon)

    def error_polygon(self, item: int) -> Floats:
        """Return, for each anchor, the place on its ray that would show the item's value truly."""
        shown, due = (each[0, :, None] for each in self.lengths(np.array([item])))
        ways = (self.layout.points[item] - self.anchors) / np.where(shown > 0, shown, 1)
        return self.anchors + ways * due

    def item_errors(self) -> Floats:
        """Return the overall error of each of `shown`: its dv and dd, by their weights.

        An item's misfit is divided by the mean ΣC², so that the root mean square of its dv or dd
        over the items is that error of the layout.
        """
        sums = item_sums(self.problem, self.layout.angles, self.layout.points, self.shown)
        weights = self.problem.settings.weights[1:]
        errors = stress(sums[:, ::2], sums[:, 1::2].mean(axis=0))
        return np.average(errors, axis=1, weights=weights if any(weights) else None)

    def clusters(self, count: int, items: Ints) -> Ints:
        """Return the items' k-means clusters in the data. Cluster 0 is the largest."""
        if count not in self._centres:
            self._centres[count] = _centres(self.table, count)

        def nearest(part: slice) -> Ints:
            return vq(self.table.values(items[part]), self._centres[count])[0]

        return np.concatenate(map_chunks(nearest, len(items), len(self.names)))


def _centres(table: Table, count: int) -> Floats:
    values = table.values(table.sample(_ITEMS_TO_CLUSTER))
    count = min(count, len(np.unique(values.round(6), axis=0)))
    with warnings.catch_warnings():
        # A start that empties a cluster just loses to the others.
        warnings.filterwarnings("ignore", "One of the clusters is empty")
        starts = [kmeans2(values, count, minit="++", rng=k)[0] for k in range(_CLUSTER_STARTS)]
    centres = min(starts, key=lambda each: (vq(values, each)[1] ** 2).sum())
    return centres[np.argsort(-np.bincount(vq(values, centres)[0]), kind="stable")]
