"""Two groups of items: the labels that changed, the items that moved, and what did not match."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, Self

import numpy as np

from untangle_dash.analysis.compare.answers import Outcomes, outcomes_of, top_changed
from untangle_dash.analysis.compare.likeness import Likeness
from untangle_dash.analysis.compare.matching import Matching
from untangle_dash.core.arrays import Floats, Ints
from untangle_dash.core.options import Match
from untangle_dash.trimap.compare import movement
from untangle_dash.trimap.compare.change import Changes, label_changes
from untangle_dash.trimap.compare.matching import Group, match_items, without


@dataclass(frozen=True, eq=False)
class Comparison:
    a: Group
    b: Group
    pairs: Ints
    """The matched items: their rows in A, and in B."""
    matching: Matching

    @classmethod
    def of(cls, a: Group, b: Group, how: Match | Literal["alike"]) -> Self:
        pairs = match_items(a, b)
        if a.data is b.data:
            return cls(a, b, pairs, Matching(a.data, b.data, None, "name"))
        return cls(a, b, pairs, Matching(a.data, b.data, Likeness.of(a.data, b.data, pairs), how))

    @property
    def labels(self) -> Ints:
        """The shared labels: their columns in A, and in B."""
        return self.matching.labels

    @cached_property
    def top_changed(self) -> Ints:
        return top_changed(self.a.data, self.b.data, self.labels, self.pairs)

    @cached_property
    def outcomes(self) -> list[Outcomes]:
        return outcomes_of(self.a.data, self.b.data, self.labels, self.pairs)

    def name(self, position: int) -> str:
        """Return a shared label's name, or both its names."""
        in_a, in_b = self.labels[:, position]
        return " / ".join(dict.fromkeys([self.a.data.display[in_a], self.b.data.display[in_b]]))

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
