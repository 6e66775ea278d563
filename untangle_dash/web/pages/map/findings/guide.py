"""The guide "How to read this map"."""

from typing import Any

from dash import html

from untangle_dash.actions.context import Context
from untangle_dash.actions.events import Set
from untangle_dash.actions.findings.guide import entries
from untangle_dash.trimap.findings.zones import OF_VERTICES
from untangle_dash.web import controls
from untangle_dash.web.part import Part

TITLE = "How to read this map"
_INTRODUCTION = (
    "Each corner is a label, and labels that go together are neighbours. An item lies nearer to a "
    "corner the more of that label it has, and it appears in each triangle that holds a real part "
    "of it. The stronger a cell's colour, the more items it holds; on the map, the cells at the "
    "corners are grey, so that the mixed items stand out. Hover over a cell or a label "
    "to see its pattern. The pictures below are maps of generated items."
)

part = Part()


@part.panel("findings-guide", "screen.theme", painter="guide", shared=False)
def pictures(context: Context) -> dict[str, list[dict[str, Any]]]:
    sections: dict[str, list[dict[str, Any]]] = {}
    for entry in entries(context.view.screen.theme):
        title = "A label and its neighbours" if entry.pattern in OF_VERTICES else "One triangle"
        drawing = entry.drawing
        sections.setdefault(title, []).append(
            {
                "pattern": entry.pattern,
                "meaning": entry.meaning,
                "traces": drawing.traces,
                "layout": drawing.full_layout(),
            }
        )
    return sections


def layout() -> html.Div:
    close = controls.button("Close", Set(path="findings.guide", value=False))
    attributes: dict[str, Any] = {"role": "dialog", "aria-label": TITLE}
    sheet = [html.Header([html.H1(TITLE), close]), html.P(_INTRODUCTION), pictures.mount()]
    return controls.when("findings.guide", html.Div(sheet, **attributes), className="guide")
