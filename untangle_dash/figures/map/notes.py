"""What a map says in words when it leaves the dashboard."""

from untangle_dash.analysis.notes import map_notes
from untangle_dash.figures.map.layers import Layers
from untangle_dash.trimap.scene import Scene

DASHED = "Dashed edges are not established."


def notes_of(scene: Scene, layers: Layers) -> list[str]:
    is_dashed = layers.edges and layers.evidence and not scene.established_edges.all()
    return [*map_notes(scene), *[DASHED] * (is_dashed and not layers.relief)]
