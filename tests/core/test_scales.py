import numpy as np
import pytest
from scipy.special import softmax

from untangle_dash.core import scales

ALL = [range(3)]


def scaled(rows, scale, blocks=ALL):
    return scales.scaled(np.array(rows, float), scale, blocks)


@pytest.mark.parametrize(("top", "expected"), [(0.4, "none"), (1, "none"), (1.01, "rows")])
def test_auto_keeps_values_within_0_to_1(top, expected):
    assert scales.resolve(np.array([[0, 0.2, top]]), "auto") == expected


def test_a_named_scale_is_not_second_guessed():
    assert scales.resolve(np.array([[5.0, 7, 9]]), "none") == "none"


def test_none_needs_no_sum_of_1():
    assert scaled([[0.9, 0.9, 0]], "none").tolist() == [[0.9, 0.9, 0]]


def test_rows_are_divided_by_their_sums_and_an_empty_one_stays_empty():
    assert scaled([[1, 1, 2], [0, 0, 0]], "rows").tolist() == [[0.25, 0.25, 0.5], [0, 0, 0]]


def test_rows_work_within_each_group():
    found = scaled([[1, 5, 3, 0], [0, 1, 0, 1]], "rows", [(0, 2), (1, 3)])
    assert found.tolist() == [[0.25, 1, 0.75, 0], [0, 0.5, 0, 0.5]]


def test_equal_shares_of_counts_stay_tied():
    found = scaled(np.outer(np.arange(1, 200), [1, 2, 4]), "rows")
    assert len(np.unique(found, axis=0)) == 1


def test_columns_stretch_each_label_and_a_constant_one_is_0():
    found = scaled([[-10, 7, 1], [0, 7, 3], [30, 7, 2]], "columns")
    assert found.tolist() == [[0, 0, 0], [0.25, 0, 1], [1, 0, 0.5]]


def test_softmax_equals_scipys_in_each_group_and_each_batch(monkeypatch):
    monkeypatch.setattr(scales, "_CELLS_AT_ONCE", 35)
    logits = np.random.default_rng(0).normal(1000, 5, (30, 5))
    expected = np.hstack([softmax(logits[:, :2], axis=1), softmax(logits[:, 2:], axis=1)])
    np.testing.assert_allclose(scaled(logits, "softmax", [(0, 1), (2, 3, 4)]), expected)


def test_softmax_takes_the_logarithm_of_0():
    found = scaled([[-np.inf, 0, 0], [-np.inf] * 3], "softmax")
    assert found.tolist() == [[0, 0.5, 0.5], [0, 0, 0]]


@pytest.mark.filterwarnings("error")
def test_the_largest_floats_do_not_overflow():
    huge = 2.0**1023
    assert scaled([[huge, huge, 0]], "rows").tolist() == [[0.5, 0.5, 0]]
    assert scaled([[huge, -huge, 0]], "softmax").tolist() == [[1, 0, 0]]
    assert scaled([[-huge] * 3, [0] * 3, [huge] * 3], "columns")[:, 0].tolist() == [0, 0.5, 1]
