"""The `mixing` search: a compact patch in which a label may stand several times."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from untangle_dash.core.arrays import Floats, Ints, Mask
from untangle_dash.core.options import Repeats
from untangle_dash.core.progress import Progress
from untangle_dash.core.threads import parallel_map
from untangle_dash.trimap.mesh import Mesh
from untangle_dash.trimap.mixing import mixing_shown
from untangle_dash.trimap.placements import MOST_PLACED
from untangle_dash.trimap.search.fill import Filling, fill
from untangle_dash.trimap.search.patch import is_whole, neighbours_of, patch
from untangle_dash.trimap.search.problem import DECIMALS

WORTH_A_COPY = 0.01
"""The share of the mixing that `auto` asks of each copy."""

_PARTNERS = 12
_CHAINS = 4
_MOVES_PER_LABEL = 15_000
_FEWEST_LABELS_PAID = 15
_MOST_MOVES = 8_000_000
_TRIAL = 0.1
"""The effort for each size that `auto` tries, and for a first layout."""
_SIZES_AT_ONCE = 4
# In units of a good pair's weight.
_HOT, _COLD = 0.5, 0.03


@dataclass(frozen=True, eq=False)
class Weighed:
    """Labels, numbered from 0, and what their pairs are worth as neighbours."""

    mixing: Floats
    weights: Floats

    def __len__(self) -> int:
        return len(self.weights)

    @cached_property
    def stakes(self) -> Floats:
        """The weights in units of a good pair's. The diagonal is a fine that no gain repays."""
        good = np.sort(self.weights[np.triu_indices(len(self), 1)])[-2 * len(self) :].mean()
        stakes = (self.weights / (good or 1)).round(DECIMALS - 3)
        np.fill_diagonal(stakes, -12 * stakes.max() - 1)
        return stakes

    @cached_property
    def partners(self) -> Ints:
        order = np.argsort(-self.stakes, axis=1, kind="stable")
        return order[:, : min(_PARTNERS, len(self) - 1)].copy()

    @property
    def most_mixed_first(self) -> Ints:
        """The labels, beginning with the two that mix most."""
        others = self.mixing.round(DECIMALS) - np.eye(len(self))
        pair = np.unravel_index(others.argmax(), others.shape)
        return np.array([*pair, *np.setdiff1d(np.arange(len(self)), pair)])

    def annealed(
        self, mesh: Mesh, free: Mask, may_replace: bool, effort: float, seed: int
    ) -> tuple[float, Mesh]:
        edges = np.zeros(self.weights.shape, np.int16)
        filling = Filling(mesh.labels.copy(), neighbours_of(mesh.slots), self.stakes, edges)
        moves = min(_MOVES_PER_LABEL * max(len(self), _FEWEST_LABELS_PAID), _MOST_MOVES)
        value = fill(
            *(filling, self.partners, np.flatnonzero(free), may_replace),
            *(int(effort * moves), _HOT, _COLD, seed),
        )
        return round(value, DECIMALS - 3), Mesh(filling.label_at, mesh.slots)


def lay_out_repeating(
    weighed: Weighed, repeats: Repeats, quick: bool, rng: np.random.Generator, progress: Progress
) -> Mesh:
    """Return a whole mesh with every label, and none beside itself."""
    weighed.partners  # noqa: B018 (computed once, before the threads ask)
    count = len(weighed)
    extra = _worthwhile(weighed, rng) if repeats == "auto" else int(repeats * count + 1e-9)
    extra = min(extra, max(MOST_PLACED - count, 0))
    efforts = [_TRIAL] if quick else [1] * _CHAINS
    tasks = list(zip(efforts, rng.integers(2**62, size=len(efforts)), strict=True))
    found = parallel_map(lambda task: _filled(weighed, extra, *task), tasks, progress)
    return _pruned(max(found, key=lambda each: each[0])[1], weighed)


def swap_unpinned(
    weighed: Weighed, mesh: Mesh, pinned: Mask, rng: np.random.Generator, progress: Progress
) -> Mesh:
    """Return the mesh with its unpinned labels in the best order found on the same slots."""
    found = parallel_map(
        lambda seed: weighed.annealed(mesh, ~pinned, False, 1, seed),
        rng.integers(2**62, size=_CHAINS),
        progress,
    )
    return max(found, key=lambda each: each[0])[1]


def _filled(weighed: Weighed, extra: int, effort: float, seed: int) -> tuple[float, Mesh]:
    slots = patch(len(weighed) + extra)
    # Three colours fill a lattice with no two alike side by side. The other labels then go in.
    order = weighed.most_mixed_first
    second = min(slot for slot in neighbours_of(slots)[0] if slot >= 0)
    colours = (slots[:, 0] - slots[:, 1]) % 3
    labels = order[(colours - colours[0]) * (colours[second] - colours[0]) % 3]
    spare = np.setdiff1d(np.arange(len(slots)), [0, second, (labels == order[2]).argmax()])
    labels[spare[: len(weighed) - 3]] = order[3:]
    # The pair that mixes most stays in the middle, where a reader looks first.
    free = ~np.isin(np.arange(len(slots)), [0, second])
    return weighed.annealed(Mesh(labels, slots), free, True, effort, seed)


def _worthwhile(weighed: Weighed, rng: np.random.Generator) -> int:
    """Return the number of copies at which the mixing shown, less their price, is greatest."""
    count, merits = len(weighed), list[float]()

    def merit(task: tuple[int, int]) -> float:
        extra, seed = task
        mesh = _filled(weighed, extra, _TRIAL, seed)[1]
        return round(mixing_shown(mesh, weighed.mixing) - WORTH_A_COPY * extra, DECIMALS)

    # A patch gains its edges unevenly, so one poor size does not end the search.
    while len(merits) <= count and (not merits or np.argmax(merits) >= len(merits) - 3):
        sizes = range(len(merits), min(len(merits) + _SIZES_AT_ONCE, count + 1))
        merits += parallel_map(merit, zip(sizes, rng.integers(2**62, size=len(sizes)), strict=True))
    return int(np.argmax(merits))


def _pruned(mesh: Mesh, weighed: Weighed) -> Mesh:
    """Return the mesh without the copies on its rim that add no pair of any weight."""
    while True:
        around, ends = neighbours_of(mesh.slots), mesh.labels[mesh.edges]
        edges = np.zeros(weighed.weights.shape, np.int32)
        np.add.at(edges, (ends.ravel(), ends[:, ::-1].ravel()), 1)
        for vertex in np.flatnonzero((around < 0).any(axis=1) & mesh.is_repeated)[::-1]:
            label = mesh.labels[vertex]
            others, own = np.unique(
                mesh.labels[around[vertex][around[vertex] >= 0]], return_counts=True
            )
            is_needless = not weighed.weights[label, others[edges[label, others] == own]].any()
            if is_needless and is_whole(rest := np.delete(mesh.slots, vertex, axis=0)):
                mesh = Mesh(np.delete(mesh.labels, vertex), rest)
                break
        else:
            return mesh
