"""The map seen from above, layer by layer."""

import numpy as np

from untangle_dash.core.arrays import Floats, Mask
from untangle_dash.core.columns import AUTOMATIC, Columns
from untangle_dash.core.numbers import number
from untangle_dash.figures.colouring import colour_by
from untangle_dash.figures.drawing import (
    Bounds,
    Drawing,
    Layer,
    Trace,
    bounds_of,
    filled,
    steps,
    stroked,
)
from untangle_dash.figures.legend import Legend
from untangle_dash.figures.map.edges import coloured_edges, mixing_edges
from untangle_dash.figures.map.layers import Layers
from untangle_dash.figures.map.mistakes import mistakes_layer, mistakes_of
from untangle_dash.figures.map.shading import corner_legend, off_scale, shades
from untangle_dash.figures.marks import Text
from untangle_dash.figures.names import PlacedName, place_names
from untangle_dash.figures.theme import Theme, blended, colours_at
from untangle_dash.trimap.mesh import Mesh
from untangle_dash.trimap.points import Points
from untangle_dash.trimap.scene import Scene
from untangle_dash.trimap.ternary import cell_corners

MOST_POINTS = 60_000
_HEAT_STEPS = 24
# Sizes in pixels at each depth of zoom.
LABEL_SIZES = (4, 7, 9, 11, 12)
_ITEM_SIZES = (2, 3, 4, 6, 11)


def draw_map(
    scene: Scene,
    layers: Layers,
    theme: Theme,
    zoom_depth: int,
    points: Points | None = None,
    window: Bounds | None = None,
    columns: Columns = AUTOMATIC,
) -> Drawing:
    """Return the map without its names. Cells and grid lines are drawn only within `window`."""
    mesh = scene.mesh
    near = triangles_within(mesh, window)
    parts: list[Layer] = [([filled(mesh.corners, theme.face, "Triangles")], [])]
    notes = []
    if layers.heatmap:
        parts.append(heat(scene, layers, theme, layers.depth(zoom_depth), near))
    if layers.grid:
        parts.append(([_grid(mesh.corners[near], zoom_depth, theme)], []))
    edges = coloured_edges if layers.edge_colours else mixing_edges
    parts.append(edges(scene, layers, theme, zoom_depth) if layers.edges else outline(mesh, theme))
    if points is not None:
        parts.append(_items(scene, points, layers, columns, theme, zoom_depth))
        if points.items < len(scene.rows):
            notes.append(f"Points show a sample of {points.items:,} of {len(scene.rows):,} items.")
    # WebGL paints over SVG, so what follows must be WebGL too to stay above the items.
    kind = "scatter" if points is None else "scattergl"
    if layers.mistakes:
        parts.append(mistakes_layer(scene, theme, zoom_depth, kind))
        notes += filter(None, [mistakes_of(scene).note])
    if layers.labels:
        parts.append(_labels(scene, layers, theme, zoom_depth, kind))
    traces = [trace for part in parts for trace in part[0]]
    legends = [legend for part in parts for legend in part[1]]
    return Drawing(traces, bounds_of(mesh.positions), theme, legends, notes)


def map_names(scene: Scene) -> list[PlacedName]:
    """Return each vertex's name. Where room runs out, the greater mean value keeps its name,
    and a copy gives way."""
    labels = scene.mesh.labels
    names = [scene.data.display[label] for label in labels]
    strengths = scene.means[labels] - scene.mesh.is_copy * scene.means.max()
    return place_names(names, scene.mesh.positions, strengths)


def name_texts(scene: Scene) -> list[Text]:
    """Return the names as a page writes them, one for each vertex."""
    return [
        Text(
            x,
            y,
            name.lines,
            dy=-name.rise,
            colour="muted" if is_copy else "ink",
            width=name.width,
            from_scale=name.from_scale,
        )
        for name, (x, y), is_copy in zip(
            map_names(scene), scene.mesh.positions.tolist(), scene.mesh.is_copy, strict=True
        )
    ]


