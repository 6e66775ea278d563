"""The card of the label or edge last clicked. It takes the place of the findings."""

from typing import Any

import numpy as np
from dash import html

from untangle_dash.actions.context import Context
from untangle_dash.actions.items.charts import link_chart
from untangle_dash.actions.labels import events as labels
from untangle_dash.actions.map.card import CARD, Card
from untangle_dash.actions.map.picking import ShowCard
from untangle_dash.actions.map.results import MapResults
from untangle_dash.actions.metadata.events import ShowBy
from untangle_dash.actions.selecting import Select
from untangle_dash.analysis.cards import item_cards, text_column
from untangle_dash.analysis.facets.links import Link
from untangle_dash.analysis.findings.links import claim
from untangle_dash.core.errors import counted
from untangle_dash.core.numbers import percent, rough, signed
from untangle_dash.trimap.recommend import strongest_partners
from untangle_dash.web import controls
from untangle_dash.web.part import Part

part = Part(events=[ShowCard])

_TERMS = 16
_PARTNERS = 5
_TEXTS, _IMAGES = 5, 12
_MEASURE = ("map.settings.measure", "map.effort")
_RELEVANCE = (
    "λ, as in pyLDAvis: at 1 terms are ranked by their weight in the label, and at 0 by how much "
    "more it has of them than all labels have"
)


def layout() -> html.Div:
    panels = (head, slider, terms, links, items, partners)
    return controls.when_any(("map.current", "map.pair"), *(each.mount() for each in panels))


@part.panel("card-head", *CARD, *_MEASURE)
def head(context: Context) -> Any:
    card, data = Card(context), context.data
    if not card.keys:
        return None
    noun = context.workspace.entry(context.view.dataset).item
    close = controls.button("×", ShowCard(), hint="Back to the findings (Escape)", className="link")
    title = html.H1(" and ".join(data.display[label] for label in card.labels))
    is_pair, count = len(card.keys) == 2, len(card.rows)
    rule = (
        "Those whose two strongest labels these are, the weaker with over a third of the other"
        if is_pair
        else "Those in which it has over half of the item's top value"
    )
    text = (
        f"Select the {counted(count, noun)} between"
        if is_pair
        else f"Select its {counted(count, noun)}"
    )
    select = controls.button(text, Select(clause=card.clause), hint=rule, disabled=not count)
    about, tools = (_of_pair if is_pair else _of_label)(card)
    return html.Div(
        [
            html.Div([title, close], className="row-of"),
            *about,
            html.Div([select, *tools], className="tools"),
        ],
        # So that React keeps nothing of what was typed for another label.
        key=repr((card.keys, title.children)),
    )


def _of_label(card: Card) -> tuple[list[Any], list[Any]]:
    context, data, [key], [label] = card.context, card.context.data, card.keys, card.labels
    name, family = data.display[label], data.families and data.families[label]
    mean = data.values[:, label][context.survey().rows].mean(dtype=np.float64)
    facts = [f"Mean {'share' if data.are_shares else 'value'} {rough(mean)}"]
    facts += [f"group: {family}"] * bool(family) + [f"key: {key}"] * (key != name)
    about = [controls.hint(" · ".join(facts))]
    if data.descriptions and data.descriptions[label]:
        about.append(html.P(data.descriptions[label], className="description"))
    box = controls.field("name", "", value=name, maxLength=200)
    rename = controls.form(labels.RenameLabel.draft(label=key), box, submit="Rename")
    block = next(block for block in data.blocks if label in block)
    closest = [j for j in np.argsort(-MapResults(context).corr[label]) if j != label and j in block]
    others = controls.pick("other", "with", {data.labels[j]: data.display[j] for j in closest})
    merge: list[Any] = [controls.form(labels.Merge.draft(label=key), others, submit="Merge")]
    if len(kin := data.members.get(family or "", ())) > 1:
        whole = labels.Merge(label=key, family=True)
        merge.append(controls.button(f"Merge all {len(kin)} of its group", whole))
    tools = [
        _unfolding("Rename…", rename),
        _unfolding("Merge…", *merge, controls.hint(labels.merging_rule(context))),
        controls.button("Exclude", labels.Exclude(label=key), hint="Leave it out on every page"),
    ]
    if key not in context.source.labels:
        tools.append(controls.button("Split", labels.Split(label=key), hint="Undo the merge"))
    return about, tools


