"""What is judged, the headline scores, and what they leave out."""

from typing import Any

from dash import html

from untangle_dash.actions.context import Context
from untangle_dash.actions.evaluate.events import ShowItems
from untangle_dash.actions.evaluate.results import SCORES, EvaluateResults
from untangle_dash.actions.events import Set
from untangle_dash.analysis.evaluation.document import all_caveats
from untangle_dash.analysis.evaluation.headline import headline
from untangle_dash.core.errors import listing
from untangle_dash.web import controls
from untangle_dash.web.part import Part

part = Part()

_THRESHOLD = "An item is given each label whose value reaches this"


@part.panel("evaluate-choice", "evaluate.group")
def choice(context: Context) -> Any:
    truths, truth = context.data.truths, EvaluateResults(context).truth
    content: list[Any] = [html.Strong(f"Judged against {listing(truth.columns, 2)}")]
    if len(truths) > 1:
        groups = controls.pick("value", "Group", {t.group: t.group for t in truths}, truth.group)
        content.append(controls.form(Set.draft(path="evaluate.group"), groups))
    if truth.ticks is not None:
        content.append(
            controls.slider("evaluate.threshold", "Threshold", 0, 1, 0.01, "", _THRESHOLD)
        )
    return [*content, html.Span("Click any mark to select its items.", className="hint")]


@part.panel("evaluate-tiles", *SCORES)
def tiles(context: Context) -> Any:
    scores = EvaluateResults(context).scores
    found = []
    for score in headline(scores):
        content = [html.H2(score.name), html.B(score.value), html.Small(score.meaning)]
        mistakes = ShowItems(clause=scores.clause(verdict="wrong"))
        is_count = score.name in ("Accuracy", "All labels right")
        found.append(
            controls.button(content, mistakes, hint="Select the mistakes", className="tile")
            if is_count
            else html.Div(content, className="tile")
        )
    return found


@part.panel("evaluate-caveats", *SCORES)
def caveats(context: Context) -> Any:
    return " ".join(all_caveats(EvaluateResults(context).scores)) or None
