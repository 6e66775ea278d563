"""Accuracy by metadata, and the slices in which it is worse beyond chance."""

from dataclasses import dataclass

import numpy as np
import scipy

from untangle_dash.analysis.evaluation.scores import Scores, ratio
from untangle_dash.analysis.facets.facet import Facet
from untangle_dash.analysis.facets.links import groups_of
from untangle_dash.analysis.facets.survey import Survey, counts
from untangle_dash.core.arrays import Floats, Ints
from untangle_dash.core.errors import counted
from untangle_dash.core.numbers import fine_percent

_CHANCE = 0.05
_MOST_OF_A_COLUMN = 5


@dataclass(frozen=True, eq=False)
class Slice:
    facet: Facet
    first: int
    last: int
    items: int
    accuracy: float
    elsewhere: float
    """Among the other items that have a value in the column."""

    @property
    def where(self) -> str:
        return f"{self.facet.name} is {self.facet.words(self.first, self.last)}"

    @property
    def against(self) -> str:
        return (
            f"{fine_percent(self.accuracy)} right of {counted(self.items, 'item')}, against "
            f"{fine_percent(self.elsewhere)} elsewhere"
        )

    @property
    def excess(self) -> float:
        """How many more mistakes it has than it would at the rate of the others."""
        return (self.elsewhere - self.accuracy) * self.items


@dataclass(frozen=True, eq=False)
class Breakdown:
    """Of one column. The bins are as `counts` has them."""

    facet: Facet
    sizes: Ints
    accuracy: Floats
    worse: list[Slice]


def breakdowns(scores: Scores, survey: Survey) -> list[Breakdown]:
    """Return one for each column but the truth's own. `survey` is of the judged items."""
    wrong, own = scores.verdicts.wrong[survey.rows], scores.verdicts.truth.columns
    facets = [facet for facet in survey.facets.values() if facet.name not in own]
    found = []
    for facet in facets:
        codes = survey.codes(facet)
        sizes, mistakes = counts(facet, codes), counts(facet, codes[wrong])
        worse = _worse(facet, sizes[:-1], mistakes[:-1], _CHANCE / len(facets))
        found.append(Breakdown(facet, sizes, 1 - ratio(mistakes, sizes), worse))
    return found


def worst_slices(found: list[Breakdown]) -> list[Slice]:
    return sorted((each for column in found for each in column.worse), key=lambda s: -s.excess)


def _worse(facet: Facet, sizes: Ints, mistakes: Ints, level: float) -> list[Slice]:
    """Test each value or run of bins exactly, allowing for all. Keep the surest that are apart."""
    first, last = groups_of(facet, sizes)
    size, wrong = (
        running[last + 1] - running[first]
        for running in (np.r_[0, each.cumsum()] for each in (sizes, mistakes))
    )
    items, total = int(sizes.sum()), int(mistakes.sum())
    likely = np.flatnonzero(wrong * items > size * total)
    is_beyond = scipy.stats.hypergeom.sf(
        wrong[likely] - 1, items, total, size[likely]
    ) <= level / max(len(size), 1)
    lead = (wrong - size * total / max(items, 1)) / np.sqrt(size * (items - size))
    found: list[Slice] = []
    for at in sorted(likely[is_beyond], key=lambda at: -lead[at]):
        is_apart = all(last[at] < each.first or each.last < first[at] for each in found)
        if is_apart and len(found) < _MOST_OF_A_COLUMN:
            rates = wrong[at] / size[at], (total - wrong[at]) / (items - size[at])
            ends = int(first[at]), int(last[at])
            found.append(Slice(facet, *ends, int(size[at]), 1 - rates[0], 1 - rates[1]))
    return found
