"""Search the anchors' angles for the highest R-precision of one query, whose anchors stay met."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from untangle_dash.core.arrays import Floats, Ints, Mask, sample
from untangle_dash.core.progress import Progress
from untangle_dash.core.threads import parallel_map
from untangle_dash.radial.anchors import directions, wrapped
from untangle_dash.radial.chunks import map_chunks, portion
from untangle_dash.radial.radviz.annealing import anneal, respaced
from untangle_dash.radial.radviz.query import align, matching, rank
from untangle_dash.radial.radviz.view import Radviz, weights

_MOST_MATCHES = 1_500
_MOST_RIVALS = 3_500
_RUNS = 6
_HEATS = np.linspace(0.01, 0, 600)


def search_for(
    values: Floats,
    view: Radviz,
    query: Sequence[int],
    rows: Ints,
    start: Floats,
    seed: int,
    progress: Progress,
) -> Floats:
    """Return aligned angles whose R-precision on `rows` is at least that of `start`, aligned."""
    start = align(view, start, query)
    matches = matching(values, view, query, rows)
    if matches.all() or not matches.any():
        return start
    wanted, rivals = _contenders(values, view, query, rows, matches)
    springs = weights(values, view, np.concatenate([wanted, rivals]))
    # Plain RadViz has all the queried anchors at one place on one circle, so they move as one.
    leader = np.arange(len(start))
    if view.plain:
        leader[list(query)] = query[0]
        springs[:, query[0]] = springs[:, query].sum(axis=1)
    own, follows = np.unique(leader, return_inverse=True)
    circles = (slice(0, len(own)),) if view.plain else view.circles
    meeting, pinned = start[query[0]], np.unique(follows[list(query)])

    def move(angles: Floats, rng: np.random.Generator) -> Floats:
        moved = respaced(circles, angles, rng)
        for anchor in pinned[moved[pinned] != meeting]:
            circle = next(circle for circle in circles if anchor < circle.stop)
            moved[circle] += meeting - moved[anchor]
            moved[anchor] = meeting
        return moved

    score = partial(_score, directions(np.array([meeting]))[0], len(wanted))
    runs = parallel_map(
        partial(anneal, np.asfortranarray(springs[:, own]), score, move, _HEATS),
        [(start[own], rng) for rng in np.random.default_rng(seed).spawn(_RUNS)],
        portion(progress, 0, 0.9),
    )
    found = wrapped(max(runs, key=lambda run: run[0])[1][follows])
    reached, kept = (
        rank(values, view, angles, query, rows).r_precision or 0 for angles in (found, start)
    )
    progress(1.0)
    return found if reached >= kept else start


def _contenders(
    values: Floats, view: Radviz, query: Sequence[int], rows: Ints, matches: Mask
) -> tuple[Ints, Ints]:
    """Return the rows of some matches, and of the other items that could come before them.

    A sample of fixed size would miss the matches of a rare query. So the items are thinned only
    as far as the matches call for, and of the others those stay that the query pulls hardest.
    """
    kept = sample(np.arange(len(rows)), len(rows) * _MOST_MATCHES // int(matches.sum()))
    wanted, others = rows[kept[matches[kept]]], rows[kept[~matches[kept]]]

    def pull(part: slice) -> Floats:
        return weights(values, view, others[part])[:, query].sum(axis=1)

    pulls = np.concatenate(map_chunks(pull, len(others), len(view.anchors)))
    return wanted, others[np.argsort(-pulls, kind="stable")[:_MOST_RIVALS]]


def _score(target: Floats, matches: int, points: Floats) -> float:
    """Return the mean of R-precision and average precision, if the first points are the matches.

    R-precision alone moves in steps, and is easily fitted to the few items around rank R.
    """
    squares = (points[:, 0] - target[0]) ** 2 + (points[:, 1] - target[1]) ** 2
    found = np.arange(1, matches + 1)
    ranks = found + np.searchsorted(np.sort(squares[matches:]), np.sort(squares[:matches]), "right")
    return float(np.mean(ranks <= matches) + np.mean(found / ranks)) / 2
