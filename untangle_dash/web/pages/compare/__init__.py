"""The Compare page: measures side by side, two groups, and two models."""

from typing import Any

from dash import html

from untangle_dash.actions.compare.events import SelectCell, SelectRegion, UseLayout
from untangle_dash.actions.compare.settle import settle
from untangle_dash.web import controls
from untangle_dash.web.pages.compare import (
    changes,
    choosing,
    groups,
    matrices,
    measures,
    models,
    partners,
    scores,
)
from untangle_dash.web.part import Page, Part

_PARTS = (changes, choosing, groups, matrices, measures, models, partners, scores)
_EVENTS = (SelectCell, SelectRegion, UseLayout)
_MODES = {"measures": "Measures", "groups": "Groups", "models": "Models"}
_HINTS = {
    "measures": "The same items, laid out under other settings",
    "groups": "Two sets of items on one layout",
    "models": "Two models of the same items, with their labels matched",
}


def _in(mode: str, *children: Any, className: str = "passed") -> html.Div:
    return controls.when("compare.mode", *children, equals=mode, className=className)


def _of_two(*children: Any) -> html.Div:
    return controls.unless("compare.mode", *children, equals="measures", className="passed")


def _on(layouts: str, *children: Any) -> html.Div:
    return controls.when("compare.models.layouts", *children, equals=layouts, className="passed")


def _comparable(*children: Any) -> html.Div:
    return controls.when("compare.groups.problem", *children, equals="", className="passed")


def _layout() -> list[Any]:
    apart = controls.switch("compare.groups.apart", "A and B", "Show the map of each too")
    toolbar = [
        controls.choice("compare.mode", _MODES, _HINTS),
        _in("measures", *measures.toolbar()),
        _in("groups", *choosing.toolbar()),
        choosing.other.mount("row-of"),
        _in("models", *models.toolbar()),
        _of_two(_on("one", apart)),
    ]
    main = [
        _in("measures", *measures.layout()),
        _of_two(
            choosing.problem.mount("problem"),
            _comparable(_on("one", *groups.layout()), _on("own", *models.layout())),
        ),
    ]
    side = [
        _in("measures", *scores.layout(), className="pane numbers"),
        _in("groups", _comparable(changes.layout())),
        _in("models", _comparable(*partners.layout())),
    ]
    return controls.page_frame(toolbar, main, html.Div(side, className="passed"))


PAGE = Page(
    "compare", "Compare", Part([module.part for module in _PARTS], _EVENTS), _layout, settle
)
