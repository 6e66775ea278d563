"""Items against the anchors: the sums of the data-to-variable error, and their slopes.

A layout spends most of its time here. `cast` follows one item's rays with a search that the
processor cannot predict, so most items go a block at a time instead, in vector instructions.
"""

from typing import NamedTuple

import numpy as np

from untangle_dash.core.arrays import Floats, Ints
from untangle_dash.core.kernels import kernel
from untangle_dash.radial.gbc.polygon import Polygon, cast

_SUMS = 11
_BLOCK = 64
# Where a block's rows start in one flat array. With fixed offsets, the compiler sees that they
# do not overlap, and without that it would not vectorise.
_X, _Y, _CLEAR, _DISTANCE, _INVERSE, _BEARING, _FAR, _OUT_X, _OUT_Y, _OFFSET, _TOTALS = range(
    0, 11 * _BLOCK, _BLOCK
)
# An item this near the boundary, or whose ray passes this near a corner, is left to `cast`.
_NEAR = 1e-7
_ROUND = 8.0
_SECTORS_PER_CORNER = 64


class Fit(NamedTuple):
    """For each item, sums over the anchors, with L and C as in the dv error."""

    misfit: Floats
    """Of (L − C)²."""
    size: Floats
    """Of C²."""
    to_centre: Floats
    """From the item to the mean of its error polygon's vertices."""
    misfit_slope: Floats
    size_slope: Floats
    """Half the gradients by the item's place."""
    curvature: Floats
    """Half the misfit's Gauss-Newton Hessian: xx, xy, yy."""


def fit(points: Floats, far: Floats, polygon: Polygon) -> Fit:
    """Return how well items at `points` show `far`, their distances to the variables."""
    sums = np.empty((len(points), _SUMS))
    _fit_singly(points, far, polygon, _fit_blocks(points, far, polygon, sums), sums)
    return Fit(sums[:, 0], sums[:, 1], sums[:, 2:4], sums[:, 4:6], sums[:, 6:8], sums[:, 8:])


