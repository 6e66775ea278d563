"""The shortest round trip through the labels, which puts similar ones side by side."""

import numpy as np

from untangle_dash.core.arrays import Floats, Ints
from untangle_dash.core.kernels import kernel

MOST_EXACT = 16
_STARTS_TIMES_LABELS = 2_000
_GAIN = 1e-12


def shortest_tour(distances: Floats) -> Ints:
    """Return the labels in tour order, from label 0: exact up to MOST_EXACT labels, else 2-opt."""
    labels = len(distances)
    if labels <= 3:
        return np.arange(labels)
    distances = np.ascontiguousarray(distances, np.float64)
    if labels <= MOST_EXACT:
        tour = _held_karp(distances)
    else:
        starts = range(min(labels, max(1, _STARTS_TIMES_LABELS // labels)))
        tours = (_two_opt(distances, _nearest_neighbours(distances, start)) for start in starts)
        tour = min(tours, key=lambda tour: legs(distances, tour).sum())
    tour = np.roll(tour, -int(tour.argmin()))
    # A tour and its mirror image are equally short; always give the same one.
    return tour if tour[1] < tour[-1] else np.roll(tour[::-1], 1)


def legs(distances: Floats, tour: Ints) -> Floats:
    """Return the distance from each label of the tour to the next."""
    return distances[tour, np.roll(tour, -1)]


@kernel()
def _held_karp(distances: Floats) -> Ints:
    home = len(distances) - 1
    # The shortest path from home through a set of labels, by the label it ends on.
    length = np.full((1 << home, home), np.inf)
    for end in range(home):
        length[1 << end, end] = distances[home, end]
    for visited in range(1, 1 << home):
        for end in range(home):
            before = visited ^ (1 << end)
            if 0 < before < visited:
                for last in range(home):
                    through = length[before, last] + distances[last, end]
                    length[visited, end] = min(length[visited, end], through)
    tour = np.full(home + 1, home)
    visited = (1 << home) - 1
    for place in range(1, home + 1):
        tour[place] = np.argmin(length[visited] + distances[tour[place - 1], :home])
        visited ^= 1 << tour[place]
    return tour


@kernel()
def _nearest_neighbours(distances: Floats, start: int) -> Ints:
    tour = np.full(len(distances), start)
    barred = np.zeros(len(distances))
    for place in range(1, len(tour)):
        barred[tour[place - 1]] = np.inf
        tour[place] = np.argmin(distances[tour[place - 1]] + barred)
    return tour


@kernel()
def _two_opt(distances: Floats, tour: Ints) -> Ints:
    """Reverse stretches of the tour for as long as that shortens it."""
    improved = True
    while improved:
        improved = False
        for first in range(1, len(tour) - 1):
            for last in range(first + 1, len(tour)):
                a, b, c, d = tour[first - 1], tour[first], tour[last], tour[(last + 1) % len(tour)]
                if distances[a, c] + distances[b, d] < distances[a, b] + distances[c, d] - _GAIN:
                    tour[first : last + 1] = tour[first : last + 1][::-1].copy()
                    improved = True
    return tour
