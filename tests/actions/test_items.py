"""Selecting items, and the table, the summary and the download that follow."""

import io

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.path import Path
from scipy.stats import entropy

import untangle_dash as ud
from tests.browser.mapping import LABELS, animals
from tests.web.client import Client
from untangle_dash.actions.items import table
from untangle_dash.actions.items.summary import label_means
from untangle_dash.actions.map.results import MapResults
from untangle_dash.analysis.metadata import mistaken
from untangle_dash.core.polygon import inside
from untangle_dash.storage.cache import MemoryCache
from untangle_dash.storage.workspace import Workspace

DATA = animals()
COUNTS = ud.load(np.random.default_rng(1).poisson(0.9, (300, 5)), labels=list("abcde"))


@pytest.fixture(scope="module")
def workspace(tmp_path_factory):
    return Workspace(tmp_path_factory.mktemp("store"), [DATA], cache=MemoryCache())


@pytest.fixture
def client(workspace):
    return Client(workspace)


@pytest.fixture(scope="module")
def counting(tmp_path_factory):
    return Client(Workspace(tmp_path_factory.mktemp("store"), [COUNTS], cache=MemoryCache()))


@given(st.integers(0, 2), st.tuples(*[st.floats(0.01, 1)] * 3), st.integers(0, 4))
def test_a_cell_selects_as_many_items_as_its_tooltip_counts(counting, triangle, weights, depth):
    """Counts put most items exactly on the borders of cells."""
    x, y = np.divide(weights, sum(weights)) @ MapResults(counting.context).mesh.corners[triangle]
    tip = counting.ask("map.probe", x=x, y=y, depth=depth, scale=1e6).json["tip"]
    selected = counting.send("map.cell", x=x, y=y, depth=depth).context.selected
    assert tip["title"].split()[0] == str(len(selected))


@given(st.integers(0, 10**6), st.integers(3, 12))
def test_a_polygon_holds_the_points_that_matplotlib_finds(seed, corners):
    rng = np.random.default_rng(seed)
    polygon, points = rng.random((corners, 2)), rng.random((200, 2))
    assert (inside(points, polygon) == Path(polygon).contains_points(points)).all()


def test_choosing_among_the_mapped_items_selects_no_others(client):
    late = (DATA.metadata["year"] >= 2010).to_numpy()
    client.send("select.between", column="year", low=2010).send("only.selected")
    client.send("select.brush", label="ant", low=0.1)
    expected = np.flatnonzero(late & (DATA.values[:, 0] >= 0.1))
    assert list(client.context.selected) == list(expected)
    assert list(client.send("only.all").context.selected) == list(expected)


def test_subtracting_first_starts_from_the_mapped_items(client):
    late = (DATA.metadata["year"] >= 2010).to_numpy()
    client.send("select.between", column="year", low=2010).send("only.selected")
    client.send("select.brush", label="ant", low=0.1, mode="subtract")
    assert list(client.context.selected) == list(np.flatnonzero(late & (DATA.values[:, 0] < 0.1)))


def test_narrowing_stops_before_the_view_is_too_deep_to_send(client):
    for _ in range(6):
        client.send("select.brush", label="ant", low=0).send("only.selected")
    assert "Go back to all" in client.attempt("select.brush", label="ant", low=0)[0]
    assert not client.send("only.all").view["only"]["steps"]


def test_a_brush_on_an_axis_out_of_sight_is_dropped(client):
    client.send("select.brush", label="ant", low=0.3)
    client.send("select.brush", label="dog", low=0.3, axes=["dog", "eel"])
    assert list(client.context.selected) == list(np.flatnonzero(DATA.values[:, 3] >= 0.3))


def test_a_click_on_a_picture_that_is_out_of_date_selects_nothing(client):
    seen = client.panel("map")["data"]["layout"]
    x, y = MapResults(client.context).mesh.corners[0].mean(axis=0)
    assert client.send("map.cell", x=x, y=y, depth=0, layout=seen).view["selection"]["steps"]
    client.send("map.focus", label="ant")
    assert "changed" in client.attempt("map.cell", x=x, y=y, depth=0, layout=seen)[0]


def test_a_cleared_selection_can_be_restored(client):
    chosen = client.send("select.row", row=3).view["selection"]
    assert not client.send("select.remove").send("select.remove").view["selection"]["steps"]
    assert client.send("select.restore").view["selection"] == chosen


