"""The side panel: the sigmoid, and the labels on each ring."""

from typing import Any

import numpy as np
from dash import html

from untangle_dash.actions.context import Context
from untangle_dash.actions.radviz.groups import AddRing
from untangle_dash.analysis.radviz import Shift, Steepness
from untangle_dash.core.model import Model
from untangle_dash.radial.radviz.sigmoid import PRESETS, Sigmoid
from untangle_dash.web import controls
from untangle_dash.web.part import Part

part = Part()

_SIGMOID = "radviz.layout.sigmoid"


class Sliders(Model):
    sigmoid: tuple[Steepness, Shift]


@part.query("radviz.curve")
def curve_at(context: Context, sliders: Sliders) -> list[list[float]]:
    """Return the factor σ̂(v) and the pull v · σ̂(v), for v from 0 to 1."""
    values = np.linspace(0, 1, 101)
    factors = Sigmoid(*sliders.sigmoid)(values)
    return [factors.round(3).tolist(), (values * factors).round(3).tolist()]


@part.panel("radviz-curve", _SIGMOID, painter="sigmoid", shared=False)
def curve(context: Context) -> Any:
    return curve_at(context, Sliders(sigmoid=context.view.radviz.layout.sigmoid))


@part.panel("radviz-groups", painter="groups")
def groups(context: Context) -> Any:
    return list(zip(context.data.labels, context.data.display, strict=True))


def layout() -> html.Div:
    presets = {(each.scale, each.shift): name.capitalize() for name, each in PRESETS.items()}
    sliders = [
        controls.choice(_SIGMOID, presets, {(s, t): f"s = {s}, t = {t}" for s, t in presets}),
        controls.slider(f"{_SIGMOID}.0", "Scale", 0, 50, 1, hint="s: how steep; 0 is no filter"),
        controls.slider(f"{_SIGMOID}.1", "Shift", -1, 1, 0.05, hint="t: steepest at the value −t"),
    ]
    sigmoid = controls.section(
        "Sigmoid: weaken low values",
        html.Div([html.Div(sliders, className="options"), curve.mount()], className="sigmoid"),
        controls.when("radviz.layout.plain", controls.hint("Plain RadViz has no sigmoid.")),
    )
    rings = controls.section(
        "Rings, from the inside",
        controls.hint("Drag a label to another ring. Hold Ctrl or Alt to copy it."),
        groups.mount(),
        controls.button("Add a ring", AddRing()),
    )
    return html.Div([sigmoid, rings], className="pane")
