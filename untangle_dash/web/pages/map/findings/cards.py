"""A finding as something to click."""

from typing import Any

from dash import html

from untangle_dash.actions.events import Set
from untangle_dash.actions.findings.events import BringTogether, Follow
from untangle_dash.actions.metadata.events import ShowBy
from untangle_dash.analysis.findings.evidence import Finding
from untangle_dash.core.errors import counted
from untangle_dash.core.selection import Both
from untangle_dash.trimap.scene import Scene
from untangle_dash.web import controls

_TITLES = {
    "apart": "strong pair",
    "metadata": "linked with the metadata",
    "mixed": "most mixed pair",
    "strongest": "strongest label",
    "weakest": "weakest label",
    "decided": "decided by one label",
    "correlated": "most correlated",
    "linear": "most linear",
    "given": "what goes with it",
    "item": "the item in the table",
}


def card(
    finding: Finding, scene: Scene, title: str = "", text: str = "", note: str = "", tint: str = ""
) -> html.Div:
    """`title` and `text` stand in for the finding's kind and sentence."""
    swatch = [html.I(className="tint", style={"background": tint})] * bool(tint)
    head = [
        html.B([*swatch, title or _TITLES.get(finding.kind, finding.kind)]),
        html.Span(counted(finding.items, "item"), className="items-behind"),
    ]
    body: list[Any] = [html.Span(head, className="head"), html.Span(text or finding.sentence)]
    if note:
        body.append(html.Small(note))
    hint = "Zoom to this place and select its items"
    parts: list[Any] = [controls.button(body, Follow.of(finding, scene), hint=hint, className="")]
    if finding.kind == "apart":
        join = BringTogether(labels=tuple(scene.data.labels[label] for label in finding.labels))
        hint = "Move one of the two next to the other"
        parts.append(controls.button("Bring together", join, hint=hint, className="link"))
    if finding.kind == "metadata":
        clause = finding.selection.steps[0].clause
        assert isinstance(clause, Both)
        chart = ShowBy(column=clause.group.column, labels=(scene.data.labels[finding.labels[0]],))
        parts.append(controls.button("See the chart", chart, className="link"))
    if finding.kind == "accuracy":
        layer = controls.toggle("map.layers.mistakes", "Mistakes on the map")
        more = controls.button("Evaluate ›", Set(path="page", value="evaluate"), className="link")
        parts.append(html.Div([layer, more], className="row-of"))
    return html.Div(parts, className="finding", **controls.wired(kind=finding.kind))
