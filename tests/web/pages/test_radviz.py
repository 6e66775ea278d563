"""The RadViz page's events and panels, without a browser."""

import base64

import numpy as np
import pytest

import untangle_dash as ud
from tests.figures.export.reading import Picture, payload
from tests.radial.radviz import twins
from tests.web.client import Client
from untangle_dash.actions.radviz import settle
from untangle_dash.radial.anchors import TURN, arcs
from untangle_dash.radial.radviz.rings import rings_of
from untangle_dash.radial.radviz.scene import lay_out
from untangle_dash.radial.radviz.view import Radviz
from untangle_dash.storage.cache import MemoryCache
from untangle_dash.storage.workspace import Workspace

DATA = twins.tasks([3, 2, 4], items=80, empty=0.3)
UPPER_HALF = [(-2, 0.01), (2, 0.01), (2, 2), (-2, 2)]


@pytest.fixture
def open_page(tmp_path):
    return lambda data: Client(Workspace(tmp_path, [data], cache=MemoryCache()), "radviz")


@pytest.fixture
def page(open_page):
    return open_page(DATA).set("radviz.layout.sigmoid", [0, 1])


def groups(page):
    return {group["name"]: group["labels"] for group in page.view["radviz"]["layout"]["groups"]}


def angles(page):
    return np.array(page.context.view.radviz.layout.angles)


def expected(page, values=DATA.values):
    """Return each item's place under the page's rings, by the plain definition."""
    rings = [[DATA.column(label) for label in labels] for labels in groups(page).values()]
    sigmoid = page.view["radviz"]["layout"]["sigmoid"]
    return np.array(
        [twins.position(item, rings, angles(page), *sigmoid) for item in values], complex
    )


def drawn(page):
    items = page.panel("radviz")["data"]["items"]
    return items["rows"], items["xy"] @ [1, 1j]


def said(page):
    return " ".join(span.children for span in page.panel("radviz-measures"))


def test_the_page_opens_with_the_groups_spread_and_counts_empty_items(page):
    rows, points = drawn(page)
    assert groups(page) == {name: list(labels) for name, labels in DATA.groups.items()}
    np.testing.assert_allclose(angles(page), lay_out(DATA, Radviz(rings_of(DATA)), "spread").angles)
    assert rows.tolist() == DATA.active.tolist()
    np.testing.assert_allclose(points, expected(page)[rows])
    assert f"{len(DATA) - len(rows)} items with nothing" in page.panel("radviz")["notes"][0]


def test_the_first_picture_has_the_mildest_sigmoid_that_parts_the_classes(open_page):
    noise = np.random.default_rng(0).random((400, 20))
    tops = np.eye(20)[noise.argmax(axis=1)]
    clear, mixed = (
        ud.Dataset.build(tops * lead + noise**4, [*map(str, range(20))]) for lead in (99, 0)
    )
    assert open_page(clear).view["radviz"]["layout"]["sigmoid"] == [0, 1]
    page = open_page(mixed)
    assert page.view["radviz"]["layout"]["sigmoid"] == [20, -1]
    page.set("radviz.layout.sigmoid", [0, 1]).send("start")
    assert page.view["radviz"]["layout"]["sigmoid"] == [0, 1]


def test_best_waits_for_a_job_and_then_equals_the_command(page):
    spread = angles(page)
    page.set("radviz.arrange", "best")
    assert "best arrangement" in page.view["waiting"]["title"]
    assert angles(page).tolist() == spread.tolist()
    best = lay_out(DATA, Radviz(rings_of(DATA)), "best")
    np.testing.assert_allclose(angles(page.finish()), best.angles)
    assert f"Class separation {best.mean_precision:.3f}" == said(page)
    assert page.send("radviz.rename", ring="a", name="first").view["waiting"] is None
    assert page.set("radviz.layout.sigmoid", [10, -0.8]).view["waiting"]
    assert page.send("radviz.turn", ring="b", by=1).view["waiting"] is None


def test_very_many_labels_stand_in_their_order_while_a_job_spreads_them(open_page, monkeypatch):
    monkeypatch.setattr(settle, "_MOST_SPREAD_AT_ONCE", 5)
    page = open_page(twins.tasks([8], 30))
    np.testing.assert_allclose(angles(page), np.arange(8) * TURN / 8)
    assert (np.diff(angles(page.finish())) < 0).any()


