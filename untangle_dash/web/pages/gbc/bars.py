"""The lines around the layout: colours, refinements, and how wrong the picture is."""

from typing import Any

from dash import html

from untangle_dash.actions.context import Context
from untangle_dash.actions.events import Set
from untangle_dash.actions.gbc import edits
from untangle_dash.actions.gbc.results import SCENE, GbcResults
from untangle_dash.figures.gbc.paint import Colour
from untangle_dash.web import controls
from untangle_dash.web.columns import kind_switch
from untangle_dash.web.pages.gbc.methods import MEANINGS, TITLES
from untangle_dash.web.part import Part

part = Part()

_FAMILIES = {
    "radviz": "RadViz / GBC",
    "star": "Star Coordinates",
    "gravi": "Gravi++",
    "magnet": "Dust & Magnet",
}
_COLOURS: dict[Colour, str] = {
    "cluster": "k-means cluster",
    "metadata": "Metadata",
    "error": "Overall error",
    "distance": "True distance to",
    "variable_error": "Error to",
}


@part.panel("gbc-subject", "gbc.paint.colour", "gbc.paint.column", "gbc.variables")
def subject(context: Context) -> Any:
    """The metadata column or the variable that the colour is about."""
    data, state = context.data, context.view.gbc
    if state.paint.colour == "metadata":
        if not len(data.facts.columns):
            return html.Span("This dataset has no metadata.", className="hint")
        choice = controls.dropdown("gbc.paint.column", "", {name: name for name in data.facts})
        return [choice, *kind_switch(context, state.paint.column)]
    names = {label: data.display[data.column(label)] for label in state.variables or data.labels}
    hint = "The chosen variable. A click on an anchor chooses it too"
    label = "Variable" if state.paint.colour in ("cluster", "error") else ""
    return controls.dropdown("gbc.paint.variable", label, names, hint)


@part.panel("gbc-refinement", "selection", "gbc.variables")
def refinement(context: Context) -> Any:
    view = context.view
    return [
        controls.button(
            "Lay out selected",
            edits.RefineItems(),
            hint="Select items with Box or Lasso, then lay out only those",
            disabled=not view.selection,
        ),
        controls.button(
            "Go back",
            edits.GoBack(),
            hint="Return to the items and variables before the last refinement",
            disabled=not (view.only or view.gbc.variables),
        ),
    ]


@part.panel("gbc-status", *SCENE)
def status(context: Context) -> Any:
    results = GbcResults(context)
    scene, state = results.scene, results.state
    errors = [
        html.Span([f"{name} ", html.B(f"{error:.3f}")], title=MEANINGS[name])
        for name, error in scene.layout.errors._asdict().items()
    ]
    content: list[Any] = [html.Span("Errors:"), *errors, html.Span(className="spacer")]
    if not (state.variables or state.settings.angles):
        content.append(html.Span("Hover an item; drag an anchor."))
    if state.variables:
        text = f"{len(scene.names):,} of {len(context.data.labels):,} variables"
        content.append(html.Span(text, className="remark"))
    if state.settings.angles:
        kept = "No method moves the anchors until you release them"
        release = Set(path="gbc.settings.angles", value=[])
        content += [
            html.Span("Anchors placed by hand", className="remark", title=kept),
            controls.button("Release", release, className="link"),
        ]
    return content


def toolbar() -> list[Any]:
    return [
        controls.dropdown("gbc.settings.method", "Method", TITLES, "How the errors are reduced"),
        controls.dropdown(
            "gbc.settings.family",
            "Mapping",
            _FAMILIES,
            hint="How values place an item before any method adjusts it. Plain shows it as it is",
        ),
        controls.dropdown("gbc.paint.colour", "Colour", _COLOURS),
        subject.mount("row-of"),
        refinement.mount("row-of"),
        html.Div(controls.history("gbc"), className="row-of"),
    ]
