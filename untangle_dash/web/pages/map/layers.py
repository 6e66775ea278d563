"""The switches for what the map shows."""

from typing import Any

from dash import html

from untangle_dash.actions.context import Context
from untangle_dash.web import controls
from untangle_dash.web.columns import kind_switch
from untangle_dash.web.part import Part

part = Part()


@part.panel("map-colour-by", "map.layers.colour_by")
def colour_by(context: Context) -> Any:
    columns = {None: "One colour"} | {name: name for name in context.data.facts}
    choice = controls.dropdown("map.layers.colour_by", "Colour", columns)
    return [choice, *kind_switch(context, context.view.map.layers.colour_by)]


@part.panel("map-mistakes")
def mistakes(context: Context) -> Any:
    hint = "Each item with a wrong top label, once, in the triangle that shows it best"
    return controls.switch("map.layers.mistakes", "Mistakes", hint) if context.data.truths else None


def layout() -> html.Div:
    dominance = {"none": "Plain", "local": "Local dominance", "global": "Global dominance"}
    detail = {"auto": "Follow the zoom", "rough": "Rough", "medium": "Medium", "fine": "Fine"}
    amounts = {"count": "Number of items", "joint": "Summed joint value"}
    ramps = {"sqrt": "Square root", "log": "Logarithmic"}
    layers = [
        _layer("labels", "Labels", _option("dominance", "Colour", dominance)),
        _layer(
            "edges",
            "Edges",
            controls.switch("map.layers.edge_colours", "Colour by correlation"),
            controls.when(
                "map.layers.edge_colours",
                controls.measures("map.layers.edge_measure", "Measure", "", "As the layout"),
            ),
            controls.switch("map.layers.evidence", "Dash those not established"),
        ),
        _layer(
            *("heatmap", "Heatmap"),
            _option("detail", "Cells", detail),
            _option("quantity", "Colour", amounts),
            _option("ramp", "Scale", ramps),
            controls.switch(
                "map.layers.corners",
                "Put the corners on the scale",
                "Colour the items that are mostly one label too",
            ),
            controls.switch("map.layers.per_triangle", "Scale each triangle on its own"),
        ),
        html.Section(controls.switch("findings.outlines", "Clusters as tinted regions")),
        _layer("items", "Items as points", colour_by.mount()),
        html.Section(mistakes.mount()),
        _layer("grid", "Ternary grid lines"),
        _layer("relief", "Relief, with density as height"),
    ]
    threshold = controls.entry(
        *("map.layers.threshold", "Ignore up to", "number"),
        hint="The papers' relevance threshold",
        placeholder="not used",
        min=0,
        max=1,
        step="any",
    )
    why = controls.hint(
        "A triangle leaves out items whose three values sum to no more than this. "
        "It takes the place of the slider below the map."
    )
    return html.Div([*layers, html.Section([threshold, why])], className="options")


def _layer(name: str, title: str, *options: Any) -> html.Section:
    path = f"map.layers.{name}"
    return html.Section(
        [controls.switch(path, title), controls.when(path, *options, className="indented")]
    )


def _option(name: str, label: str, options: dict[Any, str]) -> html.Label:
    return controls.dropdown(f"map.layers.{name}", label, options)
