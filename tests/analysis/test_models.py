"""Two models: which labels are partners, and which items changed."""

import json

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import untangle_dash as ud
from benchmarks.evaluation import pairs_by_chance
from benchmarks.nulls import NULLS
from untangle_dash.cli import main

RANDOM = np.random.default_rng(0)
TOPICS = RANDOM.dirichlet([0.2] * 6, 300)
TURN = [2, 0, 1, 5, 3, 4]


def model(values, stem="topic_", ids=None, **options):
    frame = pd.DataFrame(values, columns=[f"{stem}{at}" for at in range(values.shape[1])])
    names = [f"doc-{row}" for row in (range(len(values)) if ids is None else ids)]
    return ud.load(frame.assign(id=names), **options)


def pairs(a, b, **options):
    return {each["a"]: each["b"] for each in ud.compare(a, b, **options).to_dict()["labels"]}


def turned(stem="topic_"):
    return {f"{stem}{label}": f"{stem}{at}" for at, label in enumerate(TURN)}


@settings(max_examples=30)
@given(st.integers(0, 10**6), st.integers(3, 25), st.integers(0, 3), st.integers(0, 3))
def test_shuffled_and_blurred_topics_are_matched_back_and_extra_ones_left(seed, shared, in_a, in_b):
    random, items = np.random.default_rng(seed), 500
    common = random.gamma(0.2, size=(items, shared))
    a = np.c_[common, random.gamma(0.2, size=(items, in_a))]
    blurred = common * random.lognormal(0, 0.4, common.shape) + random.gamma(0.2, 0.2, common.shape)
    order, rows = random.permutation(shared + in_b), random.permutation(items)
    b = np.c_[blurred, random.gamma(0.2, size=(items, in_b))][rows][:, order]
    a, b = (each / each.sum(axis=1, keepdims=True) for each in (a, b))
    found = ud.compare(model(a), model(b, ids=rows)).to_dict()
    home = {f"topic_{old}": f"topic_{new}" for new, old in enumerate(order) if old < shared}
    assert {each["a"]: each["b"] for each in found["labels"]} == home
    assert (len(found["only_a"]), len(found["only_b"]), found["matched_items"]) == (
        in_a,
        in_b,
        items,
    )


@pytest.mark.parametrize("items", [20, 200])
def test_unrelated_models_seldom_get_a_pair(items):
    assert np.mean([pairs_by_chance(name, items, s) > 0 for name in NULLS for s in range(4)]) <= 0.1


@pytest.mark.parametrize("stem", ["topic_", "V", "Pop", "theta.", "Signature "])
def test_numbers_in_any_dress_are_no_names(stem):
    assert pairs(model(TOPICS, stem), model(TOPICS[:, TURN], stem)) == turned(stem)


def test_runs_without_a_header_match_by_row_and_by_values(tmp_path, capsys):
    for name, values in (("a.6.Q", TOPICS), ("b.6.Q", TOPICS[:, TURN])):
        np.savetxt(tmp_path / name, values)
    with pytest.raises(SystemExit, match="0"):
        main(["compare", str(tmp_path / "a.6.Q"), str(tmp_path / "b.6.Q"), "--json"])
    found = json.loads(capsys.readouterr().out)
    assert [int(each["b"]) - 1 for each in found["labels"]] == np.argsort(TURN).tolist()
    assert (found["top_changed"], found["matched_items"]) == (0, 300)
    assert [each["difference"] for each in found["labels"]] == [0] * 6


def test_the_way_of_matching_can_be_chosen():
    a, b = model(TOPICS), model(TOPICS[:, TURN])
    assert pairs(a, b, match="name") == {label: label for label in a.labels}
    assert "Try matching by values" in repr(ud.compare(a, b, match="name"))
    named = [ud.load(each, labels=[*"uvwxyz"]) for each in (TOPICS, TOPICS[:, TURN])]
    assert pairs(*named) == {label: label for label in "uvwxyz"}
    assert pairs(*named, match="values")["w"] == "u"
    with pytest.raises(ud.InputError, match="auto, name, values"):
        ud.compare(a, b, match="best")


def test_names_that_a_user_gave_count_before_column_names():
    a = model(TOPICS, label_info=["Vision", "Speech", "Law", "Art", "Sport", "Food"])
    b = model(TOPICS, label_info=["Security", "Law", "Speech", "Art", "Sport", "Food"])
    for match in ("auto", "name"):
        found = ud.compare(a, b, match=match).to_dict()
        assert (found["only_a"], found["only_b"]) == (["topic_0"], ["topic_0"])
        assert pairs(a, b, match=match)["topic_1"] == "topic_2"


