"""A small map that shows one pattern."""

from dataclasses import replace

import numpy as np

from untangle_dash.figures.drawing import Drawing, bounds_of, plain
from untangle_dash.figures.map.flat import draw_map
from untangle_dash.figures.map.layers import Layers
from untangle_dash.figures.theme import Theme
from untangle_dash.trimap.scene import Scene

_LAYERS = Layers(edges=False, labels=False, detail="fine", corners=True)
_NAME_GAP = 0.2


def specimen(scene: Scene, theme: Theme) -> Drawing:
    """Return the heatmap with each name just outside its corner, or on it if in the middle."""
    positions = scene.mesh.positions
    names = positions + _NAME_GAP * (positions - positions.mean(axis=0))
    inner = np.isclose(names, positions).all(axis=1)
    trace = {
        "type": "scatter",
        "name": "Labels",
        "mode": "markers+text",
        "hoverinfo": "skip",
        "x": names[:, 0],
        "y": names[:, 1],
        "text": [plain(scene.name(vertex)) for vertex in range(len(names))],
        "marker": {"size": (13 * inner).tolist(), "color": theme.paper, "opacity": 1},
        "cliponaxis": False,
    }
    drawing = draw_map(scene, _LAYERS, theme, 3)
    return replace(drawing, traces=[*drawing.traces, trace], bounds=bounds_of(names))
