import numpy as np
import pandas as pd
import pytest

import untangle_dash as ud
from tests.trimap import plain
from tests.web.client import Client
from tests.web.pages.compare.samples import LABELS, first_model, traces, words
from untangle_dash.analysis import effort, engine
from untangle_dash.core.dataset import Dataset
from untangle_dash.core.options import MEASURES
from untangle_dash.storage.workspace import Workspace
from untangle_dash.trimap import lattice

DATA = first_model()
CORR = {measure: ud.correlate(DATA, measure) for measure in MEASURES}
CORR |= {
    m: pd.DataFrame(DATA.values, columns=LABELS).corr(m) for m in ("spearman", "pearson", "kendall")
}


@pytest.fixture(scope="module")
def workspace(tmp_path_factory):
    return Workspace(tmp_path_factory.mktemp("store"), [DATA])


@pytest.fixture
def client(workspace):
    return Client(workspace, "compare").set("compare.measures.a.settings.measure", "spearman")


def layout_of(client, letter):
    placed = client.view["compare"]["measures"][letter]["plan"]["placed"]
    return {(q, r): label for label, q, r in placed}


def numbers(texts):
    return [float(text.replace("−", "-")) for text in texts]


def test_each_layout_is_scored_under_each_measure_with_its_own_alpha(client):
    client.set("compare.measures.third", True).set("compare.measures.b.settings.alpha", 1)
    shown = words(client.panel("compare-scores"))
    for row, (letter, alpha) in enumerate(zip("abc", (0.5, 1, 0.5), strict=True), 1):
        expected = [plain.score(layout_of(client, letter), CORR[m], alpha) for m in MEASURES]
        assert numbers(shown[3 + row : 27 : 4]) == pytest.approx(expected, abs=6e-5)
    assert "Each column uses its own map's objective and α." in shown


def test_the_common_edges_are_counted_and_drawn(client):
    a, b = (plain.neighbours(layout_of(client, letter)) for letter in "ab")
    assert a != b
    assert words(client.panel("compare-common"))[-1] == f"{2 * len(a & b) / (len(a) + len(b)):.0%}"
    for stage in ("compare-a", "compare-b"):
        drawn = traces(client.panel(stage), "Common edges")
        assert sum(len(trace["x"]) for trace in drawn) == 3 * len(a & b)


def test_the_others_turn_to_match_the_first_when_it_changes(client):
    def spread(slots):
        first = {label: slot for slot, label in layout_of(client, "a").items()}
        gaps = lattice.positions(slots - [first[label] for label in second.values()])
        return gaps.var(axis=0).sum()

    for method in ("mds", "single"):
        second = layout_of(client.set("compare.measures.a.settings.method", method), "b")
        slots = np.array(list(second))
        assert spread(slots) <= min(map(spread, lattice.symmetries(slots))) + 0.34
    client.set("compare.measures.b.settings", {"measure": "spearman", "method": "single"})
    assert layout_of(client, "b") == layout_of(client, "a")
    assert client.panel("compare-a")["bounds"] == client.panel("compare-b")["bounds"]
    assert "one measure" in words(client.panel("compare-pairs"))[0]


def test_the_matrices_share_an_order_and_a_scale_and_the_last_is_their_difference(client):
    client.set("compare.measures.third", True).set("compare.between", "bc")
    expected = {"a": CORR["spearman"], "b": CORR["pearson"], "c": CORR["kendall"]}
    expected["difference"] = CORR["kendall"] - CORR["pearson"]
    order, limits = client.panel("compare-matrix-a")["data"]["labels"], []
    for name, matrix in expected.items():
        picture = client.panel(f"compare-matrix-{name}")
        limits.append(float(picture["legends"][0].ticks[-1]))
        drawn = (picture["traces"][0]["z"] - 128.0) / 127 * limits[-1]
        assert [text.lines[0] for text in picture["texts"]] == order
        np.testing.assert_allclose(
            np.tril(drawn, -1), np.tril(matrix.loc[order, order], -1), atol=limits[-1] / 250
        )
    assert len(set(limits[:3])) == 1


