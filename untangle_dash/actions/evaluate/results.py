"""The results behind the Evaluate page's present state."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from untangle_dash.actions.context import Context
from untangle_dash.analysis.evaluation.document import NO_TRUTH
from untangle_dash.analysis.evaluation.scores import Scores
from untangle_dash.analysis.evaluation.slices import Breakdown, breakdowns
from untangle_dash.analysis.facets.survey import Survey
from untangle_dash.core.errors import InputError
from untangle_dash.core.truth import Truth
from untangle_dash.figures.chart import Chart
from untangle_dash.figures.evaluation.confusion import draw_confusion
from untangle_dash.figures.evaluation.outcomes import draw_outcomes
from untangle_dash.figures.evaluation.reliability import draw_reliability
from untangle_dash.state.evaluate import EvaluateState

ChartName = Literal["confusion", "reliability"]

# The paths of the view that the scores depend on.
SCORES = ("evaluate.group", "evaluate.threshold")


@dataclass(frozen=True, eq=False)
class EvaluateResults:
    context: Context

    @property
    def state(self) -> EvaluateState:
        return self.context.view.evaluate

    @property
    def truth(self) -> Truth:
        if not (truths := self.context.data.truths):
            raise InputError(NO_TRUTH)
        return next((each for each in truths if each.group == self.state.group), truths[0])

    @cached_property
    def scores(self) -> Scores:
        context, truth, threshold = self.context, self.truth, self.state.threshold
        return context.remember(
            *(truth, threshold),
            compute=lambda: Scores.of(
                context.data, truth, context.shown(np.arange(len(context.data))), threshold
            ),
        )

    @property
    def place(self) -> int | None:
        """That of the reliability diagram's label."""
        keys = self.scores.keys
        return keys.index(self.state.label) if self.state.label in keys else None

    @cached_property
    def survey(self) -> Survey:
        context, rows = self.context, self.scores.rows
        return context.remember(
            *(self.truth, "survey", context.view.columns.digest()),
            compute=lambda: Survey(context.data, rows, context.view.columns),
        )

    @property
    def breakdowns(self) -> list[Breakdown]:
        scores, survey = self.scores, self.survey
        return self.context.remember(scores, survey, compute=lambda: breakdowns(scores, survey))

    def chart(self, name: ChartName) -> Chart:
        context, scores, theme = self.context, self.scores, self.context.theme
        if name == "reliability":
            return context.remember(
                *(scores, name, self.place, theme),
                compute=lambda: draw_reliability(scores, self.place, theme),
            )
        draw, rates = (
            draw_confusion if scores.threshold is None else draw_outcomes,
            self.state.rates,
        )
        return context.remember(
            scores, name, rates, theme, compute=lambda: draw(scores, rates, theme)
        )
