"""Which points a lasso holds."""

from typing import Any

import numpy as np

from untangle_dash.core.arrays import Floats, Mask
from untangle_dash.core.kernels import kernel


def inside(points: Floats, polygon: Any) -> Mask:
    """Return which (x, y) points are in the polygon, by the even-odd rule. NaN is outside."""
    return _inside(np.ascontiguousarray(points, np.float64), np.array(polygon, np.float64))


@kernel()
def _inside(points: Floats, polygon: Floats) -> Mask:
    left, right = polygon[:, 0].min(), polygon[:, 0].max()
    bottom, top = polygon[:, 1].min(), polygon[:, 1].max()
    found = np.zeros(len(points), np.bool_)
    for point in range(len(points)):
        x, y = points[point, 0], points[point, 1]
        if left <= x <= right and bottom <= y <= top:
            for corner in range(len(polygon)):
                x0, y0 = polygon[corner - 1, 0], polygon[corner - 1, 1]
                x1, y1 = polygon[corner, 0], polygon[corner, 1]
                if (y0 > y) != (y1 > y) and x < x0 + (y - y0) * (x1 - x0) / (y1 - y0):
                    found[point] = not found[point]
    return found
