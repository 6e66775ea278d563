"""The polygon of the anchors, and the rays across it that define the data-to-variable error."""

from typing import NamedTuple

import numpy as np

from untangle_dash.core.arrays import Floats, Ints
from untangle_dash.core.kernels import kernel
from untangle_dash.radial.anchors import TURN, directions, wrapped

_TOUCHING = 1e-9
# On an edge, rounding would decide whether a ray meets the polygon; moved items stay clear of it.
_MARGIN = 1e-3


class Polygon(NamedTuple):
    """Edge k runs counterclockwise from corner k. The arrays go round twice, to save a modulo."""

    corners: Floats
    normals: Floats
    """Outward."""
    offsets: Floats
    """A point p is inside where p · normal ≤ offset."""
    lengths: Floats
    centre: Floats
    corner_of: Ints
    """For each anchor. Anchors at one angle share a corner."""


def polygon_of(angles: Floats) -> Polygon:
    angles = wrapped(angles)
    order = np.argsort(angles, kind="stable")
    ends = np.diff(angles[order], append=angles[order[0]] + TURN) > _TOUCHING
    starts = angles[order][ends]
    corner_of = np.empty(len(angles), np.int64)
    corner_of[order] = (np.cumsum(ends) - ends) % len(starts)
    halves = np.tile(np.diff(starts, append=starts[0] + TURN) / 2, 2)
    corners, normals = directions(np.tile(starts, 2)), directions(np.tile(starts, 2) + halves)
    # A lone corner has no inside, so its one edge is put where every point is beyond it.
    offsets = np.cos(halves) if len(starts) > 1 else np.full(2, -3.0)
    return Polygon(corners, normals, offsets, 2 * np.sin(halves), corners.mean(axis=0), corner_of)


@kernel()
def lengths(points: Floats, far: Floats, polygon: Polygon) -> tuple[Floats, Floats]:
    """Return L and C of the dv error, items by anchors.

    C is `far` times the length of the ray from the anchor through the item to the boundary. A ray
    that misses the polygon ends at the item.
    """
    shown, due = np.empty(far.shape), np.empty(far.shape)
    rays = np.empty((len(polygon.corners) // 2, 6))
    for item in range(len(points)):
        cast(points[item, 0], points[item, 1], polygon, rays)
        for anchor, corner in enumerate(polygon.corner_of):
            shown[item, anchor] = rays[corner, 0]
            due[item, anchor] = rays[corner, 1] * far[item, anchor]
    return shown, due


@kernel()
def confined(points: Floats, polygon: Polygon) -> Floats:
    """Return the points, with those outside the polygon or on its boundary brought just inside."""
    corners, normals, offsets, edge_lengths, centre, _ = polygon
    inside, inradius = points.copy(), offsets.min() - 2 * _TOUCHING
    for item in range(len(points)):
        x = centre[0] + (points[item, 0] - centre[0]) / (1 - _MARGIN)
        y = centre[1] + (points[item, 1] - centre[1]) / (1 - _MARGIN)
        if np.sqrt(x**2 + y**2) < inradius:
            continue
        crossed, farthest = -1, -_TOUCHING
        for edge in range(len(corners) // 2):
            beyond = x * normals[edge, 0] + y * normals[edge, 1] - offsets[edge]
            if beyond > farthest:
                crossed, farthest = edge, beyond
        if crossed >= 0:
            start_x, start_y = corners[crossed, 0], corners[crossed, 1]
            way_x, way_y = -normals[crossed, 1], normals[crossed, 0]
            along = (x - start_x) * way_x + (y - start_y) * way_y
            along = min(max(along, 0.0), edge_lengths[crossed])
            inside[item, 0] = centre[0] + (start_x + along * way_x - centre[0]) * (1 - _MARGIN)
            inside[item, 1] = centre[1] + (start_y + along * way_y - centre[1]) * (1 - _MARGIN)
    return inside


@kernel(fastmath=True, error_model="numpy")
def cast(x: float, y: float, polygon: Polygon, rays: Floats) -> None:
    """Fill a row for each corner: its distance to the point, the length of its ray through the
    point, the ray's direction, and the gradient of that length by the point's place."""
    corners, normals, offsets, edge_lengths, _, _ = polygon
    count = len(rays)
    hit = 1
    behind = offsets[count - 1] - x * normals[count - 1, 0] - y * normals[count - 1, 1]
    for corner in range(count):
        from_x, from_y = corners[corner, 0], corners[corner, 1]
        distance = np.sqrt((x - from_x) ** 2 + (y - from_y) ** 2)
        inverse = 1 / distance if distance > _TOUCHING else 0.0
        way_x, way_y = (x - from_x) * inverse, (y - from_y) * inverse
        ahead = offsets[corner] - x * normals[corner, 0] - y * normals[corner, 1]
        if distance <= _TOUCHING or min(ahead, behind) < -_TOUCHING:
            reach, reach_x, reach_y = distance, way_x, way_y
        elif min(ahead, behind) <= _TOUCHING:
            edge = corner if ahead <= behind else corner + count - 1
            reach, reach_x, reach_y = edge_lengths[edge], 0.0, 0.0
        else:
            # The edge that is hit moves round with the corner, so the search is a step or two.
            first, last = corner + 1, corner + count - 2
            hit, level = max(hit, first), way_x * from_y - way_y * from_x
            while hit < last and way_x * corners[hit + 1, 1] - way_y * corners[hit + 1, 0] < level:
                hit += 1
            while hit > first and way_x * corners[hit, 1] - way_y * corners[hit, 0] > level:
                hit -= 1
            out_x, out_y = normals[hit, 0], normals[hit, 1]
            slant = 1 / max(way_x * out_x + way_y * out_y, _TOUCHING)
            reach = min((offsets[hit] - from_x * out_x - from_y * out_y) * slant, 2.0)
            reach_x = reach * inverse * (way_x - out_x * slant)
            reach_y = reach * inverse * (way_y - out_y * slant)
        rays[corner, 0], rays[corner, 1] = distance, reach
        rays[corner, 2], rays[corner, 3] = way_x, way_y
        rays[corner, 4], rays[corner, 5] = reach_x, reach_y
        behind = ahead