def test_a_search_finds_items_outside_the_selection(client):
    client.send("select.value", column="truth", value="hen").set("table.search", "item-01")
    assert client.ask("items.rows", start=0, count=100).json["total"] == 10


def test_ticks_share_a_clause_and_take_rows_out_again(client):
    for row in (3, 5, 8, 5):
        client.send("select.row", row=row)
    assert list(client.context.selected) == [3, 8]
    assert len(client.view["selection"]["steps"]) == 2


@pytest.mark.parametrize("by", ["entropy", "top", "m1", "id"])
def test_the_table_is_sorted_over_all_items(client, by):
    keys = {
        "entropy": entropy(DATA.values, base=2, axis=1),
        "top": DATA.values.max(axis=1),
        "m1": DATA.metadata["year"].to_numpy(),
        "id": np.arange(len(DATA)),
    }[by]
    page = client.ask("items.rows", start=100, count=100, by=by, descending=True).json
    assert page["total"] == len(DATA)
    assert list(keys[[row["row"] for row in page["rows"]]]) == sorted(keys, reverse=True)[100:200]
    first = page["rows"][0]
    assert first["entropy"] == f"{entropy(DATA.values[first['row']], base=2):.2f}"


def test_the_summary_and_the_download_are_exact(client):
    hens = (DATA.metadata["truth"] == "hen").to_numpy()
    client.send("select.value", column="truth", value="hen")
    lift = pd.Series(DATA.values[hens].mean(axis=0) - DATA.values.mean(axis=0), LABELS)
    found = label_means(client.context)
    assert [each.label for each in found] == list(lift.sort_values(ascending=False).index)
    assert found[0].selected - found[0].overall == pytest.approx(lift.max())

    saved = pd.read_csv(io.BytesIO(client.ask("items.csv").data))
    assert list(saved) == ["id", "truth", "year", *LABELS]
    assert list(saved["id"]) == list(DATA.ids[hens])
    assert saved[LABELS].to_numpy() == pytest.approx(DATA.raw[hens])


@pytest.mark.parametrize(
    ("labels", "truth"),
    [
        (["0", "1", "2"], [0, 2, 2, None]),
        (["prob_cat", "prob_dog", "prob_eel"], ["Cat", "eel", "eel", ""]),
        (["sea_lion", "dog", "eel"], ["Sea lion", "eel", "eel", None]),
        (["pet:cat", "pet:dog", "pet:eel"], ["cat", "yak", "pet:eel", None]),
    ],
)
def test_true_labels_are_matched_as_people_write_them(labels, truth):
    frame = pd.DataFrame([*np.eye(3), (1, 0, 0)], columns=labels).assign(truth=truth)
    assert list(mistaken(ud.load(frame, labels=labels), "truth")) == [False, True, False, False]


def test_a_column_of_true_labels_is_compared_within_its_group():
    labels = ["hat:yes", "hat:no", "smile:yes", "smile:no"]
    frame = pd.DataFrame([[1, 0, 0.4, 0.6], [0, 1, 0.4, 0.6]], columns=labels)
    data = ud.load(frame.assign(true_smile=["no", "yes"]), labels=labels, id="")
    assert list(mistaken(data, "true_smile")) == [False, True]


def test_a_column_that_names_no_label_is_refused(client):
    (fault,) = client.attempt("select", clause={"kind": "mistaken", "column": "year"})
    assert "Choose the column of true labels" in fault


def test_further_pages_are_not_sorted_again_but_another_order_is(client, monkeypatch):
    sorts, sort = [], table._sorted
    monkeypatch.setattr(table, "_sorted", lambda *given: sorts.append(1) or sort(*given))

    def rows(start=0):
        page = client.ask("items.rows", start=start, count=100).json["rows"]
        return [row["row"] for row in page]

    for label in ("bee", "hen"):
        client.send("map.pick", label=label)
        values = DATA.values[:, DATA.column(label)]
        assert rows() + rows(100) == np.argsort(-values, kind="stable")[:200].tolist()
    assert len(sorts) == 2
    client.send("select.value", column="truth", value="hen")
    assert set(rows()) == set(np.flatnonzero(DATA.metadata["truth"] == "hen"))
