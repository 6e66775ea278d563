"""Search the anchors' angles for the highest MAP.

Many short annealing runs on few items find the good regions. The better ones go on to rounds
with more items. Budgets count moves, so one seed gives one result.
"""

from dataclasses import dataclass
from functools import partial

import numpy as np

from untangle_dash.core.arrays import Floats, Ints
from untangle_dash.core.progress import Progress
from untangle_dash.core.threads import parallel_map
from untangle_dash.radial.chunks import portion
from untangle_dash.radial.mapping import place
from untangle_dash.radial.radviz.annealing import Move, anneal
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
    classes: Ints
    queries: Ints

    def score(self, points: Floats) -> float:
        x, y = np.ascontiguousarray(points.T, np.float32)
        return rough_map(x, y, self.classes, self.queries)


def search(
    weights: Floats,
    classes: Ints,
    move: Move,
    start: Floats,
    seed: int,
    progress: Progress,
) -> Floats:
    """Return angles whose MAP on these items is at least that of `start`."""
    if not len(with_company(classes)):
        return start
    rng = np.random.default_rng(seed)
    found = [start] * _ROUNDS[0].runs
    steps = np.linspace(0, 0.8, len(_ROUNDS) + 1)
    for number, plan in enumerate(_ROUNDS):
        # A new sample each round, so that no run is fitted to the accidents of one.
        items = rng.permutation(len(classes))[: plan.items]
        queries = with_company(classes[items])[: plan.queries]
        if len(queries):
            springs, sample = np.asfortranarray(weights[items]), _Sample(classes[items], queries)
            runs = parallel_map(
                partial(anneal, springs, sample.score, move, np.linspace(plan.heat, 0, plan.moves)),
                zip(found[: plan.runs], rng.spawn(plan.runs), strict=True),
                portion(progress, steps[number], steps[number + 1]),
            )
            found = [angles for _, angles in sorted(runs, key=lambda run: -run[0])]
    best, kept = (
        exact_map(place(weights, angles), classes, portion(progress, done, done + 0.1)) or 0
        for angles, done in ((found[0], 0.8), (start, 0.9))
    )
    return found[0] if best > kept else start
