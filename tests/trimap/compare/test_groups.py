import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from benchmarks import evidence
from benchmarks.nulls import null_table
from untangle_dash.analysis.compare.matching import Matching
from untangle_dash.core.dataset import Dataset
from untangle_dash.trimap.compare import movement
from untangle_dash.trimap.compare.change import label_changes
from untangle_dash.trimap.compare.matching import Group, match_items
from untangle_dash.trimap.mesh import Mesh
from untangle_dash.trimap.ternary import Limits

VALUES = np.random.default_rng(0).dirichlet([0.6] * 4, 60)
# For all four labels at once.
LEVEL = 1 - 0.05 / 4


def dataset(values=VALUES, labels="abcd", **options):
    return Dataset.build(np.asarray(values, float), list(labels), **options)


def group(data, rows=None):
    return Group(data, data.active if rows is None else np.array(rows, int), "")


def with_ids(ids):
    return dataset(VALUES[: len(ids)], ids=ids)


def match_labels(a, b):
    return Matching(a, b, None, "name").labels


def changes(a, b):
    return label_changes(a, b, match_labels(a.data, b.data), match_items(a, b))


def assert_intervals(found, test):
    expected = test.confidence_interval(LEVEL)
    np.testing.assert_allclose(found.change - found.margin, expected.low)
    np.testing.assert_allclose(found.change + found.margin, expected.high)


def test_labels_match_by_name_in_any_order():
    assert match_labels(dataset(), dataset(labels="dxab")).tolist() == [[0, 1, 3], [2, 3, 0]]


def test_labels_left_over_match_by_their_drawn_names_unless_that_is_ambiguous():
    a = dataset(labels=["p_cat", "p_dog", "fox", "p_owl"], display=["cat", "dog", "fox", "owl"])
    b = dataset(labels=["fox", "Cat", "DOG", "Dog"])
    assert match_labels(a, b).tolist() == [[0, 2], [1, 0]]


@given(*[st.lists(st.sampled_from([*"stuvwxyz", ""]), min_size=1, max_size=8)] * 2)
def test_items_match_by_an_id_that_each_side_has_once(first, second):
    expected = [
        [row, second.index(name)]
        for row, name in enumerate(first)
        if name and first.count(name) == second.count(name) == 1
    ]
    assert match_items(group(with_ids(first)), group(with_ids(second))).T.tolist() == expected


def test_in_one_dataset_a_row_is_its_own_match_and_ids_may_recur():
    data = with_ids(list("xyzyxw"))
    assert match_items(group(data, [0, 1, 2]), group(data, [2, 3, 4, 5])).tolist() == [
        [0, 1, 2],
        [4, 3, 2],
    ]


def test_row_numbers_match_only_in_tables_of_one_length():
    assert match_items(group(dataset()), group(dataset())).shape == (2, 60)
    assert match_items(group(dataset()), group(dataset(VALUES[:50]))).shape == (2, 0)


def test_separate_groups_get_the_wider_of_welchs_and_the_pooled_interval():
    data = dataset()
    found = changes(group(data, range(12)), group(data, range(12, 60)))
    tests = (stats.ttest_ind(VALUES[12:], VALUES[:12], equal_var=each) for each in (False, True))
    highs = np.array([test.confidence_interval(LEVEL).high for test in tests])
    np.testing.assert_allclose(found.change + found.margin, highs.max(axis=0))
    assert set(highs.argmax(axis=0)) == {0, 1}
    assert (np.diff(np.abs(found.change[found.ranked])) <= 0).all()


def test_matched_items_get_the_paired_intervals_whatever_their_order():
    after, ids = VALUES**1.1, [f"item {row}" for row in range(60)]
    b = dataset(after[::-1, ::-1], "dcba", ids=ids[::-1])
    found = changes(group(dataset(ids=ids)), group(b))
    assert_intervals(found, stats.ttest_rel(after, VALUES))
    assert found.is_clear.all()


def test_the_intervals_of_overlapping_groups_have_the_width_of_the_true_spread():
    labels = [str(label) for label in range(1500)]
    data = dataset(np.random.default_rng(1).random((300, len(labels))), labels)
    found = changes(group(data, range(200)), group(data, range(50, 300)))
    errors = found.margin / stats.t.ppf(1 - 0.025 / len(labels), 199)
    assert (found.change / errors).std() == pytest.approx(1, abs=0.06)


def test_random_halves_seldom_differ():
    random, alarms = np.random.default_rng(2), 0
    data = dataset(random.dirichlet([0.3] * 4, 400))
    for _ in range(200):
        halves = np.sort(random.permutation(400).reshape(2, -1))
        alarms += changes(group(data, halves[0]), group(data, halves[1])).is_clear.any()
    assert 0 < alarms <= 18


def test_a_group_does_not_differ_from_itself_in_another_order():
    ids = [f"item {row}" for row in range(60)]
    found = changes(group(dataset(ids=ids)), group(dataset(VALUES[::-1], ids=ids[::-1])))
    assert not found.change.any()
    assert not found.is_clear.any()


@pytest.mark.filterwarnings("error")
def test_one_item_has_no_interval_and_constant_groups_have_a_sure_one():
    data = dataset([[1, 0, 0, 0]] * 2 + [[0, 1, 0, 0]] * 2)
    assert np.isnan(changes(group(data, [0]), group(data, [2, 3])).margin).all()
    found = changes(group(data, [0, 1]), group(data, [2, 3]))
    assert found.is_clear.tolist() == [True, True, False, False]


def test_distance_is_the_share_that_went_to_other_labels():
    before, after = np.array([[1, 0, 0], [0.5, 0.3, 0.2]]), np.array([[0.2, 0.4, 0.4], [1, 0, 0]])
    labels, pairs = np.array([[0, 1, 2], [2, 1, 0]]), np.array([[0, 1], [1, 0]])
    assert movement.distances(before, after, labels, pairs) == pytest.approx([1, 0.1])


def test_an_arrow_stays_in_a_triangle_that_holds_the_item_and_else_crosses_the_map():
    strip = Mesh.of({(0, 0): 0, (0, 1): 1, (1, 0): 2, (1, 1): 3, (2, 0): 4})
    before = np.array([[0.3, 0.3, 0.2, 0.2, 0, 0], [1, 0, 0, 0, 0, 0], [1, 0, 0, 0, 0, 0]])
    after = np.array([[0.2, 0.3, 0.1, 0.4, 0, 0], [0, 0, 0, 0, 1, 0], [0, 0, 0, 0, 0, 1]])
    near, far = movement.arrows(before, after, strip, (Limits.of(0.01, len(before)),) * 2)
    weights = np.array([before[0, 1:4] / 0.7, after[0, 1:4] / 0.8])
    np.testing.assert_allclose(near, weights @ strip.positions[1:4])
    np.testing.assert_allclose(far, [(0, 0), (2, 0)])


def test_a_small_random_group_seldom_differs_in_rare_labels_and_a_shifted_one_does():
    data, random = evidence.dataset(null_table("ticks", 3000, 40, 0)), np.random.default_rng(0)
    draws = [random.choice(data.active, 60, replace=False) for _ in range(60)]
    assert np.mean([len(evidence.differing(data, rows)) > 0 for rows in draws]) <= 0.1
    shifted = np.union1d(draws[0][:30], np.flatnonzero(data.values[:, 5])[:30])
    assert 5 in evidence.differing(data, shifted)
