"""Choose the angles: the expensive step, whose result a page keeps."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from untangle_dash.core.arrays import Floats, Ints, sample
from untangle_dash.core.correlation import correlation
from untangle_dash.core.errors import InputError, check_choice
from untangle_dash.core.options import ARRANGEMENTS, Arrange
from untangle_dash.core.progress import Progress, silent
from untangle_dash.radial.anchors import TURN, spaced, wrapped
from untangle_dash.radial.chunks import portion
from untangle_dash.radial.radviz.annealing import rearranged, respaced
from untangle_dash.radial.radviz.precision import MAP_SAMPLE, classes_of
from untangle_dash.radial.radviz.query_search import search_for
from untangle_dash.radial.radviz.search import search
from untangle_dash.radial.radviz.view import Radviz, weights
from untangle_dash.radial.tour import shortest_tour

_TURNS_TRIED = 360
_SWEEPS = 5


def arrange(
    values: Floats,
    view: Radviz,
    rows: Ints,
    method: Arrange,
    seed: int = 0,
    progress: Progress = silent,
    query: Sequence[int] = (),
) -> Floats:
    """Return an angle for each anchor, chosen on a sample of `rows`, which have positions.

    `spread` is the paper's arrangement. `best` has at least its MAP on that sample, and `free`,
    whose anchors are not evenly spaced, at least that of `best`. `query` aligns the anchors of
    `query`, which the others pass over, and has at least the R-precision of `spread` on all rows.
    """
    check_choice("arrange", method, ARRANGEMENTS)
    if seed < 0:
        raise InputError(f"seed must be 0 or more; got {seed}.")
    if method == "query" and not query:
        raise InputError("The arrangement 'query' needs labels to align. Name at least one.")
    chosen = sample(rows, MAP_SAMPLE)
    angles = _spread(values, view, chosen)
    if method == "query":
        return search_for(values, view, query, rows, angles, seed, progress)
    moves = []
    # A lone ring of three has but one order, and turning it changes no distance.
    if method != "spread" and (len(view.circles) > 1 or len(angles) > 3):
        moves.append(partial(rearranged, view.circles))
    if method == "free" and len(angles) > 2:
        moves.append(partial(respaced, view.circles))
    for done, move in enumerate(moves):
        springs, classes = weights(values, view, chosen), classes_of(values, view, chosen)
        report = portion(progress, done / len(moves), (done + 1) / len(moves))
        angles = search(springs, classes, move, angles, seed, report)
    return wrapped(angles)


def _spread(values: Floats, view: Radviz, rows: Ints) -> Floats:
    rings = []
    for circle in view.circles:
        block = view.cells(values, rows, view.columns[circle])
        distances = 1 - correlation(block, np.arange(len(rows)), "pearson")
        # Rounded, so that the last bits of a BLAS product never decide between equal tours.
        rings.append(spaced(shortest_tour(distances.round(9))))
    turns = _turns_apart(np.array([len(ring) for ring in rings]))
    return np.concatenate([ring + turn for ring, turn in zip(rings, turns, strict=True)])


def _turns_apart(sizes: Ints) -> Floats:
    """Return the turn of each ring that maximises the summed distance between all anchors."""
    turns = np.zeros(len(sizes))
    for _ in range(_SWEEPS):
        for ring in range(1, len(sizes)):
            others = np.arange(len(sizes)) != ring
            tried = np.linspace(0, TURN / sizes[ring], _TURNS_TRIED, endpoint=False)
            # Between rings of a and b even anchors, the angles are an offset plus each multiple
            # of 2π / lcm(a, b), gcd(a, b) times over. Their chords have a closed sum.
            step = TURN / np.lcm(sizes[ring], sizes[others])
            offset = (tried[:, None] - turns[others]) % step
            chords = 2 * np.cos(offset / 2 - step / 4) / np.sin(step / 4)
            turns[ring] = tried[(chords * np.gcd(sizes[ring], sizes[others])).sum(axis=1).argmax()]
    return turns
