"""The confident mistakes, or the selected items, as cards with the worst first."""

from dataclasses import replace
from typing import Any

import numpy as np
from dash import html

from untangle_dash.actions.context import Context
from untangle_dash.actions.evaluate.results import SCORES, EvaluateResults
from untangle_dash.actions.events import Set
from untangle_dash.analysis.cards import item_cards
from untangle_dash.analysis.evaluation.scores import Scores
from untangle_dash.core.arrays import Ints
from untangle_dash.core.errors import counted
from untangle_dash.core.numbers import rough
from untangle_dash.web import controls
from untangle_dash.web.part import Part

part = Part()

_MOST_CARDS = 48
_MOST_TRUE = 4


def _listed(context: Context, scores: Scores) -> Ints:
    return context.shown(context.selected) if context.view.selection else scores.mistakes


@part.panel("evaluate-about", *SCORES, "selection")
def about(context: Context) -> Any:
    scores = EvaluateResults(context).scores
    rows = _listed(context, scores)
    wrong = int(scores.verdicts.wrong[rows].sum())
    title = f"{counted(wrong, 'mistake')}, the most confident first"
    if context.view.selection:
        title = f"{len(rows):,} selected, with {counted(wrong, 'mistake')}"
    candidates = (
        "Where the model is sure, the label in your data may be the wrong one. These are "
        "candidates: look before you correct."
    )
    return [html.H2(title), *[controls.hint(candidates)] * bool(wrong)]


@part.panel("evaluate-cards", *SCORES, "selection", painter="cards")
def cards(context: Context) -> dict[str, Any]:
    scores = EvaluateResults(context).scores
    rows, own = scores.worst_first(_listed(context, scores))[:_MOST_CARDS], scores.verdicts.truth
    found = [
        replace(
            card,
            facts=[fact for fact in card.facts if fact[0] not in own.columns],
            verdict=_verdict(scores, card.row),
        )
        for card in item_cards(context.data, rows, own.labels)
    ]
    return {"cards": found, "empty": "", "of": context.view.selection.digest()}


def _verdict(scores: Scores, row: int) -> str:
    data, truth = scores.verdicts.data, scores.verdicts.truth
    if not truth.known[row]:
        return "Not judged"
    places = truth.places_of(row)
    said = [f"{scores.names[at]} ({rough(data.values[row, truth.labels[at]])})" for at in places]
    more = f" and {len(said) - _MOST_TRUE} more" * (len(said) > _MOST_TRUE)
    mark = "✗" if scores.verdicts.wrong[row] else "✓"
    verdict = f"{mark} truly {', '.join(said[:_MOST_TRUE]) or 'none'}{more}"
    if scores.threshold is None:
        return verdict
    given = np.flatnonzero(data.values[row, truth.labels] >= scores.threshold).tolist()
    false = [scores.names[at] for at in given if at not in places][:_MOST_TRUE]
    return verdict + f"; wrongly given {', '.join(false)}" * bool(false)


@part.panel("evaluate-more", *SCORES, "selection")
def more(context: Context) -> Any:
    if len(_listed(context, EvaluateResults(context).scores)) <= _MOST_CARDS:
        return None
    table = Set(path="table.open", value=True)
    return controls.button(f"These are the first {_MOST_CARDS}. List all", table, className="link")


def layout() -> html.Div:
    return html.Div([about.mount(), cards.mount(), more.mount()])
