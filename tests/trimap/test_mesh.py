from itertools import product

import numpy as np
import pytest
from hypothesis import given
from scipy.spatial.distance import pdist

from tests.trimap import plain
from tests.trimap.layouts import CORR, crowded, edited
from untangle_dash.trimap import lattice
from untangle_dash.trimap.focus import focused
from untangle_dash.trimap.mesh import Mesh


def test_slots_are_where_the_contract_puts_them():
    np.testing.assert_allclose(lattice.positions([(2, 0), (-1, 3)]), [(2, 0), (0.5, 1.5 * 3**0.5)])


def test_distance_is_the_number_of_steps():
    slots = list(product(range(-3, 4), repeat=2))
    steps = plain.reached(set(slots), slots[10])
    assert lattice.distances(np.array(slots))[10].tolist() == [steps[slot] for slot in slots]


def test_there_are_twelve_symmetries_and_each_keeps_all_lengths():
    slots = np.array([(0, 0), (1, 0), (2, 1), (-3, 1)])
    turned = list(lattice.symmetries(slots))
    assert len({each.tobytes() for each in turned}) == 12
    for each in turned:
        np.testing.assert_allclose(pdist(lattice.positions(each)), pdist(lattice.positions(slots)))


def test_a_long_layout_is_laid_across_the_window_around_the_origin():
    x, y = lattice.positions(lattice.landscape(np.array([(40, r) for r in range(9)]))).T
    assert sorted(x) == list(range(-4, 5))
    assert not y.any()


@given(edited | crowded)
def test_edges_and_triangles_are_those_of_the_definition(at):
    mesh, slots = Mesh.of(at), list(at)
    for found, size in ((mesh.edges, 2), (mesh.triangles, 3)):
        expected = plain.cliques(at, size)
        assert len(found) == len(expected)
        assert {frozenset(slots[vertex] for vertex in each) for each in found} == expected
    assert (np.diff(mesh.triples) > 0).all()


@given(edited | crowded)
def test_wholeness_is_greatest_for_just_the_whole_meshes(at):
    if at:
        is_greatest = Mesh.of(at).wholeness() == (len(at), len(at) - 2, True)
        assert is_greatest == (not plain.faults(at, at.values()))


@pytest.mark.parametrize("partners", [(1, 2), (4, 1, 3), (1, 2, 3, 4, 5)])
def test_no_swap_of_two_partners_improves_a_focus(partners):
    at = focused(CORR, 0, partners).label_at
    assert at[0, 0] == 0
    assert not plain.faults(at, (0, *partners))
    for a, b in product(list(at)[1:], repeat=2):
        swapped = at | {a: at[b], b: at[a]}
        assert plain.score(swapped, CORR, 1) <= plain.score(at, CORR, 1) + 1e-12