def test_rings_are_made_renamed_mixed_shared_and_removed(page):
    page.send("radviz.turn", ring="c", by=0.3).send("radviz.pick", ring="c", label="c:c1")
    kept = angles(page)[-4:].tolist()
    page.set("radviz.paint", ["label", "c"]).send("radviz.add")
    page.send("radviz.label", label="a:a0", source="a", target="ring 4")
    page.send("radviz.label", label="c:c0", target="ring 4").send("radviz.remove", ring="b")
    page.send("radviz.rename", ring="c", name=" mood ")
    assert groups(page) == {
        "a": ["a:a1", "a:a2"],
        "mood": list(DATA.groups["c"]),
        "ring 4": ["a:a0", "c:c0"],
    }
    assert angles(page)[2:6].tolist() == kept
    assert page.view["radviz"]["picked"] == [["mood", "c:c1"]]
    assert page.panel("radviz")["legends"][0].title == "Top label: mood"
    rows, points = drawn(page)
    np.testing.assert_allclose(points, expected(page)[rows])
    state = page.send("radviz.remove", ring="mood").view["radviz"]
    assert (state["picked"], state["paint"]) == ([], ["label", ""])
    assert list(groups(page.send("radviz.reset"))) == ["a", "b", "c"]


@pytest.mark.parametrize(
    ("kind", "fields", "message"),
    [
        ("label", {"label": "pop", "target": "a"}, "The labels are 'a:a0'"),
        ("label", {"label": "a:a0", "target": "mood"}, "The rings are 'a', 'b', 'c'"),
        ("label", {"label": "a:a0", "target": "a"}, "already"),
        ("rename", {"ring": "a", "name": "b"}, "no other ring has"),
        ("pick", {"ring": "b", "label": "a:a0"}, "It has 'b:b0', 'b:b1'"),
        ("move", {"angles": [1, 2]}, "9 finite numbers"),
        ("align", {}, "Pick at least one"),
    ],
)
def test_a_wrong_event_is_explained_and_changes_nothing(page, kind, fields, message):
    before = page.view
    assert message in page.attempt(f"radviz.{kind}", **fields)[0]
    assert page.view == before


def test_the_last_labels_stay(page):
    page.send("radviz.remove", ring="a").send("radviz.remove", ring="b")
    assert "at least one label" in page.attempt("radviz.remove", ring="c")[0]


def test_aligning_ranks_the_table_by_distance(page):
    for ring, label in [("a", "a:a0"), ("a", "a:a1"), ("b", "b:b0"), ("c", "c:c3"), ("c", "c:c3")]:
        page.send("radviz.pick", ring=ring, label=label)
    assert "Not aligned yet" in said(page)
    turned = angles(page.send("radviz.align"))
    assert arcs(turned)[1, 3] == 0
    distances = abs(expected(page) - np.exp(1j * turned[1])).round(9)
    listed = page.ask("items.rows", start=0, count=100).json["rows"]
    assert [item["row"] for item in listed] == np.argsort(distances, kind="stable").tolist()
    command = lay_out(DATA, Radviz(rings_of(DATA)), "spread", ["a1", "b0"]).ranking
    count = command.matches.sum()
    assert said(page).endswith(
        f"{count} matching items, {command.matches[:count].sum()} of them among the {count} "
        f"nearest the × (R-precision {command.r_precision:.3f})"
    )


@pytest.mark.parametrize("event", ["radviz.matches", "select.matches"])
@pytest.mark.parametrize("stretched", [False, True])
def test_the_matches_of_a_query_are_selected_for_good(page, event, stretched):
    assert page.attempt(event)
    values = DATA.rescaled("columns").values if stretched else DATA.values
    classes = [twins.class_of(item, DATA.blocks) for item in values]
    matching = [row for row, (a, _, c) in enumerate(classes) if (a, c) == (0, 6)]
    page.set("radviz.layout.stretched", stretched).send("radviz.pick", ring="a", label="a:a0")
    page.send("radviz.pick", ring="c", label="c:c1").send(event)
    assert page.context.selected.tolist() == matching != []
    assert "a:a0 and c:c1 on top" in str(page.panel("selection"))
    page.send("radviz.turn", ring="a", by=2).send("radviz.remove", ring="c")
    page.set("radviz.layout.stretched", not stretched).send("labels.exclude", label="a:a1")
    assert page.context.selected.tolist() == matching


