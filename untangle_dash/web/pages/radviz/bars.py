"""The lines around the rings: the colours, the query, and the measures."""

from typing import Any

from dash import html

from untangle_dash.actions.context import Context
from untangle_dash.actions.events import Set
from untangle_dash.actions.radviz.results import SCENE, RadvizResults
from untangle_dash.actions.radviz.turning import Align, Pick, SelectQueried
from untangle_dash.figures.radviz.figure import is_aligned, measures
from untangle_dash.figures.radviz.items import TOP_LABEL, Paint
from untangle_dash.web import controls
from untangle_dash.web.columns import kind_switch
from untangle_dash.web.part import Part

part = Part()

_LIST_ALL = Set(path="table", value={"open": True, "only_selected": False})

_HOW_TO_READ = (
    "Items lie toward their labels. Drag a ring to turn it; click labels to ask for them."
)
_MEASURES = (
    "Class separation (mean average precision): how far an item's neighbours share its top label "
    "on every ring. R-precision: the share of matches among the R items nearest the ×, where R "
    "items match. Both are 1 at best."
)


@part.panel("radviz-colour", "radviz.layout.groups", "radviz.paint")
def colour(context: Context) -> Any:
    rings = [group.name for group in context.view.radviz.layout.groups if group.labels]
    options = {TOP_LABEL: f"Top label: {rings[0]}" if len(rings) > 1 else "Top label"}
    options |= {Paint("label", ring): f"Top label: {ring}" for ring in rings[1:]}
    options[Paint("density", "")] = "Density"
    options |= {Paint("metadata", name): f"Metadata: {name}" for name in context.data.facts}
    paint = context.view.radviz.paint
    switch = kind_switch(context, paint.of if paint.by == "metadata" else None)
    return [controls.dropdown("radviz.paint", "Colour", options), *switch]


@part.panel("radviz-query", "radviz.picked")
def query(context: Context) -> Any:
    data, chips = context.data, []
    for ring, label in context.view.radviz.picked:
        drop = controls.button("×", Pick(ring=ring, label=label), hint="Drop it", className="link")
        chips.append(
            html.Span([html.Span(data.display[data.column(label)]), drop], className="chip")
        )
    if not chips:
        return html.Span(_HOW_TO_READ, className="hint", title=_HOW_TO_READ)
    return [
        controls.button("Align", Align(), hint="Turn the rings until these labels meet"),
        html.Span(chips, className="chips"),
        controls.button(
            "Select matches", SelectQueried(), hint="The items that have all these labels on top"
        ),
        controls.button("Ranking", _LIST_ALL, hint="List all items by their distance to the ×"),
        controls.button("Clear query", Set(path="radviz.picked", value=[]), className="link"),
    ]


@part.panel("radviz-measures", *SCENE)
def status(context: Context) -> Any:
    scene = RadvizResults(context).scene
    content = [html.Span(text, title=_MEASURES) for text in measures(scene)]
    if not is_aligned(scene):
        content.append(html.Span("Not aligned yet", className="remark"))
    if len(scene.query) < len(context.view.radviz.picked):
        text = "Plain RadViz asks for a shared label only on its first ring"
        content.append(html.Span(text, className="remark"))
    return content
