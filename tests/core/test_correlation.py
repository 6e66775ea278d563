import warnings
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from scipy import stats

from untangle_dash.core import arrays as matrices
from untangle_dash.core import ranks
from untangle_dash.core.correlation import correlation
from untangle_dash.core.errors import InputError

SCIPY = {"pearson": stats.pearsonr, "spearman": stats.spearmanr, "kendall": stats.kendalltau}
each_measure = pytest.mark.parametrize("measure", SCIPY)


def by_scipy(values, measure):
    matrix = np.eye(values.shape[1])
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        for a, b in combinations(range(len(matrix)), 2):
            matrix[a, b] = matrix[b, a] = SCIPY[measure](values[:, a], values[:, b]).statistic
    return np.nan_to_num(matrix)


def of_all(values, measure):
    return correlation(np.asfortranarray(values), np.arange(len(values)), measure)


def awkward(items):
    random = np.random.default_rng(items)
    smooth = random.random(items)
    columns = [
        smooth,
        1 - smooth**3,
        smooth + random.random(items),
        np.round(4 * smooth + random.random(items)),
        random.random(items) < 0.3,
        smooth * (random.random(items) < 0.05),
        np.minimum(smooth, 0.2),
        np.arange(items) == 1,
        np.zeros(items),
        np.full(items, 0.1),
    ]
    return np.column_stack(columns)


@each_measure
@pytest.mark.parametrize("items", [2, 3, 63, 64, 65, 2048, 5000])
def test_equals_scipy_on_tied_sparse_and_constant_columns(measure, items):
    values = awkward(items)
    np.testing.assert_allclose(of_all(values, measure), by_scipy(values, measure), atol=1e-9)


@each_measure
@given(arrays(float, st.tuples(st.integers(2, 12), st.integers(1, 5)), elements=st.integers(0, 3)))
def test_equals_scipy_on_any_small_table_of_counts(measure, values):
    np.testing.assert_allclose(of_all(values, measure), by_scipy(values, measure), atol=1e-9)


@each_measure
def test_equals_scipy_on_a_matrix_so_large_that_it_is_held_in_32_bits(measure, monkeypatch):
    monkeypatch.setattr(matrices, "MOST_DOUBLE_CELLS", 0)
    monkeypatch.setattr("untangle_dash.core.correlation._CELLS_AT_ONCE", 100_000)
    values = awkward(140_000)[:, [0, 2, 3, 5]].astype(np.float32)
    expected = by_scipy(values.astype(float), measure)
    np.testing.assert_allclose(of_all(values, measure), expected, atol=1e-6, rtol=0)


@each_measure
def test_only_the_given_rows_count(measure):
    values, rows = awkward(200), np.arange(5, 200, 3)
    found = correlation(values, rows, measure)
    np.testing.assert_allclose(found, by_scipy(values[rows], measure), atol=1e-9)


@each_measure
@pytest.mark.parametrize("factor", [1e-250, 1e250])
def test_the_size_of_the_values_does_not_matter(measure, factor):
    values = awkward(100)
    np.testing.assert_allclose(of_all(values * factor, measure), of_all(values, measure), atol=1e-9)


@each_measure
@pytest.mark.parametrize("items", [0, 1])
def test_fewer_than_two_items_correlate_0(measure, items):
    assert np.array_equal(correlation(awkward(5), np.arange(items), measure), np.eye(10))


@each_measure
def test_is_exactly_symmetric_with_no_negative_zero(measure):
    matrix = of_all(awkward(300), measure)
    assert np.array_equal(matrix, matrix.T)
    assert not np.signbit(matrix[matrix == 0]).any()


@each_measure
def test_progress_rises_to_1(measure):
    shares = []
    correlation(awkward(50), np.arange(50), measure, shares.append)
    assert shares == sorted(shares)
    assert 0 < shares[0] < shares[-1] == 1


@each_measure
def test_progress_can_cancel(measure):
    def cancel(share):
        if share > 0.5:
            raise InterruptedError

    with pytest.raises(InterruptedError):
        correlation(awkward(50), np.arange(50), measure, cancel)


@pytest.mark.parametrize("start", [1.0, 0.0, -3.0])
def test_values_that_differ_in_their_last_bits_keep_their_ranks(start):
    column = start + np.spacing(start) * np.random.default_rng(0).integers(0, 900, 500)
    assert np.array_equal(ranks.centred(column), 2 * stats.rankdata(column) - 501)


def test_an_unknown_measure_is_refused_with_the_known_ones():
    with pytest.raises(
        InputError, match="spearman, pearson, kendall, adjusted, overlap; got 'cosine'"
    ):
        of_all(awkward(5), "cosine")


@given(arrays(float, st.integers(1, 30), elements=st.integers(-2, 4)))
def test_centred_ranks_are_the_average_ranks(column):
    assert np.array_equal(ranks.centred(column), 2 * stats.rankdata(column) - len(column) - 1)


@given(arrays(float, st.tuples(st.just(2), st.integers(1, 150)), elements=st.integers(0, 9)))
def test_concordance_equals_a_count_over_all_pairs(columns):
    orders, lengths = np.zeros(columns.shape, np.int32), np.zeros(2, int)
    for label, order in enumerate(map(ranks.order_of, columns)):
        orders[label, : len(order)], lengths[label] = order, len(order)
    x, y = (np.sign(np.subtract.outer(column, column)) for column in columns)
    found = ranks.concordance(orders, lengths, 0, np.arange(2))
    assert found.tolist() == [(x * x).sum() / 2, (x * y).sum() / 2]
