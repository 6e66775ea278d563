"""Item by item: what the model answered, how surely, and whether rightly."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from untangle_dash.analysis.memo import remembered
from untangle_dash.core.arrays import Floats, Ints, Mask, top_labels
from untangle_dash.core.dataset import Dataset
from untangle_dash.core.selection import BINS, Judged
from untangle_dash.core.truth import Truth

THRESHOLD = 0.5

_INNER_EDGES = np.linspace(0, 1, BINS + 1)[1:-1]


@dataclass(frozen=True, eq=False)
class Verdicts(ABC):
    """Arrays are of all the items, and labels go by their place in `truth.labels`."""

    data: Dataset
    truth: Truth

    @property
    def places(self) -> range:
        return range(len(self.truth.labels))

    def chances(self, place: int) -> Floats:
        return self.data.values[:, self.truth.labels[place]]

    @abstractmethod
    def truly(self, place: int) -> Mask: ...

    @abstractmethod
    def given(self, place: int) -> Mask: ...

    @property
    @abstractmethod
    def wrong(self) -> Mask: ...

    @property
    @abstractmethod
    def badness(self) -> Floats:
        """How far wrong each item is: above 0 for mistakes, and NaN where there is no truth."""

    @abstractmethod
    def forecasts(self) -> Iterator[tuple[Floats, Mask]]:
        """Yield the confidences by which calibration is judged overall, and which came true."""

    @abstractmethod
    def confusion(self, rows: Ints) -> sparse.coo_array:
        """Count the items of each true label, in rows, that were given each label in its stead.

        Under a multi-label truth, the one was missed and the other wrongly given.
        """

    @abstractmethod
    def mistakes(self, rows: Ints) -> tuple[Ints, Ints]:
        """Return each item's true label and the label that it was given: of many, the worst."""


@dataclass(frozen=True, eq=False)
class OneLabel(Verdicts):
    """The answer is the top label, and of equals the first."""

    @cached_property
    def classes(self) -> Ints:
        assert self.truth.classes is not None
        return self.truth.classes

    @cached_property
    def top(self) -> Ints:
        return top_labels(self.data.values, self.truth.labels)[0]

    @cached_property
    def confidence(self) -> Floats:
        return self._at(self.top)

    @cached_property
    def own(self) -> Floats:
        """The chance given to the true label."""
        return self._at(self.classes)

    def chances(self, place: int) -> Floats:
        return self._divided(super().chances(place))

    def truly(self, place: int) -> Mask:
        return np.asarray(self.classes == place)

    def given(self, place: int) -> Mask:
        return np.asarray(self.top == place)

    @cached_property
    def wrong(self) -> Mask:
        return np.asarray(self.truth.known & (self.top != self.classes))

    @cached_property
    def badness(self) -> Floats:
        lead = np.where(self.wrong, self.confidence - self.own, -self.confidence)
        return np.where(self.truth.known, lead, np.nan)

    def forecasts(self) -> Iterator[tuple[Floats, Mask]]:
        yield self.confidence, ~self.wrong

    def confusion(self, rows: Ints) -> sparse.coo_array:
        cells, size = (self.classes[rows], self.top[rows]), len(self.places)
        return sparse.csr_array((np.ones(len(rows), np.int64), cells), (size, size)).tocoo()

    def mistakes(self, rows: Ints) -> tuple[Ints, Ints]:
        return self.classes[rows], self.top[rows]

    def _at(self, places: Ints) -> Floats:
        values = self.data.values[np.arange(len(places)), self.truth.labels[places]]
        return self._divided(values.astype(np.float64))

    def _divided(self, values: Floats) -> Floats:
        return values if self._totals is None else values / self._totals

    @cached_property
    def _totals(self) -> Floats | None:
        """What makes probabilities of scores that are no shares."""
        if self.data.sums_to_1:
            return None
        totals = np.zeros(len(self.data))
        for label in self.truth.labels:
            totals += self.data.values[:, label]
        return np.where(totals > 0, totals, 1)


