"""Short tags on lines of the map, shown from the zoom at which they cover no name."""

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


def tags_on(lines: Sequence[tuple[str, Floats]], names: Sequence[Text], mesh: Mesh) -> list[Text]:
    """Put each text on that point of its line where it can be shown soonest."""
    # Rows of x and y in the plane, then rise, width and height in pixels. With the middles of
    # the triangles among them, a tag prefers the open ground beside the map.
    spots = np.concatenate([mesh.positions, mesh.corners.mean(axis=1)]).tolist()
    taken = np.array([*map(_box, names), *((x, y, 0, _MARKER, _MARKER) for x, y in spots)])
    tags = []
    for text, points in lines:
        width, places = text_width(text), taken[:, :2]
        is_near = (places > points.min(axis=0) - _NEAR) & (places < points.max(axis=0) + _NEAR)
        scales = _clear_scales(points, width, taken[is_near.all(axis=1)])
        x, y = points[scales.argmin()].tolist()
        shown_from = max(float(scales.min()), _LEAST_SCALE)
        tags.append(Text(x, y, (text,), colour="muted", from_scale=shown_from))
        taken = np.vstack([taken, _box(tags[-1])])
    return tags


def _box(text: Text) -> tuple[float, ...]:
    width = text.width or max(map(text_width, text.lines))
    return text.x, text.y, -text.dy, width, LINE_HEIGHT * len(text.lines)


def _clear_scales(points: Floats, width: float, boxes: Floats) -> Floats:
    """Return for each point the scale from which a tag there is beside, above or below each box."""
    apart = boxes[:, :2] - points[:, None]
    needed = (boxes[:, 3:] + (width, LINE_HEIGHT)) / 2 + _MARGIN
    needed = needed - np.sign(apart) * boxes[:, [2]] * (0, 1)
    return (needed / np.abs(apart).clip(1e-9)).min(axis=2).max(axis=1)
