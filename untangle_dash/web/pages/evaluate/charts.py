"""The confusion matrix, the reliability diagram, and the list of the worst pairs."""

from typing import Any

from dash import html

from untangle_dash.actions.context import Context
from untangle_dash.actions.evaluate.events import SelectMarks, ShowItems
from untangle_dash.actions.evaluate.results import SCORES, ChartName, EvaluateResults
from untangle_dash.actions.events import Set
from untangle_dash.core.selection import Judged
from untangle_dash.figures.chart import Chart, rectangles
from untangle_dash.figures.marks import Mark
from untangle_dash.web import controls
from untangle_dash.web.charts import Pointer, chart_picture, chart_probe
from untangle_dash.web.part import Part
from untangle_dash.web.picture import Marks, Picture, Probe

part = Part()

_MOST_PAIRS = 50
_CHARTS: tuple[ChartName, ...] = ("confusion", "reliability")


def _picture(context: Context, name: ChartName) -> Picture:
    chart = EvaluateResults(context).chart(name)
    return chart_picture(chart, f"evaluate.{name}", SelectMarks.draft(chart=name))


@part.stage("confusion", *SCORES, "evaluate.rates")
def confusion(context: Context) -> Picture:
    return _picture(context, "confusion")


@part.stage("reliability", *SCORES, "evaluate.label")
def reliability(context: Context) -> Picture:
    return _picture(context, "reliability")


@part.query("evaluate.confusion")
def probe_confusion(context: Context, at: Pointer) -> Probe:
    return chart_probe(context, EvaluateResults(context).chart("confusion"), "confusion", at)


@part.query("evaluate.reliability")
def probe_reliability(context: Context, at: Pointer) -> Probe:
    return chart_probe(context, EvaluateResults(context).chart("reliability"), "reliability", at)


@part.marks("evaluate-marks", *SCORES, "evaluate.rates", "evaluate.label", "selection")
def marked(context: Context) -> Marks:
    """Outline the marks that were chosen."""
    steps, results = context.view.selection.steps, EvaluateResults(context)
    chosen = [s.clause for s in steps if isinstance(s.clause, Judged) and s.mode != "subtract"]
    return {name: _outlines(results.chart(name), chosen) for name in _CHARTS}


def _outlines(chart: Chart, chosen: list[Judged]) -> list[Mark]:
    boxes = [
        (left, right, max(bottom, 0), top)
        for spot in chart.spots
        for left, right, bottom, top in [spot.box]
        if isinstance(spot.clause, Judged) and any(_holds(each, spot.clause) for each in chosen)
    ]
    return [Mark("lines", rectangles(boxes)[:, [0, 1, 2, 3, 0]], "accent", 1.5)] * bool(boxes)


def _holds(chosen: Judged, mark: Judged) -> bool:
    if (chosen.group, chosen.threshold, chosen.label) != (mark.group, mark.threshold, mark.label):
        return False
    if chosen.bins and mark.bins:
        return chosen.bins[0] <= mark.bins[0] <= chosen.bins[1]
    verdict = mark.verdict or ("right" if mark.true == mark.top else "wrong")
    sides = ((chosen.true, mark.true), (chosen.top, mark.top))
    is_named = any(labels for labels, _ in sides) and not (chosen.bins or mark.bins)
    is_among = all(not labels or (own and own[0] in labels) for labels, own in sides)
    return is_named and is_among and chosen.verdict in (None, verdict)


@part.panel("evaluate-title", "evaluate.group")
def title(context: Context) -> Any:
    is_single = EvaluateResults(context).truth.ticks is None
    return html.H2("Confusion matrix" if is_single else "Precision and recall by label")


@part.panel("evaluate-label", "evaluate.group", "evaluate.label")
def label(context: Context) -> Any:
    results = EvaluateResults(context)
    scores = results.scores
    options: dict[str | None, str] = {
        None: "Top label" if scores.threshold is None else "All labels"
    }
    options.update(zip(scores.keys, scores.names, strict=True))
    box = controls.pick("value", "", options, results.state.label)
    return controls.form(Set.draft(path="evaluate.label"), box)


@part.panel("evaluate-pairs", *SCORES)
def pairs(context: Context) -> Any:
    scores = EvaluateResults(context).scores
    names, rows = scores.names, []
    for pair in scores.worst_pairs(_MOST_PAIRS):
        both, true, top = (pair.true, pair.top), names[pair.true], names[pair.top]
        cells = (f"{true} → {top}", f"{pair.count:,}", f"{pair.back:,}")
        rows.append(
            controls.button(
                [html.Span(cell) for cell in cells],
                ShowItems(clause=scores.clause(both, both, verdict="wrong")),
                hint=f"{true} taken for {top}, and the other way round",
                className="ranked pair",
            )
        )
    heads = [html.Span(text) for text in ("True → taken for", "Items", "Back")]
    if not rows:
        return controls.hint("No label is taken for another.")
    return [html.Div(heads, className="ranked pair heads"), *rows]


def layout() -> html.Div:
    amounts = controls.choice("evaluate.rates", {False: "Counts", True: "Rates"})
    left = [
        html.Div([title.mount(), amounts], className="titled"),
        controls.stage(confusion, "The mistakes by label", "chart"),
    ]
    right = [
        html.Div([html.H2("Reliability"), label.mount()], className="titled"),
        controls.stage(reliability, "How often each confidence comes true", "chart"),
        html.Div(html.H2("Worst pairs"), className="titled"),
        pairs.mount("scrolled"),
    ]
    return html.Div([html.Div(left), html.Div(right), marked.mount()], className="charts")
