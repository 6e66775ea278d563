import numpy as np
import pytest
from hypothesis import given

from tests.trimap import plain
from tests.trimap.layouts import crowded
from tests.trimap.plain import COMBINES
from untangle_dash.trimap.mesh import Mesh
from untangle_dash.trimap.objective import Objective
from untangle_dash.trimap.search.anneal import anneal
from untangle_dash.trimap.search.board import new_board, slots_of, tally
from untangle_dash.trimap.search.grow import grow, grow_in_order
from untangle_dash.trimap.search.problem import Problem

SIZE = 22
each_objective = pytest.mark.parametrize(
    "objective",
    [Objective(alpha, combine) for alpha in (0, 0.3, 1) for combine in COMBINES],
    ids=str,
)


def problem_of(corr, objective):
    return Problem(corr, np.arange(len(corr)), objective, np.zeros(len(corr), bool))


def board_of(at, vertices):
    return new_board(vertices, np.array(list(at.values())), np.array(list(at)))


def layout_on(board):
    return Mesh(np.arange(len(board.square_of)), slots_of(board)).label_at


@given(crowded)
def test_a_board_holds_any_slots_and_sums_them_like_the_plain_version(shape):
    at = {(q - 900, r + 70): vertex for vertex, (q, r) in enumerate(shape)}
    board, corr = board_of(at, len(at)), plain.random_corr(len(at))
    assert np.array_equal(slots_of(board), np.array(list(at)) - next(iter(at)))
    assert tally(board, corr) == pytest.approx(plain.totals(at, corr))


@each_objective
@pytest.mark.parametrize("seed", range(4))
def test_growth_takes_the_same_steps_as_the_plain_version(objective, seed):
    corr = plain.random_corr(SIZE, seed)
    corr = (corr - 1) / 2 if seed == 3 else corr
    skips = np.random.default_rng(seed).integers(0, 3 if seed % 2 else 1, SIZE)
    # The first step has two slots that mirror each other, so the second best is the best again.
    skips[0] = 0
    expected = plain.grow(corr, seed, objective.alpha, objective.combine, skips)
    board = board_of({slot: expected[slot] for slot in [(0, 0), (1, 0)]}, SIZE)
    value = grow(board, *problem_of(corr, objective).terms, skips)
    assert plain.neighbours(layout_on(board)) == plain.neighbours(expected)
    assert value == pytest.approx(plain.score(expected, corr, objective.alpha, objective.combine))


@pytest.mark.parametrize("seed", range(4))
def test_growth_in_a_given_order_equals_the_plain_version(seed):
    corr, order = plain.random_corr(SIZE, seed), np.random.default_rng(seed).permutation(SIZE)
    board = board_of({(0, 0): order[0], (1, 0): order[1]}, SIZE)
    grow_in_order(board, corr, order[2:])
    assert plain.neighbours(layout_on(board)) == plain.neighbours(plain.grow_in_order(corr, order))


@each_objective
@pytest.mark.parametrize("hot", [0.001, 0.1, 0.4])
def test_annealing_gains_stays_whole_and_keeps_true_running_sums(objective, hot):
    corr = plain.random_corr(SIZE)
    problem, start = problem_of(corr, objective), plain.grow_in_order(-corr, range(SIZE))
    board = board_of(start, SIZE)
    value = anneal(board, *problem.terms, problem.partners, problem.pinned, 30_000, hot, 0.3, 5)
    at, terms = layout_on(board), (corr, objective.alpha, objective.combine)
    assert not plain.faults(at, range(SIZE))
    assert value == pytest.approx(plain.score(at, *terms))
    assert value > plain.score(start, *terms)
