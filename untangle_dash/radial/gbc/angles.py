"""Search the anchors' order and spacing for the lowest variable-to-variable error.

Unchecked, that error falls by crowding unrelated anchors into a sliver of the circle. So no gap
may be much narrower than its two variables' distance calls for, nor too narrow to see.
"""

import numpy as np

from untangle_dash.core.arrays import Floats, Ints
from untangle_dash.core.kernels import kernel
from untangle_dash.core.progress import Progress, silent
from untangle_dash.radial.anchors import TURN, spaced
from untangle_dash.radial.tour import legs, shortest_tour

# What the search may share out: so much of the turn, and no more than so many even gaps.
_FREE_SHARE = 0.4
_FREE_GAPS = 3
_VISIBLE_GAP = 0.1
_SPACING_STEPS = 40
_PAIRS_IN_SEARCH = 1_500_000
_MOST_TRIALS = 600


def least_gap(anchors: int) -> float:
    """Return the narrowest gap in radians: 0.1, or a quarter of an even gap if that is less."""
    return min(_VISIBLE_GAP, TURN / anchors / 4)


def arrangements(between: Floats, most: int, progress: Progress = silent) -> list[Floats]:
    """Return the angles of the best few orders, then those of the shortest tour, barely changed."""
    anchors, random = len(between), np.random.default_rng(0)
    tour = shortest_tour(between)
    tried: dict[bytes, tuple[float, Ints, Floats]] = {}

    def attempt(order: Ints) -> tuple[float, Ints, Floats]:
        order = np.roll(order, -int(order.argmin()))
        order = order if order[1] < order[-1] else np.roll(order[::-1], 1)
        if (key := order.tobytes()) not in tried:
            due, floors = _bounds(between, order)
            gaps = _spacing(due, floors)
            tried[key] = _misfit(due, gaps)[0] / max((due**2).sum(), 1e-300), order, gaps
        return tried[key]

    best = attempt(tour)
    trials = min(_MOST_TRIALS, _PAIRS_IN_SEARCH // anchors**2)
    for trial in range(trials):
        order = np.roll(best[1], random.integers(anchors))
        stretch = order[: random.integers(2, anchors)]
        stretch[:] = stretch[::-1] if trial % 2 else np.roll(stretch, random.choice([-1, 1]))
        best = min(best, attempt(order), key=lambda found: found[0])
        progress((trial + 1) / trials)
    ranked = sorted(tried.values(), key=lambda found: found[0])[:most]
    floors = _bounds(between, tour)[1]
    return [*(spaced(order, gaps) for _, order, gaps in ranked), spaced(tour, floors)]


def _bounds(between: Floats, order: Ints) -> tuple[Floats, Floats]:
    """Return the due arcs, in this order, and the least gap after each anchor."""
    trip = legs(between, order)
    if not trip.any():
        return between, np.full(len(order), TURN / len(order))
    due = between[np.ix_(order, order)] * (TURN / trip.sum())
    least, bound = least_gap(len(order)), TURN * (1 - min(_FREE_SHARE, _FREE_GAPS / len(order)))
    above = (bound * trip / trip.sum() - least).clip(0)
    return due, least + above * (bound - least * len(order)) / above.sum()


@kernel()
def _spacing(due: Floats, floors: Floats) -> Floats:
    """Share out the rest of the turn among the gaps, by exponentiated gradient descent."""
    slack = TURN - floors.sum()
    shares = floors / floors.sum()
    misfit, slope = _misfit(due, floors + slack * shares)
    rate = 1.0
    for _ in range(_SPACING_STEPS):
        spread = slope.max() - slope.min()
        if spread <= 0:
            break
        trial = shares * np.exp(-rate * (slope - slope.min()) / spread) + 1e-12
        trial /= trial.sum()
        lower, its_slope = _misfit(due, floors + slack * trial)
        if lower < misfit:
            shares, misfit, slope, rate = trial, lower, its_slope, rate * 1.5
        else:
            rate /= 3
    return floors + slack * shares


@kernel(fastmath=True)
def _misfit(due: Floats, gaps: Floats) -> tuple[float, Floats]:
    """Return Σ(L − C)² over the pairs, and half its gradient by the gaps."""
    angles = np.cumsum(gaps) - gaps
    by_angle = np.zeros(len(gaps))
    misfit = 0.0
    for later in range(len(gaps)):
        own = 0.0
        for earlier in range(later):
            arc = angles[later] - angles[earlier]
            excess = min(arc, TURN - arc) - due[later, earlier]
            pull = excess if arc < np.pi else -excess
            misfit, own = misfit + excess**2, own + pull
            by_angle[earlier] -= pull
        by_angle[later] += own
    # A wider gap moves all the anchors after it.
    return misfit, by_angle.sum() - np.cumsum(by_angle)
