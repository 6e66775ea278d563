"""A page's files show what the page shows, and a layout's file goes back onto the map."""

import io
import json

import numpy as np
import pandas as pd
import pytest

import untangle_dash as ud
from tests.browser.mapping import LABELS, animals
from tests.figures.export.reading import Picture, payload, placing, slots_xy
from tests.web.client import Client
from untangle_dash.figures.theme import THEMES
from untangle_dash.storage.workspace import Workspace

pytestmark = pytest.mark.usefixtures("papers_layout")

DATA = animals(120)
TRIANGLE = [["ant", 0, 0], ["bee", 1, 0], ["cat", 0, 1]]


@pytest.fixture
def client(tmp_path):
    return Client(Workspace(tmp_path, [DATA]))


def picture(client):
    answer = client.ask("export.picture", kind="svg")
    assert answer.status_code == 200, answer.json
    return Picture(answer.data)


def layout_text(placed, **more):
    return json.dumps({"placements": [{"label": n, "q": q, "r": r} for n, q, r in placed]} | more)


def placed(client):
    return client.view["map"]["plan"]["placed"]


def test_the_picture_has_the_edits_the_layers_the_theme_and_the_selection(client):
    client.send("map.load", text=layout_text(TRIANGLE))
    client.send("map.drop", label="dog", target=[-3, 0])
    client.set("map.layers.heatmap", False).set("map.layers.grid", True).set("screen.theme", "dark")
    rows = np.argsort(-DATA.values[:, :3].sum(axis=1))[:3]
    client.send("select", clause={"kind": "items", "rows": rows.tolist()})
    found = picture(client)
    to_pixels = placing(slots_xy(placed(client)), found.dots("labels"))
    assert {"ant", "bee", "cat", "dog"} == {name for name in found.names if "," not in name}
    assert (found.paper, found.shapes("heatmap")) == (THEMES["dark"].paper, [])
    assert found.shapes("grid")
    weights = DATA.values[rows, :3]
    expected = to_pixels(weights / weights.sum(axis=1, keepdims=True) @ slots_xy(TRIANGLE))
    np.testing.assert_allclose(np.sort(found.dots("selected"), 0), np.sort(expected, 0), atol=0.1)
    assert found.layer("selected", "g")[0].get("fill") == THEMES["dark"].accent
    assert found.keys[found.keys.index("Selected") + 1] == "3 items"


def test_a_zoom_crops_the_svg_while_the_html_opens_there_and_holds_it_all(client):
    label, *_ = first = placed(client)[0]
    ((x, y),) = slots_xy([first]).tolist()
    client.view["screen"]["cameras"] = {"map": {"box": [x - 0.3, x + 0.3, y - 0.2, y + 0.2]}}
    assert list(picture(client).names) == [label]
    page = payload(client.ask("export.picture", kind="html").text)
    assert np.reshape(page["window"], (2, 2)).mean(axis=1) == pytest.approx([x, y])
    assert {text["lines"][0] for text in page["texts"]} >= set(LABELS)
    assert {each["legend"]["title"] for each in page["levels"]} == {page["legends"][0]["title"]}


@pytest.mark.parametrize("page", ["radviz", "gbc"])
def test_radial_pages_mark_the_selected_among_their_items(client, page):
    client.set("page", page).finish().send("select", clause={"kind": "items", "rows": [5, 17]})
    found = picture(client)
    assert len(found.dots("items")) == len(DATA)
    np.testing.assert_allclose(found.dots("selected"), found.dots("items")[[5, 17]], atol=0.02)
    assert set(found.names) == set(LABELS)


def test_compared_maps_stand_apart_under_their_titles(client):
    client.set("page", "compare").finish().send("select", clause={"kind": "items", "rows": [5]})
    found, state = picture(client), client.view["compare"]["measures"]
    first, second = np.split(found.dots("labels"), 2)
    for dots, letter, title in ((first, "a", "A: Auto"), (second, "b", "B: Pearson")):
        placing(slots_xy(state[letter]["plan"]["placed"]), dots)
        assert found.names[f"{title}, refined, α 0.5"] == pytest.approx(
            dots.min(axis=0) - (0, 40), abs=0.1
        )
    assert (second.min(axis=0) - first.max(axis=0)).max() > 30
    assert [found.keys.count(key) for key in ("in every map", "1 item")] == [1, 1]


