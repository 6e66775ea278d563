"""Each method's errors in a table, and the present one's in a chart."""

from typing import Any

from dash import html

from untangle_dash.actions.context import Context
from untangle_dash.actions.events import Set
from untangle_dash.actions.gbc.results import SCENE, GbcResults
from untangle_dash.core.options import GbcMethod
from untangle_dash.figures.gbc.history import draw_history
from untangle_dash.radial.gbc.errors import Errors
from untangle_dash.web import controls
from untangle_dash.web.part import Part
from untangle_dash.web.picture import Picture

part = Part()

TITLES: dict[GbcMethod, str] = {
    "plain": "Plain",
    "d": "Space anchors (d)",
    "i": "Fit to anchors (i)",
    "f": "Fit to each other (f)",
    "dif": "All three (dif)",
    "joint": "Joint",
}
MEANINGS = {
    "vv": "Variable to variable: how wrong the arcs between the anchors are",
    "dv": "Data to variable: how wrong the items' distances to the anchors are",
    "dd": "Data to data: how wrong the distances between the items are",
    "overall": "The weighted mean of the three. 0 is a perfect picture",
}


@part.panel("gbc-methods", *SCENE, "gbc.compare_all", "gbc.compared_all")
def table(context: Context) -> Any:
    results = GbcResults(context)
    state, layouts = results.state, results.comparable
    found = results.compared(layouts)
    lowest = [round(min(column), 3) for column in zip(*found.values(), strict=True)]
    rows = []
    for method, errors in found.items():
        choose = Set(path="gbc.settings.method", value=method)
        cells = [
            html.Td(f"{error:.3f}", className="lowest" if round(error, 3) == low else "")
            for error, low in zip(errors, lowest, strict=True)
        ]
        name = html.Th(controls.button(TITLES[method], choose, className="link"))
        current = "current" if method == state.settings.method else ""
        rows.append(html.Tr([name, *cells], className=current))
    head = [html.Th("Method"), *(html.Th(name, title=MEANINGS[name]) for name in Errors._fields)]
    content: list[Any] = [html.Table([html.Thead(html.Tr(head)), html.Tbody(rows)])]
    if len(layouts.table) < len(results.exact.table):
        text = "Stay with a sample" if state.compare_all else "Use all"
        switch = Set(path="gbc.compare_all", value=not state.compare_all)
        said = f"On a sample of {len(layouts.table):,} items. "
        content.append(
            html.P([said, controls.button(text, switch, className="link")], className="hint")
        )
    return content


@part.stage("gbc-history", *SCENE)
def history(context: Context) -> Picture:
    return Picture(draw_history(GbcResults(context).scene, context.theme), "native")


def layout() -> html.Div:
    return html.Div(
        [table.mount(), controls.stage(history, "The errors after each iteration")],
        className="gbc-methods",
    )
