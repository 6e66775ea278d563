"""Where in the metadata a label, a pair or a selection is highest, and whether by chance."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import scipy

from untangle_dash.analysis.facets.facet import Categories, Facet
from untangle_dash.analysis.facets.survey import MOST_ITEMS, Survey, counts, sums
from untangle_dash.core.arrays import Floats, Ints, Mask, sample
from untangle_dash.core.floor import ON_FLOOR
from untangle_dash.core.selection import Between, OneOf, Value

FEWEST_ITEMS = 10
"""No group is smaller, and no link rests on fewer items."""

_CHANCE = 0.05


@dataclass(frozen=True, eq=False)
class Link:
    """The value or range of one column in which something stands out most."""

    subject: int
    facet: Facet
    first: int
    last: int
    inside: float
    outside: float
    """The means, among the items that have a value in the column."""
    strength: float
    """The correlation with being inside."""
    established: bool
    is_highest: bool
    """Whether no other bin of some size has a greater mean than all inside."""
    means: Floats
    """Of each bin; NaN for an empty one."""
    sizes: Ints

    @property
    def clause(self) -> Value | OneOf | Between:
        return self.facet.clause(self.first, self.last)

    @property
    def where(self) -> str:
        return f"{self.facet.name} is {self.facet.words(self.first, self.last)}"


def label_links(survey: Survey, labels: Ints) -> list[Link]:
    """Return a link for each of `labels` and each column, the strongest first.

    The test allows for all of the dataset's labels, so that a verdict is the same everywhere.
    """
    data, values = survey.data, survey.values(labels)
    has = values > values.mean(axis=0, dtype=np.float64) * (1 + 1e-6)
    if (floors := data.floors[survey.rows]).any():
        has &= data.evened[np.ix_(survey.rows, labels)] > floors[:, None] * ON_FLOOR
    codes = [survey.codes(facet) for facet in survey.facets.values()]
    return _ranked(survey, codes, values, has, labels, len(data.labels))


def subset_links(survey: Survey, members: Mask) -> list[Link]:
    """Return where the share of some items is highest."""
    has, codes = members[survey.rows, None], [*map(survey.codes, survey.facets.values())]
    return _ranked(survey, codes, has.astype(float), has, np.zeros(1, int), 1)


def selection_links(survey: Survey, selected: Mask) -> list[Link]:
    """Return what sets some items apart. Up to MOST_ITEMS of them count, whatever the sample.

    So the means of the links are not those of all the items.
    """
    own, others = sample(survey.among[selected[survey.among]], MOST_ITEMS), ~selected[survey.rows]
    codes = [
        np.r_[facet.codes(own), survey.codes(facet)[others]] for facet in survey.facets.values()
    ]
    has = (np.arange(len(own) + others.sum()) < len(own))[:, None]
    return _ranked(survey, codes, has.astype(float), has, np.zeros(1, int), 1)


def _ranked(
    survey: Survey, codes: list[Ints], amounts: Floats, has: Mask, subjects: Ints, asked: int
) -> list[Link]:
    level, held = _CHANCE / asked / max(len(codes), 1), has.astype(np.float32)
    squares = np.square(amounts)
    links = [
        link
        for facet, own in zip(survey.facets.values(), codes, strict=True)
        for link in _links(
            facet,
            counts(facet, own)[:-1],
            [sums(facet, own, each)[:-1] for each in (amounts, squares, held)],
            subjects,
            level,
        )
    ]
    return sorted(links, key=lambda link: (not link.established, -link.strength))


def _links(
    facet: Facet, sizes: Ints, tallies: list[Floats], subjects: Ints, level: float
) -> Iterator[Link]:
    """Take the group with the greatest correlation. Test exactly whether more of its items have
    the subject than chance gives, allowing for every group that could have been taken."""
    totals, squares, held = tallies
    items = int(sizes.sum())
    first, last = groups_of(facet, sizes)
    if not len(first):
        return

    def within(table: Floats) -> Floats:
        running = np.cumsum(np.concatenate([np.zeros_like(table[:1]), table]), axis=0)
        return np.asarray(running[last + 1] - running[first])

    size, inside, showing = within(sizes.astype(float)), within(totals), within(held)
    mean = totals.sum(axis=0) / items
    spread = np.sqrt(np.maximum(squares.sum(axis=0) - items * mean**2, 0))
    lead = (inside - np.outer(size, mean)) / np.sqrt(size * (1 - size / items))[:, None]
    best, each = lead.argmax(axis=0), np.arange(len(subjects))
    chances = scipy.stats.hypergeom.sf(showing[best, each] - 1, items, held.sum(axis=0), size[best])
    with np.errstate(invalid="ignore"):
        means = totals / sizes[:, None]
    peaks = np.where((sizes >= FEWEST_ITEMS)[:, None], means, -1).argmax(axis=0)
    for at, group in enumerate(best):
        if lead[group, at] > 1e-9 * mean[at] and spread[at] > 0:
            yield Link(
                *(int(subjects[at]), facet, int(first[group]), int(last[group])),
                float(inside[group, at] / size[group]),
                float(max(items * mean[at] - inside[group, at], 0) / (items - size[group])),
                min(float(lead[group, at] / spread[at]), 1),
                bool(chances[at] <= level / len(first) and showing[group, at] >= FEWEST_ITEMS),
                bool(first[group] <= peaks[at] <= last[group]),
                *(means[:, at], sizes),
            )


def groups_of(facet: Facet, sizes: Ints) -> tuple[Ints, Ints]:
    """Return the first and last bin of each named value, or of each run of bins."""
    if isinstance(facet, Categories):
        first = last = np.arange(len(facet.names))
    else:
        filled = np.flatnonzero(sizes)
        first, last = filled[np.array(np.triu_indices(len(filled)))]
    running = np.r_[0, sizes.cumsum()]
    size = running[last + 1] - running[first]
    sound = (size >= FEWEST_ITEMS) & (sizes.sum() - size >= FEWEST_ITEMS)
    return first[sound], last[sound]
