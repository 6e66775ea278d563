"""The selection as a count and a row of chips."""

from typing import Any

from dash import html

from untangle_dash.actions.context import Context
from untangle_dash.actions.items.summary import wording
from untangle_dash.actions.selecting import Reselect, ShowAll, ShowOnlySelected, Unselect
from untangle_dash.core.errors import counted
from untangle_dash.core.selection import Mode
from untangle_dash.web import controls
from untangle_dash.web.part import Part

part = Part()

_MODES = {"replace": "Replace", "add": "Add", "subtract": "Subtract", "intersect": "Intersect"}
_HINTS = {
    "replace": "A new choice replaces the selection",
    "add": "A new choice joins the selection (or hold Shift)",
    "subtract": "A new choice is taken out of the selection (or hold Alt)",
    "intersect": "Keep what is in both (or hold Shift and Alt)",
}
_JOINS: dict[Mode, str] = {"replace": "", "add": "or ", "subtract": "not ", "intersect": "and "}


@part.panel("selection", "selection", "cleared")
def selection(context: Context) -> Any:
    view, items = context.view, len(context.data)
    content: list[Any] = []
    if view.only:
        shown = int(context.mask(view.only).sum())
        back = controls.button("Back to all", ShowAll(), className="link")
        content.append(html.Span([f"Mapping {shown:,} of {items:,} items", back], className="only"))
    if not view.selection:
        text = (
            f"None of {counted(items, 'item')} selected. Select some in a picture, or open Items."
        )
        restore = controls.button("Restore the selection", Reselect(), className="link")
        return [*content, html.Span(text, className="hint"), *([restore] if view.cleared else [])]
    chips = []
    for position, step in enumerate(view.selection.steps):
        join = _JOINS[step.mode] if position or step.mode == "subtract" else ""
        text = join + wording(context.data, step.clause)
        remove = controls.button(
            "×", Unselect(step=step.digest()), hint="Remove this clause", className="link"
        )
        chips.append(html.Span([html.Span(text, title=text), remove], className="chip selected"))
    return [
        *content,
        html.Strong(f"{len(context.selected):,} of {items:,} selected", className="count"),
        html.Span(chips, className="chips"),
        controls.button("Clear", Unselect()),
        controls.button(
            "Map only these items",
            ShowOnlySelected(),
            hint="Compute the correlations and the layout on the selected items alone",
        ),
        controls.button("Download CSV", action=["download", "items.csv"]),
    ]


def layout() -> html.Div:
    return html.Div(
        [
            controls.choice("mode", _MODES, _HINTS),
            selection.mount("selection"),
            controls.toggle("table.open", "Items", "Show or hide the table of items"),
        ],
        className="selection-bar",
    )
