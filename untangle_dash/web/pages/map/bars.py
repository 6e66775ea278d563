"""The lines around the map: undo, what can be done with a label, and remarks on the layout."""

from typing import Any

from dash import html

from untangle_dash.actions.context import Context
from untangle_dash.actions.events import Set
from untangle_dash.actions.map import edits
from untangle_dash.actions.map.results import SCENE, MapResults
from untangle_dash.analysis import notes
from untangle_dash.core.errors import counted, listing
from untangle_dash.figures.map.notes import DASHED
from untangle_dash.trimap.scene import Scene
from untangle_dash.web import controls
from untangle_dash.web.part import Part

part = Part()

_HOW_TO_READ = (
    "Neighbouring labels go together. In each triangle, items lie nearest the labels they "
    "belong to most."
)
_ESTABLISHED = (
    "Two labels are an established pair if they go together beyond chance. "
    "A pair that is not established may still be related."
)
_PARTS = {
    0: "any trace",
    0.1: "a tiny part",
    0.2: "a small part",
    0.3: "a fair part",
    0.4: "a good part",
    0.5: "a real part",
}
_PART = (
    "A real part: the triangle's three labels add up to over half of the item's top value. "
    "Each step to the left asks a tenth less, and lets in items that mostly belong elsewhere."
)


def history() -> list[Any]:
    def step(text: str, event: edits.Undo | edits.Redo, path: str, keys: str) -> html.Button:
        return controls.button(text, event, hint=keys, **controls.wired(enabled=path))

    return [
        step("Undo", edits.Undo(), "map.history.past", "Ctrl+Z"),
        step("Redo", edits.Redo(), "map.history.future", "Ctrl+Shift+Z"),
        controls.button("Reset", edits.Reset(), hint="Lay out all labels automatically"),
    ]


@part.panel("map-guidance", "map.current", "map.picked", "map.plan.pins")
def guidance(context: Context) -> Any:
    state, data = context.view.map, context.data
    if state.current is None:
        return html.Span(_HOW_TO_READ, className="hint", title=_HOW_TO_READ)
    label, slot = state.current.label, state.current.slot
    name = data.display[data.column(label)]
    content: list[Any] = [html.Strong(name, title=name)]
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


@part.panel(
    "map-remarks",
    *("map.plan.by_hand", "map.plan.pins", "map.settings.measure", "map.layers.edge_measure"),
    *("map.effort", "map.exact"),
)
def remarks(context: Context) -> Any:
    results = MapResults(context)
    content: list[Any] = []
    plan, items = results.state.plan, len(results.engine.rows)
    measures = sorted({results.state.settings.measure, results.edge_measure})
    for measure in measures:
        if (count := results.engine.correlated(measure)) < items:
            text = f"{measure.capitalize()} on a sample of {count:,} of {items:,} items"
            content.append(html.Span(text, className="remark"))
    if content and results.state.effort == "normal":
        content.append(
            controls.button("Use all", Set(path="map.exact", value=True), className="link")
        )
    if results.state.exact and results.state.effort == "first":
        back = Set(path="map.exact", value=False)
        content.append(controls.button("Stay with a sample", back, className="link"))
    if plan.by_hand:
        kept = "Your layout stays when the settings change; only its scores follow them"
        rest = f"Optimise the rest ({len(plan.pins)} pinned)" if plan.pins else "Optimise"
        content += [
            html.Span("Hand-made layout, kept", className="remark", title=kept),
            controls.button(rest, edits.Optimise(), className="link"),
            controls.button("Lay out again", edits.LayOut(), className="link"),
        ]
    return content


@part.panel("map-caveats", *SCENE, "map.absent", "map.plan.by_hand", "map.layers.evidence")
def caveats(context: Context) -> Any:
    results = MapResults(context)
    scene, state = results.scene, results.state
    shown = scene.established_edges
    dashed = f" {DASHED}" * bool(state.layers.evidence and shown.any() and not shown.all())
    sampled = scene.tested < len(scene.rows)
    said = notes.on_evidence(scene) if sampled or not shown.any() else ""
    content = [html.Span(said + dashed, className="remark" * (not shown.any()), title=_ESTABLISHED)]
    content += map(html.Span, notes.measure_notes(results.engine, [state.settings.measure]))
    content += map(html.Span, filter(None, [notes.on_floor(scene)]))
    return [*content, *absent_labels(scene, state.absent, not state.plan.by_hand)]


def absent_labels(scene: Scene, are_placed: bool, is_automatic: bool) -> list[Any]:
    """Count the labels that no shown item has, and offer to place them or to leave them off."""
    are_placed = are_placed and is_automatic
    labels = scene.placed[~scene.present[scene.placed]] if are_placed else scene.left_off
    if not len(labels):
        return []
    where = "on the map" if are_placed else "left off"
    text = f"{counted(len(labels), 'label')} that no item has: {where}"
    names = listing((scene.data.display[label] for label in labels), 30)
    switch = Set(path="map.absent", value=not are_placed)
    offer = controls.button("Leave off" if are_placed else "Bring back", switch, className="link")
    return [html.Span(text, className="remark", title=names), *[offer] * is_automatic]


@part.panel("map-relevance", "map.layers.threshold", shared=False)
def relevance(context: Context) -> Any:
    threshold = context.view.map.layers.threshold
    if threshold is None:
        return controls.worded_slider(
            "map.layers.part", "A triangle draws an item if it holds", _PARTS, _PART
        )
    clear = controls.button(
        "Judge by each item", Set(path="map.layers.threshold", value=None), className="link"
    )
    return [html.Span(f"A triangle draws the items of which it holds over {threshold:g}"), clear]
