"""The map as a sheet."""

from dataclasses import replace

import numpy as np

from untangle_dash.analysis.notes import map_notes
from untangle_dash.core.columns import AUTOMATIC, Columns
from untangle_dash.core.errors import InputError
from untangle_dash.figures.drawing import Bounds, Trace, bounds_of
from untangle_dash.figures.export.sheet import Level, Sheet, scale_to_fill, zoom_on
from untangle_dash.figures.map.figure import cell_tooltips, mesh_tooltips
from untangle_dash.figures.map.flat import (
    MOST_POINTS,
    draw_map,
    heat,
    name_texts,
    triangles_within,
)
from untangle_dash.figures.map.layers import DEPTH_SCALES, Layers, depth_at
from untangle_dash.figures.map.relief import draw_relief
from untangle_dash.figures.map.shading import shades
from untangle_dash.figures.marks import Text
from untangle_dash.figures.theme import Theme
from untangle_dash.trimap.points import item_points
from untangle_dash.trimap.scene import Scene

USUAL_DEPTH = 2
MOST_CELL_TOOLTIPS = 12_000

# Text has one size, so the smaller the picture, the larger its names come out in print.
_ROOMS = (640, 480), (2400, 1800)
# Cells are larger than on a page, where a zoom shows the corner cells that a label's dot covers.
_CELL_GROWTH = 1.5
_ROOM_FOR_NAMES = 70
_MOST_INK = 0.7
_SMALLEST_POINT = 1.2


def map_sheet(
    scene: Scene,
    layers: Layers,
    theme: Theme,
    *,
    width: int | None = None,
    depth: int = 0,
    box: Bounds | None = None,
    columns: Columns = AUTOMATIC,
) -> Sheet:
    """Return the map about `width` pixels wide, by default just wide enough for all its names.

    `depth` and `box` are those of a page's stage, to show its part in no less detail.
    """
    if not len(scene.mesh.labels):
        raise InputError("The map is empty. Place some labels, and then export it.")
    bounds, texts = bounds_of(scene.mesh.positions), name_texts(scene) if layers.labels else []
    if width:
        scale = scale_to_fill(bounds, width - _ROOM_FOR_NAMES, np.inf)
    else:
        scale = still_scale(bounds, texts, max(depth, USUAL_DEPTH))
    depth = max(depth, depth_at(scale / _CELL_GROWTH))
    if layers.relief and len(scene.mesh.triangles):
        sheet = Sheet(draw_relief(scene, layers, theme, depth), scale).noted(*map_notes(scene))
        named = len(sheet.drawing.layout["scene"]["annotations"])
        few = named < len(scene.mesh.labels)
        return sheet.noted(f"Only the {named} strongest labels have names." if few else "")
    scale, window = zoom_on(box, bounds) or (scale, None)
    points = item_points(scene, scene.rows, MOST_POINTS) if layers.items else None
    drawing = draw_map(scene, layers, theme, depth, points, columns=columns)
    area = len(scene.mesh.triangles) * np.sqrt(3) / 4 * scale**2
    traces = [_thinned(each, area) if each["name"] == "Items" else each for each in drawing.traces]
    sheet = Sheet(replace(drawing, traces=traces, texts=texts), scale, window)
    return sheet.noted(*map_notes(scene))


def still_scale(bounds: Bounds, texts: list[Text], depth: int, maps: int = 1) -> float:
    """Return the least scale, within reason, with room for all names and for cells of `depth`.

    `maps` is how many share the sheet.
    """
    least, most = (scale_to_fill(bounds, *room) / maps**0.5 for room in _ROOMS)
    for_cells = _CELL_GROWTH * (0, *DEPTH_SCALES)[depth]
    return float(min(max(least, for_cells, *(text.from_scale for text in texts)), most))


def _thinned(items: Trace, area: float) -> Trace:
    """Shrink points that together would black out `area`, as print cannot be zoomed."""
    sizes = items["marker"]["size"]
    ink = np.pi / 4 * float(np.square(sizes).sum())
    if ink <= _MOST_INK * area:
        return items
    shrunk = (sizes * np.sqrt(_MOST_INK * area / ink)).clip(_SMALLEST_POINT)
    return items | {"marker": items["marker"] | {"size": shrunk}}


def explorable(sheet: Sheet, scene: Scene, layers: Layers) -> Sheet:
    """Return a map's sheet with tooltips, and with a heatmap that gets finer on zooming."""
    if not sheet.is_flat:
        return sheet
    sheet = sheet.but(traces=[*mesh_tooltips(scene, layers), *sheet.drawing.traces])
    if not (layers.heatmap and len(scene.mesh.triangles)):
        return sheet
    theme, levels = sheet.drawing.theme, dict[int, Level]()
    for zoom_depth, from_scale in enumerate((0, *DEPTH_SCALES)):
        depth = layers.depth(zoom_depth)
        if depth in levels:
            continue
        places, legend = shades(scene.heatmap, depth, layers, theme)
        if levels and np.count_nonzero(places) > MOST_CELL_TOOLTIPS:
            break
        cells, _ = heat(scene, layers, theme, depth, triangles_within(scene.mesh, None))
        levels[depth] = Level(from_scale, [cell_tooltips(scene, depth), *cells], legend)
    return replace(sheet, levels=list(levels.values()))
