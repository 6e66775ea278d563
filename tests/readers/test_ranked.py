"""Output that lists each item's labels best first. A rank is never a label or a weight."""

import numpy as np
import pandas as pd
import pytest

from untangle_dash.core.errors import InputError
from untangle_dash.readers import read

NAMES = np.array(["ash", "bay", "elm", "fir", "oak", "yew"])


@pytest.fixture
def top(rng):
    """The three best labels of 30 items, their weights, and the matrix that they make."""
    shares = rng.dirichlet(np.ones(6), 30).round(4)
    order = np.argsort(-shares)[:, :3]
    weights, matrix = np.take_along_axis(shares, order, 1), np.zeros_like(shares)
    np.put_along_axis(matrix, order, weights, 1)
    return order, weights, matrix


def by_name(data, names=NAMES):
    return data.raw[:, [data.column(str(name)) for name in names]]


@pytest.mark.parametrize("numbered", [False, True])
@pytest.mark.parametrize(
    "layout",
    [
        "l1 l2 l3 w1 w2 w3",
        "w1 w2 w3 l1 l2 l3",
        "w3 l2 w1 l3 truth w2 l1",
        "w1 l1 w2 l2 w3 l3",
        "truth l1 l2 l3 w1 w2 w3 truth2",
        "r1 l1 w1 r2 l2 w2 r3 l3 w3",
    ],
)
def test_columns_of_labels_and_weights(opened, top, rng, layout, numbered):
    order, weights, matrix = top
    names = np.arange(6) if numbered else NAMES
    columns = {"truth": rng.choice(names, 30), "truth2": rng.choice(names, 30)}
    for rank in range(3):
        parts = {"l": names[order[:, rank]], "w": weights[:, rank], "r": rank + 1}
        columns |= {f"{kind}{rank + 1}": part for kind, part in parts.items()}
    assert np.array_equal(by_name(opened(pd.DataFrame(columns)[layout.split()]), names), matrix)


@pytest.mark.parametrize(
    "spell", [lambda row: str(row.tolist()), str, lambda row: "|".join(map(str, row)), list]
)
def test_parallel_lists(opened, top, spell):
    order, weights, matrix = top
    frame = pd.DataFrame({"labels": map(spell, NAMES[order]), "scores": map(spell, weights)})
    assert np.array_equal(by_name(opened(frame)), matrix)
    assert np.array_equal(by_name(read(frame)), matrix)


@pytest.mark.parametrize(
    "spell",
    [
        lambda names, of: [[{"label": n, "score": w} for n, w in zip(names, of, strict=True)]],
        lambda names, of: {"sequence": "so: 3", "labels": names, "scores": of},
    ],
)
def test_a_pipelines_output_in_a_cell(opened, top, spell):
    order, weights, matrix = top
    cells = map(str, map(spell, NAMES[order].tolist(), weights.tolist()))
    assert np.array_equal(by_name(opened(pd.DataFrame({"n": range(30), "out": cells}))), matrix)


@pytest.mark.parametrize("form", ["{}", "[{}]"])
def test_one_label_in_each_cell_is_only_the_top(opened, top, form):
    order, weights, _ = top
    best = zip(NAMES[order[:, 0]].tolist(), weights[:, 0].tolist(), strict=True)
    cells = [form.format({"label": name, "score": weight}) for name, weight in best]
    with pytest.raises(InputError, match="only the top label"):
        opened(pd.DataFrame({"n": range(30), "out": cells}))


@pytest.mark.parametrize("titles", ["l1 l2 l3 w1 w2 w3", "a b c d e f"])
def test_a_missing_first_weight_does_not_hide_its_rank(opened, top, titles):
    frame = pd.concat([pd.DataFrame(NAMES[top[0]]), pd.DataFrame(top[1])], axis=1)
    frame.columns = titles.split()
    assert np.array_equal(by_name(opened(frame)), top[2])
    frame.iloc[4, 3] = None
    with pytest.raises(InputError, match="row 5"):
        opened(frame)


def test_weights_without_their_labels_are_warned_of(opened, top):
    assert "ranks" in opened(pd.DataFrame(top[1]).add_prefix("p")).warnings[0]


def test_ranks_are_no_weights(opened, rng):
    frame = pd.DataFrame(np.argsort(rng.random((30, 6))) + 1, columns=NAMES)
    with pytest.raises(InputError, match="hold ranks"):
        opened(frame)
    assert opened(frame, labels="ash..yew").total == 30 * 21


def test_two_logits_in_a_cell_are_no_names(opened, rng):
    cells = map(str, rng.normal(size=(30, 2)).round(5).tolist())
    with pytest.raises(InputError, match="three labels"):
        opened(pd.DataFrame({"n": range(30), "label": cells}))


def test_times_of_day_are_no_pairs(opened, scores):
    times = [f"2021-03-04T{n % 24:02}:15:{n:02}+01:00" for n in range(40)]
    assert opened((100 * scores).assign(at=times)).labels == tuple(scores)


@pytest.mark.parametrize("sizes", ["", "4 9 3\n"])
def test_libsvm_lists_its_labels_first(opened, sizes):
    data = opened(f"{sizes}1 1:0.5 7:2\n0,2 2:0.1 3:1\n 4:0.3 9:1\n1,2 1:1 2:1\n")
    assert data.raw.tolist() == [[0, 1, 0], [1, 0, 1], [0, 0, 0], [0, 1, 1]]
    assert "features" in data.warnings[0]
