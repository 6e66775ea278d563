"""The labels' means in each group or stretch of one column, and the items within the groups."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd
from scipy.cluster.hierarchy import leaves_list, linkage
from scipy.special import stdtrit

from untangle_dash.analysis.facets.facet import MISSING, Categories, Facet
from untangle_dash.analysis.facets.links import label_links
from untangle_dash.analysis.facets.survey import Survey, counts, sums
from untangle_dash.core.arrays import Floats, Ints
from untangle_dash.core.errors import InputError
from untangle_dash.core.selection import OneOf, Value

GROUPS_AT_ONCE = 48
MOST_LABELS = 20

_USUAL_ROWS = 14
_USUAL_LINES = 5


@dataclass(frozen=True, eq=False)
class Mixtures:
    """Bins are as `counts` has them: the last holds the items with no value."""

    survey: Survey
    facet: Facet

    @classmethod
    def by(cls, survey: Survey, column: str | None) -> Self:
        """With no column, take that which a label is most strongly linked with."""
        if column is not None and column not in survey.facets:
            survey.data.metadata_column(column)
            raise InputError(f"'{column}' has no groups: its values are empty, or seldom repeat.")
        if not survey.facets:
            raise InputError(
                "These items have no metadata that sorts them into groups, such as a year or a "
                "class. Add a file of metadata on the Data page, or with --metadata."
            )
        if column is None:
            links = label_links(survey, np.arange(len(survey.data.labels)))
            column = links[0].facet.name if links else next(iter(survey.facets))
        return cls(survey, survey.facets[column])

    @cached_property
    def values(self) -> Floats:
        return self.survey.values(np.arange(len(self.survey.data.labels)))

    @cached_property
    def sizes(self) -> Ints:
        return counts(self.facet, self.survey.codes(self.facet))

    @cached_property
    def means(self) -> Floats:
        """Bins by labels; NaN in an empty bin."""
        with np.errstate(invalid="ignore"):
            return self._sums(self.values) / self.sizes[:, None]

    @cached_property
    def margins(self) -> Floats:
        """Half of each mean's 95% interval, by the greater of its own and the pooled variance.

        A small bin that happens to lack a rare label would otherwise look certain.
        """
        sizes = self.sizes[:, None]
        squares = np.nan_to_num(self._sums(np.square(self.values)) - sizes * self.means**2).clip(0)
        freedom = max(int(sizes.sum()) - np.count_nonzero(sizes), 1)
        pooled = stdtrit(freedom, 0.975) * np.sqrt(squares.sum(axis=0) / freedom)
        own_freedom = np.maximum(sizes - 1, 1)
        own = stdtrit(own_freedom, 0.975) * np.sqrt(squares / own_freedom)
        return np.maximum(own, pooled) / np.sqrt(np.where(sizes > 0, sizes, np.nan))

    @cached_property
    def varying(self) -> Ints:
        """All labels, first those whose means differ most between the bins beyond chance."""
        sizes, means = self.sizes[:-1], np.nan_to_num(self.means[:-1])
        between = sizes @ (means - sizes @ means / max(sizes.sum(), 1)) ** 2
        chance = (np.count_nonzero(sizes) - 1) * self.values.var(axis=0, dtype=np.float64)
        return np.argsort(chance - between, kind="stable")

    @property
    def usual_labels(self) -> Ints:
        count = self.values.shape[1]
        if isinstance(self.facet, Categories):
            return np.arange(count) if count <= MOST_LABELS else self.varying[:_USUAL_ROWS]
        return np.arange(count) if count <= _USUAL_LINES + 1 else self.varying[:_USUAL_LINES]

    @property
    def pages(self) -> int:
        return -(-int(np.count_nonzero(self.sizes)) // GROUPS_AT_ONCE)

    def groups(self, page: int) -> list[int]:
        """Return the bins of a page in their own order, or else like beside like.

        The first page has the largest.
        """
        by_size = np.argsort(-self.sizes, kind="stable")[: np.count_nonzero(self.sizes)]
        shown = np.sort(by_size[page * GROUPS_AT_ONCE :][:GROUPS_AT_ONCE]).tolist()
        named = [group for group in shown if group < len(self.facet) - 1]
        if isinstance(self.facet, Categories) and not self.facet.is_ordered and len(named) > 2:
            tree = linkage(np.sqrt(self.means[named]), "average", optimal_ordering=True)
            shown[: len(named)] = [named[at] for at in leaves_list(tree)]
        return [MISSING if group == len(self.facet) else group for group in shown]

    def stacked(self, group: int, labels: Ints) -> tuple[Ints, Floats]:
        """Return a group's rows and their shares of `labels`, by their top label and its share."""
        members = np.flatnonzero(self.survey.codes(self.facet) == group)
        values = self.values[members].astype(np.float64)
        totals = values.sum(axis=1, keepdims=True)
        shares = values[:, labels] / np.where(totals > 0, totals, 1)
        places = np.argsort(np.argsort(-shares.sum(axis=0), kind="stable"))
        order = np.lexsort((-shares.max(axis=1), places[shares.argmax(axis=1)]))
        return self.survey.rows[members[order]], shares[order]

    def joined(self, groups: list[int]) -> Value | OneOf:
        """Return the clause for the items of some categories."""
        assert isinstance(self.facet, Categories)
        names = [*self.facet.names, None, ""]
        if len(groups) == 1:
            return self.facet.clause(groups[0], groups[0])
        own, others = {names[group] for group in groups}, len(self.facet.names) in groups
        values = tuple(name for name in names if name is not None and (name in own) != others)
        return OneOf(column=self.facet.name, values=values, others=others)

    def table(self) -> pd.DataFrame:
        """Return a row for each bin and label, with the mean and its interval."""
        data, bins = self.survey.data, np.flatnonzero(self.sizes).tolist()
        names = ["missing" if at == len(self.facet) else self.facet.words(at, at) for at in bins]
        means, margins = self.means[bins].ravel(), self.margins[bins].ravel()
        return pd.DataFrame(
            {
                "group": np.repeat(names, len(data.labels)),
                "items": self.sizes[bins].repeat(len(data.labels)),
                "label": np.tile(data.display, len(bins)),
                "mean": means,
                "low": (means - margins).clip(0),
                "high": means + margins,
            }
        )

    def _sums(self, amounts: Floats) -> Floats:
        return sums(self.facet, self.survey.codes(self.facet), amounts)
