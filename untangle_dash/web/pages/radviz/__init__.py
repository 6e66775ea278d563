"""The RadViz page."""

from typing import Any

from dash import html

from untangle_dash.actions.context import Context
from untangle_dash.actions.history import RedoRadviz, UndoRadviz
from untangle_dash.actions.items.table import Ranking
from untangle_dash.actions.radviz import groups, turning
from untangle_dash.actions.radviz.results import SCENE, RadvizResults
from untangle_dash.actions.radviz.settle import settle
from untangle_dash.radial.radviz.query import distances_to
from untangle_dash.web import controls, radial_page
from untangle_dash.web.pages.radviz import bars, canvas, side
from untangle_dash.web.part import Page, Part

_EVENTS = (
    *(groups.AddRing, groups.RemoveRing, groups.RenameRing, groups.MoveLabel, groups.Reset),
    *(turning.Move, turning.Turn, turning.Pick, turning.Align, turning.SelectRegion),
    *(turning.SelectQueried, turning.Open, UndoRadviz, RedoRadviz),
)
_ARRANGEMENTS = {
    "spread": "Spread",
    "best": "Best",
    "free": "Free",
    "query": "Query",
    "hand": "By hand",
}
_HINTS = {
    "spread": "Similar labels side by side, and the rings turned apart",
    "best": "Search the orders and turns that separate the classes best",
    "free": "As Best, but the gaps between labels may be uneven too",
    "query": "Bring the items that match the labels you click nearest to the ×",
    "hand": "Keep the angles as they are",
}
_PURPOSE = (
    "Best for items that are classified in several ways at once, one on each ring. Class "
    "separation is 1 if the items nearest to each item are those with the same top labels."
)
_KEYS = (
    "Concentric RadViz. Comma and full stop step through the anchors, square brackets move one, "
    "braces turn its ring, and Enter asks for it."
)


def _layout() -> list[Any]:
    arrange = controls.choice("radviz.arrange", _ARRANGEMENTS, _HINTS)
    reset = controls.button("Reset", groups.Reset(), hint="The dataset's groups, spread")
    toolbar = [
        html.Div([html.Span("Arrange"), arrange], className="control"),
        bars.colour.mount("row-of"),
        controls.switch(
            "radviz.layout.stretched",
            "Stretch each label to 0–1",
            "Min-max scaling, so that a label with small values pulls as hard as the others",
        ),
        controls.switch(
            "radviz.layout.plain",
            "Plain RadViz",
            "To compare with: one circle, no grouping and no sigmoid",
        ),
        html.Div([*controls.history("radviz"), reset], className="row-of"),
    ]
    tools = {"pan": "Pan", "box": "Box", "lasso": "Lasso"}
    main = [
        controls.stage_bar("radviz", tools, bars.query.mount("row-of")),
        controls.stage(canvas.picture, _KEYS, "radviz"),
        radial_page.status("radviz", bars.status),
        canvas.selected.mount(),
    ]
    return radial_page.frame(toolbar, _PURPOSE, main, side.layout())


def _ranking(context: Context) -> Ranking | None:
    if not context.view.radviz.picked or not (scene := RadvizResults(context).scene).query:
        return None
    distances = distances_to(scene.points(), scene.angles, scene.query)
    return Ranking("Distance", distances, descending=False)


PAGE = Page(
    "radviz",
    "RadViz",
    Part([bars.part, canvas.part, side.part], _EVENTS),
    _layout,
    settle,
    _ranking,
    ranking_needs=SCENE,
)
