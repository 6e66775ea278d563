"""The lines above the map: what is shown, undo, and what can be done with a label."""

from typing import Any

import numpy as np
from dash import html

from untangle_dash.actions.context import Context
from untangle_dash.actions.events import Set
from untangle_dash.actions.map import edits
from untangle_dash.actions.map.picking import ShowCard
from untangle_dash.actions.map.results import MapResults
from untangle_dash.analysis import notes
from untangle_dash.core.errors import counted
from untangle_dash.web import controls
from untangle_dash.web.part import Part

part = Part()

_HOW_TO_READ = "Blue cells hold items that mix labels. Click a label or an edge to read about it."


def history() -> list[Any]:
    return [
        *controls.history("map"),
        controls.button("Reset", edits.Reset(), hint="Lay out all labels automatically"),
    ]


@part.panel("map-headline")
def headline(context: Context) -> Any:
    entry, data = context.workspace.entry(context.view.dataset), context.data
    items = counted(len(context.shown(np.arange(len(data)))), entry.item)
    about = entry.about if entry.kind == "demo" else f"An item is a row of {entry.title}."
    return html.Strong(f"{items}, {counted(len(data.labels), entry.label)}", title=about)


@part.panel("map-choice", "map.settings.measure", "map.effort")
def choice(context: Context) -> Any:
    results = MapResults(context)
    return [
        html.Span(note, title=note)
        for note in notes.measure_notes(results.engine, [results.state.settings.measure])
    ]


@part.panel("map-guidance", "map.current", "map.picked", "map.plan.pins", "map.tab", "side")
def guidance(context: Context) -> Any:
    state, data = context.view.map, context.data
    if state.current is None:
        return html.Span(_HOW_TO_READ, className="hint", title=_HOW_TO_READ)
    label, slot = state.current.label, state.current.slot
    name = data.display[data.column(label)]
    content: list[Any] = [html.Strong(name, title=name)]
    if state.tab != "findings" or not context.view.side:
        content.append(controls.button("Card", ShowCard(labels=(label,)), hint="What it is"))
    if slot:
        content += [
            controls.button("Move", action=["hold", label, slot], hint="Then click a slot (M)"),
            controls.button("Copy", action=["hold", label], hint="Then click a slot (C)"),
            controls.button("Remove", edits.Drop(label=label, source=slot), hint="Delete"),
            controls.button(
                "Unpin" if slot in state.plan.pins else "Pin",
                edits.Pin(slot=slot),
                hint="A pinned label stays where it is when the rest are optimised (P)",
            ),
        ]
    else:
        content.append(controls.button("Place", action=["hold", label], hint="Then click a slot"))
    focus = "Show it amid its six strongest partners (F)"
    content.append(controls.button("Focus", edits.Focus(label=label), hint=focus))
    if others := tuple(each for each in state.picked if each != label)[-6:]:
        names = ", ".join(data.display[data.column(each)] for each in others)
        content.append(
            controls.button(
                f"Focus with {len(others)} clicked",
                edits.Focus(label=label, partners=others),
                hint=f"Show it amid {names}",
            )
        )
    close = Set(path="map.current", value=None)
    return [*content, controls.button("×", close, hint="Close (Escape)", className="link")]
