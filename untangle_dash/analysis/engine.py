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
from untangle_dash.core.correlation import (
    OF_FLOORLESS_RANKS,
    common_rise,
    correlation,
    from_rank_products,
    rank_products,
)
from untangle_dash.core.dataset import Dataset
from untangle_dash.core.errors import InputError
from untangle_dash.core.floor import ON_FLOOR
from untangle_dash.core.measures import Basis
from untangle_dash.core.options import Measure
from untangle_dash.core.progress import Progress, silent
from untangle_dash.storage.cache import Cache, MemoryCache
from untangle_dash.storage.stamps import cache_key
from untangle_dash.trimap import heatmap
from untangle_dash.trimap.established import established_pairs, items_to_test
from untangle_dash.trimap.layout import Layout
from untangle_dash.trimap.mesh import Mesh
from untangle_dash.trimap.mixing import mixing_shares
from untangle_dash.trimap.objective import Objective
from untangle_dash.trimap.relevance import Relevance, present_labels
from untangle_dash.trimap.scene import Scene
from untangle_dash.trimap.search import Search, lay_out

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
        if measure in OF_FLOORLESS_RANKS:
            return from_rank_products(self._rank_products(), measure)
        count = self.correlated(measure)

        def compute() -> Floats:
            if self.hurried and count > replace(self, effort="normal").correlated(measure):
                raise InputError("The exact correlations have left the cache. Reload the page.")
            floors = self.data.floors if measure == "overlap" else None
            rows = sample(self.rows, count)
            values = self.data.values if floors is None else self.data.evened
            return correlation(values, rows, measure, self.progress, floors)

        return self.cached(*self._correlation_key(measure), compute=compute)

    def basis(self, measure: Measure) -> Basis:
        if measure not in (*OF_FLOORLESS_RANKS, "overlap"):
            return Basis(measure)
        floored = int(np.count_nonzero(self.data.floors[self.rows]))
        return Basis(
            measure, floored, common_rise(self._rank_products()) if measure == "auto" else 0
        )

    def correlates_at_once(self, measure: Measure) -> bool:
        quick = affordable(len(self.rows), len(self.data.labels), measure, "first")
        return self.correlated(measure) <= quick or self.has(*self._correlation_key(measure))

    def established(self) -> Mask:
        data, count = self.data, items_to_test(len(self.rows), len(self.data.labels))
        return self.cached(
            "established",
            compute=lambda: established_pairs(data.evened, sample(self.rows, count), data.floors),
        )

    def mixing(self) -> Floats:
        count = self.correlated("overlap")
        return self.cached(
            "mixing",
            count,
            compute=lambda: mixing_shares(self.data.values, sample(self.rows, count)),
        )

    def present(self) -> Mask:
        """Return which labels any of the items has."""
        return self.cached("present", compute=lambda: present_labels(self.data, self.rows))

    def worth_placing(self, labels: Ints | None = None) -> Ints:
        """Return those of `labels` that are present, with enough others to make a triangle."""
        labels = self._placed(labels)
        is_present = self.present()[labels]
        return np.sort(labels[np.argsort(~is_present, kind="stable")[: max(is_present.sum(), 3)]])

    def mesh(self, measure: Measure, search: Search, labels: Ints | None = None) -> Mesh:
        """Return the automatic layout of `labels`, by default of all."""
        placed = self._placed(labels)

        def compute() -> Ints:
            mixing = self.mixing() if search.objective.combine == "mixing" else None
            mesh = lay_out(self.correlation(measure), placed, search, self.progress, mixing)
            return np.column_stack([mesh.labels, mesh.slots])

        table = self.cached(*self._layout_key(measure, search, placed), compute=compute)
        return Mesh(table[:, 0].copy(), table[:, 1:].copy())

    def layout(self, mesh: Mesh, measure: Measure, objective: Objective) -> Layout:
        """Return a mesh as users get it, with its scores."""
        return Layout.of(
            mesh, self.data, self.correlation(measure), objective, measure, self.mixing()
        )

    def lays_out_at_once(
        self, measure: Measure, search: Search, labels: Ints | None = None
    ) -> bool:
        placed = self._placed(labels)
        quick = len(placed) <= MOST_LABELS_AT_ONCE or search.method == "single"
        return self.correlates_at_once(measure) and (
            quick or self.has(*self._layout_key(measure, search, placed))
        )

    def heatmap(self, triples: Ints, relevance: Relevance) -> heatmap.Heatmap:
        """Each triangle is kept on its own, so an edit bins only those that are new."""

        def bin_items(new: list[int]) -> Floats:
            limits = relevance.limits(self.data)
            return heatmap.bin_items(self.data.values, self.rows, triples[new], limits).table

        keys = [(self._identity, "bins", relevance, *triple) for triple in triples.tolist()]
        return heatmap.Heatmap(np.reshape(self.cache.arrays(keys, bin_items), (-1, heatmap.WIDTH)))

    def scene(self, mesh: Mesh, measure: Measure, relevance: Relevance | None = None) -> Scene:
        data, rule = self.data, relevance or Relevance.of(self.data)

        def totals() -> Floats:
            limits = np.maximum(data.floors * ON_FLOOR, rule.threshold, dtype=np.float64)
            return heatmap.label_totals(data.values, self.rows, limits)

        means, holders = self.cached("totals", rule.threshold, compute=totals)
        return Scene(
            *(data, self.rows, mesh, self.basis(measure), self.correlation(measure)),
            *(self.established(), rule, self.heatmap(mesh.triples, rule), means, holders),
            *(self.present(), self.mixing()),
        )

    def _rank_products(self) -> Floats:
        def compute() -> Floats:
            rows = sample(self.rows, self.correlated("auto"))
            return rank_products(self.data.evened, rows, self.data.floors, self.progress)

        return self.cached(*self._correlation_key("auto"), compute=compute)

    def _correlation_key(self, measure: Measure) -> tuple[Hashable, ...]:
        kept = "rank products" if measure in OF_FLOORLESS_RANKS else measure
        return "correlation", kept, self.correlated(measure)

    def _placed(self, labels: Ints | None) -> Ints:
        return np.arange(len(self.data.labels)) if labels is None else labels

    def _layout_key(self, measure: Measure, search: Search, placed: Ints) -> tuple[Hashable, ...]:
        return "layout", measure, self.correlated(measure), search, placed.tobytes()

    @cached_property
    def _identity(self) -> str:
        part = "" if self.only is None else hashlib.sha256(np.packbits(self.only).data).hexdigest()
        return cache_key(self.data) + part
