"""What each page shows at present, as a sheet."""

from dataclasses import replace

from untangle_dash.actions.context import Context
from untangle_dash.actions.evaluate.results import EvaluateResults
from untangle_dash.actions.findings.events import report_of
from untangle_dash.actions.labels.events import excluding_rule, merging_rule
from untangle_dash.actions.map.results import MapResults
from untangle_dash.actions.metadata.results import MetadataResults
from untangle_dash.analysis.evaluation.document import all_caveats, confusions, weak_slices
from untangle_dash.analysis.evaluation.headline import headline
from untangle_dash.analysis.findings.document import headlines
from untangle_dash.analysis.notes import sampling_notes
from untangle_dash.core.errors import InputError, counted, listing
from untangle_dash.figures.export.captions import Caption
from untangle_dash.figures.export.map import explorable, map_sheet
from untangle_dash.figures.export.panels import panelled
from untangle_dash.figures.export.sheet import Sheet
from untangle_dash.figures.marks import Mark
from untangle_dash.state.screen import Box, Camera
from untangle_dash.web.exports.compared import compared_sheet
from untangle_dash.web.exports.radial import radial_sheet
from untangle_dash.web.pages.gbc import canvas as gbc_canvas
from untangle_dash.web.pages.map import canvas as map_canvas
from untangle_dash.web.pages.map import findings
from untangle_dash.web.pages.radviz import canvas as radviz_canvas

_RADIAL = {"radviz": radviz_canvas.selected, "gbc": gbc_canvas.selected}


def sheet_of(context: Context, to_explore: bool, sight: Box | None = None) -> Sheet:
    """A sheet to explore has its tooltips, and the detail for other zooms.

    `sight` is all that the page's stage shows, which is more than its camera's box.
    """
    view = context.view
    if view.page == "map":
        sheet = _map(context, to_explore)
    elif view.page == "compare":
        sheet = compared_sheet(context, to_explore)
    elif view.page == "metadata":
        sheet = MetadataResults(context).chart.sheet(to_explore)
    elif view.page == "evaluate":
        sheet = _evaluated(EvaluateResults(context), to_explore)
    elif view.page in _RADIAL:
        box = _box(context)
        sheet = radial_sheet(context, to_explore, box and (sight or box))
        # A file's piles do not shrink with its scale, so neither do their marks.
        marks = _RADIAL[view.page].draw(context)[view.page]
        sheet = _marked(context, sheet, [replace(mark, full_from=0) for mark in marks])
    else:
        raise InputError("This page has no picture to export. Turn to one that has.")
    return with_basis(context, sheet)


def caption_of(context: Context) -> Caption:
    page = context.view.page
    if page == "map":
        return Caption(page, headlines(report_of(MapResults(context))))
    if page == "evaluate":
        scores = EvaluateResults(context).scores
        return Caption(page, [*confusions(scores), *weak_slices(scores)])
    return Caption(page)


def with_basis(context: Context, sheet: Sheet) -> Sheet:
    """Return the sheet with notes on the labels and the items that it was made from."""
    view, changes = context.view, context.view.relabelling
    sheet = sheet.noted(merging_rule(context) if changes.merged else "")
    if changes.excluded:
        names = (context.source.display[context.source.column(each)] for each in changes.excluded)
        sheet = sheet.noted(f"Excluded: {listing(names)}. {excluding_rule(context)}")
    if view.only:
        shown = int(context.mask(view.only).sum())
        return sheet.noted(f"Made from {shown:,} of the {len(context.data):,} items.")
    return sheet


def _evaluated(results: EvaluateResults, to_explore: bool) -> Sheet:
    scores, place = results.scores, results.place
    first, second = results.chart("confusion"), results.chart("reliability")
    titles = (
        "Confusion matrix" if scores.threshold is None else "Precision and recall by label",
        "Reliability" + ("" if place is None else f" of {scores.names[place]}"),
    )
    sheets = [*zip(titles, (first.sheet(to_explore), second.sheet(to_explore)), strict=True)]
    said = " ".join(f"{each.name}: {each.value}." for each in headline(scores))
    sheet = panelled(sheets, aspect=3, gap=first.padding[1] + second.padding[0])
    return sheet.noted(said, *all_caveats(scores))


def _box(context: Context) -> Box | None:
    """A page's main stage has the page's name."""
    return context.view.screen.cameras.get(context.view.page, Camera()).box


def _marked(context: Context, sheet: Sheet, marks: list[Mark]) -> Sheet:
    count = len(context.shown(context.selected))
    if not count:
        return sheet
    return sheet.marked(marks, counted(count, "item"))


def _map(context: Context, to_explore: bool) -> Sheet:
    results = MapResults(context)
    scene, layers = results.scene, results.state.layers
    depth = map_canvas.detail_for(context, "map", scene.mesh).lens.depth
    sheet = map_sheet(
        scene, layers, context.theme, depth=depth, box=_box(context), columns=context.view.columns
    )
    measures = results.state.settings.measure, results.edge_measure
    sheet = sheet.noted(*sampling_notes(results.engine, measures))
    if not sheet.is_flat:
        return sheet
    sheet = sheet.but(**vars(findings.with_clusters(results, sheet.drawing)))
    sheet = _marked(context, sheet, map_canvas.selected.draw(context)["map"])
    return explorable(sheet, scene, layers) if to_explore else sheet
