"""The heatmap as a landscape: each cell a prism as high as it is full."""

from typing import Any

import numpy as np

from untangle_dash.core.arrays import Floats
from untangle_dash.figures.drawing import Drawing, Trace, bounds_of, plain, stroked
from untangle_dash.figures.map.flat import cell_shapes
from untangle_dash.figures.map.layers import Layers
from untangle_dash.figures.map.shading import shades
from untangle_dash.figures.names import shorten
from untangle_dash.figures.theme import Theme, colorscale
from untangle_dash.trimap.scene import Scene

# Corners 0 to 2 of a prism are on the ground and 3 to 5 above them: its top, then its walls.
_FACES = np.array([(3, 4, 5), (0, 1, 4), (0, 4, 3), (1, 2, 5), (1, 5, 4), (2, 0, 3), (2, 3, 5)])
_MOST_NAMES = 60


def draw_relief(scene: Scene, layers: Layers, theme: Theme, zoom_depth: int) -> Drawing:
    """Return the relief. Its names are annotations, strongest first."""
    mesh = scene.mesh
    places, legend = shades(scene.heatmap, layers.depth(min(zoom_depth, 3)), layers, theme)
    ground, heights = cell_shapes(mesh.corners, places > 0), places[places > 0]
    edges = stroked(mesh.positions[mesh.edges], theme.muted, 1.5, "Triangles")
    edges |= {"type": "scatter3d", "z": np.zeros_like(edges["x"])}
    bounds = left, right, bottom, top = bounds_of(mesh.positions)
    width, depth = max(right - left, 1), max(top - bottom, 1)
    unit = 2.2 / max(width, 1.4 * depth)
    hidden = {"visible": False, "showspikes": False}
    space = {
        "xaxis": hidden,
        "yaxis": hidden,
        "zaxis": hidden | {"range": (0, 1.05)},
        "aspectratio": {"x": width * unit, "y": depth * unit, "z": min(0.5, 1.5 * unit)},
        "camera": {"eye": {"x": 0, "y": -1.45, "z": 1.45}, "center": {"x": 0, "y": 0, "z": -0.2}},
        "annotations": _names(scene, ground, heights, theme),
    }
    notes = ["Height and colour both show how full a cell is. Drag to turn; scroll to zoom."]
    notes += ["The items at the corners are left out."] * (not layers.corners)
    layout = {"scene": space, "uirevision": "relief"}
    return Drawing([_prisms(ground, heights, theme), edges], bounds, theme, [legend], notes, layout)


def _prisms(ground: Floats, heights: Floats, theme: Theme) -> Trace:
    x, y = np.tile(ground, (1, 2, 1)).reshape(-1, 2).astype(np.float32).T
    i, j, k = (6 * np.arange(len(ground))[:, None, None] + _FACES).reshape(-1, 3).astype(np.int32).T
    return {
        "type": "mesh3d",
        "name": "Heatmap",
        **{"x": x, "y": y, "z": np.outer(heights, [0, 0, 0, 1, 1, 1]).astype(np.float32).ravel()},
        **{"i": i, "j": j, "k": k},
        "intensity": heights.repeat(6).astype(np.float32),
        "colorscale": colorscale(theme.density),
        "cmin": 0,
        "cmax": 1,
        "showscale": False,
        "flatshading": True,
        "lighting": {"ambient": 0.75, "diffuse": 0.4, "specular": 0, "facenormalsepsilon": 0},
        "hoverinfo": "skip",
    }


def _names(scene: Scene, ground: Floats, heights: Floats, theme: Theme) -> list[dict[str, Any]]:
    names = []
    for vertex in np.argsort(-scene.means[scene.mesh.labels], kind="stable")[:_MOST_NAMES]:
        x, y = place = scene.mesh.positions[vertex]
        touching = (np.abs(ground - place).sum(axis=2) < 1e-6).any(axis=1)
        names.append(
            {
                **{"x": x, "y": y, "z": heights[touching].max(initial=0)},
                "text": "<br>".join(map(plain, shorten(scene.name(vertex)))),
                "showarrow": False,
                "yanchor": "bottom",
                "bgcolor": theme.paper,
                "opacity": 0.85,
            }
        )
    return names