def _of_pair(card: Card) -> tuple[list[Any], list[Any]]:
    results, (a, b) = MapResults(card.context), card.labels
    quantity = results.engine.basis(results.state.settings.measure).quantity
    verdict = "established" if results.established[a, b] else "not established"
    facts = (
        f"{percent(results.mixing[a, b])} of all mixing · {quantity} "
        f"{signed(results.corr[a, b])}, {verdict}"
    )
    merge = labels.Merge(label=card.keys[0], other=card.keys[1])
    hint = labels.merging_rule(card.context)
    return [controls.hint(facts)], [controls.button("Merge the two", merge, hint=hint)]


def _unfolding(title: str, *content: Any) -> html.Details:
    return html.Details([html.Summary(title, className="action"), *content])


@part.panel("card-slider", "map.pair")
def slider(context: Context) -> Any:
    if context.data.terms is None:
        return None
    title = "Shared terms" if context.view.map.pair else "Terms"
    track = controls.slider("map.relevance", "particular", 0, 1, 0.1, "frequent", _RELEVANCE)
    return [html.H2(title), track]


@part.panel("card-terms", *CARD, "map.relevance")
def terms(context: Context) -> Any:
    known, own = context.data.terms, Card(context).labels
    if known is None or not own:
        return None
    ranked = known.ranked(own, context.view.map.relevance, _TERMS)
    shares = known.mass[own][:, ranked].sum(axis=0) / known.overall[ranked]
    return [
        html.Span(
            known.words[term],
            title=f"{percent(min(share, 1))} of this term's weight is here",
            style={"--share": f"{share:.0%}"},
        )
        for term, share in zip(ranked, shares, strict=True)
    ] or controls.hint("None.")


@part.panel("card-links", *CARD, painter="charts")
def links(context: Context) -> dict[str, Any]:
    card = Card(context)
    found = card.links if card.keys else []
    is_pair, survey = len(card.keys) == 2, context.survey()
    charts = [
        vars(link_chart(link, as_percent=is_pair))
        | {
            "says": _said(link, is_pair) if link is found[0] else f"Higher where {link.where}.",
            "open": ShowBy(column=link.facet.name, labels=card.keys).message(),
        }
        for link in found
    ]
    # The others are told in words alone, so that the items stay in sight.
    charts[1:] = [chart | {"bars": [], "ends": None, "notes": []} for chart in charts[1:]]
    return {"charts": charts, "note": survey.note * bool(charts), "tone": "amount"}


def _said(link: Link, is_pair: bool) -> str:
    if not link.established:
        return "No link with the metadata is established."
    if is_pair:
        return (
            f"Items are between the two more often where {link.where}: {percent(link.inside)} "
            f"against {percent(link.outside)} elsewhere."
        )
    return f"It is {claim(link)}."


@part.panel("card-items", *CARD, painter="cards")
def items(context: Context) -> dict[str, Any]:
    card, data = Card(context), context.data
    if not card.keys:
        return {"cards": []}
    noun = context.workspace.entry(context.view.dataset).item
    rows = card.typical(_IMAGES if data.images is not None and not text_column(data) else _TEXTS)
    title = f"Typical {noun}s" if len(card.keys) == 1 else f"{noun.capitalize()}s between the two"
    empty = "No item has a good part of " + ("it." if len(card.keys) == 1 else "both.")
    return {"title": title, "cards": item_cards(data, rows), "empty": empty, "of": card.keys}


@part.panel("card-partners", *CARD, *_MEASURE)
def partners(context: Context) -> Any:
    card, results, data = Card(context), MapResults(context), context.data
    if len(card.keys) != 1:
        own = [
            controls.button(data.display[label], ShowCard(labels=(key,)), className="chip")
            for key, label in zip(card.keys, card.labels, strict=True)
        ]
        return own and controls.section("Each of them", html.Div(own, className="chips wrapped"))
    [key], [label] = card.keys, card.labels
    chips = [
        controls.button(
            f"{data.display[other]} {signed(results.corr[label, other])}"
            + "?" * (not results.established[label, other]),
            ShowCard(labels=(key, data.labels[other])),
            hint="The items between the two"
            + ". This pair is not established" * (not results.established[label, other]),
            className="chip",
        )
        for other in strongest_partners(results.corr, label, _PARTNERS)
    ]
    return controls.section("Strongest partners", html.Div(chips, className="chips wrapped"))
