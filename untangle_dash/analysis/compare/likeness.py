"""How alike the labels of two models are: on the items that both have, or else in their terms."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, Self

import numpy as np

from untangle_dash.core.arrays import Floats, Ints, sample
from untangle_dash.core.dataset import Dataset

GOOD = 0.4
"""No pair below this similarity is made."""

_FEWEST_SHARED = 4
_MOST_ITEMS, _MOST_CELLS, _MOST_TERMS = 50_000, 10_000_000, 2000
# With more items than this, chance stays far below GOOD.
_FEW_ITEMS, _SHUFFLES = 2000, 19
_NEARLY_EQUAL = 0.98
_LEAST_PART, _LEAST_GAIN = 0.25, 0.05


@dataclass(frozen=True)
class Parting:
    """One model's label that is several in the other."""

    whole: int
    parts: tuple[int, ...]
    similarity: float
    """With the sum of the parts."""


@dataclass(frozen=True, eq=False)
class Likeness:
    basis: Literal["values", "terms"]
    a: Floats
    b: Floats
    """The same items, or terms, by each model's labels."""

    @classmethod
    def of(cls, a: Dataset, b: Dataset, items: Ints) -> Self | None:
        """`items` are the rows in A and in B. Return None if there is nothing to go by."""
        if items.shape[1] >= _FEWEST_SHARED:
            most = min(_MOST_ITEMS, _MOST_CELLS // max(len(a.labels), len(b.labels)))
            in_a, in_b = items[:, sample(np.arange(items.shape[1]), most)]
            return cls("values", _above_floor(a, in_a), _above_floor(b, in_b))
        if a.terms is None or b.terms is None:
            return None
        # A term is taken as an item: its weight is shared out among the labels.
        place = {word: at for at, word in enumerate(b.terms.words)}
        in_b = np.array([place.get(word, -1) for word in a.terms.words])
        in_a = np.flatnonzero((in_b >= 0) & (a.terms.overall > 0) & (b.terms.overall[in_b] > 0))
        weights = np.minimum(a.terms.overall[in_a], b.terms.overall[in_b[in_a]])
        in_a = in_a[np.argsort(-weights, kind="stable")[:_MOST_TERMS]]
        shares = (
            (terms.mass[:, at] / terms.overall[at]).T
            for terms, at in ((a.terms, in_a), (b.terms, in_b[in_a]))
        )
        return cls("terms", *shares) if len(in_a) >= _FEWEST_SHARED else None

    @cached_property
    def similarity(self) -> Floats:
        """A's labels by B's: Pearson's correlation of the square roots."""
        return np.asarray((_standard(self.a).T @ _standard(self.b)).clip(-1, 1))

    @cached_property
    def least(self) -> float:
        """What a pair must exceed: GOOD, or what the best pair reaches on shuffled items."""
        if len(self.a) > _FEW_ITEMS:
            return GOOD
        a, b, random = _standard(self.a).T, _standard(self.b), np.random.default_rng(0)
        by_chance = max((a @ random.permutation(b)).max() for _ in range(_SHUFFLES))
        return float(np.clip(by_chance, GOOD, _NEARLY_EQUAL))

    @cached_property
    def splits(self) -> list[Parting]:
        """Labels of A that are several in B."""
        return self._partings(self.a, self.b, self.similarity)

    @cached_property
    def merges(self) -> list[Parting]:
        """Labels of B that are several in A."""
        return self._partings(self.b, self.a, self.similarity.T)

    def _partings(self, wholes: Floats, parts: Floats, similarity: Floats) -> list[Parting]:
        """Add up the labels that are most like one whole, while each makes the sum more like it."""
        found, nearest = [], similarity.argmax(axis=0)
        least_part = _LEAST_PART if self.least == GOOD else self.least
        for whole in np.flatnonzero(np.bincount(nearest) > 1).tolist():
            kin = np.flatnonzero((nearest == whole) & (similarity[whole] > least_part))
            chosen: list[int] = []
            best, target = 0.0, _standard(wholes[:, [whole]])
            for part in kin[np.argsort(-similarity[whole, kin])].tolist():
                together = _standard(parts.take([*chosen, part], axis=1).sum(axis=1, keepdims=True))
                if (reached := (target.T @ together).item()) > best + _LEAST_GAIN:
                    chosen, best = [*chosen, part], reached
            if len(chosen) > 1 and best > self.least:
                found.append(Parting(whole, tuple(chosen), min(best, 1)))
        return sorted(found, key=lambda each: -each.similarity)


def _above_floor(data: Dataset, rows: Ints) -> Floats:
    return np.maximum(data.evened[rows] - data.floors[rows, None], 0)


def _standard(values: Floats) -> Floats:
    roots = np.sqrt(values, dtype=np.float64)
    roots -= roots.mean(axis=0)
    lengths = np.linalg.norm(roots, axis=0)
    return np.asarray(roots / np.where(lengths > 1e-12, lengths, np.inf))