def test_a_file_has_the_marks_and_the_wording_of_the_query(page):
    page.send("radviz.pick", ring="a", label="a:a1").send("radviz.pick", ring="c", label="c:c0")
    notes = payload(page.ask("export.picture", kind="html").text)["notes"]
    assert notes[0].startswith("Query: a:a1 and c:c0 (circled, not aligned")
    found = Picture(page.send("radviz.align").ask("export.picture", kind="svg").data)
    *circles, cross, _ = ((s.min(axis=0) + s.max(axis=0)) / 2 for s, _ in found.shapes("query"))
    np.testing.assert_allclose(circles, found.dots("anchors")[[1, 5]], atol=0.1)
    # The unit circle is one step within the first ring, and the third ring two steps beyond it.
    np.testing.assert_allclose(cross, circles[0] - (circles[1] - circles[0]) / 2, atol=0.1)
    assert "Query: a:a1 and c:c0 (circled, meeting at the ×)" in found.keys


def test_a_look_at_plain_radviz_keeps_the_turns(page):
    turned = angles(page.send("radviz.turn", ring="b", by=1))
    rows, points = drawn(page.set("radviz.layout.plain", True))
    values = DATA.values[rows]
    np.testing.assert_allclose(points, values @ np.exp(1j * angles(page)) / values.sum(axis=1))
    assert angles(page.set("radviz.layout.plain", False)).tolist() == turned.tolist()


def test_stretching_scales_each_label(page):
    rows, points = drawn(page.set("radviz.layout.stretched", True))
    np.testing.assert_allclose(points, expected(page, DATA.rescaled("columns").values)[rows])


def test_a_lasso_outlasts_every_change_and_can_be_shown_alone(page):
    page.set("radviz.layout.sigmoid", [10, -0.8])
    chosen = np.flatnonzero(expected(page).imag > 0.01).tolist()
    page.send("radviz.region", polygon=UPPER_HALF).send("radviz.turn", ring="a", by=2)
    page.set("radviz.layout.sigmoid", [0, 1])
    assert page.context.selected.tolist() == chosen
    dots = page.panel("radviz-selected")["radviz"][0]
    np.testing.assert_allclose(dots.xy @ [1, 1j], expected(page)[chosen])
    assert drawn(page.send("only.selected"))[0].tolist() == chosen
    svg = page.set("radviz.counted", False).ask("export.picture", kind="svg").data
    assert len(Picture(svg).dots("items")) == len(chosen)


def test_the_pulls_predict_the_points_after_a_turn(page):
    rows, before = drawn(page)
    packed = page.ask("radviz.pull", first=3, last=4).json["items"]["bdata"]
    pulls = np.frombuffer(base64.b64decode(packed), np.complex64)
    after = expected(page.send("radviz.turn", ring="b", by=1))[rows]
    np.testing.assert_allclose(before + pulls * (np.exp(1j) - 1), after, atol=1e-6)


def test_a_hovered_item_has_a_spring_for_each_label_that_pulls(open_page):
    page = open_page(ud.Dataset.build(np.array([[0.2, 0, 0.8], [1, 0, 0]]), [*"xyz"]))
    answer = page.ask("radviz.probe", x=0, y=0, scale=100, row=0).json
    strong, weak, _ = answer["marks"]["radviz"]
    assert [name for name, _ in answer["tip"]["rows"]] == ["z", "x"]
    assert strong["size"] > weak["size"]
    _, end, _ = np.frombuffer(base64.b64decode(strong["xy"]["bdata"]), np.complex64)
    assert end == pytest.approx(np.exp(1j * angles(page)[2]))
    assert page.ask("radviz.probe", x=0, y=0, scale=100, row=7, anchor=9).json["tip"] is None


def test_the_arrangement_for_a_query_follows_the_query_and_is_one_step_of_undo(page):
    spread = angles(page)
    assert np.array_equal(angles(page.set("radviz.arrange", "query")), spread)
    view = Radviz(rings_of(DATA))
    for ring, label, asked in (("a", "a:a0", ["a0"]), ("c", "c:c1", ["a0", "c1"])):
        before = angles(page)
        assert page.send("radviz.pick", ring=ring, label=label).view["waiting"]
        assert angles(page.finish()) == pytest.approx(lay_out(DATA, view, "query", asked).angles)
    assert np.array_equal(angles(page.send("radviz.undo")), before) and not page.view["waiting"]
    assert page.set("radviz.layout.sigmoid", [20, -1]).view["waiting"]
