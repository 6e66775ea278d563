"""The map's edges: by their mixing, or coloured by their correlation."""

import numpy as np

from untangle_dash.core.numbers import signed
from untangle_dash.figures.drawing import Layer, steps, stroked
from untangle_dash.figures.legend import Legend
from untangle_dash.figures.map.layers import Layers
from untangle_dash.figures.theme import Theme, blended, colours_at
from untangle_dash.trimap.objective import edge_correlations
from untangle_dash.trimap.scene import Scene

_EDGE_STEPS, _WIDTH_STEPS = 15, 8
_PALE = 0.3


def mixing_edges(scene: Scene, layers: Layers, theme: Theme, zoom_depth: int) -> Layer:
    """Return the edges in one colour, wider the more the items mix their two labels."""
    mesh = scene.mesh
    ends, mixing = mesh.positions[mesh.edges], scene.mixing[*mesh.labels[mesh.edges].T]
    places, widest = mixing / mixing.max(initial=1e-300), 1.2 + 1.1 * zoom_depth
    solid = scene.established_edges | (not layers.evidence)
    styles = ((True, ~solid, theme.muted), (False, solid, blended(theme.muted, theme.ink, 0.45)))
    traces = [
        stroked(ends[edges][members], colour, 0.6 + widest * middle, "Edges", dashed)
        for dashed, edges, colour in styles
        for middle, members in steps(places[edges], _WIDTH_STEPS)
    ]
    title = "Edge: wider with more mixing" + ", dashed if not established" * (not solid.all())
    return traces, [Legend(title, (), (), is_ramp=False)] * bool(traces)


def coloured_edges(scene: Scene, layers: Layers, theme: Theme, zoom_depth: int) -> Layer:
    ends, strengths = (
        scene.mesh.positions[scene.mesh.edges],
        edge_correlations(scene.mesh, scene.corr),
    )
    limit = max(np.ceil(np.abs(strengths).max(initial=0) * 10) / 10, 0.1)
    places, widest = (strengths / limit + 1) / 2, 1 + 0.7 * zoom_depth
    solid = scene.established_edges | (not layers.evidence)
    traces = []
    for dashed, edges in ((True, ~solid), (False, solid)):
        for middle, members in steps(places[edges], _EDGE_STEPS):
            colour, strength = (
                colours_at(theme.correlation, np.array([middle]))[0],
                abs(2 * middle - 1),
            )
            width = 0.8 + 0.8 * layers.evidence + widest * strength
            if dashed:
                # The ramp's middle is too pale for a thin, broken line.
                colour, width = colour if strength > _PALE else theme.muted, 1.1
            traces.append(stroked(ends[edges][members], colour, width, "Edges", dashed))
    ticks = signed(-limit, 1), "0", signed(limit, 1)
    dashes = [Legend("A dashed edge is not established", (), (), is_ramp=False)] * (not solid.all())
    return traces, [Legend(f"Edge: {scene.basis.quantity}", theme.correlation, ticks), *dashes]
