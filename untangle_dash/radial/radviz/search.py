"""Search the rings' orders and turns for the highest MAP.

Many short annealing runs on few items find the good regions. The better ones go on to rounds
with more items. Budgets count moves, so one seed gives one result.
"""

from dataclasses import dataclass
from functools import partial

import numpy as np

from untangle_dash.core.arrays import Floats, Ints
from untangle_dash.core.progress import Progress
from untangle_dash.core.threads import parallel_map
from untangle_dash.radial.anchors import TURN, wrapped
from untangle_dash.radial.chunks import portion
from untangle_dash.radial.mapping import place
from untangle_dash.radial.radviz.precision import exact_map, rough_map, with_company


@dataclass(frozen=True)
class _Round:
    runs: int
    items: int
    queries: int
    moves: int
    heat: float
    """The typical loss of MAP that a run accepts at its start."""


_ROUNDS = (
    _Round(runs=12, items=500, queries=200, moves=300, heat=0.01),
    _Round(runs=4, items=1_000, queries=400, moves=250, heat=0.002),
    _Round(runs=2, items=1_500, queries=750, moves=120, heat=0),
    _Round(runs=2, items=2_000, queries=1_000, moves=70, heat=0),
)


@dataclass(frozen=True, eq=False)
class _Sample:
    weights: Floats
    classes: Ints
    queries: Ints

    def score(self, points: Floats) -> float:
        x, y = np.ascontiguousarray(points.T, np.float32)
        return rough_map(x, y, self.classes, self.queries)


def search(
    weights: Floats,
    classes: Ints,
    circles: tuple[slice, ...],
    start: Floats,
    seed: int,
    progress: Progress,
) -> Floats:
    """Return angles whose MAP on these items is at least that of `start`."""
    if not len(with_company(classes)) or (len(circles) == 1 and len(start) <= 3):
        return start
    rng = np.random.default_rng(seed)
    found = [start] * _ROUNDS[0].runs
    steps = np.linspace(0, 0.8, len(_ROUNDS) + 1)
    for number, plan in enumerate(_ROUNDS):
        # A new sample each round, so that no run is fitted to the accidents of one.
        items = rng.permutation(len(classes))[: plan.items]
        queries = with_company(classes[items])[: plan.queries]
        if len(queries):
            sample = _Sample(np.asfortranarray(weights[items]), classes[items], queries)
            runs = parallel_map(
                partial(_anneal, sample, circles, plan),
                zip(found[: plan.runs], rng.spawn(plan.runs), strict=True),
                portion(progress, steps[number], steps[number + 1]),
            )
            found = [angles for _, angles in sorted(runs, key=lambda run: -run[0])]
    best, kept = (
        exact_map(place(weights, angles), classes, portion(progress, done, done + 0.1)) or 0
        for angles, done in ((found[0], 0.8), (start, 0.9))
    )
    return found[0] if best > kept else start


def _anneal(
    sample: _Sample,
    circles: tuple[slice, ...],
    plan: _Round,
    run: tuple[Floats, np.random.Generator],
) -> tuple[float, Floats]:
    angles, rng = run
    points = place(sample.weights, angles)
    score = sample.score(points)
    best = score, angles
    for heat in np.linspace(plan.heat, 0, plan.moves):
        tried = _moved(angles, circles, rng)
        changed = np.flatnonzero(tried != angles)
        pulled = sample.weights[:, changed]
        moved = points + place(pulled, tried[changed]) - place(pulled, angles[changed])
        reached = sample.score(moved)
        if reached >= score - heat * rng.exponential():
            angles, points, score = tried, moved, reached
            if score > best[0]:
                best = score, angles
    return best


def _moved(angles: Floats, circles: tuple[slice, ...], rng: np.random.Generator) -> Floats:
    """Return the angles with one ring turned or reordered; larger rings are chosen more often."""
    moved = angles.copy()
    anchor = rng.integers(len(angles))
    ring = moved[next(circle for circle in circles if anchor < circle.stop)]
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