def test_with_no_shared_items_the_terms_decide_or_nothing_does():
    terms = pd.DataFrame(RANDOM.dirichlet([0.1] * 200, 6), columns=[f"w{at}" for at in range(200)])
    other = terms.iloc[TURN, ::-1].reset_index(drop=True) * RANDOM.lognormal(0, 0.3, terms.shape)
    elsewhere = {"values": RANDOM.dirichlet([0.2] * 6, 100), "ids": range(1000, 1100)}
    found = ud.compare(model(TOPICS, terms=terms), model(**elsewhere, terms=other)).to_dict()
    assert {each["a"]: each["b"] for each in found["labels"]} == turned()
    assert (found["matched_items"], found["labels"][0]["by"]) == (0, "terms")
    with pytest.raises(ud.InputError, match="cannot be matched"):
        ud.compare(model(TOPICS), model(**elsewhere))


def test_a_split_and_a_merge_are_shown():
    cut = RANDOM.beta(0.3, 0.3, 300)
    b = np.c_[
        TOPICS[:, 0] * cut, TOPICS[:, 0] * (1 - cut), TOPICS[:, 1:4], TOPICS[:, 4:].sum(axis=1)
    ]
    found = ud.compare(model(TOPICS), model(b)).to_dict()
    assert [(s["a"], sorted(s["b"])) for s in found["splits"]] == [
        ("topic_0", ["topic_0", "topic_1"])
    ]
    assert [(m["b"], sorted(m["a"])) for m in found["merges"]] == [
        ("topic_5", ["topic_4", "topic_5"])
    ]
    plain = ud.compare(model(TOPICS), model(TOPICS[:, TURN])).to_dict()
    assert plain["splits"] == plain["merges"] == []


@pytest.mark.parametrize("judged", ["a", "b", "ab"])
def test_changed_answers_and_mcnemars_test(judged):
    first, second = (ud.load(f"demo:{name}") for name in ("digits", "digits-2"))
    y, names, rows = first.metadata.digit.astype(int), [*"abcdefghij"], np.arange(1797)[::-1]
    a = pd.DataFrame(first.values, first.ids, names).assign(y=np.array(names)[y])
    b = pd.DataFrame(second.values, first.ids, names).assign(y=a.y).iloc[rows, ::-1]
    a, b = (ud.load(t, truth="y" * (side in judged)) for t, side in ((a, "a"), (b, "b")))
    found = ud.compare(a, b).to_dict()
    tops = first.values.argmax(axis=1), second.values.argmax(axis=1)
    (both_wrong, fixed), (broken, both_right) = pd.crosstab(tops[0] == y, tops[1] == y).to_numpy()
    p = stats.binomtest(fixed, fixed + broken).pvalue
    counts = {"fixed": fixed, "broken": broken, "both_right": both_right, "both_wrong": both_wrong}
    assert found["outcomes"] == [{"group": "", **counts, "p_value": pytest.approx(p)}]
    assert found["top_changed"] == (tops[0] != tops[1]).sum()
    interval = stats.ttest_rel(second.values, first.values).confidence_interval(1 - 0.05 / 10)
    table = pd.DataFrame(found["labels"])
    np.testing.assert_allclose(table[["low", "high"]].T, interval)
    np.testing.assert_allclose(table.difference, (second.values - first.values).mean(axis=0))


def test_a_model_is_the_same_as_itself_whatever_ties_it_has():
    votes = RANDOM.multinomial(2, [1 / 6] * 6, 300) / 2
    assert ud.compare(model(votes), model(votes[:, TURN])).to_dict()["top_changed"] == 0


@pytest.mark.parametrize("match", ["auto", "values"])
def test_shuffled_runs_with_a_truth_are_equally_right(match):
    rng = np.random.default_rng(0)
    classes = rng.integers(5, size=300)
    shares = np.array([rng.dirichlet(1 + 4 * np.eye(5)[each]) for each in classes])
    a, b = (ud.load(each, truth=classes) for each in (shares, shares[:, [0, 1, 2, 4, 3]]))
    found = ud.compare(a, b, match=match).to_dict()
    assert [pair["b"] for pair in found["labels"]] == list("12354")
    assert (found["outcomes"][0]["fixed"], found["outcomes"][0]["broken"]) == (0, 0)
