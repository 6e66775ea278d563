"""The items and variables of one layout, read in 0..1 without a copy of the matrix."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from untangle_dash.core.arrays import Floats, Ints, Mask, sample
from untangle_dash.core.dataset import Dataset
from untangle_dash.core.errors import InputError, listing
from untangle_dash.radial.chunks import cells


@dataclass(frozen=True, eq=False)
class Table:
    """Item i is row `rows[i]` of the Dataset, and variable j is its column `columns[j]`."""

    matrix: Floats
    rows: Ints
    columns: Ints
    labels: tuple[str, ...]
    low: Floats
    high: Floats
    """The values of each variable that count as 0 and as 1."""

    @classmethod
    def of(
        cls,
        data: Dataset,
        only: Mask | None = None,
        columns: Ints | None = None,
        min_max: bool = True,
    ) -> Self:
        """Return the items of `only` on `columns`, by default all of both.

        With `min_max`, each variable as written is stretched over these items, and flawed rows
        are left out, as their made-up 0 would become a minimum. Without, the Dataset's scale holds.
        """
        kept = np.ones(len(data), bool) if only is None else only
        rows = np.flatnonzero(kept & ~data.flawed if min_max else kept)
        columns = np.arange(len(data.labels)) if columns is None else columns
        labels = tuple(data.labels[column] for column in columns)
        if len(columns) < 3:
            raise InputError(
                f"A GBC layout needs at least three variables; got {listing(labels) or 'none'}. "
                "Choose more of them."
            )
        if not len(rows):
            raise InputError(
                "There are no items to lay out. Choose items that have a number in every cell."
            )
        # Log-probabilities may hold minus infinity, which only their scale makes finite.
        logs = data.scale in ("softmax", "sigmoid")
        as_written = min_max and (not logs or np.isfinite(data.raw.min()))
        matrix = data.raw if as_written else data.values
        taken = (
            matrix[slice(None) if len(rows) == len(data) else rows, column] for column in columns
        )
        low, high = np.array([(each.min(), each.max()) for each in taken], np.float64).T
        if not min_max:
            low, high = np.zeros_like(low), np.full_like(high, max(1, high.max()))
        return cls(matrix, rows, columns, labels, low, high)

    def __len__(self) -> int:
        return len(self.rows)

    def items(self, rows: Ints) -> Ints:
        """Return the items that these rows of the Dataset are. All must be in the table."""
        return np.searchsorted(self.rows, rows)

    def values(self, items: Ints | slice) -> Floats:
        """Return these items' values, from 0 to 1. A constant variable is 0."""
        # Halved, so that the range of values near the largest float stays finite.
        span = self.high / 2 - self.low / 2
        values = np.multiply(cells(self.matrix, self.rows[items], self.columns), 0.5, order="C")
        values -= self.low / 2
        values /= np.where(span > 0, span, 1)
        return values

    def sample(self, most: int, seed: int = 0) -> Ints:
        return sample(np.arange(len(self)), most, seed)

    def shuffled(self, most: int, seed: int) -> Ints:
        """Return a sample in random order, so that any stretch of it is a sample too."""
        return np.random.default_rng(seed).permutation(self.sample(most, seed))

    def take(self, items: Ints) -> Self:
        """Return some of the items, given in order, with the values that they have among all."""
        return replace(self, rows=self.rows[items])
