"""The item table's button that selects what matches."""

from untangle_dash.actions.context import Context
from untangle_dash.actions.events import Event
from untangle_dash.actions.radviz.turning import SelectQueried
from untangle_dash.actions.selecting import selecting
from untangle_dash.core.errors import InputError
from untangle_dash.core.selection import Matching
from untangle_dash.state.view import View


class SelectMatches(Event):
    """The matches of the search; with none, those of the query on the RadViz page."""

    kind = "select.matches"

    def apply(self, context: Context) -> View:
        view = context.view
        if view.table.search:
            return selecting(context, Matching(text=view.table.search))
        if view.page == "radviz" and view.radviz.picked:
            return SelectQueried().apply(context)
        raise InputError("Type an id or some text in the search box first.")
