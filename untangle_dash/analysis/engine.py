"""Results for one set of items, computed once."""

import hashlib
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from untangle_dash.analysis.effort import Effort, affordable
from untangle_dash.core.arrays import Floats, Ints, Mask, sample
from untangle_dash.core.correlation import correlation
from untangle_dash.core.dataset import Dataset
from untangle_dash.core.errors import InputError
from untangle_dash.core.options import Measure
from untangle_dash.core.progress import Progress, silent
from untangle_dash.storage.cache import Cache, MemoryCache
from untangle_dash.trimap import heatmap
from untangle_dash.trimap.mesh import Mesh
from untangle_dash.trimap.scene import Scene
from untangle_dash.trimap.search import Search, lay_out
from untangle_dash.trimap.ternary import default_threshold

MOST_LABELS_AT_ONCE = 150


@dataclass(frozen=True, eq=False)
class Engine:
    data: Dataset
    cache: Cache = field(default_factory=MemoryCache)
    only: Mask | None = None
    """Work on these items alone."""
    effort: Effort = "exact"
    progress: Progress = silent
    hurried: bool = False
    """Whether a request is waiting. Only a job may spend minutes on an exact correlation."""

    @cached_property
    def rows(self) -> Ints:
        active = self.data.active
        return active if self.only is None else active[self.only[active]]

    def cached(self, *key: Hashable, compute: Callable[[], NDArray[Any]]) -> NDArray[Any]:
        """Return `compute()`, which must depend on nothing but these items and `key`."""
        return self.cache.array((self._identity, *key), compute)

    def has(self, *key: Hashable) -> bool:
        return self.cache.find((self._identity, *key)) is not None

    def correlated(self, measure: Measure) -> int:
        """Return how many items the correlation uses; fewer than `rows` is a seeded sample."""
        return affordable(len(self.rows), len(self.data.labels), measure, self.effort)

    def correlation(self, measure: Measure) -> Floats:
        count = self.correlated(measure)

        def compute() -> Floats:
            if self.hurried and count > replace(self, effort="normal").correlated(measure):
                raise InputError("The exact correlations have left the cache. Reload the page.")
            return correlation(self.data.values, sample(self.rows, count), measure, self.progress)

        return self.cached("correlation", measure, count, compute=compute)

    def correlates_at_once(self, measure: Measure) -> bool:
        count = self.correlated(measure)
        quick = affordable(len(self.rows), len(self.data.labels), measure, "first")
        return count <= quick or self.has("correlation", measure, count)

    def mesh(self, measure: Measure, search: Search, labels: Ints | None = None) -> Mesh:
        """Return the automatic layout of `labels`, by default of all."""
        placed = self._placed(labels)
        slots = self.cached(
            *self._layout_key(measure, search, placed),
            compute=lambda: lay_out(self.correlation(measure), placed, search, self.progress).slots,
        )
        return Mesh(placed, slots)

    def lays_out_at_once(
        self, measure: Measure, search: Search, labels: Ints | None = None
    ) -> bool:
        placed = self._placed(labels)
        quick = len(placed) <= MOST_LABELS_AT_ONCE or search.method == "single"
        return self.correlates_at_once(measure) and (
            quick or self.has(*self._layout_key(measure, search, placed))
        )

    def heatmap(self, triples: Ints, threshold: float) -> heatmap.Heatmap:
        """Each triangle is kept on its own, so an edit bins only those that are new."""
        keys = [(self._identity, "bins", threshold, *triple) for triple in triples.tolist()]
        table = self.cache.arrays(
            keys,
            lambda new: (
                heatmap.bin_items(self.data.values, self.rows, triples[new], threshold).table
            ),
        )
        return heatmap.Heatmap(np.reshape(table, (-1, heatmap.WIDTH)))

    def scene(self, mesh: Mesh, measure: Measure, threshold: float | None = None) -> Scene:
        limit = default_threshold(len(self.data.labels)) if threshold is None else threshold
        means, holders = self.cached(
            "totals",
            limit,
            compute=lambda: heatmap.label_totals(self.data.values, self.rows, limit),
        )
        binned = self.heatmap(mesh.triples, limit)
        corr = self.correlation(measure)
        return Scene(self.data, self.rows, mesh, measure, corr, limit, binned, means, holders)

    def _placed(self, labels: Ints | None) -> Ints:
        return np.arange(len(self.data.labels)) if labels is None else labels

    def _layout_key(self, measure: Measure, search: Search, placed: Ints) -> tuple[Hashable, ...]:
        return "layout", measure, self.correlated(measure), search, placed.tobytes()

    @cached_property
    def _identity(self) -> str:
        part = "" if self.only is None else hashlib.sha256(np.packbits(self.only).data).hexdigest()
        return self.data.fingerprint + part
