"""The scores of some items against one truth. They are scikit-learn's."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np
import pandas as pd
from scipy import sparse

from untangle_dash.analysis.evaluation.verdicts import (
    THRESHOLD,
    ManyLabels,
    OneLabel,
    Verdicts,
    bins_of,
    verdicts_of,
)
from untangle_dash.core.arrays import Floats, Ints
from untangle_dash.core.dataset import Dataset
from untangle_dash.core.errors import InputError, counted
from untangle_dash.core.selection import BINS, Judged
from untangle_dash.core.threads import parallel_map
from untangle_dash.core.truth import Truth

_LEAST_CHANCE = np.finfo(np.float64).eps


@dataclass(frozen=True)
class Pair:
    """Two labels that are taken for each other, the commoner way first."""

    true: int
    top: int
    count: int
    back: int


@dataclass(frozen=True, eq=False)
class Reliability:
    """For each stretch of confidence. The means of an empty one are NaN."""

    counts: Ints
    confidence: Floats
    frequency: Floats

    @property
    def error(self) -> float:
        gaps = np.abs(self.frequency - self.confidence)
        return float(np.nansum(gaps * self.counts) / self.counts.sum())


@dataclass(frozen=True, eq=False)
class Scores:
    """Labels go by their place in `truth.labels`. A ratio of nothing is NaN."""

    verdicts: Verdicts
    rows: Ints
    """The items that are judged."""

    @classmethod
    def of(cls, data: Dataset, truth: Truth, among: Ints, threshold: float = THRESHOLD) -> Self:
        rows = among[truth.known[among]]
        if not len(rows):
            raise InputError("None of these items has a true label among the labels shown.")
        return cls(verdicts_of(data, truth, threshold), rows)

    @property
    def threshold(self) -> float | None:
        return self.verdicts.threshold if isinstance(self.verdicts, ManyLabels) else None

    @cached_property
    def keys(self) -> list[str]:
        return [self.verdicts.data.labels[label] for label in self.verdicts.truth.labels]

    @cached_property
    def names(self) -> list[str]:
        data, truth = self.verdicts.data, self.verdicts.truth
        return [data.display[label].removeprefix(f"{truth.group}:") for label in truth.labels]

    def clause(self, true: Any = (), top: Any = (), **fields: Any) -> Judged:
        """Return the clause for some of the items. `true` and `top` are places."""
        true, top = ([self.keys[place] for place in places] for places in (true, top))
        threshold = THRESHOLD if self.threshold is None else self.threshold
        group = self.verdicts.truth.group
        return Judged(group=group, true=true, top=top, threshold=threshold, **fields)

    @cached_property
    def mistakes(self) -> Ints:
        return self.rows[self.verdicts.wrong[self.rows]]

    @property
    def accuracy(self) -> float:
        return 1 - len(self.mistakes) / len(self.rows)

    @cached_property
    def confusion(self) -> sparse.coo_array:
        return self.verdicts.confusion(self.rows)

    @cached_property
    def tallies(self) -> Ints:
        """Three rows: the items that truly have each label, that were given it, and both."""
        if isinstance(self.verdicts, OneLabel):
            table = self.confusion
            return np.array([table.sum(axis=1), table.sum(axis=0), table.diagonal()])

        def tally(place: int) -> list[int]:
            truly, given = (
                self._of(self.verdicts.truly(place)),
                self._of(self.verdicts.given(place)),
            )
            return [int(np.count_nonzero(each)) for each in (truly, given, truly & given)]

        return np.transpose([*map(tally, self.verdicts.places)])

    @property
    def support(self) -> Ints:
        return np.asarray(self.tallies[0])

    @property
    def precision(self) -> Floats:
        return ratio(self.tallies[2], self.tallies[1])

    @property
    def recall(self) -> Floats:
        return ratio(self.tallies[2], self.tallies[0])

    @property
    def pooled(self) -> tuple[float, float, float]:
        """Precision, recall and F1 over all labels together."""
        truly, given, both = self.tallies.sum(axis=1)
        precision, recall, f1 = ratio(
            np.full(3, both), np.array([given, truly, (given + truly) / 2])
        )
        return float(precision), float(recall), float(f1)

    @cached_property
    def average_precision(self) -> Floats:
        def of_label(place: int) -> float:
            chances = self._of(self.verdicts.chances(place))
            own = np.sort(chances[self._of(self.verdicts.truly(place))])
            if not len(own):
                return np.nan
            rivals = np.sort(chances[chances >= own[0]])
            found, taken = (len(each) - np.searchsorted(each, own) for each in (own, rivals))
            return float((found / taken).mean())

        self.verdicts.chances(0)  # Once, and not on each thread.
        return np.array(parallel_map(of_label, self.verdicts.places))

    def table(self) -> pd.DataFrame:
        columns = {"label": self.keys, "support": self.support, "precision": self.precision}
        rest = {"recall": self.recall, "average_precision": self.average_precision}
        return pd.DataFrame(columns | rest)

    @property
    def balanced_accuracy(self) -> float:
        return float(np.nanmean(self.recall))

    @cached_property
    def log_loss(self) -> float:
        return float(-np.log(self._own.clip(_LEAST_CHANCE, 1 - _LEAST_CHANCE)).mean())

    @cached_property
    def brier(self) -> float:
        columns = (self._of(self.verdicts.chances(place)) for place in self.verdicts.places)
        squares = sum(np.square(column, dtype=np.float64).sum() for column in columns)
        return max(float(squares / len(self.rows) - 2 * self._own.mean() + 1), 0)

    def reliability(self, place: int | None = None) -> Reliability:
        forecasts = self.verdicts.forecasts()
        if place is not None:
            forecasts = iter([(self.verdicts.chances(place), self.verdicts.truly(place))])
        totals = np.zeros((3, BINS))
        for chances, came_true in forecasts:
            bins, weights = bins_of(self._of(chances)), (self._of(chances), self._of(came_true))
            totals += [np.bincount(bins, each, BINS) for each in (None, *weights)]
        return Reliability(totals[0].astype(int), *ratio(totals[1:], totals[0]))

    @cached_property
    def calibration(self) -> Reliability:
        return self.reliability()

    def worst_pairs(self, most: int) -> list[Pair]:
        table = self.confusion.tocsr()
        both = sparse.triu(table + table.T, 1).tocoo()
        pairs = []
        for at in np.lexsort((both.col, both.row, -both.data))[:most]:
            a, b = int(both.row[at]), int(both.col[at])
            a, b = (a, b) if table[a, b] >= table[b, a] else (b, a)
            pairs.append(Pair(a, b, int(table[a, b]), int(table[b, a])))
        return pairs

    def worst_first(self, rows: Ints) -> Ints:
        order = np.lexsort((-self.verdicts.badness[rows], ~self.verdicts.wrong[rows]))
        return rows[order]

    @cached_property
    def caveats(self) -> list[str]:
        """What to know beside the truth's own caveats."""
        verdicts = self.verdicts
        if not isinstance(verdicts, OneLabel):
            return []
        found = []
        if not verdicts.data.sums_to_1:
            found.append("An item's values do not sum to 1, and were divided by their sum.")
        if zeros := int((self._own == 0).sum()):
            found.append(
                f"The true label has 0 in {counted(zeros, 'item')}. Each adds "
                f"{-np.log(_LEAST_CHANCE):.0f} to the sum behind the log loss."
            )
        if ties := int((verdicts.own == verdicts.confidence)[self.mistakes].sum()):
            found.append(
                f"In {counted(ties, 'mistake')} the true label ties with the top one. "
                "Of equals, the first counts."
            )
        return found

    @cached_property
    def _own(self) -> Floats:
        assert isinstance(self.verdicts, OneLabel)
        return self.verdicts.own[self.rows]

    def _of(self, array: Any) -> Any:
        return array if len(array) == len(self.rows) else array[self.rows]


def ratio(parts: Any, wholes: Any) -> Floats:
    return np.asarray(parts / np.where(wholes > 0, wholes, np.nan))
