"""Taking a compared layout to the Map page."""

from untangle_dash.core.errors import InputError
from untangle_dash.workspace.compare.state import Letter
from untangle_dash.workspace.context import Context
from untangle_dash.workspace.events import Event
from untangle_dash.workspace.map.plan import Plan
from untangle_dash.workspace.map.settle import settle as settle_map
from untangle_dash.workspace.view import View


class UseLayout(Event):
    """The layout goes as it is drawn, turned and mirrored, in a step that can be undone."""

    kind = "compare.use"
    letter: Letter

    def apply(self, context: Context) -> View:
        candidate = context.view.compare.measures.shown.get(self.letter)
        if candidate is None or not candidate.plan.placed:
            raise InputError("That map is not shown. Choose one that is.")
        # Settled first: the Map page may not have seen these items yet, and would lay them out.
        state = settle_map(context).map.but(settings=candidate.settings)
        plan = Plan(placed=candidate.plan.placed, by_hand=True)
        return context.view.but(page="map", map=state.edited(plan, refit=True))
