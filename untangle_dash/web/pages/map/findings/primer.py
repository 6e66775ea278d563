"""The worked triangle: a corner, an edge and the middle, on the user's own labels."""

from typing import Any

from dash import html

from untangle_dash.actions.context import Context
from untangle_dash.actions.events import Set
from untangle_dash.actions.findings.events import Follow, report_of
from untangle_dash.actions.map.results import SCENE, MapResults
from untangle_dash.analysis.findings.primer import primer_of
from untangle_dash.core.errors import counted
from untangle_dash.web import controls
from untangle_dash.web.part import Part

part = Part()


@part.panel("primer", *SCENE)
def worked(context: Context) -> Any:
    evidence = report_of(MapResults(context)).evidence
    primer = primer_of(evidence)
    if primer is None:
        return None
    noun = context.workspace.entry(context.view.dataset).item
    what = "An item is a row of your table. " * (noun == "item")
    names = [context.data.display[label] for label in primer.labels]
    picture = [
        html.I(className="face"),
        *(html.Span(name, title=name, className=f"name-{at}") for at, name in enumerate(names)),
        *(html.B(at, className=place.kind) for at, place in enumerate(primer.places, 1)),
    ]
    places = [
        controls.button(
            [
                html.B(at),
                html.Span(f"{place.kind.capitalize()}: {place.sentence}"),
                html.Span(counted(place.items, noun), className="items-behind"),
            ],
            Follow.of(place, evidence.scene),
            hint="Select them",
            className="",
        )
        for at, place in enumerate(primer.places, 1)
    ]
    close = controls.button("×", Set(path="primer", value=False), hint="Dismiss", className="link")
    lead = html.Strong(
        f"{what}In a triangle, each {noun} lies nearest the strongest of the three labels."
    )
    return [
        html.Div([lead, close], className="row-of"),
        html.Div(picture, className="worked", **{"aria-hidden": "true"}),  # type: ignore[arg-type]
        html.Div(places, className="places"),
    ]
