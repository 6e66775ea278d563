"""The terms of each label, as a topic model has them."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from untangle_dash.core.arrays import Floats, Ints

# A label that no item has still has its terms.
_LEAST_SIZE = 1e-9


@dataclass(frozen=True, eq=False)
class Terms:
    words: tuple[str, ...]
    mass: Floats
    """Labels by terms: each one's share of all the text. So merging labels adds their rows."""

    @classmethod
    def of(cls, words: Sequence[str], weights: Floats, sizes: Floats) -> Self:
        """`weights` may have any scale in each row. `sizes` say how much text each label has."""
        sizes = np.maximum(sizes / (sizes.sum() or 1), _LEAST_SIZE)
        totals = weights.sum(axis=1, dtype=np.float64)
        mass = weights * (sizes / np.where(totals > 0, totals, 1))[:, None]
        return cls(tuple(words), mass.astype(np.float32))

    @cached_property
    def overall(self) -> Floats:
        return self.mass.sum(axis=0, dtype=np.float64)

    def ranked(self, labels: Sequence[int], relevance: float, count: int) -> Ints:
        """Return the terms that all of `labels` have, the most relevant first.

        Relevance is Sievert and Shirley's λ: 1 ranks by weight, and 0 by weight over the term's
        frequency in all labels. Of several labels, a term counts by the one that has it least.
        """
        rows = self.mass[list(labels)].astype(np.float64)
        held = np.flatnonzero((rows > 0).all(axis=0))
        weights = (rows[:, held] / rows.sum(axis=1, keepdims=True)).min(axis=0)
        scores = np.log(weights) - (1 - relevance) * np.log(self.overall[held])
        # Rounded, so that terms which no other label has tie, and go by their weight.
        return held[np.lexsort((-weights, -scores.round(5)))[:count]]

    def joined(self, parts: Sequence[Sequence[int]]) -> "Terms":
        """Return the terms of labels that each consist of some of these."""
        return Terms(self.words, np.array([self.mass[list(part)].sum(axis=0) for part in parts]))
