"""The Export menu, and the files that it gives."""

import json
from typing import Any, Literal

from dash import html
from flask import Response

from untangle_dash.actions.context import Context
from untangle_dash.actions.map.loading import Load
from untangle_dash.actions.map.results import MapResults
from untangle_dash.actions.metadata.results import MetadataResults
from untangle_dash.core.errors import InputError
from untangle_dash.core.model import Model
from untangle_dash.core.options import Measure
from untangle_dash.core.spreadsheet import matrix_csv, safe_csv
from untangle_dash.figures.export.converted import pdf_of
from untangle_dash.figures.export.page import html_of
from untangle_dash.figures.export.svg import LONGEST_SIDE, SHARPNESS, svg_of
from untangle_dash.state.screen import Box
from untangle_dash.trimap.layout_file import MOST_BYTES
from untangle_dash.web import controls
from untangle_dash.web.exports.gbc import distances_sheet, errors_sheet
from untangle_dash.web.exports.sheets import caption_of, sheet_of, with_basis
from untangle_dash.web.files import attachment
from untangle_dash.web.part import Part

part = Part(events=[Load])


_PICTURES = {"compare": "These maps", "metadata": "This chart", "evaluate": "These charts"}
_GBC_PANELS = {"errors": errors_sheet, "distances": distances_sheet}


class PictureFile(Model):
    kind: Literal["html", "svg", "pdf"]
    sight: Box | None = None
    """The part of the plane that the page's stage shows."""
    panel: Literal["errors", "distances"] | None = None
    """One of GBC's, in place of the page's picture."""


class LayoutFile(Model):
    pass


class CorrelationFile(Model):
    measure: Measure


def layout() -> Any:
    return html.Details([html.Summary("Export"), html.Div(menu.mount())], className="menu")


@part.panel(
    "exports", "page", "gbc.tab", "map.settings.measure", "map.layers.edge_measure", shared=False
)
def menu(context: Context) -> Any:
    if context.view.page == "data":
        return controls.hint("Turn to a page with a picture to export it.")
    picture = _formats(_PICTURES.get(context.view.page, "This picture, at its present zoom"))
    if context.view.page == "gbc":
        if context.view.gbc.tab == "data":
            return [picture, _formats("The true distances", panel="distances")]
        return [picture, _formats("The errors, by variable and by method", panel="errors")]
    if context.view.page == "metadata":
        means = _entry("CSV", "Every label's mean and interval in each group", *_download("means"))
        return [picture, controls.section("Its numbers", means)]
    if context.view.page == "evaluate":
        scores = _entry("CSV", "Every label's scores", "download", "evaluate.table")
        return [picture, controls.section("Its numbers", scores)]
    if context.view.page != "map":
        return picture
    results = MapResults(context)
    measures = dict.fromkeys([results.state.settings.measure, results.edge_measure])
    numbers = controls.section(
        "Layout and correlations",
        _entry("JSON", "The layout, with your edits", *_download("layout")),
        *(
            _entry(
                "CSV", f"The matrix: {controls.MEASURES[each]}", *_download("matrix", measure=each)
            )
            for each in measures
        ),
        _entry("Load…", "Put a layout's JSON on this map", "loadLayout", MOST_BYTES),
    )
    return [picture, numbers]


def _formats(title: str, **question: str) -> html.Section:
    html_file, pdf, svg = (question | {"kind": kind} for kind in ("html", "pdf", "svg"))
    return controls.section(
        title,
        _entry("HTML", "To send: pans and zooms, offline", "downloadPicture", html_file),
        _entry("PDF", "For a paper: vector shapes and text", "downloadPicture", pdf),
        _entry("SVG", "To edit: one group for each layer", "downloadPicture", svg),
        _entry("PNG", "For slides", "downloadPicture", svg, [SHARPNESS, LONGEST_SIDE]),
    )


def _download(query: str, **question: str) -> list[Any]:
    return ["download", f"export.{query}", question]


def _entry(name: str, purpose: str, *action: Any) -> html.Div:
    button = controls.button(name, action=list(action), hint=purpose)
    return html.Div([button, html.Span(purpose, className="hint")], className="row-of")


@part.query("export.picture")
def picture_file(context: Context, file: PictureFile) -> Response:
    title = context.workspace.entry(context.view.dataset).title
    if file.panel:
        sheet = with_basis(context, _GBC_PANELS[file.panel](context))
    else:
        sheet = sheet_of(context, file.kind == "html", file.sight)
    name = _name(context, f"gbc {file.panel}" if file.panel else context.view.page)
    if file.kind == "html":
        return attachment(html_of(sheet, title, caption_of(context)), name, "html", "text/html")
    svg = svg_of(sheet, title)
    if file.kind == "pdf":
        return attachment(pdf_of(svg), name, "pdf", "application/pdf")
    return attachment(svg.markup, name, "svg", "image/svg+xml")


@part.query("export.layout")
def layout_file(context: Context, _: LayoutFile) -> Response:
    results = MapResults(context)
    if not len(results.mesh.labels):
        raise InputError("The map is empty. Place some labels, and then export it.")
    measure = results.state.settings.measure
    found = results.engine.layout(results.mesh, measure, results.objective)
    name = _name(context, "layout")
    return attachment(json.dumps(found.to_dict()), name, "json", "application/json")


@part.query("export.matrix")
def matrix_file(context: Context, file: CorrelationFile) -> Response:
    engine = MapResults(context).engine
    # A CSV has no place for a note but its name.
    count = engine.correlated(file.measure)
    basis = f" of {count} items" if count < len(context.data.active) else ""
    content = matrix_csv(engine.correlation(file.measure), context.data.labels)
    return attachment(content, _name(context, file.measure + basis), "csv", "text/csv")


@part.query("export.means")
def means_file(context: Context, _: Model) -> Response:
    mixtures = MetadataResults(context).mixtures
    basis = f" of {len(mixtures.survey.rows)} items" * bool(mixtures.survey.note)
    name = _name(context, f"by {mixtures.facet.name:.20}{basis}")
    return attachment(safe_csv(mixtures.table()), name, "csv", "text/csv")


def _name(context: Context, what: str) -> str:
    return f"{context.data.name:.40} {what}"
