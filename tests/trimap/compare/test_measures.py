from itertools import combinations, product

import numpy as np
import pytest

from tests.trimap import plain
from untangle_dash.trimap import lattice
from untangle_dash.trimap.compare import measures
from untangle_dash.trimap.mesh import Mesh


def grown(seed):
    return Mesh.of(plain.grow(plain.random_corr(12, seed), seed))


def apart(mesh, reference):
    places = dict(zip(reference.labels, reference.positions, strict=True))
    return ((mesh.positions - [places[label] for label in mesh.labels]) ** 2).sum()


def test_any_turn_mirror_and_shift_of_a_layout_is_undone():
    mesh = grown(0)
    for slots in lattice.symmetries(mesh.slots):
        moved = Mesh(mesh.labels[::-1], slots[::-1] + np.array([7, -30]))
        assert measures.aligned(moved, mesh).label_at == mesh.label_at


@pytest.mark.parametrize("seed", range(1, 7))
def test_alignment_keeps_the_neighbours_and_no_other_is_nearer(seed):
    reference, mesh = grown(0), grown(seed)
    found = measures.aligned(mesh, reference)
    others = product(lattice.symmetries(mesh.slots), product(range(-6, 7), repeat=2))
    least = min(apart(Mesh(mesh.labels, slots + shift), reference) for slots, shift in others)
    assert apart(found, reference) == pytest.approx(least)
    assert plain.neighbours(found.label_at) == plain.neighbours(mesh.label_at)


def test_common_edges_are_the_pairs_that_are_neighbours_in_all():
    meshes = [grown(seed) for seed in range(3)]
    a, b, c = (plain.neighbours(mesh.label_at) for mesh in meshes)
    edges = meshes[0].labels[meshes[0].edges[measures.common_edges(meshes[0], meshes[1:])]]
    assert set(map(frozenset, edges.tolist())) == a & b & c != a & b
    assert measures.overlap(*meshes[:2]) == (len(a & b), 2 * len(a & b) / (len(a) + len(b)))
    assert measures.overlap(meshes[0], meshes[0]) == (len(a), 1)
    assert {frozenset((5, other)) for other in measures.neighbours(meshes[0], 5)} == {
        pair for pair in a if 5 in pair
    }


def test_disagreements_are_the_largest_gaps_either_way_and_none_where_all_agree():
    first, second = plain.random_corr(9, 0), plain.random_corr(9, 1)
    expected = sorted(combinations(range(9), 2), key=lambda pair: -abs(first - second)[pair])
    assert list(map(tuple, measures.disagreements(first, second, 10))) == expected[:10]
    assert len(measures.disagreements(first, first + 1e-15, 10)) == 0
