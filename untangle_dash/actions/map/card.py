"""What the card of a label, or of a pair, is made from."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from untangle_dash.actions.context import Context
from untangle_dash.analysis.cards import holding, typical
from untangle_dash.analysis.facets.links import Link, label_links, subset_links
from untangle_dash.core.arrays import Ints, Mask
from untangle_dash.core.selection import Holding, Selection, Step

CARD = ("map.current.label", "map.pair")
"""The paths of the view that say whose card it is."""

_MOST_LINKS = 3


@dataclass(frozen=True, eq=False)
class Card:
    context: Context

    @property
    def keys(self) -> tuple[str, ...]:
        state = self.context.view.map
        return (state.current.label,) if state.current else state.pair or ()

    @property
    def labels(self) -> list[int]:
        return [self.context.data.column(key) for key in self.keys]

    @property
    def clause(self) -> Holding:
        return holding(*self.keys)

    @cached_property
    def mask(self) -> Mask:
        labels = self.context.view.relabelling.of_values
        step = Step(mode="replace", clause=self.clause, labels=labels)
        return self.context.mask(Selection(steps=(step,)))

    @cached_property
    def rows(self) -> Ints:
        """The items shown that are rich in the label, or between the two."""
        return self.context.shown(np.flatnonzero(self.mask))

    def typical(self, count: int) -> Ints:
        return typical(self.context.data, self.rows, self.labels, count)

    @property
    def links(self) -> list[Link]:
        """The strongest established links, or else the strongest one."""
        survey = self.context.survey()
        if len(self.keys) == 1:
            links = label_links(survey, np.array(self.labels))
        else:
            links = subset_links(survey, self.mask)
        return [link for link in links if link.established][:_MOST_LINKS] or links[:1]
