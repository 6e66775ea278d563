"""The Evaluate page without a browser: each mark selects the items that it counts."""

import numpy as np
import pandas as pd
import pytest

import untangle_dash as ud
from tests.web.client import Client
from tests.web.test_panels import AWKWARD, panels_for
from untangle_dash.actions.evaluate.results import EvaluateResults
from untangle_dash.actions.map.results import MapResults
from untangle_dash.figures.map.mistakes import mistakes_of
from untangle_dash.storage.cache import MemoryCache
from untangle_dash.storage.workspace import Workspace
from untangle_dash.web.pages import evaluate

RANDOM = np.random.default_rng(0)
NAMES = np.array([*"abcdef"])
Y = RANDOM.integers(6, size=400)
VALUES = np.array([RANDOM.dirichlet(0.5 + 2 * np.eye(6)[each]) for each in Y])
TOP = VALUES.argmax(axis=1)
TICKS, SCORES = RANDOM.random((400, 6)) < 0.3, RANDOM.random((400, 6))


@pytest.fixture
def opened(tmp_path):
    def open_page(values=VALUES, truth=Y, labels=NAMES, **options):
        data = ud.load(values, labels=labels, truth=truth, **options)
        return Client(Workspace(tmp_path, [data], cache=MemoryCache()), "evaluate")

    return open_page


def click(client, chart, spot):
    x, y = np.reshape(spot.box, (2, 2)).mean(axis=1).tolist()
    return client.send("evaluate.select", chart=chart, box=[x, x, y, y]).context.selected.tolist()


def spots(client, chart):
    return EvaluateResults(client.context).chart(chart).spots


def rows(mask):
    return np.flatnonzero(mask).tolist()


def test_each_cell_selects_what_its_tooltip_counts(opened):
    client = opened()
    for spot in spots(client, "confusion"):
        said = dict(spot.tip.rows)
        expected = rows((NAMES[Y] == said["True label"]) & (NAMES[TOP] == said["Top label"]))
        assert click(client, "confusion", spot) == expected
        assert spot.tip.title.startswith(f"{len(expected)} ")
        assert len(client.panel("evaluate-marks")["confusion"][0].xy) == 1


@pytest.mark.parametrize("label", [None, "c"])
def test_each_stretch_of_confidence_selects_its_items(opened, label):
    client = opened().set("evaluate.label", label)
    chances = VALUES.max(axis=1) if label is None else VALUES[:, 2]
    stretches = np.ceil(chances * 15)
    found = [click(client, "reliability", spot) for spot in spots(client, "reliability")]
    assert found == [rows(stretches == each) for each in np.unique(stretches)]
    client.send("evaluate.select", chart="reliability", box=[0, 1e4, 1, 2])
    assert len(client.context.selected) == 400


def test_multi_label_bars_follow_the_threshold_and_a_selection_does_not(opened):
    client = opened(SCORES, TICKS).set("evaluate.threshold", 0.7)
    for spot in spots(client, "confusion"):
        at = "abcdef".index(spot.tip.title[0])
        truly, given = TICKS[:, at], SCORES[:, at] >= 0.7
        kinds = {"missed": truly & ~given, "found": truly & given, "wrongly": given & ~truly}
        expected = rows(kinds[spot.tip.title.split()[1]])
        assert click(client, "confusion", spot) == expected
    assert client.set("evaluate.threshold", 0.2).context.selected.tolist() == expected


@pytest.mark.parametrize("truth", [Y, TICKS], ids=["one", "many"])
def test_each_pair_selects_as_many_as_it_lists(opened, truth):
    client = opened(VALUES if truth is Y else SCORES, truth)
    scores = EvaluateResults(client.context).scores
    for pair in scores.worst_pairs(4):
        both = pair.true, pair.top
        client.send(
            "evaluate.items", clause=scores.clause(both, both, verdict="wrong").model_dump()
        )
        assert len(client.context.selected) == pair.count + pair.back


