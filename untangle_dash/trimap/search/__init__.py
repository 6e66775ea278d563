"""Automatic layouts. One seed gives one layout, whatever the number of threads.

That is why every budget counts moves, and never seconds.
"""

from dataclasses import dataclass
from numbers import Integral, Real

import numpy as np

from untangle_dash.core.arrays import Floats, Ints, Mask
from untangle_dash.core.errors import InputError, check_choice
from untangle_dash.core.options import METHODS, MOST_REPEATS, Method, Repeats
from untangle_dash.core.progress import Progress, silent
from untangle_dash.trimap import lattice
from untangle_dash.trimap.mesh import Mesh
from untangle_dash.trimap.mixing import pair_weights
from untangle_dash.trimap.objective import Objective
from untangle_dash.trimap.search import starts
from untangle_dash.trimap.search.patch import is_whole
from untangle_dash.trimap.search.problem import DECIMALS, Problem
from untangle_dash.trimap.search.refine import refine
from untangle_dash.trimap.search.repeat import Weighed, lay_out_repeating, swap_unpinned

_WIDEST_MESH = 2000


@dataclass(frozen=True)
class Search:
    objective: Objective = Objective()  # noqa: RUF009 (frozen)
    method: Method = "refined"
    seed: int = 0
    repeats: Repeats = 0

    def __post_init__(self) -> None:
        check_choice("method", self.method, METHODS)
        if not isinstance(self.seed, Integral) or self.seed < 0:
            raise InputError(f"seed must be a whole number, 0 or more; got {self.seed!r}.")
        if self.repeats != "auto" and not (
            isinstance(self.repeats, Real) and 0 <= self.repeats <= MOST_REPEATS
        ):
            raise InputError(
                f"repeats must be auto, or a share of the labels from 0 to {MOST_REPEATS}, such as "
                f"0.5; got {self.repeats!r}."
            )
        if self.repeats and self.objective.combine != "mixing":
            raise InputError(
                "Only the objective mixing repeats labels. Choose it, or leave out repeats."
            )


def lay_out(
    corr: Floats,
    labels: Ints,
    search: Search,
    progress: Progress = silent,
    mixing: Floats | None = None,
) -> Mesh:
    """Return a whole mesh with each of `labels`, three or more columns of `corr`.

    The objective `mixing` needs the matrix of that name, and may place a label several times.
    It has one search for all methods, of which `single` runs a fortieth.
    """
    if len(labels) < 3:
        raise InputError(f"A map needs at least three labels; got {len(labels)}. Add some.")
    rng = np.random.default_rng(search.seed)
    if search.objective.combine == "mixing":
        weighed, quick = _weighed(corr, mixing, labels), search.method == "single"
        mesh = lay_out_repeating(weighed, search.repeats, quick, rng, progress)
        return Mesh(labels[mesh.labels], lattice.landscape(mesh.slots))
    problem = Problem(corr, labels, search.objective, np.zeros(len(labels), bool))
    match search.method:
        case "single":
            slots = starts.greedy(problem, [0])[0]
        case "greedy":
            slots = starts.greedy(problem, range(len(labels)), progress)[0]
        case "stochastic":
            slots = starts.stochastic(problem, rng, progress)
        case "mds":
            slots = starts.by_mds(problem)
        case "refined":
            population = starts.greedy(problem, starts.affordable(len(labels)))
            slots = refine(problem, population, rng, progress)
    return Mesh(labels, lattice.landscape(slots))


def rearrange(
    mesh: Mesh,
    pinned: Mask,
    corr: Floats,
    search: Search,
    progress: Progress = silent,
    mixing: Floats | None = None,
) -> Mesh:
    """Return the best mesh found by moving the vertices that are not pinned.

    A mesh nearer to whole counts as better; among equally whole ones, the objective decides.
    """
    check_movable(mesh, pinned)
    if search.objective.combine == "mixing":
        if not is_whole(mesh.slots):
            mesh = rearrange(
                mesh, pinned, corr, Search(Objective(combine="total"), seed=search.seed)
            )
        labels, numbers = np.unique(mesh.labels, return_inverse=True)
        if len(labels) < 2:
            return mesh
        weighed, rng = _weighed(corr, mixing, labels), np.random.default_rng(search.seed)
        found = swap_unpinned(weighed, Mesh(numbers, mesh.slots), pinned, rng, progress)
        return Mesh(labels[found.labels], mesh.slots)
    problem = Problem(corr, mesh.labels, search.objective, pinned)
    slots = refine(problem, [mesh.slots], np.random.default_rng(search.seed), progress)
    # The search returns slots up to a shift.
    shifts = mesh.slots - slots
    shift = shifts[pinned.argmax()] if pinned.any() else np.median(shifts, axis=0).astype(np.int64)
    return Mesh(mesh.labels, slots + shift)


def check_movable(mesh: Mesh, pinned: Mask) -> None:
    if len(mesh.labels) < 3 or pinned.all():
        raise InputError("Nothing can move. Place three labels or more, and leave some unpinned.")
    if np.ptp(mesh.slots, axis=0).max() > _WIDEST_MESH:
        raise InputError(f"The labels are over {_WIDEST_MESH:,} slots apart. Bring them closer.")


def _weighed(corr: Floats, mixing: Floats | None, labels: Ints) -> Weighed:
    assert mixing is not None
    among = np.ix_(labels, labels)
    return Weighed(mixing[among], pair_weights(mixing, corr.round(DECIMALS))[among])
