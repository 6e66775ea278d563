"""True labels: from a column, a file or an array, and found by themselves."""

import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import untangle_dash as ud

NAMES = ["cat", "dog", "fox", "owl"]
RANDOM = np.random.default_rng(0)
CLASSES = RANDOM.integers(4, size=200)
VALUES = np.array([RANDOM.dirichlet(1 + 3 * np.eye(4)[each]) for each in CLASSES])
WORDS = np.array(NAMES)[CLASSES]
TICKS = RANDOM.random((200, 4)) < 0.4
LISTS = [list(np.array(NAMES)[row]) for row in TICKS]
IDS = [f"item-{row}" for row in range(200)]


def table(**columns):
    return pd.DataFrame(VALUES, columns=NAMES).assign(id=IDS, **columns)


def classes_of(data):
    [truth] = data.truths
    return truth.classes.tolist()


@pytest.mark.parametrize(
    "truth",
    [
        *(WORDS, list(WORDS), pd.Series(WORDS, dtype="category"), np.char.upper(WORDS)),
        *(CLASSES, CLASSES.astype(float), CLASSES.astype(np.uint8), CLASSES[:, None], CLASSES + 1),
        *(np.eye(4)[CLASSES], np.eye(4, dtype=bool)[CLASSES], sparse.csr_array(np.eye(4)[CLASSES])),
        pd.get_dummies(WORDS)[NAMES[::-1]],
    ],
    ids=lambda truth: type(truth).__name__,
)
def test_an_array_of_names_numbers_or_ones(truth):
    assert classes_of(ud.load(VALUES, labels=NAMES, truth=truth)) == CLASSES.tolist()


def test_class_numbers_on_unnamed_labels_count_from_0_even_if_no_item_has_0():
    assert classes_of(ud.load(VALUES, truth=CLASSES)) == CLASSES.tolist()
    middle = CLASSES.clip(1, 3)
    assert classes_of(ud.load(VALUES, truth=middle)) == middle.tolist()


def test_numbers_that_are_the_labels_names_go_by_name():
    data = ud.load(VALUES, labels=[3, 2, 1, 0], truth=CLASSES)
    assert classes_of(data) == (3 - CLASSES).tolist()


@pytest.mark.parametrize(
    "truth",
    [
        LISTS,
        [set(each) for each in LISTS],
        [np.flatnonzero(row) for row in TICKS],
        TICKS,
        TICKS * 1,
    ],
    ids=["lists", "sets", "numbers", "flags", "ones"],
)
@pytest.mark.parametrize("labels", [NAMES, None])
def test_any_number_of_labels_to_an_item(truth, labels):
    if labels is None and isinstance(truth[0], list | set):
        with pytest.raises(ud.InputError, match="label_info="):
            ud.load(VALUES, truth=truth)
        return
    [found] = ud.load(VALUES, labels=labels, truth=truth).truths
    assert found.known.all() and (found.ticks == TICKS).all()


@pytest.mark.parametrize("spell", [str, "|".join, ", ".join])
def test_lists_in_a_column_of_a_file(tmp_path, spell):
    cells = [spell([*map(str, each)]) for each in LISTS]
    table(tags=cells).to_csv(tmp_path / "a.csv", index=False)
    [found] = ud.load(tmp_path / "a.csv", truth="tags").truths
    assert found.known.sum() >= TICKS.any(axis=1).sum()
    assert (found.ticks == TICKS)[found.known].all()


def test_columns_of_0_and_1_beside_the_scores_are_found(tmp_path):
    ones = {f"true_{name}": TICKS[:, at] * 1 for at, name in enumerate(NAMES)}
    table(**ones).to_csv(tmp_path / "a.csv", index=False)
    data = ud.load(tmp_path / "a.csv")
    assert data.labels == tuple(NAMES) and (data.truths[0].ticks == TICKS).all()


def test_files_of_true_labels_join_by_id_or_by_order(tmp_path):
    np.save(tmp_path / "y.npy", CLASSES)
    (tmp_path / "y.txt").write_text("\n".join(WORDS))
    pd.DataFrame({"label": WORDS}).to_csv(tmp_path / "headed.csv", index=False)
    by_id = pd.DataFrame({"id": IDS, "kind": WORDS, "note": "x"})[::-1]
    by_id.to_csv(tmp_path / "by_id.csv", index=False)
    for name in ("y.npy", "y.txt", "headed.csv", "by_id.csv"):
        assert classes_of(ud.load(table(), truth=tmp_path / name)) == CLASSES.tolist(), name
    assert classes_of(ud.load(table(), truth=by_id.set_index("id").kind)) == CLASSES.tolist()
    assert ud.load(VALUES, metadata=tmp_path / "y.npy").metadata.iloc[:, 0].tolist() == [*CLASSES]


def test_a_plain_column_is_taken_and_named_but_not_a_prediction():
    top = np.array(NAMES)[VALUES.argmax(axis=1)]
    data = ud.load(table(answer=top, predicted=WORDS, species=WORDS, keeper=WORDS[::-1]))
    assert data.truths[0].columns == ("species",)
    assert any("true labels are in 'species'" in each for each in data.assumptions)
    assert not ud.load(table(answer=top, keeper=WORDS[::-1])).truths
    assert not ud.load(table(species=WORDS), truth="").truths
    other = ud.load(data, truth="keeper")
    assert classes_of(other) == CLASSES[::-1].tolist()
    assert not any("species" in each for each in other.assumptions if "true labels" in each)


def test_what_cannot_be_judged_is_counted_and_named():
    words = pd.Series(WORDS, dtype=object)
    words[:3], words[3:8] = None, "wolf"
    data = ud.load(table(y=words), truth="y")
    assert data.truths[0].known.sum() == 192
    assert any("3 items" in each and "'item-0'" in each for each in data.warnings)
    assert any("'wolf' (5 items)" in each for each in data.warnings)
    found = ud.evaluate(data).to_dict()
    assert (found["items"], found["no_truth"], found["no_column"]) == (192, 3, {"wolf": 5})


def test_each_group_has_its_own():
    bikes = ud.load("demo:bikes")
    assert {each.group: each.columns for each in bikes.truths} == {g: (g,) for g in bikes.groups}
    labels = [f"{group}:{name}" for group in ("left", "right") for name in NAMES]
    both = ud.load(np.c_[VALUES, VALUES], labels=labels, truth=np.c_[CLASSES, CLASSES[::-1]])
    assert [each.classes.tolist() for each in both.truths] == [[*CLASSES], [*CLASSES[::-1]]]


@pytest.mark.parametrize(
    ("truth", "words"),
    [
        (CLASSES[:-1], "199 true labels for 200 items"),
        ("nothing", "neither a file nor a column"),
        (["wolf"] * 200, "'wolf'"),
        (TICKS[:, :3], "3 columns"),
    ],
)
def test_a_truth_that_does_not_fit_is_refused(truth, words):
    with pytest.raises(ud.InputError, match=words):
        ud.load(table(), truth=truth)
