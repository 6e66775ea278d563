"""The scores against scikit-learn's, and the slices against data with nothing in it."""

import json
import warnings
from itertools import pairwise

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sklearn import metrics

import untangle_dash as ud
from benchmarks.evaluation import slices_found
from untangle_dash.analysis.cards import item_cards
from untangle_dash.cli import main


@pytest.fixture(autouse=True)
def quiet_oracle():
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="sklearn")
        yield


def coarse(random, items, labels):
    """Shares of a few votes, and so full of ties and zeros."""
    votes = int(random.integers(1, 16))
    return random.multinomial(votes, random.dirichlet([0.7] * labels), items) / votes


def calibration_error(confidence, right):
    edges = np.linspace(0, 1, 16)
    bins = [(low < confidence) & (confidence <= high) for low, high in pairwise(edges)]
    return sum(at.mean() * abs(right[at].mean() - confidence[at].mean()) for at in bins if at.any())


def assert_by_label(found, ticks, given, values):
    precision, recall, _, support = metrics.precision_recall_fscore_support(
        ticks, given, zero_division=0
    )
    ranked = [metrics.average_precision_score(t, v) for t, v in zip(ticks.T, values.T, strict=True)]
    table = pd.DataFrame(found["labels"]).set_index("label")
    np.testing.assert_allclose(
        table, np.transpose([support, precision, recall, ranked]), atol=1e-12
    )


@given(st.integers(0, 10**6), st.integers(2, 80), st.integers(3, 9))
def test_the_scores_are_scikit_learns(seed, items, labels):
    random = np.random.default_rng(seed)
    values, names = coarse(random, items, labels), [f"c{at}" for at in range(labels)]
    classes = random.choice(random.permutation(labels)[: random.integers(1, labels + 1)], items)
    known = (random.random(items) < 0.85) | (np.arange(items) == 0)
    truth = [names[c] if is_known else None for c, is_known in zip(classes, known, strict=True)]
    found = ud.evaluate(ud.load(values, labels=names, truth=truth)).to_dict()
    y, p, every = classes[known], values[known], range(labels)
    top = p.argmax(axis=1)
    expected = {
        "items": known.sum(),
        "accuracy": metrics.accuracy_score(y, top),
        "balanced_accuracy": metrics.balanced_accuracy_score(y, top),
        "log_loss": metrics.log_loss(y, p, labels=every),
        "brier": metrics.brier_score_loss(y, p, labels=every),
        "ece": calibration_error(p.max(axis=1), top == y),
    }
    assert {name: found[name] for name in expected} == pytest.approx(expected, abs=1e-9)
    assert found["confusion"] == metrics.confusion_matrix(y, top, labels=every).tolist()
    assert_by_label(found, np.eye(labels, dtype=int)[y], np.eye(labels, dtype=int)[top], p)
    json.dumps(found, allow_nan=False)


@given(st.integers(0, 10**6), st.integers(3, 60), st.sampled_from([0.0, 0.25, 0.5, 1.0]))
def test_multi_label_scores_are_scikit_learns(seed, items, threshold):
    random = np.random.default_rng(seed)
    values, ticks = random.integers(5, size=(items, 5)) / 4, random.random((items, 5)) < 0.3
    values[0, 0], ticks[0, :2], ticks[:, -1] = 1, True, False
    found = ud.evaluate(values, truth=ticks, threshold=threshold).to_dict()
    assert_by_label(found, ticks, values >= threshold, values)
    assert found["mistakes"] == round(
        items * (1 - metrics.accuracy_score(ticks, values >= threshold))
    )
    for name in ("accuracy", "balanced_accuracy", "log_loss", "brier", "ece", "confusion"):
        assert found[name] is None


def test_scores_that_are_no_shares_are_divided_by_their_sum():
    random = np.random.default_rng(0)
    values, y = random.random((50, 4)), random.integers(4, size=50)
    found = ud.evaluate(values, truth=y)
    shares = values / values.sum(axis=1, keepdims=True)
    assert found.to_dict()["log_loss"] == pytest.approx(metrics.log_loss(y, shares))
    assert "divided by their sum" in repr(found)


def test_groups_are_scored_each_on_its_own():
    data = ud.load("demo:bikes")
    found = ud.evaluate(data).to_dict()
    for group, labels in data.groups.items():
        values = pd.DataFrame(data.values, columns=data.labels)[list(labels)]
        right = values.idxmax(axis=1) == f"{group}:" + data.metadata[group]
        assert found["groups"][group]["accuracy"] == pytest.approx(right.mean())
    assert [each["label"] for each in found["labels"]] == list(data.labels)


def test_slices_are_seldom_found_by_chance_and_found_where_planted():
    assert np.mean([bool(slices_found(seed, 400, 1)) for seed in range(60)]) <= 0.1
    assert all("year" in slices_found(seed, 2000, 2) for seed in range(5))


def test_findings_lead_with_the_accuracy_and_the_main_confusion():
    random = np.random.default_rng(0)
    y = random.integers(5, size=500)
    said = np.where((y == 1) & (random.random(500) < 0.3), 3, y)
    values = 0.6 * np.eye(5)[said] + 0.4 * random.dirichlet([1] * 5, 500)
    first, second, *rest = ud.insights(ud.load(values, labels=[*"abcde"], truth=y)).to_dict()[
        "findings"
    ]
    assert (first["kind"], first["number"]) == ("accuracy", pytest.approx((said == y).mean()))
    assert (second["labels"], second["items"]) == (["b", "d"], (said != y).sum())
    assert "confusion" not in [each["kind"] for each in rest]


def test_the_command_on_a_real_classifier(real_data, capsys):
    source, truth, names = (
        str(real_data / "classifiers" / f"newsgroups{end}")
        for end in (".npy", "_truth.npy", "_classes.txt")
    )
    with pytest.raises(SystemExit, match="0"):
        main(["evaluate", source, "--truth", truth, "--label-info", names, "--json"])
    found = json.loads(capsys.readouterr().out)
    assert found["items"] - np.trace(found["confusion"]) == found["mistakes"] == 577
    assert found["labels"][0]["label"] == "alt.atheism"


def test_the_command_says_how_to_give_a_truth(capsys):
    with pytest.raises(SystemExit, match="2"):
        main(["evaluate", "demo:cars"])
    assert "--truth" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("labels", "shown"),
    [
        (["ash", "elm", "oak"], ["2 (oak)", "0 (ash)", "-1", "7"]),
        (["digit 0", "digit 1", "digit 2"], ["2", "0", "-1", "7"]),
        (None, ["2", "0", "-1", "7"]),
    ],
)
def test_a_card_names_the_class_that_a_number_stands_for(labels, shown):
    values = np.random.default_rng(0).dirichlet(np.ones(3), 5)
    data = ud.load(values, labels=labels, truth=np.array([0, 1, 2, -1, 7]))
    cards = item_cards(data, np.array([2, 0, 3, 4]))
    assert [card.facts for card in cards] == [[("true label", cell)] for cell in shown]
