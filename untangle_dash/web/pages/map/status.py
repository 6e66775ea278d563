"""The lines below the map: what it shows and on what evidence, and remarks on the layout."""

from typing import Any

from dash import html

from untangle_dash.actions.context import Context
from untangle_dash.actions.events import Set
from untangle_dash.actions.map import edits
from untangle_dash.actions.map.results import LAYOUT, SCENE, MapResults
from untangle_dash.analysis import notes
from untangle_dash.core.errors import counted, listing
from untangle_dash.trimap.mixing import mixing_shown
from untangle_dash.trimap.scene import Scene
from untangle_dash.web import controls
from untangle_dash.web.pages.map import advice
from untangle_dash.web.part import Part

part = Part()

_ALL = 0.975
_MIXING = "Mixing is items having two labels at once. The map shows it between neighbours."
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
    0.6: "a large part",
    0.7: "a major part",
    0.8: "a leading part",
    0.9: "its very top",
}
_PART = (
    "A real part: one of the triangle's labels has over half of the item's top value. "
    "Each step to the left asks a tenth less, and lets in items that mostly belong elsewhere."
)


def layout() -> html.Div:
    scores = html.Div(
        [advice.status.mount(title=f"{_ESTABLISHED} {_MIXING}"), more.mount()], className="row-of"
    )
    remarked = html.Div(
        [caveats.mount("row-of"), remarks.mount("row-of")], className="row-of remarks"
    )
    # Two lines, the second also without remarks, so that an edit does not shift the map.
    return html.Div([scores, relevance.mount("row-of"), remarked], className="status")


@part.panel("map-more", *LAYOUT)
def more(context: Context) -> Any:
    results = MapResults(context)
    if mixing_shown(results.mesh, results.mixing) >= _ALL or not edits.next_repeats(results.mesh):
        return None
    hint = "Add copies of labels, so that more pairs are neighbours"
    return controls.button("Show more", edits.ShowMore(), hint=hint, className="link")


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


@part.panel("map-caveats", *SCENE, "map.absent", "map.plan.by_hand")
def caveats(context: Context) -> Any:
    results = MapResults(context)
    scene, state = results.scene, results.state
    is_chance = not scene.established_edges.any()
    said = notes.on_evidence(scene) * (is_chance or scene.tested < len(scene.rows))
    content = [html.Span(said, className="remark" * is_chance)] * bool(said)
    content += map(html.Span, filter(None, [notes.on_floor(scene)]))
    return [*content, *absent_labels(scene, state.absent, not state.plan.by_hand)]


def absent_labels(scene: Scene, are_placed: bool, is_automatic: bool) -> list[Any]:
    """Count the labels that no shown item has, and offer to place them or to leave them off."""
    are_placed = are_placed and is_automatic
    labels = scene.placed[~scene.present[scene.placed]] if are_placed else scene.left_off
    if not len(labels):
        return []
    where = "on the map" if are_placed else "left off"
    verb = "is" if len(labels) == 1 else "are"
    text = f"{counted(len(labels), 'label')} that no item has {verb} {where}"
    names = listing((scene.data.display[label] for label in labels), 30)
    switch = Set(path="map.absent", value=not are_placed)
    offer = controls.button("Leave off" if are_placed else "Bring back", switch, className="link")
    return [html.Span(text, className="remark", title=names), *[offer] * is_automatic]


@part.panel("map-relevance", "map.layers.threshold", shared=False)
def relevance(context: Context) -> Any:
    threshold = context.view.map.layers.threshold
    if threshold is None:
        return controls.worded_slider("map.layers.part", "Draw an item where it has", _PARTS, _PART)
    clear = controls.button(
        "Judge by each item", Set(path="map.layers.threshold", value=None), className="link"
    )
    return [html.Span(f"A triangle draws the items of which it holds over {threshold:g}"), clear]
