"""The Findings tab of the Map page."""

from typing import Any

from dash import html

from untangle_dash.actions.events import Set
from untangle_dash.web import controls
from untangle_dash.web.pages.map.findings import guide, overlay, sections
from untangle_dash.web.pages.map.findings.overlay import (
    OUTLINE_NEEDS,
    outlined,
    place,
    triangle_rows,
    vertex_rows,
)
from untangle_dash.web.part import Part

__all__ = ["OUTLINE_NEEDS", "layout", "outlined", "part", "place", "triangle_rows", "vertex_rows"]

part = Part([guide.part, overlay.part, sections.part])


def layout() -> Any:
    contents = {
        "highlights": [sections.highlights.mount()],
        "clusters": [
            controls.stage(sections.matrix, "The correlations within and between clusters"),
            sections.clusters.mount(),
        ],
        "pairs": [sections.pairs.mount()],
        "answers": [sections.question.mount(), sections.given.mount(), sections.standing.mount()],
    }
    top = [
        controls.button(guide.TITLE, Set(path="findings.guide", value=True), id="open-guide"),
        controls.switch("findings.outlines", "Outline clusters", "Draw a line around each cluster"),
    ]
    return html.Div(
        [
            html.Div(top, className="row-of"),
            controls.choice("findings.section", {name: name.capitalize() for name in contents}),
            *(
                controls.when("findings.section", *panels, equals=name)
                for name, panels in contents.items()
            ),
            guide.layout(),
        ],
        className="findings",
    )