@dataclass(frozen=True, eq=False)
class ManyLabels(Verdicts):
    """The answer is each label that reaches the threshold. It is right if all are."""

    threshold: float

    def truly(self, place: int) -> Mask:
        assert self.truth.ticks is not None
        return self.truth.ticks[:, place]

    def given(self, place: int) -> Mask:
        return self.chances(place) >= self.threshold

    @cached_property
    def wrong(self) -> Mask:
        wrong = np.zeros(len(self.data), bool)
        for place in self.places:
            wrong |= self.given(place) != self.truly(place)
        return wrong & self.truth.known

    @cached_property
    def badness(self) -> Floats:
        worst = np.full(len(self.data), -np.inf)
        for place in self.places:
            beyond = self.chances(place) - self.threshold
            np.maximum(worst, np.where(self.truly(place), -beyond, beyond), out=worst)
        return np.where(self.truth.known, worst, np.nan)

    def forecasts(self) -> Iterator[tuple[Floats, Mask]]:
        return ((self.chances(place), self.truly(place)) for place in self.places)

    def confusion(self, rows: Ints) -> sparse.coo_array:
        def where(truly: bool) -> sparse.csr_array:
            found = [
                np.flatnonzero(((self.truly(at) == truly) & (self.given(at) != truly))[rows])
                for at in self.places
            ]
            starts = np.cumsum([0, *map(len, found)])
            cells = np.ones(starts[-1], np.int64), np.concatenate(found), starts
            return sparse.csr_array(cells, (len(found), len(rows)))

        return (where(True) @ where(False).T).tocoo()

    def mistakes(self, rows: Ints) -> tuple[Ints, Ints]:
        assert self.truth.ticks is not None
        values, ticks = self.data.values[rows][:, self.truth.labels], self.truth.ticks[rows]
        missed, false = ticks & (values < self.threshold), ~ticks & (values >= self.threshold)
        top = np.where(false.any(axis=1, keepdims=True), values * false, values).argmax(axis=1)
        true = np.where(missed, values, np.inf).argmin(axis=1)
        return np.where(missed.any(axis=1), true, top), top


def verdicts_of(data: Dataset, truth: Truth, threshold: float = THRESHOLD) -> Verdicts:
    if truth.ticks is None:
        return remembered((data, truth), lambda: OneLabel(data, truth))
    return remembered((data, truth, threshold), lambda: ManyLabels(data, truth, threshold))


def bins_of(chances: Floats) -> Ints:
    return np.searchsorted(_INNER_EDGES, chances)


def judged_mask(data: Dataset, clause: Judged) -> Mask:
    """If the truth has been taken away since, no item is judged."""
    truth = next((each for each in data.truths if each.group == clause.group), None)
    if truth is None:
        return np.zeros(len(data), bool)
    verdicts, mask = verdicts_of(data, truth, clause.threshold), truth.known.copy()

    def places(labels: Sequence[str]) -> list[int]:
        return np.flatnonzero(np.isin(truth.labels, [*map(data.column, labels)])).tolist()

    def any_of(masks: Iterator[Mask]) -> Mask:
        found = np.zeros(len(data), bool)
        for each in masks:
            found |= each
        return found

    def as_asked(place: int) -> Mask | bool:
        is_right = verdicts.truly(place) == verdicts.given(place)
        return clause.verdict is None or is_right == (clause.verdict == "right")

    for labels, has in ((clause.true, verdicts.truly), (clause.top, verdicts.given)):
        if labels:
            mask &= any_of(has(place) & as_asked(place) for place in places(labels))
    if clause.verdict and not (clause.true or clause.top):
        mask &= verdicts.wrong == (clause.verdict == "wrong")
    if clause.bins:
        chances: Iterator[Floats] = (each for each, _ in verdicts.forecasts())
        if clause.label is not None:
            chances = map(verdicts.chances, places([clause.label]))
        first, last = clause.bins
        mask &= any_of((first <= at) & (at <= last) for at in map(bins_of, chances))
    return mask
