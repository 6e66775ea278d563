"""The bytes of an export."""

import json
from pathlib import Path

from untangle_dash.analysis.engine import Engine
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
from untangle_dash.figures.export.map import explorable, map_sheet
from untangle_dash.figures.export.page import html_of
from untangle_dash.figures.export.png import check_rasteriser, png_of
from untangle_dash.figures.export.sheet import Sheet
from untangle_dash.figures.export.svg import svg_of
from untangle_dash.figures.map.layers import Layers
from untangle_dash.figures.theme import THEMES, Theme
from untangle_dash.trimap.layout_file import MOST_BYTES, read_layout
from untangle_dash.trimap.mesh import Mesh
from untangle_dash.trimap.objective import Objective
from untangle_dash.trimap.search import Search


def contents(wish: Wish, read: Reader, source: str) -> bytes:
    if wish.kind == "png":
        check_rasteriser()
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
    sheet = {"map": _map, "metadata": metadata_sheet}.get(wish.view, radial_sheet)(
        wish, data, theme
    )
    if wish.kind == "html":
        return html_of(sheet, data.name).encode()
    svg = svg_of(sheet, data.name)
    return png_of(svg) if wish.kind == "png" else svg.markup.encode()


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


def _map(wish: Wish, data: Dataset, theme: Theme) -> Sheet:
    layers = Layers.checked(**wish.some(*LAYERS, "colour_by"))
    if layers.colour_by is not None:
        layers = layers.but(items=True)
    engine = Engine(data)
    scene = engine.scene(*_placed(wish, engine))
    sheet = map_sheet(scene, layers, theme, **wish.some("width"))
    return explorable(sheet, scene, layers) if wish.kind == "html" else sheet
