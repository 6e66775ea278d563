"""The `refined` search: a small population of layouts, cut back, regrown and annealed."""

from functools import partial

import numpy as np

from untangle_dash.core.arrays import Ints, Mask
from untangle_dash.core.progress import Progress
from untangle_dash.core.threads import parallel_map
from untangle_dash.trimap import lattice
from untangle_dash.trimap.mesh import Mesh
from untangle_dash.trimap.search.anneal import anneal
from untangle_dash.trimap.search.board import Board, new_board, slots_of
from untangle_dash.trimap.search.grow import grow
from untangle_dash.trimap.search.problem import Merit, Problem
from untangle_dash.trimap.search.starts import random_skips

_FEWEST_ROUNDS, _MOST_ROUNDS = 8, 24
_VERTEX_ROUNDS = 1000
_CHILDREN = 12
_PARENTS = 4
_MOVES_PER_VERTEX = 600
_CUT_CHANCE = 0.6
_MOST_CUT = 60
# In units of Problem.stake. A sum gains from closing up into a block, which takes more heat
# than the thin shapes that a mean prefers can stand.
_TEMPERATURES = {"average": (0.06, 0.25), "total": (0.15, 0.6)}
_FINE = 0.7


def refine(
    problem: Problem, starts: list[Ints], rng: np.random.Generator, progress: Progress
) -> Ints:
    """Return a layout at least as good as the first of `starts`, which are ordered best first."""
    population = {problem.merit(slots): slots for slots in starts[:_CHILDREN]}
    # Rounds are cheap on a small map, so it gets more of them.
    rounds = min(max(_VERTEX_ROUNDS // len(problem), _FEWEST_ROUNDS), _MOST_ROUNDS, len(problem))
    for done in range(rounds):
        progress(done / rounds)
        ranked = sorted(population, reverse=True)[: _PARENTS if done else _CHILDREN]
        parents = [population[ranked[child % len(ranked)]] for child in range(_CHILDREN)]
        breed = partial(_child, problem, _CUT_CHANCE if done else 0.0)
        tasks = zip(parents, rng.spawn(_CHILDREN), strict=True)
        for (wholeness, value), slots in parallel_map(breed, tasks):
            # A layout met again differs in the last bits of its sum, and is no gain.
            if not any(w == wholeness and abs(v - value) < 1e-12 for w, v in population):
                population[wholeness, value] = slots
    return population[max(population)]


def _child(
    problem: Problem, cut_chance: float, task: tuple[Ints, np.random.Generator]
) -> tuple[Merit, Ints]:
    parent, rng = task
    # Annealing moves one label at a time and so cannot move a branch. Regrowing it can.
    cut = rng.random() < cut_chance
    kept = _patch(Mesh(problem.labels, parent), rng) if cut else np.ones(len(problem), bool)
    board = _board(problem, parent, kept | problem.pinned)
    grow(board, *problem.terms, random_skips(rng, len(problem)))
    heat = np.exp(rng.uniform(*np.log(_TEMPERATURES[problem.objective.combine])))
    anneal(
        board,
        *problem.terms,
        problem.partners,
        problem.pinned,
        _MOVES_PER_VERTEX * len(problem),
        heat * problem.stake,
        _FINE * problem.stake,
        rng.integers(2**62),
    )
    slots = slots_of(board)
    return problem.merit(slots), slots


def _patch(mesh: Mesh, rng: np.random.Generator) -> Mask:
    """Return most of the vertices, spreading from a random triangle across shared edges."""
    kept = np.zeros(len(mesh.labels), bool)
    if not len(mesh.triangles):
        return kept
    wanted = len(kept) - rng.uniform(0.1, 0.6) * min(len(kept), _MOST_CUT / 0.6)
    reached = rng.choice(mesh.triangles)
    while len(reached) and kept.sum() < wanted:
        kept[reached] = True
        reached = mesh.triangles[kept[mesh.triangles].sum(axis=1) == 2]
    return kept


def _board(problem: Problem, slots: Ints, kept: Mask) -> Board:
    """Return a board with the kept vertices and, if they make no edge to grow from, one more."""
    placed = np.flatnonzero(kept) if kept.any() else np.array([0])
    taken = set(map(tuple, slots[placed].tolist()))
    if len(placed) < len(problem) and not any(taken & set(lattice.around(s)) for s in taken):
        extra = np.setdiff1d(np.arange(len(problem)), placed)[0]
        beside = slots[placed[0]] + lattice.STEPS[0]
        return new_board(len(problem), np.append(placed, extra), np.vstack([slots[placed], beside]))
    return new_board(len(problem), placed, slots[placed])
