"""The Compare page: measures side by side, and two groups on one layout."""

from typing import Any

from dash import html

from untangle_dash.actions.compare.events import SelectCell, SelectRegion, UseLayout
from untangle_dash.actions.compare.settle import settle
from untangle_dash.web import controls
from untangle_dash.web.pages.compare import changes, choosing, groups, matrices, measures, scores
from untangle_dash.web.part import Page, Part

_PARTS = (changes, choosing, groups, matrices, measures, scores)
_EVENTS = (SelectCell, SelectRegion, UseLayout)
_MODES = {"measures": "Measures", "groups": "Groups"}
_HINTS = {
    "measures": "The same items, laid out under other settings",
    "groups": "Two sets of items on one layout",
}


def _in(mode: str, *children: Any, className: str = "passed") -> html.Div:
    return controls.when("compare.mode", *children, equals=mode, className=className)


def _comparable(*children: Any) -> html.Div:
    return controls.when("compare.groups.problem", *children, equals="", className="passed")


def _layout() -> list[Any]:
    toolbar = [
        controls.choice("compare.mode", _MODES, _HINTS),
        _in("measures", *measures.toolbar()),
        _in("groups", *choosing.toolbar()),
    ]
    main = [
        _in("measures", *measures.layout()),
        _in("groups", choosing.problem.mount("problem"), _comparable(*groups.layout())),
    ]
    side = [
        _in("measures", *scores.layout(), className="pane numbers"),
        _in("groups", _comparable(changes.layout())),
    ]
    return controls.page_frame(toolbar, main, html.Div(side, className="passed"))


PAGE = Page(
    "compare", "Compare", Part([module.part for module in _PARTS], _EVENTS), _layout, settle
)
