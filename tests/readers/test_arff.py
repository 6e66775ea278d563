"""ARFF as Weka, MEKA and Mulan write it."""

from pathlib import Path

import numpy as np
import pytest

from untangle_dash.core.errors import InputError
from untangle_dash.readers import Limits, read

FILES = Path(__file__).parent / "files/formats"
TREES = ("ash", "elm", "fir")
FLAGS = dict.fromkeys(TREES, "{0,1}")


def arff(attributes, *rows, relation="trees"):
    declared = (f"@ATTRIBUTE {name}\t{kind}" for name, kind in attributes.items())
    return "\n".join(["% notes", "", f"@RELATION {relation}", *declared, "@DATA", *rows])


@pytest.mark.parametrize(("name", "is_guess"), [("mulan.arff", True), ("meka.arff", False)])
def test_dense_and_sparse(name, is_guess):
    data = read(FILES / name)
    assert (data.labels, list(data.ids)) == (TREES, ["it's, 5%", "b", "c", "d"])
    assert data.raw.tolist() == [[1, 1, 1], [0, 0, 1], [0, 1, 0], [1, 1, 0]]
    assert data.metadata["leaf size"].fillna(-1).tolist() == [1.5, -1, 0, 2]
    assert data.metadata["soil"].fillna("").tolist() == ["clay", "wet sand", "", "clay"]
    assert any("--labels" in warning for warning in data.warnings) == is_guess


def test_comments_dates_weights_and_worded_flags(opened):
    attributes = {"day": 'date "yyyy-MM-dd HH"'} | dict.fromkeys(TREES, "{ YES, NO } % a flag")
    rows = ['"2020-01-02 03", YES, NO, ?, {2} % late', "% between", "{1 NO}, {0.5}", "? NO NO YES"]
    data = opened(arff(attributes, *rows), id="")
    assert data.raw.tolist() == [[1, 0, 0], [0, 1, 1], [0, 0, 1]]
    assert data.metadata["weight"].tolist() == [2, 0.5, 1]
    assert data.metadata["day"][0] == "2020-01-02 03"
    assert any("'?' in 'fir'" in warning for warning in data.warnings)


@pytest.mark.parametrize("extra", [{"class": "{ash,elm,fir}"}, FLAGS], ids=["class", "one-hot"])
def test_probabilities_are_found_as_in_any_table(opened, rng, extra):
    values = rng.dirichlet(np.ones(3), 12)
    shares = [f"{'p' if extra is FLAGS else 'distribution'}_{tree}" for tree in TREES]
    truth = "1,0,0" if extra is FLAGS else "elm"
    rows = (f"{5 + n / 7},{','.join(map(str, row))},{truth}" for n, row in enumerate(values))
    relation = "'iris-weka.filters.AddClassification-Wweka.classifiers.functions.SMO -C 3'"
    attributes = dict.fromkeys(["petal", *shares], "numeric") | extra
    assert np.array_equal(opened(arff(attributes, *rows, relation=relation)).raw, values)


def test_many_features_are_left_out_by_name(opened):
    words = {f"w{n}": "{0,1}" for n in range(3000)}
    tags = {f"TAG_{tree}": "{0,1}" for tree in TREES}
    text = arff(words | tags, "{0 1,7 1,3000 1}", "{1 1,3001 1,3002 1}", "{2 1,3002 1}")
    data = opened(text, limits=Limits(cells=100))
    assert data.raw.tolist() == [[1, 0, 0], [0, 1, 1], [0, 0, 1]]
    assert any("3,000 features" in warning and "'w0'" in warning for warning in data.warnings)
    assert opened(text, labels="w0..w2").raw.tolist() == np.eye(3).tolist()
    with pytest.raises(InputError, match=r"3,000 labels.*--labels"):
        opened(arff(dict.fromkeys(words, "numeric"), "{0 1}"))


def test_a_negative_count_marks_the_last_attributes(opened):
    text = arff({"word": "{0,1}"} | FLAGS, "1,1,0,0", "0,0,1,1", relation="'trees: -C -3 -split 9'")
    assert (opened(text).labels, opened(text).warnings) == (TREES, ())


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (arff(FLAGS, "1,0,1", "1,0"), "Line 9 should hold 3 values"),
        (arff(FLAGS, "{3 1}"), "0 to 2"),
        (arff(FLAGS, "{0 1,1 1"), "closing brace"),
        (arff(FLAGS, "1,'0,1"), "closing quote"),
        (arff(FLAGS), "no items"),
        (arff(FLAGS).removesuffix("@DATA"), "no @data"),
        (arff(FLAGS, "1,0,1", relation="'t: -C 9'"), "-C 9"),
    ],
    ids=lambda value: value[-12:],
)
def test_a_fault_is_named(opened, text, message):
    with pytest.raises(InputError, match=message):
        opened(text)
