"""Anneal the anchors' angles toward a higher score of the picture, one small move at a time."""

from collections.abc import Callable

import numpy as np

from untangle_dash.core.arrays import Floats
from untangle_dash.radial.anchors import TURN, wrapped
from untangle_dash.radial.mapping import place

Move = Callable[[Floats, np.random.Generator], Floats]

LEAST_GAP = 0.25
"""The narrowest gap between neighbours on a ring, as a share of an even gap."""

_SLIDES = 0.6


def anneal(
    weights: Floats,
    score_of: Callable[[Floats], float],
    move: Move,
    heats: Floats,
    run: tuple[Floats, np.random.Generator],
) -> tuple[float, Floats]:
    """Return the highest score of the items' points that a run meets, and its angles.

    There is a move for each of `heats`, the typical loss of score that is then accepted.
    """
    angles, rng = run
    points = place(weights, angles)
    score = score_of(points)
    best = score, angles
    for heat in heats:
        tried = move(angles, rng)
        changed = np.flatnonzero(tried != angles)
        pulled = weights[:, changed]
        moved = points + place(pulled, tried[changed]) - place(pulled, angles[changed])
        reached = score_of(moved)
        if reached >= score - heat * rng.exponential():
            angles, points, score = tried, moved, reached
            if score > best[0]:
                best = score, angles
    return best


def rearranged(circles: tuple[slice, ...], angles: Floats, rng: np.random.Generator) -> Floats:
    """Return the angles with one ring turned or reordered. Its gaps stay as they are."""
    moved = angles.copy()
    ring = _any_ring(circles, moved, rng)
    if len(circles) > 1 and (len(ring) < 3 or rng.random() < 3 / (len(ring) + 2)):
        ring += rng.normal() * TURN * 10 ** rng.uniform(-2.3, -0.3)
        return moved
    # Short stretches more often than long ones: most of a large ring's order is already good.
    length = int(np.exp(rng.uniform(np.log(2), np.log(len(ring) + 1))))
    stretch = np.roll(np.argsort(wrapped(ring)), rng.integers(len(ring)))[: max(length, 2)]
    kind = rng.integers(3)
    if kind == 0:
        ring[stretch] = ring[stretch[::-1]]
    elif kind == 1:
        ring[stretch] = ring[np.roll(stretch, rng.choice((-1, 1)))]
    else:
        ring[stretch[[0, -1]]] = ring[stretch[[-1, 0]]]
    return moved


def respaced(circles: tuple[slice, ...], angles: Floats, rng: np.random.Generator) -> Floats:
    """Return the angles `rearranged`, or with some neighbours slid along their ring together."""
    if rng.random() >= _SLIDES:
        return rearranged(circles, angles, rng)
    moved = angles.copy()
    ring = _any_ring(circles, moved, rng)
    if len(ring) > 1:
        order = np.roll(np.argsort(wrapped(ring)), rng.integers(len(ring)))
        length = int(len(ring) ** rng.random())
        gaps = wrapped(ring[order[[0, length]]] - ring[order[[-1, length - 1]]])
        behind, ahead = (gaps - LEAST_GAP * TURN / len(ring)).clip(0)
        step = rng.normal() * (behind + ahead) * 10 ** rng.uniform(-2, -0.3)
        ring[order[:length]] += np.clip(step, -behind, ahead)
    return moved


def _any_ring(circles: tuple[slice, ...], angles: Floats, rng: np.random.Generator) -> Floats:
    """Return one ring's part of `angles`, not a copy. Larger rings are chosen more often."""
    anchor = rng.integers(len(angles))
    return angles[next(circle for circle in circles if anchor < circle.stop)]
