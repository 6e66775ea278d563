"""Results in a notebook's cell, and as DataFrames."""

from html.parser import HTMLParser

import numpy as np
import pandas as pd
import pytest
from sklearn.metrics import recall_score

import untangle_dash as ud

NAMES = ["$10-$20", "<b>x", r"\(y\)", "d", "e", "f"]
RANDOM = np.random.default_rng(0)
VALUES = RANDOM.dirichlet([1] * 3, 300).repeat(2, axis=1) * RANDOM.uniform(0.5, 1, (300, 6))
VALUES /= VALUES.sum(axis=1, keepdims=True)
TRUTH = np.where(RANDOM.random(300) < 0.7, VALUES.argmax(axis=1), RANDOM.integers(6, size=300))
DATA = ud.load(VALUES, labels=NAMES, truth=np.array(NAMES)[TRUTH])
OTHER = ud.load(VALUES[:, ::-1] ** 2, labels=NAMES[::-1], scale="rows")


class Read(HTMLParser):
    def __init__(self, markup):
        super().__init__()
        self.texts, self.tags = [], set()
        self.feed(markup)

    def handle_starttag(self, tag, _):
        self.tags.add(tag)

    def handle_data(self, data):
        self.texts.append(data)


@pytest.mark.parametrize(
    "result", [ud.layout, ud.insights, ud.evaluate, lambda data: ud.compare(data, OTHER)]
)
def test_a_cell_shows_the_names_as_text_and_no_formula(result):
    shown = Read(result(DATA)._repr_html_())
    assert all(name in "".join(shown.texts) for name in NAMES)
    assert not [text for text in shown.texts if len(text) > 1 and {"$", "\\"} & set(text)]


def test_a_layouts_frame_has_each_labels_place_and_neighbours():
    frame = (layout := ud.layout(DATA)).to_frame().set_index("label")
    assert sorted(frame.index) == sorted(NAMES)
    assert frame["neighbours"].map(len).sum() == 2 * layout.edges
    for own in frame.itertuples():
        apart = np.hypot(frame["x"] - own.x, frame["y"] - own.y)
        assert set(frame.index[np.isclose(apart, 1)]) == set(own.neighbours)


def test_an_evaluations_frames_have_the_scores_and_the_mistakes_worst_first():
    evaluation, given = ud.evaluate(DATA), VALUES.argmax(axis=1)
    recalls = recall_score(TRUTH, given, average=None)
    assert evaluation.to_frame()["recall"].tolist() == pytest.approx(recalls)
    mistakes = evaluation.to_frame("mistakes")
    assert sorted(mistakes.index) == np.flatnonzero(given != TRUTH).tolist()
    assert mistakes["true"].tolist() == [NAMES[label] for label in TRUTH[mistakes.index]]
    assert mistakes["given"].tolist() == [NAMES[label] for label in given[mistakes.index]]
    assert mistakes["id"].tolist() == [str(row + 1) for row in mistakes.index]
    assert mistakes["wrong_by"].is_monotonic_decreasing


def test_several_truths_share_a_frame():
    frame = ud.evaluate("demo:bikes").to_frame()
    assert frame.groupby("group").size().sum() == 13 and frame["group"].nunique() == 4


def test_the_frames_of_findings_and_of_two_models():
    found = ud.insights(DATA)
    sentences = [each["sentence"] for each in found.to_dict()["findings"]]
    assert found.to_frame()["sentence"].tolist() == sentences != []
    changes = ud.compare(DATA, OTHER).to_frame().set_index("label")["change"]
    expected = pd.Series(OTHER.values.mean(axis=0)[::-1] - VALUES.mean(axis=0), NAMES)
    assert changes[NAMES].tolist() == pytest.approx(expected.tolist())
    with pytest.raises(ud.InputError, match="triangles"):
        found.to_frame("squares")
