"""The map as a Plotly figure of its own, with its names and tooltips inside."""

import textwrap
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np
import plotly.graph_objects as go

from untangle_dash.analysis.notes import map_notes
from untangle_dash.core.arrays import Floats
from untangle_dash.figures.drawing import Tip, Trace, bounds_of, plain
from untangle_dash.figures.map import tips
from untangle_dash.figures.map.flat import cell_shapes, draw_map, map_names
from untangle_dash.figures.map.layers import Layers, depth_at
from untangle_dash.figures.map.relief import draw_relief
from untangle_dash.figures.names import FONT_SIZE
from untangle_dash.figures.standalone import Size, fit_scale, standalone
from untangle_dash.figures.theme import Theme
from untangle_dash.trimap.points import Points
from untangle_dash.trimap.scene import Scene


def map_figure(
    scene: Scene, layers: Layers, theme: Theme, points: Points | None, size: Size
) -> go.Figure:
    scale = fit_scale(bounds_of(scene.mesh.positions), size.width, size.height)
    if layers.relief:
        return standalone(draw_relief(scene, layers, theme, depth_at(scale)), size)
    drawing = draw_map(scene, layers, theme, depth_at(scale), points)
    cells = [cell_tooltips(scene, layers.depth(depth_at(scale)))] if layers.heatmap else []
    traces = [*mesh_tooltips(scene, layers), *cells, *drawing.traces]
    said = " ".join(
        [*map_notes(scene), *(f"{key.title}." for key in drawing.legends if not key.ticks)]
    )
    title = {
        "text": "<br>".join(map(plain, textwrap.wrap(said, size.width // 8))),
        "font": {"size": FONT_SIZE - 1, "color": theme.muted},
        **{"x": 0.005, "y": 0.98, "yanchor": "top"},
    }
    layout = {"annotations": _names(scene, scale, theme), "title": title}
    return standalone(replace(drawing, traces=traces, layout=layout), size)


def _names(scene: Scene, scale: float, theme: Theme) -> list[dict[str, Any]]:
    """Annotations, as these alone are painted above WebGL points."""
    halo = ", ".join([f"0 0 2px {theme.paper}"] * 4)
    return [
        {
            "x": x,
            "y": y,
            "yshift": name.rise,
            "text": "<br>".join(map(plain, name.lines)),
            "font": {"size": FONT_SIZE - 1, "shadow": halo},
            "showarrow": False,
            "borderpad": 0,
            "visible": name.from_scale <= scale,
        }
        for name, (x, y) in zip(map_names(scene), scene.mesh.positions, strict=True)
    ]


def mesh_tooltips(scene: Scene, layers: Layers) -> list[Trace]:
    mesh = scene.mesh
    labels = (tips.label_tip(scene, vertex) for vertex in range(len(mesh.labels)))
    traces = [hover_points("Labels" if layers.labels else "Triangles", mesh.positions, labels)]
    if layers.edges:
        edges = (tips.edge_tip(scene, edge) for edge in range(len(mesh.edges)))
        traces.append(hover_points("Edges", mesh.positions[mesh.edges].mean(axis=1), edges))
    return traces


def cell_tooltips(scene: Scene, depth: int) -> Trace:
    held = scene.heatmap.cells(depth) > 0
    cells = (tips.cell_tip(scene, triangle, depth, cell) for triangle, cell in np.argwhere(held))
    return hover_points("Heatmap", cell_shapes(scene.mesh.corners, held).mean(axis=1), cells)


def hover_points(layer: str, points: Floats, texts: Iterable[Tip]) -> Trace:
    """Points with tooltips and no marks, which put nothing into the DOM."""
    x, y = points.T
    trace = {"type": "scatter", "name": layer, "mode": "none", "hoverinfo": "text"}
    return trace | {"x": x, "y": y, "hovertext": [text.markup() for text in texts]}
