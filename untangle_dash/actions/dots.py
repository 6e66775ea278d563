"""A click on a dot of RadViz or of GBC, which may stand for many items."""

from abc import abstractmethod

import numpy as np

from untangle_dash.actions.context import Context
from untangle_dash.actions.events import Event
from untangle_dash.actions.selecting import Inspect, selecting
from untangle_dash.actions.shared_items import listed
from untangle_dash.core.model import Row
from untangle_dash.core.selection import Mode
from untangle_dash.figures.piles import Piles
from untangle_dash.state.view import View


class OpenDot(Event):
    """Select and list the items at the place of `row`. An item that is alone there is opened."""

    row: Row
    mode: Mode | None = None

    @abstractmethod
    def piles(self, context: Context) -> Piles | None:
        """Return the page's piles."""

    def apply(self, context: Context) -> View:
        rows = np.array([self.row])
        if (piles := self.piles(context)) and self.row in piles.places.rows:
            rows = piles.places.holding(piles.places.at(rows))
        if len(rows) == 1:
            return Inspect(row=self.row).apply(context)
        title = f"at the place of item {context.data.ids[self.row]}"
        view = selecting(context, listed(title, rows, len(context.data)), self.mode)
        table = view.table.but(open=True, only_selected=True, search="", tab="summary")
        return view.but(table=table)
