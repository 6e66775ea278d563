"""The Findings tab of the Map page."""

from typing import Any

from dash import html

from untangle_dash.actions.events import Set
from untangle_dash.web import controls
from untangle_dash.web.pages.map.findings import guide, overlay, primer, sections
from untangle_dash.web.pages.map.findings.overlay import (
    CLUSTER_NEEDS,
    place,
    triangle_rows,
    vertex_rows,
    with_clusters,
)
from untangle_dash.web.part import Part

__all__ = [
    "CLUSTER_NEEDS",
    "layout",
    "part",
    "place",
    "triangle_rows",
    "vertex_rows",
    "with_clusters",
]

part = Part([guide.part, overlay.part, primer.part, sections.part])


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
    again = controls.button(
        "Show the worked triangle", Set(path="primer", value=True), className="link"
    )
    return html.Div(
        [
            controls.when("primer", primer.worked.mount("primer")),
            controls.choice("findings.section", {name: name.capitalize() for name in contents}),
            *(
                controls.when("findings.section", *panels, equals=name)
                for name, panels in contents.items()
            ),
            html.Div(
                [
                    controls.button(
                        guide.TITLE,
                        Set(path="findings.guide", value=True),
                        id="open-guide",
                        className="link",
                    ),
                    controls.when("primer", again, equals=False),
                ],
                className="row-of",
            ),
            guide.layout(),
        ],
        className="findings",
    )
