"""The results behind the Metadata page's present state."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from untangle_dash.actions.context import Context
from untangle_dash.analysis.facets.mixtures import Mixtures
from untangle_dash.core.arrays import Ints
from untangle_dash.figures.chart import Chart
from untangle_dash.figures.metadata.figure import chart_of


@dataclass(frozen=True, eq=False)
class MetadataResults:
    context: Context

    @cached_property
    def mixtures(self) -> Mixtures:
        survey, column = self.context.survey(), self.context.view.metadata.column
        return self.context.remember(survey, column, compute=lambda: Mixtures.by(survey, column))

    @property
    def labels(self) -> Ints:
        chosen = dict.fromkeys(map(self.context.data.column, self.context.view.metadata.labels))
        return np.array(list(chosen)) if chosen else self.mixtures.usual_labels

    @property
    def page(self) -> int:
        return min(self.context.view.metadata.page, self.mixtures.pages - 1)

    @property
    def chart(self) -> Chart:
        context, view = self.context, self.context.view
        return context.remember(
            *(self.mixtures, view.metadata, view.selection.digest(), view.screen.theme),
            compute=lambda: chart_of(
                self.mixtures, self.labels, self.page, context.mask(view.selection), context.theme
            ),
        )
