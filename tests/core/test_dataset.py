import numpy as np
import pandas as pd
import pytest

from untangle_dash.core import arrays
from untangle_dash.core.dataset import Dataset
from untangle_dash.core.errors import InputError

COUNTS = [[1, 1, 2], [0, 0, 0], [3, 0, 1]]


def build(rows=COUNTS, labels="abc", **options):
    return Dataset.build(np.array(rows, float), list(labels), **options)


def test_holds_the_values_as_written_and_as_scaled():
    data = build()
    assert (len(data), data.scale, data.total) == (3, "rows", 8)
    assert data.ids.tolist() == ["1", "2", "3"]
    assert data.raw.tolist() == COUNTS
    assert data.values[2].tolist() == [0.75, 0, 0.25]


def test_an_empty_item_is_counted_and_named_but_not_active():
    data = build()
    assert data.active.tolist() == [0, 2]
    assert data.warnings == (
        "1 item with no positive value: counted, but neither drawn nor correlated.",
    )


def test_a_label_that_is_constant_on_the_active_items_is_named():
    data = build([[0.1, 0.5, 0.2], [0, 0, 0], [0.3, 0.5, 0.1]])
    assert data.constant.tolist() == [False, True, False]
    assert data.warnings[-1].endswith("'b'.")


def test_a_part_with_no_active_item_can_still_be_described():
    part = build().take(np.array([1]))
    assert part.constant.all()
    assert len(part.warnings) == 1


def test_labels_in_no_group_are_scaled_together():
    data = build([[1, 1, 3, 1]], "abcd", groups={"g": ["a", "c"]})
    assert data.values.tolist() == [[0.25, 0.5, 0.75, 0.5]]


def test_take_keeps_ids_values_and_metadata_in_step():
    metadata = pd.DataFrame({"year": [1, 2, 3]}, index=[9, 8, 7])
    part = build(ids=list("xyz"), metadata=metadata).take(np.array([2, 0]))
    assert part.ids.tolist() == ["z", "x"]
    assert part.raw.tolist() == [COUNTS[2], COUNTS[0]]
    assert part.metadata["year"].to_dict() == {0: 3, 1: 1}


def test_a_made_up_0_does_not_become_a_minimum():
    data = build([[10, 1, 1], [0, 2, 2], [20, 3, 3]], flawed=np.array([False, True, False]))
    assert data.rescaled("columns").values[:, 0].tolist() == [0, 1]
    assert len(data) == 3


def test_the_fingerprint_follows_values_scale_and_groups_alone():
    same = [build(), build(name="other", ids=list("xyz"))]
    changed = [
        build(np.array(COUNTS) + np.eye(3)),
        build(np.transpose(COUNTS)),
        build(scale="none"),
        build(groups={"g": ["a", "b"]}),
    ]
    assert len({data.fingerprint for data in same}) == 1
    assert len({data.fingerprint for data in same + changed}) == 1 + len(changed)


def test_a_large_matrix_is_held_by_column_in_32_bits_with_no_copy(monkeypatch):
    monkeypatch.setattr(arrays, "MOST_DOUBLE_CELLS", 8)
    matrix = arrays.empty_matrix(3, 3)
    matrix[:] = COUNTS
    data = Dataset.build(matrix, list("abc"))
    assert data.raw is matrix
    assert data.values.dtype == np.float32
    assert data.values.flags.f_contiguous


@pytest.mark.parametrize(
    ("rows", "labels", "options", "message"),
    [
        ([[1, 2]], "ab", {}, "three labels.*'a', 'b'.*--labels"),
        (np.empty((0, 3)), "abc", {}, "no items"),
        ([[1, 2, 3]], "abcd", {}, "4 label names"),
        ([[1, 2, 3]], "aba", {}, "'a' repeats"),
        ([[1, 2, 3], [1, -2, 3]], "abc", {}, r"row 2\) has -2 for 'b'. Correct.*columns"),
        ([[1.5, -2.1, 3], [-1, -0.2, 3]], "abc", {}, "negative.*softmax.*sigmoid.*columns"),
        ([[1, 2, np.inf]], "abc", {"scale": "softmax"}, "finite.*inf for 'c'"),
        ([[1, -np.inf, 3]], "abc", {"scale": "columns"}, "finite.*-inf for 'b'"),
        ([[np.nan, 2, 3]], "abc", {}, "finite.*nan for 'a'"),
        ([[0, 0, 0]], "abc", {}, "Every value is 0"),
        ([[1, 2, 3], [1, 2, 3]], "abc", {"scale": "columns"}, "No label varies"),
        (COUNTS, "abc", {"scale": "log"}, "scale must be one of"),
        (COUNTS, "abc", {"ids": ["x"]}, "3 rows of values, 1 ids"),
    ],
)
def test_bad_input_is_refused_with_its_cause(rows, labels, options, message):
    with pytest.raises(InputError, match=message):
        build(rows, labels, **options)


def test_an_unknown_label_is_refused_with_the_known_ones():
    with pytest.raises(InputError, match=r"no label 'z'.*'a', 'b', 'c'"):
        build().column("z")


def test_a_sample_is_ordered_without_repeats_and_always_the_same():
    rows = np.arange(0, 3000, 3)
    drawn = arrays.sample(rows, 100)
    assert len(drawn) == 100
    assert (np.diff(drawn) > 0).all()
    assert set(drawn) <= set(rows)
    assert drawn.min() < 300 < 2700 < drawn.max()
    assert np.array_equal(drawn, arrays.sample(rows, 100))
    assert np.array_equal(arrays.sample(rows, 1000), rows)
