"""Anchors on the unit circle. Angles are in radians, counterclockwise from the x axis."""

import numpy as np

from untangle_dash.core.arrays import Floats, Ints
from untangle_dash.core.errors import InputError

TURN = 2 * np.pi


def directions(angles: Floats) -> Floats:
    """Return the anchors' places on the unit circle, one [x, y] a row."""
    return np.column_stack([np.cos(angles), np.sin(angles)])


def wrapped(angles: Floats) -> Floats:
    """Return the same directions as angles in [0, 2π)."""
    # Twice, because the remainder of a tiny negative angle rounds up to 2π itself.
    return np.mod(np.mod(angles, TURN), TURN)


def checked(angles: Floats, anchors: int) -> Floats:
    """Return a caller's angles, wrapped, or raise InputError."""
    angles = np.asarray(angles, np.float64)
    if angles.shape != (anchors,) or not np.isfinite(angles).all():
        raise InputError(f"angles must be {anchors:,} finite numbers, one for each anchor.")
    return wrapped(angles)


def spaced(order: Ints, gaps: Floats | None = None) -> Floats:
    """Return each anchor's angle when they go round in `order`, from angle 0.

    The arc after `order[k]` is in proportion to `gaps[k]`. Without gaps, the arcs are equal.
    """
    if gaps is None or not gaps.any():
        gaps = np.ones(len(order))
    ends = np.concatenate([[0], np.cumsum(gaps)])
    angles = np.empty(len(order))
    angles[order] = TURN * (ends[:-1] / ends[-1])
    return wrapped(angles)


def arcs(angles: Floats) -> Floats:
    """Return the shorter arc between each two anchors."""
    apart = np.abs(angles[:, None] - angles) % TURN
    return np.minimum(apart, TURN - apart)
