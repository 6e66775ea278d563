"""The settings of the methods, and the anchors as numbers."""

from typing import Any

import numpy as np
from dash import html

from untangle_dash.actions.context import Context
from untangle_dash.actions.gbc import edits
from untangle_dash.actions.gbc.results import SCENE, GbcResults
from untangle_dash.core.options import STAGE_ORDERS
from untangle_dash.figures.gbc.paint import MOST_CLUSTERS
from untangle_dash.radial.gbc.family import WITH_STRENGTHS
from untangle_dash.radial.gbc.settings import MOST_ITERATIONS, MOST_STRENGTH, MOST_WEIGHT
from untangle_dash.web import controls
from untangle_dash.web.pages.gbc.methods import MEANINGS
from untangle_dash.web.part import Part

part = Part()

_MATRICES = {"vv": "Between variables", "dv": "Item to variable", "dd": "Between items"}
_DISTANCES = {"correlation": "Correlation", "value": "Value", "euclidean": "Euclidean"}


@part.panel("gbc-anchors", *SCENE, "gbc.paint.variable")
def anchors(context: Context) -> Any:
    results = GbcResults(context)
    scene, settings = results.scene, results.state.settings
    strengths, rows = dict(settings.strengths), []
    for variable in results.nearby:
        label, name = scene.table.labels[variable], scene.names[variable]
        degrees = round(float(np.degrees(scene.layout.angles[variable])), 1)
        angle = controls.field("degrees", "Angle", "number", value=degrees, step="any")
        row = [
            html.Span(name, title=name),
            controls.form(edits.MoveAnchor.draft(label=label), angle),
        ]
        if settings.family in WITH_STRENGTHS:
            least = -MOST_STRENGTH if settings.family == "magnet" else 0
            limits = {"min": least, "max": MOST_STRENGTH, "step": 0.1}
            value = max(least, strengths.get(label, 1))
            strength = controls.field("strength", "Strength", "number", value=value, **limits)
            row.append(controls.form(edits.SetStrength.draft(label=label), strength))
        rows.append(html.Div(row, className="gbc-row", key=label))
    hints = (
        [] if settings.family in WITH_STRENGTHS else ["Gravi++ and Dust & Magnet add strengths."]
    )
    if len(rows) < len(scene.names):
        hints.append(f"These are {len(rows)} of {len(scene.names):,}. Click an anchor for others.")
    return [*rows, controls.hint(" ".join(hints))]


@part.panel("gbc-arc", *SCENE)
def arc(context: Context) -> Any:
    scene = GbcResults(context).scene
    names = {scene.table.labels[variable]: scene.names[variable] for variable in scene.order}
    return controls.form(
        edits.RefineArc.draft(),
        controls.pick("first", "From", names),
        controls.pick("last", "counterclockwise to", names, list(names)[2]),
        submit="Lay out",
    )


def layout() -> html.Div:
    orders = {order: ", then ".join(order) for order in STAGE_ORDERS}
    stages = [
        controls.dropdown(
            "gbc.settings.order",
            "Stages",
            orders,
            hint="The order in which the method dif takes its three stages",
        ),
        controls.entry(
            "gbc.settings.iterations",
            "Iterations",
            "number",
            hint="Of each stage that moves the items",
            min=0,
            max=MOST_ITERATIONS,
        ),
        controls.entry(
            "gbc.paint.clusters",
            "Clusters",
            "number",
            hint="The k of k-means, for the colours and the order of the matrices",
            min=1,
            max=MOST_CLUSTERS,
        ),
    ]
    errors = [
        html.Div(
            [
                html.Span(f"{title} ({name})", title=MEANINGS[name]),
                controls.dropdown(f"gbc.settings.distances.{place}", "Distance", _DISTANCES),
                controls.entry(
                    f"gbc.settings.weights.{place}",
                    "Weight",
                    "number",
                    min=0,
                    max=MOST_WEIGHT,
                    step="any",
                ),
            ],
            className="gbc-row",
        )
        for place, (name, title) in enumerate(_MATRICES.items())
    ]
    return html.Div(
        [
            controls.section("Methods", html.Div(stages, className="gbc-stages")),
            controls.section("Errors", *errors),
            controls.section("Lay out some of the variables", arc.mount()),
            controls.section("Anchors", anchors.mount()),
        ]
    )