def test_compared_groups_come_with_their_difference_and_its_tooltips(client):
    client.set("page", "compare").send("select", clause={"kind": "items", "rows": list(range(50))})
    client.set("compare.groups.split.by", "selection").set("compare.mode", "groups").finish()
    titles = [name.split(",")[0] for name in picture(client).names if name not in LABELS]
    assert titles == ["A: 50 items", "B: 70 items", "Difference"]
    traces = payload(client.ask("export.picture", kind="html").text)["traces"]
    assert [len(t["hovertext"]) for t in traces if "hovertext" in t][::2] == [len(LABELS)] * 3
    found = picture(client.set("compare.groups.apart", False))
    assert len(found.dots("labels")) == len(LABELS)
    assert found.keys[-2].startswith("A: 50 items")


def test_files_made_from_some_of_the_items_say_so(client):
    client.send("select", clause={"kind": "items", "rows": list(range(50))}).send("only.selected")
    assert "Made from 50 of the 120 items." in picture(client).keys
    answer = client.ask("export.matrix", measure="pearson")
    assert answer.headers["Content-Disposition"].endswith("pearson-of-50-items.csv")
    expected = pd.DataFrame(DATA.values[:50], columns=LABELS).corr()
    found = pd.read_csv(io.BytesIO(answer.data), index_col=0)
    pd.testing.assert_frame_equal(found, expected, atol=1e-5, check_dtype=False)


def test_the_layouts_file_is_the_commands_and_comes_back_in_one_step_of_undo(client):
    client.set("map.settings.measure", "kendall").set("map.settings.alpha", 0.8)
    expected = ud.layout(DATA, measure="kendall", alpha=0.8).to_dict()
    assert client.ask("export.layout").json == expected
    client.send("map.drop", label="ant", target=[20, 20])
    edited, text = placed(client), client.ask("export.layout").text
    automatic = placed(client.send("map.reset").set("map.settings.measure", "pearson"))
    assert placed(client.send("map.load", text=text)) == edited
    assert "made with kendall, and is scored here by pearson" in client.notices[0]
    assert placed(client.set("map.settings.alpha", 0.8)) == edited
    assert placed(client.send("map.undo")) == automatic


def test_labels_that_do_not_match_are_named(client):
    client.send("map.load", text=layout_text([*TRIANGLE, ["yak", 1, 1], [7, 2, 2]]))
    assert placed(client) == TRIANGLE
    assert "2 labels that the dataset does not have: 'yak', '7'" in client.notices[0]
    assert "6 labels that the layout does not have: 'dog', 'eel'" in client.notices[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "cannot be read as JSON"),
        ("[" * 100_000, "cannot be read as JSON"),
        ("[1]", "has no placements"),
        (layout_text([]), "has no placements"),
        (layout_text([["ant", 0.5, 0]]), "faulty at placements.0.q"),
        (layout_text([["ant", 0, 10**9]]), "faulty at placements.0.r"),
        (layout_text([["ant", q, 0] for q in range(4001)]), "at most 4000"),
        (layout_text([["ant", 0, 0], ["bee", 0, 0]]), "both 'ant' and 'bee' on the slot q=0, r=0"),
        (layout_text([["yak", 0, 0]]), "The layout has 'yak'; the dataset has 'ant'"),
    ],
    ids=range(9),
)
def test_a_faulty_file_is_explained_and_leaves_the_map(client, text, message):
    before = client.view
    (fault,) = client.attempt("map.load", text=text)
    assert message in fault
    assert client.view == before


def test_a_map_without_triangles_is_exported_and_an_empty_one_is_refused(client):
    client.set("map.layers.items", True).set("map.layers.grid", True)
    client.send("map.load", text=layout_text([["ant", 0, 0], ["bee", 900_000, 0]]))
    assert len(picture(client).dots("labels")) == 2
    assert payload(client.ask("export.picture", kind="html").text)["levels"] == []
    client.send("map.clear")
    for answer in (client.ask("export.layout"), client.ask("export.picture", kind="html")):
        assert (answer.status_code, answer.json["fault"][:17]) == (400, "The map is empty.")
    assert client.set("page", "data").ask("export.picture", kind="svg").status_code == 400
