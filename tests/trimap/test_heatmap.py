from itertools import product

import numpy as np
import pytest

from tests.trimap import plain
from untangle_dash.trimap import ternary
from untangle_dash.trimap.heatmap import bin_items, label_totals, local_dominance
from untangle_dash.trimap.mesh import Mesh

ABC = np.arange(3)
# Count data: very many of these lie exactly on the border of a cell.
COUNTS = np.array([*product(range(11), repeat=3)][1:])
each_precision = pytest.mark.parametrize("dtype", [np.float64, np.float32])


def binned(values, threshold=0.0, triples=(ABC,)):
    return bin_items(values, np.arange(len(values)), np.array(triples), threshold)


@pytest.fixture(scope="module")
def exact_cells():
    return np.array([plain.cell(counts, 4) for counts in COUNTS.tolist()])


@each_precision
def test_items_on_borders_go_where_exact_arithmetic_puts_them(dtype, exact_cells):
    # A fourth label takes part of each row, so the three values carry rounding.
    totals = COUNTS.sum(axis=1, keepdims=True) + np.arange(len(COUNTS))[:, None] % 23
    values = (COUNTS / totals).astype(dtype)
    for depth in range(5):
        expected = exact_cells // 4 ** (4 - depth)
        assert np.array_equal(ternary.cells_of(values, ABC, 0, depth), expected)
        assert np.array_equal(binned(values).cells(depth)[0], np.bincount(expected, None, 4**depth))


def test_a_share_of_exactly_one_half_goes_to_the_centre():
    values = np.array([[2.0, 1, 1], [1, 1, 0], [0, 1, 1.01], [1, 0, 0]])
    assert ternary.cells_of(values, ABC, 0, 1).tolist() == [3, 3, 2, 0]


def test_counts_joint_values_and_shares_equal_the_plain_version():
    values = np.random.default_rng(0).dirichlet([0.3] * 5, 1500)
    rows, triples = np.flatnonzero(np.arange(1500) % 7), np.array([(0, 1, 2), (4, 1, 3)])
    heatmap = bin_items(values, rows, triples, 0.2)
    for triangle, triple in enumerate(triples):
        counts, joints, shares = np.zeros(16), np.zeros(16), np.zeros(3)
        for weights in values[rows][:, triple]:
            if (joint := weights.sum()) > 0.2:
                cell = plain.cell(weights, 2)
                counts[cell] += 1
                joints[cell] += joint
                shares += weights / joint
        assert np.array_equal(heatmap.cells(2)[triangle], counts)
        np.testing.assert_allclose(heatmap.cells(2, "joint")[triangle], joints)
        np.testing.assert_allclose(heatmap.share_sums[triangle], shares)


@each_precision
@pytest.mark.parametrize("threshold", [0, 0.01, 0.5])
def test_a_cell_selects_exactly_as_many_items_as_it_counts(dtype, threshold):
    counts = np.random.default_rng(1).poisson([0.4, 2, 1, 3], (4000, 4))
    values = (counts / counts.sum(axis=1, keepdims=True).clip(1)).astype(dtype)
    heatmap = binned(values, threshold)
    for depth in range(5):
        cells = ternary.cells_of(values, ABC, threshold, depth)
        assert [(cells == cell).sum() for cell in range(4**depth)] == list(heatmap.cells(depth)[0])
    shown = ternary.shares_of(values, ABC, threshold)[0]
    assert np.array_equal(shown, np.flatnonzero(cells != ternary.ABSENT))


@each_precision
def test_an_item_at_the_threshold_is_left_out(dtype):
    values = np.array([[0.1, 0.1, 0.1], [0.1, 0.1, 0.101], [0, 0, 0]], dtype)
    assert binned(values, 0.3).items.tolist() == [1]
    assert binned(values, 0).items.tolist() == [2]


def test_the_faintest_softmax_tails_have_their_cells_too():
    assert binned(np.array([[1e-320, 3e-320, 0]])).cells(1).tolist() == [[0, 1, 0, 0]]


def test_the_default_threshold_falls_with_many_labels():
    assert [ternary.default_threshold(labels) for labels in (3, 100, 500)] == [0.01, 0.01, 0.002]


@pytest.mark.parametrize("depth", range(5))
def test_each_item_lies_within_the_corners_of_its_cell(depth):
    shares = np.random.default_rng(depth).dirichlet([1, 1, 1], 3000)
    corners = ternary.cell_corners(depth)[ternary.cells_of(shares, ABC, 0, depth)]
    assert (shares[:, None] @ np.linalg.inv(corners) > -1e-5).all()
    np.testing.assert_allclose(np.abs(np.linalg.det(corners)), 4.0**-depth)


def test_local_dominance_pools_the_items_of_a_labels_triangles():
    mesh = Mesh.of({(0, 0): 0, (1, 0): 1, (0, 1): 2, (1, 1): 3, (5, 5): 4})
    values = np.array([[1.0, 0, 0, 0, 0], [1, 0, 0, 0, 0], [0, 0.5, 0, 0.5, 0]])
    found = local_dominance(mesh, binned(values, 0, mesh.triples))
    # The mean shares are 2/3, (1 + 1/2) / 4, 0 and 1/2; the last label has no triangle.
    np.testing.assert_allclose(found, [0.5, 1 / 16, -1, 0.25, np.nan])


def test_global_dominance_is_the_mean_over_the_mapped_items():
    values = np.array([[0.5, 0.5, 0], [9, 9, 9], [0.1, 0.9, 0]])
    found = label_totals(values, np.array([0, 2]), 0.1)
    np.testing.assert_allclose(found, [[0.3, 0.7, 0], [1, 2, 0]])
