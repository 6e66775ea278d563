"""Many items at one place, as one dot: its area tells how many, and its bands which."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from untangle_dash.core.arrays import Floats, Ints, Mask
from untangle_dash.figures.colouring import Colouring
from untangle_dash.figures.drawing import Tip
from untangle_dash.figures.legend import Legend
from untangle_dash.figures.theme import Theme
from untangle_dash.radial.places import Places

FULL_FROM = 200
"""The pixels for each unit below which piles shrink with the picture."""

_MOST_PILES = 2_000
# Radii in pixels: of the largest pile, and of one that would hold all the items.
_LARGEST = 20
_OF_ALL = 75
_RIM = 0.7
_COLOURS_TOLD = 5


@dataclass(frozen=True, eq=False)
class Discs:
    """What is painted, from the bottom. A pile is several discs around one of its drawn items."""

    items: Ints
    radii: Floats
    codes: Ints
    """Places in the palette. The one after its last is the paper, for a rim."""
    covered: Mask
    """The drawn items that are in a pile, and so need no dot."""


@dataclass(frozen=True, eq=False)
class Piles:
    """The sizes count all the items. The colours are those of the drawn ones."""

    places: Places
    drawn: Ints
    dot: float
    """The radius of one item, in pixels."""
    growth: float
    """What each further item adds to the square of the radius."""
    least: int
    """A place with fewer items keeps its dots."""

    @classmethod
    def of(cls, places: Places, drawn: Ints, dot: float) -> Self:
        counts, items = np.sort(places.counts[np.unique(places.at(drawn))]), len(places.rows)
        # In a sample, a single dot stands for many items already.
        least = round(2 * items / len(drawn)) if len(drawn) else 2
        if len(counts) > _MOST_PILES:
            least = max(least, int(counts[-_MOST_PILES - 1]) + 1)
        fitting = (_LARGEST**2 - dot**2) / counts.max(initial=1)
        return cls(places, drawn, dot, min(dot**2, _OF_ALL**2 / max(items, 1), fitting), least)

    @cached_property
    def _place_of(self) -> Ints:
        return self.places.at(self.drawn)

    @cached_property
    def leaders(self) -> Ints:
        """One drawn item of each pile, in the order of painting.

        Those that are little more than a dot come first, or they would speckle the others' bands.
        The others follow from the largest, so that none is hidden.
        """
        places, first = np.unique(self._place_of, return_index=True)
        counts = self.places.counts[places]
        order = np.lexsort((-counts, self._is_large(counts)))
        return first[order[counts[order] >= self.least]]

    @cached_property
    def counts(self) -> Ints:
        return self.places.counts[self._place_of[self.leaders]]

    def _is_large(self, counts: Ints) -> Mask:
        return self.radii(counts) > 2 * self.dot

    @property
    def rows(self) -> Ints:
        """All that are in a pile."""
        return self.places.holding(self._place_of[self.leaders])

    def parted(self, pulls: Floats) -> Self:
        """Return the piles that stay together in a drag, given the pull on each of `rows`."""
        return replace(self, places=self.places.parted(self.rows, pulls))

    def radii(self, counts: Ints) -> Floats:
        return np.sqrt(self.dot**2 + self.growth * (counts - 1))

    def counts_of(self, rows: Ints) -> Ints:
        """Return how many of these rows each pile has."""
        counts = np.bincount(self.places.at(rows), minlength=len(self.places.counts))
        return counts[self._place_of[self.leaders]]

    def discs(self, colouring: Colouring) -> Discs:
        """The rarest class is innermost, where a small area is easiest to see.

        A ramp keeps its order.
        """
        pile_at = np.full(len(self.places.counts), -1)
        pile_at[self._place_of[self.leaders]] = np.arange(len(self.leaders))
        pile_of, colours = pile_at[self._place_of], len(colouring.palette)
        covered, members = pile_of >= 0, np.zeros((len(self.leaders), colours))
        np.add.at(members, (pile_of[covered], colouring.codes[covered]), 1)
        ranks = np.zeros_like(members) if colouring.legend.is_ramp else -members
        inward = np.argsort(ranks, axis=1, kind="stable")
        members = np.take_along_axis(members, inward, axis=1)
        shares = members[:, ::-1].cumsum(axis=1)[:, ::-1] / members.sum(axis=1, keepdims=True)
        outer = self.radii(self.counts)[:, None]
        radii = np.hstack([outer + _RIM, outer * np.sqrt(shares)])
        codes = np.hstack([np.full(outer.shape, colours), inward])
        painted = np.hstack([self._is_large(self.counts)[:, None], members > 0])
        return Discs(self.leaders[painted.nonzero()[0]], radii[painted], codes[painted], covered)

    def legends(self, theme: Theme) -> list[Legend]:
        if not len(self.leaders):
            return []
        most = int(self.counts.max())
        power = 10 ** (len(str(most)) - 1)
        top = most // power * power
        counts = np.unique([1, max(top // 10, 1), top])
        ticks, sizes = [f"{count:,}" for count in counts], (2 * self.radii(counts)).round(1)
        colours = (theme.muted,) * len(ticks)
        return [Legend("Items at one place", colours, (*ticks,), False, (*sizes.tolist(),))]

    def tip(self, row: int, own: Tip, colouring: Colouring) -> Tip:
        """Return what is at an item's place, before what `own` says of the item."""
        place, legend = self.places.at(np.array([row]))[0], colouring.legend
        if (count := self.places.counts[place]) == 1:
            return own
        codes = colouring.codes[self._place_of == place]
        members = np.bincount(codes[:0] if legend.is_ramp else codes)
        common = np.argsort(-members, kind="stable")[: np.count_nonzero(members)]

        def amount(some: int) -> str:
            return f"{some:,}" if len(codes) == count else f"{some:,} of {len(codes):,} sampled"

        # A bare number, such as a cluster's, would be read as a count.
        names = [f"{legend.title} {tick}" if tick.isdigit() else tick for tick in legend.ticks]
        rows = [(names[code], amount(members[code])) for code in common]
        if len(rows) > _COLOURS_TOLD + 1:
            rows[_COLOURS_TOLD:] = [("The rest", amount(members[common[_COLOURS_TOLD:]].sum()))]
        return Tip(f"{count:,} items here", [*rows, ("One of them", own.title), *own.rows])
