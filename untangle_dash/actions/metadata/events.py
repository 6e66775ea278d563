"""The events of the Metadata page."""

from typing import Annotated

import numpy as np
from pydantic import Field

from untangle_dash.actions.context import Context
from untangle_dash.actions.events import Event
from untangle_dash.actions.metadata.results import MetadataResults
from untangle_dash.actions.selecting import selecting
from untangle_dash.analysis.facets.facet import Ranges
from untangle_dash.analysis.facets.mixtures import MOST_LABELS
from untangle_dash.core.errors import InputError
from untangle_dash.core.model import Name
from untangle_dash.core.selection import MOST_ROWS, Clause, Items, Mode
from untangle_dash.state.screen import Box
from untangle_dash.state.view import View


class ShowBy(Event):
    """Show the mixtures by a column: of `labels`, or of those that are chosen already."""

    kind = "metadata.by"
    column: Name
    labels: Annotated[tuple[Name, ...], Field(max_length=MOST_LABELS)] | None = None

    def apply(self, context: Context) -> View:
        state = context.view.metadata
        labels = state.labels if self.labels is None else self.labels
        context.data.metadata_column(self.column)
        state = state.but(column=self.column, labels=labels, page=0)
        return context.view.but(page="metadata", metadata=state)


class ToggleLabel(Event):
    """Draw a label, or leave it out. With none left, those that vary most are drawn."""

    kind = "metadata.label"
    label: Name | None

    def apply(self, context: Context) -> View:
        if self.label is None:
            return context.view
        column, shown = context.data.column(self.label), MetadataResults(context).labels.tolist()
        shown = [each for each in shown if each != column] if column in shown else [*shown, column]
        if len(shown) > MOST_LABELS:
            raise InputError(f"There are colours for {MOST_LABELS} labels. Take one out first.")
        labels = [context.data.labels[each] for each in shown]
        return context.view.but(metadata=context.view.metadata.but(labels=labels))


class SelectPart(Event):
    """A click on the chart, or a box drawn on it."""

    kind = "metadata.select"
    box: Box
    mode: Mode | None = None

    def apply(self, context: Context) -> View:
        results = MetadataResults(context)
        if not (spots := results.chart.within(self.box)):
            return context.view
        facet, bins = results.mixtures.facet, sorted({spot.bin for spot in spots})
        bars = [spot.rows for spot in spots if spot.rows is not None]
        clause: Clause
        if len(bars) == len(spots) and sum(map(len, bars)) <= MOST_ROWS:
            clause = Items(rows=np.sort(np.concatenate(bars)).tolist())
        elif len(spots) == 1:
            clause = spots[0].clause
        elif isinstance(facet, Ranges):
            clause = facet.clause(bins[0], bins[-1])
        else:
            clause = results.mixtures.joined(bins)
        return selecting(context, clause, self.mode)