def test_the_scatterplot_shows_the_pair_of_most_disagreement_or_the_chosen_one(client):
    gaps = (CORR["pearson"] - CORR["spearman"]).abs().stack()
    name, *values = words(client.panel("compare-pairs"))[3:6]
    assert name == " – ".join(gaps.idxmax())
    expected = [CORR[measure].loc[gaps.idxmax()] for measure in ("spearman", "pearson")]
    assert numbers(values) == pytest.approx(expected, abs=0.006)
    assert client.panel("compare-scatter")["data"]["labels"] == list(gaps.idxmax())
    picture = client.set("compare.pair", ["h", "d"]).panel("compare-scatter")
    shares = DATA.values[:, [7, 3]] / DATA.values[:, [7, 3]].max(axis=0)
    np.testing.assert_allclose(picture["marks"][1].xy[:240], 0.08 + 0.84 * shares - [0, 2])


def test_a_sampled_scatterplot_says_so_and_keeps_the_item_that_makes_the_correlation(tmp_path):
    values = np.random.default_rng(0).random((30_000, 3)) / 100
    values[12_345, :2] = 1
    client = Client(Workspace(tmp_path, [Dataset.build(values, list("abc"))]), "compare")
    picture = client.set("compare.pair", ["a", "b"]).panel("compare-scatter")
    assert "A sample of 1,9" in picture["notes"][0]
    assert np.isclose(picture["marks"][1].xy, [0.92, -1.08]).all(axis=1).any()


def test_a_used_layout_reaches_the_map_as_drawn_also_for_some_of_the_items(client):
    client.send("select.value", column="kind", value="x").send("only.selected")
    drawn = client.view["compare"]["measures"]["b"]
    expected = pd.DataFrame(DATA.values[::2], columns=LABELS).corr("pearson")
    score = numbers(words(client.panel("compare-scores"))[10:11])
    assert score == pytest.approx([plain.score(layout_of(client, "b"), expected)], abs=6e-5)
    state = client.send("compare.use", letter="b").view["map"]
    assert client.view["page"] == "map"
    assert (state["plan"]["placed"], state["settings"]) == (
        drawn["plan"]["placed"],
        drawn["settings"],
    )
    assert client.send("map.undo").view["map"]["plan"]["placed"] != drawn["plan"]["placed"]


def test_a_cell_selects_as_many_items_as_its_tooltip_counts(client):
    at = layout_of(client, "b")
    x, y = [0.8, 0.1, 0.1] @ lattice.positions(sorted(min(plain.cliques(at, 3), key=sorted)))
    client.set("screen.lenses", {"compare-b": {"depth": 1}})
    tip = client.ask("compare.map", x=x, y=y, scale=50, stage="compare-b").json["tip"]
    client.send("compare.cell", x=x, y=y, depth=1, letter="b")
    assert len(client.context.selected) == int(tip["title"].split()[0]) > 0


def test_long_work_shows_first_layouts_from_a_sample_and_says_so(tmp_path, monkeypatch):
    monkeypatch.setattr(engine, "MOST_LABELS_AT_ONCE", 3)
    monkeypatch.setitem(effort._SECONDS, "first", 1e-9)
    client = Client(Workspace(tmp_path, [DATA]), "compare")
    waiting, first = client.view["waiting"], layout_of(client, "a")
    assert not plain.faults(first, LABELS)
    assert (
        "Kendall, Adjusted, Overlap on 200 of 240 items"
        in words(client.panel("compare-scores"))[-1]
    )
    assert client.set("compare.heatmap", False).view["waiting"] == waiting
    assert client.finish().view["waiting"] is None
    assert "sample" not in "".join(words(client.panel("compare-scores")))
    scores = [plain.score(at, CORR["spearman"]) for at in (first, layout_of(client, "a"))]
    assert scores[0] < scores[1]


@pytest.mark.parametrize(
    ("kind", "fields", "message"),
    [
        ("set", {"path": "compare.label", "value": "nope"}, "no label 'nope'"),
        ("set", {"path": "compare.pair", "value": ["c", "nope"]}, "no label 'nope'"),
        ("set", {"path": "compare.measures.a.settings.alpha", "value": 2}, "alpha"),
        ("compare.use", {"letter": "c"}, "not shown"),
    ],
)
def test_a_bad_request_is_refused_and_changes_nothing(client, kind, fields, message):
    before = client.view
    assert message in client.attempt(kind, **fields)[0]
    assert client.view == before