def test_cards_are_the_most_confident_mistakes_first(opened):
    lead = VALUES.max(axis=1) - VALUES[np.arange(400), Y]
    cards = opened().panel("evaluate-cards")["cards"]
    assert [card.row for card in cards] == np.argsort(-lead)[: len(cards)].tolist()
    assert all(f"truly {NAMES[Y[card.row]]}" in card.verdict for card in cards)


def test_confused_labels_are_next_to_each_other_even_among_a_thousand(opened):
    y = RANDOM.integers(1000, size=20_000)
    said = np.where(np.isin(y, [3, 77, 500]) & (RANDOM.random(20_000) < 0.8), y + 400, y)
    values = np.zeros((20_000, 1000), np.float32)
    values[np.arange(20_000), said] = 1
    client = opened(values, y, [f"n{at}" for at in range(1000)])
    order = [*dict.fromkeys(dict(s.tip.rows)["True label"] for s in spots(client, "confusion"))]
    assert len(order) == 30
    assert all(abs(order.index(f"n{at}") - order.index(f"n{at + 400}")) == 1 for at in (3, 77, 500))
    assert "30 most confused of 1,000" in client.panel("confusion")["notes"][0]


def test_scores_follow_merges_exclusions_and_the_items_shown(opened):
    client = opened().send("labels.merge", label="a", other="b")
    merged = np.c_[VALUES[:, :2].sum(axis=1), VALUES[:, 2:]].argmax(axis=1)
    right = merged == (Y - 1).clip(0)
    assert EvaluateResults(client.context).scores.accuracy == pytest.approx(right.mean())
    client.send("select", clause={"kind": "items", "rows": [*range(100)]}).send("only.selected")
    assert EvaluateResults(client.context).scores.accuracy == pytest.approx(right[:100].mean())
    client.send("only.all").send("labels.exclude", label="f")
    assert f"'f' ({(Y == 5).sum()} items)" in client.panel("evaluate-caveats")


def test_the_map_draws_each_mistake_once_and_beside_its_true_label_if_it_can(opened):
    client = opened().set("page", "map").finish().set("map.layers.mistakes", True)
    scene = MapResults(client.context).scene
    found, triples = mistakes_of(scene), [*map(set, scene.mesh.triples.tolist())]
    assert sorted(found.points.rows) == rows(TOP != Y)
    for row, is_beside in zip(found.points.rows, found.is_beside, strict=True):
        assert is_beside == any({Y[row], TOP[row]} <= triple for triple in triples)
    drawn = [
        len(trace["x"]) for trace in client.panel("map")["traces"] if trace["name"] == "Mistakes"
    ]
    assert sum(drawn) == (TOP != Y).sum()


@pytest.mark.parametrize("many", [False, True])
@pytest.mark.parametrize("values", AWKWARD.values(), ids=AWKWARD)
def test_every_panel_and_export_draws_on_awkward_data(opened, values, many):
    truth = values > 0.2 if many else np.zeros(len(values), int)
    metadata = pd.DataFrame({"site": np.arange(len(values)) % 2, "fee": values[:, 0]})
    client = opened(values, truth, None, metadata=metadata).send("select.row", row=0)
    assert all(client.panel(name) != "" for name in panels_for(evaluate.PAGE))
    assert client.ask("export.picture", kind="svg").text.count("Reliability") >= 1
    assert client.ask("export.picture", kind="html").status_code == 200
    assert len(client.ask("evaluate.table").text.splitlines()) == values.shape[1] + 1


def test_with_no_truth_the_page_says_how_to_give_one(opened):
    assert "--truth" in str(opened(truth=None).panel("evaluate"))


def test_log_loss_divides_by_the_sum_once_a_label_is_excluded(opened):
    scores = EvaluateResults(opened().send("labels.exclude", label="f").context).scores
    left = VALUES[Y < 5, :5]
    own = left[np.arange(len(left)), Y[Y < 5]] / left.sum(axis=1)
    assert scores.log_loss == pytest.approx(-np.log(own).mean())
