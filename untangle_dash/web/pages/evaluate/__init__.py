"""The Evaluate page: a classifier against its true labels."""

from typing import Any

from dash import html

from untangle_dash.actions.context import Context
from untangle_dash.actions.evaluate.events import SelectMarks, ShowItems, ShowLabel
from untangle_dash.actions.evaluate.results import SCORES, EvaluateResults
from untangle_dash.actions.events import Set
from untangle_dash.actions.items.table import Ranking
from untangle_dash.analysis.evaluation.verdicts import verdicts_of
from untangle_dash.core.errors import InputError
from untangle_dash.web import controls
from untangle_dash.web.pages.evaluate import charts, items, labels, scores, slices
from untangle_dash.web.part import Page, Part

part = Part(
    [module.part for module in (charts, items, labels, scores, slices)],
    [SelectMarks, ShowItems, ShowLabel],
)


@part.panel("evaluate", "evaluate.group")
def whole(context: Context) -> Any:
    if not context.data.truths:
        return _without_truth()
    try:
        _ = EvaluateResults(context).scores
    except InputError as error:
        return [html.Div(scores.choice.mount("row-of"), className="toolbar"), _notice(str(error))]
    panes = {
        "items": ("Mistakes", items.layout()),
        "labels": ("Labels", labels.table.mount()),
        "slices": ("By metadata", slices.layout()),
    }
    return controls.page_frame(
        [scores.choice.mount("row-of")],
        [scores.tiles.mount("tiles"), scores.caveats.mount("caveats"), charts.layout()],
        controls.tabs("evaluate.tab", panes),
    )


def _notice(*content: Any) -> html.Div:
    return html.Div(list(content), className="no-truth")


def _without_truth() -> html.Div:
    there = controls.button("Data page", Set(path="page", value="data"), className="link")
    ways: list[list[Any]] = [
        ["On the", there, "choose the column of true labels, or upload a file of them."],
        ["On the command line: ", html.Code("--truth COLUMN"), " or ", html.Code("--truth y.npy")],
        ["In Python: ", html.Code("ud.show(proba, truth=y)")],
    ]
    example = {"kind": "open", "dataset": "demo:digits"}
    return _notice(
        html.H1("Give the true labels to judge this model"),
        html.P("You will see its accuracy, what it confuses, and whether it is calibrated."),
        html.Ul([html.Li(way) for way in ways]),
        controls.hint("They may be names, class numbers, lists of labels, or columns of 0 and 1."),
        controls.button("See it on the digits demo", example),
    )


def _ranking(context: Context) -> Ranking | None:
    if not context.data.truths:
        return None
    results = EvaluateResults(context)
    verdicts = verdicts_of(context.data, results.truth, results.state.threshold)
    return Ranking("Wrong by", verdicts.badness)


PAGE = Page(
    "evaluate",
    "Evaluate",
    part,
    lambda: [whole.mount("whole")],
    ranking=_ranking,
    ranking_needs=SCORES,
)
