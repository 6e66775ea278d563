"""Beside two models: which labels are partners, and which items got another answer."""

from dataclasses import replace
from typing import Any

import numpy as np
from dash import html

from untangle_dash.actions.compare.events import Pair, SelectAnswers
from untangle_dash.actions.compare.group_results import GROUPS, comparison_of
from untangle_dash.actions.context import Context
from untangle_dash.actions.events import Set
from untangle_dash.analysis.cards import item_cards
from untangle_dash.analysis.compare import document
from untangle_dash.analysis.compare.answers import Outcome
from untangle_dash.analysis.compare.comparison import Comparison
from untangle_dash.core.errors import counted
from untangle_dash.core.numbers import rough
from untangle_dash.figures.compare.tips import amount, interval
from untangle_dash.web import controls
from untangle_dash.web.pages.compare.changes import download_link
from untangle_dash.web.part import Part

part = Part(events=[Pair, SelectAnswers])

_MOST_ROWS, _MOST_CARDS = 150, 24
_OUTCOMES: dict[Outcome, str] = {
    "fixed": "A is wrong and B is right",
    "broken": "A is right and B is wrong",
    "both_right": "Both are right",
    "both_wrong": "Both are wrong",
}


@part.panel("compare-answers", *GROUPS)
def answers(context: Context) -> Any:
    comparison = comparison_of(context)
    content: list[Any] = [document.on_items(comparison)]
    if comparison.labels.size and len(comparison.top_changed):
        content.append(controls.button("Select them", SelectAnswers(), className="link"))
    content = [html.P(content)]
    for place, found in enumerate(comparison.outcomes):
        buttons = [
            controls.button(
                [html.B(f"{count:,}"), outcome.replace("_", " ")],
                SelectAnswers(outcome=outcome, place=place),
                hint=_OUTCOMES[outcome],
            )
            for outcome, count in found.counts.items()
        ]
        verdict = f"{found.group}: " * bool(found.group) + found.verdict
        content += [html.Div(buttons, className="outcomes"), html.P(verdict)]
    return [
        *content,
        *(html.P(each, className="remark") for each in document.caveats_of(comparison)),
    ]


@part.panel("compare-partners", *GROUPS)
def partners(context: Context) -> Any:
    comparison, has_edits = comparison_of(context), bool(context.view.compare.models.by_hand)
    a, b, matching = comparison.a.data, comparison.b.data, comparison.matching
    undo = Set(path="compare.models.by_hand", value=[])
    lead = [document.on_labels(comparison)]
    content: list[Any] = [
        html.P([*lead, *[controls.button("Undo yours", undo, className="link")] * has_edits])
    ]
    (only_a, only_b), (splits, merges) = (
        document.unmatched_of(comparison),
        document.partings_of(comparison),
    )
    order = np.argsort([-(matching.similarity(label) or 0) for label in comparison.labels[0]])
    heads = [html.Span(text) for text in ("A, and below it B", "Similarity", "B − A")]
    # Of very many pairs, the doubtful ones matter.
    rows = [_row(comparison, position) for position in order[-_MOST_ROWS:].tolist()]
    lists: dict[str, list[Any]] = {
        "Split in B": [html.P(document.parting_words(each, a, b)) for each in splits[:_MOST_ROWS]],
        "Merged in B": [html.P(document.parting_words(each, b, a)) for each in merges[:_MOST_ROWS]],
        "Pairs": [html.Div(heads, className="ranked partner heads"), *rows] * bool(rows),
        "Only in A": [_marking(a.display[at], a.labels[at], "chip") for at in only_a[:_MOST_ROWS]],
        "Only in B": [html.Span(b.display[at], className="chip") for at in only_b[:_MOST_ROWS]],
    }
    content += [
        controls.section(title, html.Div(entries, className="chips wrapped" * ("Only" in title)))
        for title, entries in lists.items()
        if entries
    ]
    more = max(len(order) - _MOST_ROWS, 0)
    text = f"Download all, with the {more:,} most alike" if more else "Download the pairs as CSV"
    return [*content, *[download_link(text, "labels")] * bool(len(order))]


def _marking(content: Any, key: str, className: str, hint: str = "") -> html.Button:
    wiring = controls.wired(choice=["compare.label", key])
    return html.Button(content, className=className, title=hint, **wiring)


def _row(comparison: Comparison, position: int) -> html.Button:
    i, j = comparison.labels[:, position].tolist()
    a, b, changes = comparison.a.data, comparison.b.data, comparison.changes
    similarity, by_hand = comparison.matching.similarity(i), comparison.matching.way(i) == "hand"
    other = [html.Small(b.display[j] + " (yours)" * by_hand)] * (
        a.display[i] != b.display[j] or by_hand
    )
    cells = [
        html.Span([a.display[i], *other]),
        html.Span("–" if similarity is None else f"{similarity:.2f}"),
        html.Span(
            amount(changes.change[position]), className="hint" * (not changes.is_clear[position])
        ),
    ]
    hint = f"B's mean less A's: {interval(changes, position)}. Click to mark or correct the pair"
    return _marking(cells, a.labels[i], "ranked partner", hint)


@part.panel("compare-correction", *GROUPS, "compare.label")
def correction(context: Context) -> Any:
    matching, key = comparison_of(context).matching, context.view.compare.label
    if key is None:
        return controls.hint("Click a label of A to give it another partner.")
    label, b = context.data.column(key), matching.b
    options: dict[str | None, str] = {None: "No partner"}
    if matching.likeness is None:
        options.update(zip(b.labels, b.display, strict=True))
    else:
        own = matching.likeness.similarity[label]
        options.update({b.labels[j]: f"{b.display[j]} ({own[j]:.2f})" for j in np.argsort(-own)})
    partner = b.labels[matching.partners[label]] if label in matching.partners else None
    box = controls.pick("partner", f"{context.data.display[label]:.30} is", options, partner)
    return html.Div(controls.form(Pair.draft(label=key), box), key=repr((key, partner)))


@part.panel("compare-cards", *GROUPS, "selection", painter="cards")
def cards(context: Context) -> dict[str, Any]:
    comparison, b = comparison_of(context), comparison_of(context).b.data
    rows = context.shown(context.selected) if context.view.selection else comparison.top_changed
    first = comparison.moved_most(_MOST_CARDS, rows)
    found = []
    in_a, in_b = comparison.pairs[:, first]
    truths = {name for truth in context.data.truths for name in truth.columns}
    for card, values in zip(item_cards(context.data, in_a), b.values[in_b], strict=True):
        tops = (block[int(values[[*block]].argmax())] for block in b.blocks)
        said = ", ".join(f"{b.display[top]} ({rough(values[top])})" for top in tops)
        facts = sorted(card.facts, key=lambda fact: fact[0] not in truths)
        found.append(replace(card, facts=facts, verdict=f"B: {said}"))
    what = "selected" if context.view.selection else "with another top label"
    title = f"{counted(len(rows), 'item')} {what}" + ", most changed first" * (len(rows) > 1)
    empty = "No item has changed."
    return {"title": title, "cards": found, "empty": empty, "of": context.view.selection.digest()}


def layout() -> list[Any]:
    items = [
        cards.mount(),
        controls.hint("The bar is A's mixture."),
        download_link("Download all that changed", "items"),
    ]
    panes = {
        "pairs": ("Labels", html.Div([correction.mount("correction"), partners.mount()])),
        "items": ("Items", html.Div(items)),
    }
    return [answers.mount("answers"), controls.tabs("compare.models.tab", panes)]