@kernel(fastmath=True)
def _fit_singly(points: Floats, far: Floats, polygon: Polygon, items: Ints, sums: Floats) -> None:
    """Fill the `sums` of `items`, wherever they lie."""
    rays = np.empty((len(polygon.corners) // 2, 6))
    for item in items:
        cast(points[item, 0], points[item, 1], polygon, rays)
        sums[item] = 0
        for anchor, k in enumerate(polygon.corner_of):
            ray = rays[k, 0], rays[k, 1], rays[k, 2], rays[k, 3], rays[k, 4], rays[k, 5]
            terms = _terms(far[item, anchor], ray, 1 / far.shape[1])
            for term in range(_SUMS):
                sums[item, term] += terms[term]


@kernel(fastmath=True, error_model="numpy")
def _fit_blocks(points: Floats, far: Floats, polygon: Polygon, sums: Floats) -> Ints:
    """Fill the `sums` of the items whose rays plainly cross one edge each. Return the others."""
    corners, normals, offsets, _, _, corner_of = polygon
    bearings, sides, arcs = _arcs(polygon)
    last, per_anchor = np.uint64(len(arcs) - 1), 1 / len(corner_of)
    sectors = np.zeros(_BLOCK, np.int32)
    block, left = np.zeros(_TOTALS + _SUMS * _BLOCK), np.zeros(len(points), np.bool_)
    for first in range(0, len(points), _BLOCK):
        count = min(_BLOCK, len(points) - first)
        block[_TOTALS:] = 0
        for i in range(count):
            block[_X + i], block[_Y + i] = points[first + i, 0], points[first + i, 1]
            block[_CLEAR + i] = 1
        for anchor, corner in enumerate(corner_of):
            from_x, from_y = corners[corner, 0], corners[corner, 1]
            side_x, side_y, side = normals[corner, 0], normals[corner, 1], offsets[corner]
            for i in range(_BLOCK):
                x, y = block[_X + i], block[_Y + i]
                block[_CLEAR + i] = min(block[_CLEAR + i], side - x * side_x - y * side_y)
                distance = np.sqrt((x - from_x) ** 2 + (y - from_y) ** 2)
                inverse = 1 / max(distance, _NEAR)
                way_x, way_y = (x - from_x) * inverse, (y - from_y) * inverse
                # A ray crosses the edge behind which it meets the circle again.
                chord = -2 * (from_x * way_x + from_y * way_y)
                bearing = _bearing(from_x + chord * way_x, from_y + chord * way_y)
                block[_BEARING + i], sectors[i] = bearing, np.int32(bearing * (last / _ROUND))
                block[_DISTANCE + i], block[_INVERSE + i] = distance, inverse
            own_far = far[first:, anchor]
            for i in range(count):
                arc = arcs[min(np.uint64(sectors[i]), last)]
                if arc < 0:
                    arc, bearing = ~arc, block[_BEARING + i]
                    while arc < len(bearings) - 2 and bearings[arc + 1] <= bearing:
                        arc += 1
                    room = min(bearings[arc + 1] - bearing, bearing - bearings[arc])
                    block[_CLEAR + i] = min(block[_CLEAR + i], room)
                # Unsigned, which spares the test for an index from the end.
                hit = np.uint64(arc)
                block[_OUT_X + i], block[_OUT_Y + i] = sides[hit, 0], sides[hit, 1]
                block[_OFFSET + i], block[_FAR + i] = sides[hit, 2], own_far[i]
            for i in range(_BLOCK):
                inverse, out_x, out_y = block[_INVERSE + i], block[_OUT_X + i], block[_OUT_Y + i]
                way_x = (block[_X + i] - from_x) * inverse
                way_y = (block[_Y + i] - from_y) * inverse
                slant = 1 / max(way_x * out_x + way_y * out_y, _NEAR**2)
                reach = (block[_OFFSET + i] - from_x * out_x - from_y * out_y) * slant
                reach_x = reach * inverse * (way_x - out_x * slant)
                reach_y = reach * inverse * (way_y - out_y * slant)
                ray = block[_DISTANCE + i], reach, way_x, way_y, reach_x, reach_y
                terms = _terms(block[_FAR + i], ray, per_anchor)
                for term in range(_SUMS):
                    block[_TOTALS + term * _BLOCK + i] += terms[term]
        for i in range(count):
            left[first + i] = block[_CLEAR + i] < _NEAR
            for term in range(_SUMS):
                sums[first + i, term] = block[_TOTALS + term * _BLOCK + i]
    return np.flatnonzero(left)


@kernel(fastmath=True, inline="always")
def _terms(far: float, ray: tuple[float, ...], per_anchor: float) -> tuple[float, ...]:
    """Return what a ray, as `cast` describes it, adds to each sum of a Fit."""
    distance, reach, way_x, way_y, reach_x, reach_y = ray
    due, due_x, due_y = far * reach, far * reach_x, far * reach_y
    excess, excess_x, excess_y = distance - due, way_x - due_x, way_y - due_y
    return (
        excess**2,
        due**2,
        -excess * per_anchor * way_x,
        -excess * per_anchor * way_y,
        excess * excess_x,
        excess * excess_y,
        due * due_x,
        due * due_y,
        excess_x**2,
        excess_x * excess_y,
        excess_y**2,
    )


@kernel(fastmath=True, inline="always")
def _bearing(x: float, y: float) -> float:
    """Return a number from 0 to _ROUND that rises with the angle of a point on the unit circle."""
    rise = abs(y) - abs(x)
    upper = 1 + rise if x >= 0 else 3 - rise
    return upper if y >= 0 else _ROUND - upper


@kernel()
def _arcs(polygon: Polygon) -> tuple[Floats, Floats, Ints]:
    """Return the bearings at which the arcs between corners start and end, the normal and offset
    of the edge under each arc, and the arc of each of many equal sectors of the circle.

    The arc through angle 0 is both the first and the last. A sector that has a corner in it or
    next to it has ~arc, of the first arc that it may touch.
    """
    count = len(polygon.corners) // 2
    bearings, sides = np.empty(count + 2), np.empty((count + 1, 3))
    for corner in range(count):
        bearings[corner + 1] = _bearing(polygon.corners[corner, 0], polygon.corners[corner, 1])
    bearings[0], bearings[-1] = bearings[-2] - _ROUND, bearings[1] + _ROUND
    for arc in range(count + 1):
        edge = (arc - 1) % count
        sides[arc] = polygon.normals[edge, 0], polygon.normals[edge, 1], polygon.offsets[edge]
    arcs, arc = np.empty(_SECTORS_PER_CORNER * count + 1, np.int32), 0
    width = _ROUND / (len(arcs) - 1)
    for sector in range(len(arcs)):
        start, end = sector * width - _NEAR, (sector + 1) * width + _NEAR
        while arc < count and bearings[arc + 1] <= start:
            arc += 1
        arcs[sector] = arc if bearings[arc] <= start and end <= bearings[arc + 1] else ~arc
    return bearings, sides, arcs
