"""The Compare page's maps as one sheet. They are whole, whatever the zoom."""

from dataclasses import dataclass, fields

import numpy as np

from untangle_dash.actions.compare.group_results import (
    GroupResults,
    comparison_of,
    group_results,
    own_scenes,
)
from untangle_dash.actions.compare.measure_results import MeasureResults, engine_of
from untangle_dash.actions.context import Context
from untangle_dash.analysis.compare.document import on_labels
from untangle_dash.analysis.notes import measure_notes, on_absent, on_evidence, sampling_notes
from untangle_dash.core.errors import InputError, counted
from untangle_dash.figures.compare import tips
from untangle_dash.figures.drawing import Drawing, Trace
from untangle_dash.figures.export.map import MOST_CELL_TOOLTIPS, USUAL_DEPTH, still_scale
from untangle_dash.figures.export.panels import panelled
from untangle_dash.figures.export.sheet import Sheet
from untangle_dash.figures.map.figure import cell_tooltips, hover_points
from untangle_dash.figures.map.flat import cell_shapes
from untangle_dash.figures.marks import Mark
from untangle_dash.state.screen import Lens
from untangle_dash.trimap.mesh import Mesh
from untangle_dash.web.pages.compare import PAGE, groups, measures, models, stages

_SCREEN_ASPECT, _PAPER_ASPECT = 2.0, 1.0
_PANELS = {panel.name: panel for part in PAGE.part.walk() for panel in part.panels}


@dataclass(frozen=True)
class _Map:
    title: str
    stage: str
    tooltips: list[Trace]
    marks: list[Mark]


def compared_sheet(context: Context, to_explore: bool) -> Sheet:
    state = context.view.compare
    if state.mode == "measures":
        return _measures(context, to_explore)
    if state.groups.problem:
        raise InputError(state.groups.problem)
    return (_models if state.models.layouts == "own" else _groups)(context, to_explore)


def _models(context: Context, to_explore: bool) -> Sheet:
    scenes, maps = own_scenes(context), []
    context, depth = _whole(context, models.STAGES["a"], scenes["a"].mesh)
    marks = models.marked.draw(context)
    for letter, scene in scenes.items():
        said = (models.partner_tip(context, letter, label) for label in scene.mesh.labels.tolist())
        hidden = [hover_points("Labels", scene.mesh.positions, said)] if to_explore else []
        stage = models.STAGES[letter]
        maps.append(_Map(f"{letter.upper()}: {scene.data.name}", stage, hidden, marks[stage]))
    return _joined(context, maps, depth, to_explore).noted(on_labels(comparison_of(context)))


def _measures(context: Context, to_explore: bool) -> Sheet:
    results, maps = MeasureResults(context), []
    context, depth = _whole(context, measures.STAGES["a"], results.meshes["a"])
    marks = measures.marked.draw(context)
    for letter, scene in results.scenes.items():
        stage, chosen = measures.STAGES[letter], results.candidates[letter].settings
        how = "mixing" if chosen.objective == "mixing" else f"{chosen.method}, α {chosen.alpha:g}"
        title = f"{letter.upper()}: {chosen.measure.capitalize()}, {how}"
        hidden: list[Trace] = []
        if to_explore:
            said = (tips.neighbours_tip(results.scenes, label) for label in scene.mesh.labels)
            hidden.append(hover_points("Labels", scene.mesh.positions, said))
            few = np.count_nonzero(scene.heatmap.cells(depth)) <= MOST_CELL_TOOLTIPS
            if context.view.compare.heatmap and few:
                hidden.append(cell_tooltips(scene, depth))
        maps.append(_Map(title, stage, hidden, marks.get(stage, [])))
    sheet = _joined(context, maps, depth, to_explore)
    sheet = sheet.but(legends=[*measures.key.draw(context), *sheet.drawing.legends])
    engine, used = engine_of(context), results.measures.values()
    verdicts = [
        f"{letter.upper()}: {on_evidence(scene)}" for letter, scene in results.scenes.items()
    ]
    absent = on_absent(results.scenes["a"])
    return sheet.noted(
        *sampling_notes(engine, used), *measure_notes(engine, used), *verdicts, absent
    )


def _groups(context: Context, to_explore: bool) -> Sheet:
    state = context.view.compare.groups
    results = group_results(context)
    context, depth = _whole(context, groups.DIFFERENCE, results.scene.mesh)
    a, b = results.comparison.a, results.comparison.b
    titles = {
        groups.A: f"A: {counted(len(a.rows), 'item')}, {a.title}",
        groups.B: f"B: {counted(len(b.rows), 'item')}, {b.title}",
    }
    shown = (titles if state.apart else {}) | {groups.DIFFERENCE: "Difference"}
    hidden, marks = (
        _group_tooltips(results, depth) if to_explore else [],
        groups.marked.draw(context),
    )
    maps = [_Map(title, stage, hidden, marks.get(stage, [])) for stage, title in shown.items()]
    return _joined(context, maps, depth, to_explore).noted(
        *([] if state.apart else titles.values())
    )


def _group_tooltips(results: GroupResults, depth: int) -> list[Trace]:
    comparison, scene, mesh = results.comparison, results.scene, results.scene.mesh
    changes = (
        tips.change_tip(comparison.name(position), comparison.changes, position)
        for position in comparison.position(mesh.labels).tolist()
    )
    counts = np.stack([heatmap.cells(depth) for heatmap in results.heatmaps], axis=-1).astype(int)
    held, sizes = counts.sum(axis=-1) > 0, (len(comparison.a.rows), len(comparison.b.rows))
    cells = (
        tips.cell_change_tip(scene, triangle, depth, cell, counts[triangle, cell].tolist(), sizes)
        for triangle, cell in np.argwhere(held)
    )
    traces = [hover_points("Labels", mesh.positions, changes)]
    if held.sum() <= MOST_CELL_TOOLTIPS:
        traces.append(hover_points("Heatmap", cell_shapes(mesh.corners, held).mean(axis=1), cells))
    return traces


def _whole(context: Context, stage: str, mesh: Mesh) -> tuple[Context, int]:
    """Return the context in which every map is drawn whole, in no less detail than `stage`."""
    view, depth = context.view, max(stages.detail_of(context, stage, mesh).lens.depth, USUAL_DEPTH)
    lenses = dict.fromkeys(
        [*measures.STAGES.values(), *groups.STAGES, *models.STAGES.values()], Lens(depth=depth)
    )
    return context.at(view.but(screen=view.screen.but(lenses=lenses))), depth


def _joined(context: Context, maps: list[_Map], depth: int, to_explore: bool) -> Sheet:
    pictures = [_PANELS[each.stage].draw(context) for each in maps]
    drawings = [Drawing(**{f.name: parts[f.name] for f in fields(Drawing)}) for parts in pictures]
    scale = max(still_scale(each.bounds, each.texts, depth, len(maps)) for each in drawings)
    caption, sheets = counted(len(context.shown(context.selected)), "item"), []
    for each, drawing in zip(maps, drawings, strict=True):
        sheet = Sheet(drawing, scale).but(traces=[*each.tooltips, *drawing.traces])
        sheets.append((each.title, sheet.marked(each.marks, caption)))
    return panelled(sheets, _SCREEN_ASPECT if to_explore else _PAPER_ASPECT)
