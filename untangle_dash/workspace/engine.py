"""Results for one set of items, computed once."""

import hashlib
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from untangle_dash.core.arrays import Floats, Ints, Mask
from untangle_dash.core.correlation import correlation
from untangle_dash.core.dataset import Dataset
from untangle_dash.core.options import Measure
from untangle_dash.trimap import heatmap
from untangle_dash.trimap.mesh import Mesh
from untangle_dash.trimap.scene import Scene
from untangle_dash.trimap.search import Search, lay_out
from untangle_dash.trimap.ternary import default_threshold
from untangle_dash.workspace.cache import Cache, MemoryCache


@dataclass(frozen=True, eq=False)
class Engine:
    data: Dataset
    cache: Cache = field(default_factory=MemoryCache)
    only: Mask | None = None
    """Work on these items alone."""

    @cached_property
    def rows(self) -> Ints:
        active = self.data.active
        return active if self.only is None else active[self.only[active]]

    def cached(self, *key: Hashable, compute: Callable[[], NDArray[Any]]) -> NDArray[Any]:
        """Return `compute()`, which must depend on nothing but these items and `key`."""
        return self.cache.array((self._identity, *key), compute)

    def correlation(self, measure: Measure) -> Floats:
        return self.cached(
            "correlation",
            measure,
            compute=lambda: correlation(self.data.values, self.rows, measure),
        )

    def mesh(self, measure: Measure, search: Search, labels: Ints | None = None) -> Mesh:
        """Return the automatic layout of `labels`, by default of all."""
        placed = np.arange(len(self.data.labels)) if labels is None else labels
        slots = self.cached(
            *("layout", measure, search, placed.tobytes()),
            compute=lambda: lay_out(self.correlation(measure), placed, search).slots,
        )
        return Mesh(placed, slots)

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

    @cached_property
    def _identity(self) -> str:
        part = "" if self.only is None else hashlib.sha256(np.packbits(self.only).data).hexdigest()
        return self.data.fingerprint + part
