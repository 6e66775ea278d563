"""Which label of one model stands for which of the other."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np
import scipy

from untangle_dash.analysis.compare.likeness import Likeness
from untangle_dash.analysis.compare.names import Partners, by_name, real_names
from untangle_dash.core.arrays import Ints
from untangle_dash.core.dataset import Dataset
from untangle_dash.core.errors import counted, listing
from untangle_dash.core.options import Match

Way = Literal["name", "values", "terms", "hand"]


@dataclass(frozen=True, eq=False)
class Matching:
    a: Dataset
    b: Dataset
    likeness: Likeness | None
    how: Match | Literal["alike"] = "auto"
    """`alike` takes the datasets to be of one model, so that numbers count as names, unless the
    values show that they are not."""
    by_hand: Mapping[int, int | None] = field(default_factory=dict)

    @cached_property
    def labels(self) -> Ints:
        """Two rows: the columns of A that have a partner, in order, and those in B."""
        return np.array(sorted(self.partners.items()), np.int64).reshape(-1, 2).T

    @cached_property
    def partners(self) -> Partners:
        by_hand = {i: j for i, j in self.by_hand.items() if j is not None}
        return self._named | self._valued | by_hand

    def way(self, label: int) -> Way:
        if label in self.by_hand:
            return "hand"
        return self.likeness.basis if self.likeness and label in self._valued else "name"

    def similarity(self, label: int) -> float | None:
        if self.likeness is None:
            return None
        return float(self.likeness.similarity[label, self.partners[label]])

    @property
    def is_blind(self) -> bool:
        """Whether there are neither names nor values to go by."""
        return self.likeness is None and not self._named

    @property
    def is_borne_out(self) -> bool:
        """Whether every pair is also alike."""
        likeness = self.likeness
        return (
            likeness is not None
            and (likeness.similarity[*self.labels] > likeness.least).all().item()
        )

    @property
    def why_none(self) -> str:
        if not self.is_blind and self.how == "name":
            return "No label has the same name in both. Match them by their values."
        if not self.is_blind:
            return "No label of A is like one of B. Check that their ids name the same items."
        a, b = (listing(data.display, 3)[:300] for data in (self.a, self.b))
        return (
            "The labels cannot be matched: the models have no items, no terms and no names in "
            f"common. A has {a}, and B {b}. Give both the same ids, or give each its terms. If "
            "the numbers mean the same in both, match by name."
        )

    @property
    def doubt(self) -> str:
        """Say if labels share a name, but are more like others."""
        if self.likeness is None:
            return ""
        similarity, least = self.likeness.similarity, self.likeness.least
        odd = [i for i, j in self._named.items() if similarity[i, j] <= least < similarity[i].max()]
        names = listing((self.a.display[label] for label in odd), 3)
        return (
            f"Matched by name, but more like other labels: {counted(len(odd), 'label')} of A "
            f"({names}). Try matching by values."
        ) * bool(odd)

    @cached_property
    def _named(self) -> Partners:
        a, b = self.a, self.b
        if self.how == "values":
            return {}
        numbers = self.how == "name"
        # The numbers of classes are as good as names, unless the values show them shuffled.
        if not numbers and (self.how == "alike" or (a.truths and b.truths)):
            numbers = self._assigned(by_name(a, b, False)).items() <= by_name(a, b, True).items()
        taken = set(self.by_hand.values())
        found = by_name(a, b, numbers).items()
        return {i: j for i, j in found if i not in self.by_hand and j not in taken}

    @cached_property
    def _valued(self) -> Partners:
        return {} if self.how == "name" else self._assigned(self._named)

    def _assigned(self, named: Partners) -> Partners:
        """Return the pairs of the other labels that together exceed the least similarity most."""
        if self.likeness is None:
            return {}
        gains = (self.likeness.similarity - self.likeness.least).clip(0)
        for i, j in (*named.items(), *self.by_hand.items()):
            gains[i], gains[:, [] if j is None else j] = 0, 0
        if self.how != "values" and by_name(self.a, self.b, False):
            # Where names are in use, two that differ are two things.
            is_named = ([name is not None for name in real_names(d)] for d in (self.a, self.b))
            gains[np.ix_(*is_named)] = 0
        pairs = zip(*scipy.optimize.linear_sum_assignment(gains, maximize=True), strict=True)
        return {int(i): int(j) for i, j in pairs if gains[i, j] > 0}
