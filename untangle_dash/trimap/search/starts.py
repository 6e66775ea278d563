"""The layouts of the papers, grown from a first label."""

from collections.abc import Sequence

import numpy as np
from scipy.linalg import eigh

from untangle_dash.core.arrays import Ints
from untangle_dash.core.progress import Progress, silent
from untangle_dash.core.threads import parallel_map
from untangle_dash.trimap.search.board import Board, new_board, slots_of
from untangle_dash.trimap.search.grow import grow, grow_in_order
from untangle_dash.trimap.search.problem import DECIMALS, Problem

ALL_STARTS_UP_TO = 150
_FEWEST_STARTS = 12
_REPEATS_PER_START = 4


def affordable(labels: int) -> list[int]:
    """Return first labels: all up to 150, and above that as many as cost about the same."""
    count = min(labels, max(_FEWEST_STARTS, ALL_STARTS_UP_TO**3 // labels**2))
    return [start * labels // count for start in range(count)]


def random_skips(rng: np.random.Generator, steps: int) -> Ints:
    """Take the best pair with probability 0.8, else the second or the third."""
    return rng.choice(3, steps, p=[0.8, 0.1, 0.1])


def greedy(problem: Problem, firsts: Sequence[int], progress: Progress = silent) -> list[Ints]:
    """Return the layout grown from each first label, best first."""
    never = np.zeros(len(problem), np.int64)
    return _grown(problem, [(first, never) for first in firsts], progress)


def stochastic(problem: Problem, rng: np.random.Generator, progress: Progress) -> Ints:
    firsts = affordable(len(problem)) * _REPEATS_PER_START
    repeats = [(first, random_skips(rng, len(problem))) for first in firsts]
    return _grown(problem, repeats, progress)[0]


def by_mds(problem: Problem) -> Ints:
    """Place the labels in the order of a one-dimensional classical scaling of 1 − c."""
    squares = (1 - problem.corr) ** 2
    np.fill_diagonal(squares, 0)
    squares -= squares.mean(axis=0)
    squares -= squares.mean(axis=1, keepdims=True)
    axis = eigh(squares, subset_by_index=(0, 0))[1][:, 0].round(DECIMALS)
    # An eigenvector's sign is arbitrary: begin at the end that stands out more.
    order = np.argsort(-axis * np.sign(axis[np.abs(axis).argmax()]), kind="stable")
    board = _first_edge(problem, order[0], order[1])
    grow_in_order(board, problem.corr, order[2:])
    return slots_of(board)


def _grown(problem: Problem, starts: list[tuple[int, Ints]], progress: Progress) -> list[Ints]:
    partner, terms = problem.partners[:, 0], problem.terms

    def run(start: tuple[int, Ints]) -> tuple[float, Ints]:
        first, skips = start
        board = _first_edge(problem, first, partner[first])
        return grow(board, *terms, skips), slots_of(board)

    results = parallel_map(run, starts, progress)
    return [slots for _, slots in sorted(results, key=lambda result: -result[0])]


def _first_edge(problem: Problem, first: int, second: int) -> Board:
    return new_board(len(problem), np.array([first, second]), np.array([[0, 0], [1, 0]]))
