"""All the metadata of some items in bins; of very many items, that of a sample."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from scipy import sparse

from untangle_dash.analysis.facets.facet import MISSING, Facet, facet_of
from untangle_dash.core.arrays import Floats, Ints, sample
from untangle_dash.core.columns import AUTOMATIC, Columns
from untangle_dash.core.dataset import Dataset

MOST_COLUMNS = 60
MOST_ITEMS = 100_000

_MOST_CELLS = 10_000_000


@dataclass(frozen=True, eq=False)
class Survey:
    data: Dataset
    among: Ints
    columns: Columns = AUTOMATIC
    _codes: dict[str, Ints] = field(default_factory=dict)

    @cached_property
    def rows(self) -> Ints:
        return sample(self.among, min(MOST_ITEMS, _MOST_CELLS // len(self.data.labels)))

    @property
    def note(self) -> str:
        is_sample = len(self.rows) < len(self.among)
        return f"From a sample of {len(self.rows):,} of {len(self.among):,} items." * is_sample

    @cached_property
    def facets(self) -> dict[str, Facet]:
        columns = self.data.facts.iloc[:, :MOST_COLUMNS].items()
        found = (facet_of(column, self.rows, self.columns) for _, column in columns)
        return {facet.name: facet for facet in found if facet is not None}

    def codes(self, facet: Facet) -> Ints:
        if facet.name not in self._codes:
            self._codes[facet.name] = facet.codes(self.rows)
        return self._codes[facet.name]

    def values(self, labels: Ints) -> Floats:
        return np.column_stack([self.data.values[:, label][self.rows] for label in labels])


def counts(facet: Facet, codes: Ints) -> Ints:
    """Return the items of each bin, and last those with no value."""
    return np.roll(np.bincount(codes - MISSING, minlength=len(facet) + 1), MISSING)


def sums(facet: Facet, codes: Ints, amounts: Floats) -> Floats:
    """Return bins by the columns of `amounts`, with the bins as `counts` has them."""
    places, shape = (
        (codes % (len(facet) + 1), np.arange(len(codes) + 1)),
        (len(facet) + 1, len(codes)),
    )
    return np.asarray(sparse.csc_array((np.ones(len(codes)), *places), shape) @ amounts)
