"""The bytes of an export."""

import json
from pathlib import Path

from untangle_dash.analysis.engine import Engine
from untangle_dash.analysis.findings.document import headlines
from untangle_dash.analysis.findings.evidence import Evidence
from untangle_dash.analysis.findings.report import Report
from untangle_dash.api.map import correlate
from untangle_dash.cli.analyse import repeats_in
from untangle_dash.cli.export.metadata import metadata_sheet, mixtures_of
from untangle_dash.cli.export.radial import radial_sheet
from untangle_dash.cli.export.wish import LAYERS, Wish
from untangle_dash.cli.reading import Reader, warn
from untangle_dash.core.dataset import Dataset
from untangle_dash.core.errors import InputError
from untangle_dash.core.options import Measure
from untangle_dash.core.spreadsheet import matrix_csv, safe_csv
from untangle_dash.figures.export.captions import Caption
from untangle_dash.figures.export.converted import pdf_of, png_of
from untangle_dash.figures.export.map import explorable, map_sheet
from untangle_dash.figures.export.page import html_of
from untangle_dash.figures.export.sheet import Sheet
from untangle_dash.figures.export.svg import svg_of
from untangle_dash.figures.map.layers import Layers
from untangle_dash.figures.theme import THEMES, Theme
from untangle_dash.trimap.layout_file import MOST_BYTES, read_layout
from untangle_dash.trimap.mesh import Mesh
from untangle_dash.trimap.objective import Objective
from untangle_dash.trimap.search import Search


def contents(wish: Wish, read: Reader, source: str) -> bytes:
    data = read(source, scale="columns") if wish.view == "gbc" else read(source)
    if wish.kind == "csv" and wish.view == "metadata":
        return safe_csv(mixtures_of(wish, data).table()).encode()
    if wish.kind == "csv":
        return matrix_csv(correlate(data, **wish.options).to_numpy(), data.labels).encode()
    if wish.kind == "json":
        engine = Engine(data)
        layout = engine.layout(*_placed(wish, engine), _objective(wish))
        return f"{json.dumps(layout.to_dict())}\n".encode()
    if "colour_by" in wish.options:
        data.metadata_column(wish.options["colour_by"])  # Refuses an unknown one before long work.
    theme = THEMES[wish.options.get("theme", "light")]
    caption = Caption(wish.view)
    if wish.view == "map":
        sheet, caption = _map(wish, data, theme)
    else:
        sheet = (metadata_sheet if wish.view == "metadata" else radial_sheet)(wish, data, theme)
    if wish.kind == "html":
        return html_of(sheet, data.name, caption).encode()
    svg = svg_of(sheet, data.name)
    if wish.kind == "svg":
        return svg.markup.encode()
    return png_of(svg) if wish.kind == "png" else pdf_of(svg)


def _objective(wish: Wish) -> Objective:
    return Objective(wish.options.get("alpha", 0.5), wish.options.get("objective", "average"))


def _placed(wish: Wish, engine: Engine) -> tuple[Mesh, Measure]:
    """Return the saved layout or else the one searched for, and the measure to show it with."""
    if "layout" not in wish.options:
        measure = wish.options.get("measure", "spearman")
        repeats = repeats_in(wish.options.get("repeats", "0"))
        search = Search(_objective(wish), **wish.some("method", "seed"), repeats=repeats)
        return engine.mesh(measure, search), measure
    path = Path(wish.options["layout"]).expanduser()
    try:
        with path.open("rb") as file:
            loaded = read_layout(file.read(MOST_BYTES + 1), engine.data)
    except OSError as error:
        raise InputError(f"Cannot read the layout {path}: {error.strerror}.") from error
    for sentence in loaded.mismatches:
        warn(sentence)
    return loaded.mesh, wish.options.get("measure", loaded.measure or "spearman")


def _map(wish: Wish, data: Dataset, theme: Theme) -> tuple[Sheet, Caption]:
    layers = Layers.checked(**wish.some(*LAYERS, "colour_by"))
    if layers.colour_by is not None:
        layers = layers.but(items=True)
    engine = Engine(data)
    scene = engine.scene(*_placed(wish, engine))
    sheet = map_sheet(scene, layers, theme, **wish.some("width"))
    if wish.kind != "html":
        return sheet, Caption("map")
    findings = headlines(Report(Evidence(engine, scene)))
    return explorable(sheet, scene, layers), Caption("map", findings)
