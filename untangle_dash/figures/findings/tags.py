"""Tags beside regions of the map, shown from the zoom at which they cover no name."""

from collections.abc import Sequence

import numpy as np

from untangle_dash.core.arrays import Floats
from untangle_dash.figures.marks import Text
from untangle_dash.figures.names import LINE_HEIGHT, text_width
from untangle_dash.trimap.mesh import Mesh

# In pixels for each edge. No name is wide enough to reach a tag from further than _NEAR edges.
_LEAST_SCALE = 20
_NEAR = 5
_MARGIN = (3, 2)
_MARKER = 8
_STEPS_OUT = (0, 12, 24, 38, 54)
"""Pixels from the rim."""

Rim = tuple[tuple[str, ...], str, Floats]
"""A tag's lines and colour, and points counter-clockwise round its region."""


def tags_on(rims: Sequence[Rim], names: Sequence[Text], mesh: Mesh, scale: float) -> list[Text]:
    """Put each tag as near its rim as has room at `scale`, or else where it shows soonest."""
    # Rows of x and y in the plane, then rise, width and height in pixels. With the middles of
    # the triangles and edges among them, a tag prefers the open ground beside the map.
    middles = mesh.corners.mean(axis=1), mesh.positions[mesh.edges].mean(axis=1)
    spots = np.concatenate([mesh.positions, *middles]).tolist()
    taken = np.array([*map(_box, names), *((x, y, 0, _MARKER, _MARKER) for x, y in spots)])
    tags = []
    for lines, colour, rim in rims:
        along = np.roll(rim, -1, axis=0) - np.roll(rim, 1, axis=0)
        outward = along[:, ::-1] * (1, -1) / np.linalg.norm(along, axis=1, keepdims=True)
        steps = np.stack([rim + outward * pixels / scale for pixels in _STEPS_OUT])
        size, places = (max(map(text_width, lines)), LINE_HEIGHT * len(lines)), taken[:, :2]
        low, high = steps.min(axis=(0, 1)) - _NEAR, steps.max(axis=(0, 1)) + _NEAR
        near = taken[((places > low) & (places < high)).all(axis=1)]
        shown_from, (x, y) = np.inf, steps[0, 0].tolist()
        for points in steps:
            scales = _clear_scales(points, size, near)
            if scales.min() < shown_from:
                shown_from, (x, y) = float(scales.min()), points[scales.argmin()].tolist()
            if shown_from <= scale:
                break
        tags.append(Text(x, y, lines, colour=colour, from_scale=max(shown_from, _LEAST_SCALE)))
        taken = np.vstack([taken, _box(tags[-1])])
    return tags


def _box(text: Text) -> tuple[float, ...]:
    width = text.width or max(map(text_width, text.lines))
    return text.x, text.y, -text.dy, width, LINE_HEIGHT * len(text.lines)


def _clear_scales(points: Floats, size: tuple[float, float], boxes: Floats) -> Floats:
    """Return for each point the scale from which a tag there is beside, above or below each box."""
    x, y, rise, width, height = np.ascontiguousarray(boxes.T)
    across, up = x - points[:, :1], y - points[:, 1:]
    beside = ((width + size[0]) / 2 + _MARGIN[0]) / np.maximum(np.abs(across), 1e-9)
    over = ((height + size[1]) / 2 + _MARGIN[1] - np.sign(up) * rise) / np.maximum(np.abs(up), 1e-9)
    return np.minimum(beside, over).max(axis=1)