def cell_shapes(corners: Floats, shown: Mask) -> Floats:
    """Return the corners of the cells marked in `shown`, which is triangles by cells."""
    triangle, cell = np.nonzero(shown)
    return cell_corners(shown.shape[1].bit_length() // 2)[cell] @ corners[triangle]


def heat(scene: Scene, layers: Layers, theme: Theme, depth: int, near: Mask) -> Layer:
    """Return the heatmap of the triangles that are `near`. Its first legend is the scale."""
    places, legend = shades(scene.heatmap, depth, layers, theme)
    corners, grey = scene.mesh.corners[near], off_scale(scene.heatmap, depth, layers.corners)
    traces = [
        *corner_traces(corners, grey[near], theme),
        *cell_traces(corners, places[near], theme.density),
    ]
    return traces, [legend, *[corner_legend(theme)] * bool(grey.any())]


def corner_traces(corners: Floats, grey: Mask, theme: Theme) -> list[Trace]:
    """They let a cluster's tint through."""
    trace = filled(cell_shapes(corners, grey), theme.corner, "Heatmap") | {"opacity": 0.75}
    return [trace] if grey.any() else []


def cell_traces(corners: Floats, places: Floats, ramp: tuple[str, ...]) -> list[Trace]:
    """Return one trace for each step of colour, with the cells whose place on the ramp is not 0."""
    shapes = cell_shapes(corners, places > 0)
    return [
        filled(shapes[members], colours_at(ramp, np.array([middle]))[0], "Heatmap")
        for middle, members in steps(places[places > 0], _HEAT_STEPS)
    ]


def outline(mesh: Mesh, theme: Theme) -> Layer:
    return [
        stroked(mesh.positions[mesh.edges], blended(theme.line, theme.muted, 0.5), 0.8, "Triangles")
    ], []


def triangles_within(mesh: Mesh, window: Bounds | None) -> Mask:
    if window is None:
        return np.ones(len(mesh.triangles), bool)
    low, high = np.reshape(window, (2, 2)).T
    return ((mesh.corners.max(axis=1) >= low) & (mesh.corners.min(axis=1) <= high)).all(axis=1)


def _grid(corners: Floats, zoom_depth: int, theme: Theme) -> Trace:
    """Lines of equal share, on the borders of the cells."""
    parts = 2 ** max(1, zoom_depth - 1)
    ends = np.array([[(s, 1 - s, 0), (s, 0, 1 - s)] for s in np.arange(1, parts) / parts])
    lines = np.concatenate([np.roll(ends, turn, axis=2) for turn in range(3)])
    shapes = (lines[None] @ corners[:, None]).reshape(-1, 2, 2)
    return stroked(shapes, theme.muted, 0.6, "Grid") | {"opacity": 0.6}


def _items(
    scene: Scene, points: Points, layers: Layers, columns: Columns, theme: Theme, zoom_depth: int
) -> Layer:
    weight = np.sqrt(points.joint / points.joint.max(initial=1e-300)).astype(np.float32)
    marker = {
        "size": _ITEM_SIZES[zoom_depth] * (0.4 + 0.6 * weight),
        "opacity": 0.15 + 0.65 * weight,
        "line": {"width": 0},
        "color": theme.ink,
    }
    legend = Legend("Item: larger with more of the three labels", (theme.ink,), ("item",), False)
    if layers.colour_by in scene.data.metadata:
        column = scene.data.metadata[layers.colour_by]
        colouring = colour_by(column, theme, columns.kind(column))
        marker, legend = marker | colouring.marker(points.rows), colouring.legend
    x, y = points.xy.astype(np.float32).T
    trace = {"type": "scattergl", "name": "Items", "mode": "markers", "hoverinfo": "skip"}
    return [trace | {"x": x, "y": y, "marker": marker}], [legend]


def _labels(scene: Scene, layers: Layers, theme: Theme, zoom_depth: int, kind: str) -> Layer:
    mesh, size = scene.mesh, LABEL_SIZES[zoom_depth]
    legends = [Legend("", (theme.paper,), ("copy of a label",), False)] * bool(mesh.is_copy.any())
    if layers.dominance == "none":
        colours = [theme.paper if is_copy else theme.ink for is_copy in mesh.is_copy]
        sizes = np.full(len(colours), 0.7 * size)
    else:
        places, legend = _dominance(scene, layers, theme)
        colours, sizes = (
            colours_at(legend.colours, places),
            np.where(mesh.is_copy, 0.6 * size, size),
        )
        legends = [legend, *[Legend("A small dot is a copy", (), (), False)] * len(legends)]
    marker = {
        "color": colours,
        "size": sizes,
        "opacity": 1,
        "line": {"color": theme.ink, "width": 0.8},
    }
    x, y = mesh.positions.T
    trace = {"type": kind, "name": "Labels", "mode": "markers", "hoverinfo": "skip"}
    return [trace | {"x": x, "y": y, "marker": marker}], legends


def _dominance(scene: Scene, layers: Layers, theme: Theme) -> tuple[Floats, Legend]:
    """Return each vertex's place on a ramp."""
    if layers.dominance == "local":
        places = (np.nan_to_num(scene.local_dominance, nan=-1) + 1) / 2
        return places, Legend(
            "Label: local dominance", theme.dominance, ("isolated", "even", "dominant")
        )
    top = scene.means.max() or 1
    ticks = ("0", number(top / 4), number(top))
    return np.sqrt(scene.means[scene.mesh.labels] / top), Legend(
        "Label: mean value", theme.dominance[2:], ticks
    )
