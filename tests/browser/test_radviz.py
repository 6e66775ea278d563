"""The RadViz page under a real pointer, against positions that are worked out here."""

import numpy as np
import pytest
from matplotlib.path import Path
from selenium.webdriver.common.keys import Keys

from tests.browser.mapping import ink, selected_ids
from tests.radial.radviz import twins
from untangle_dash.core.dataset import Dataset
from untangle_dash.radial.anchors import TURN

DATA = twins.tasks([4, 2, 3], items=300)
STAGE = "ud.stages.radviz"
NAMES = '[...document.querySelectorAll("#radviz text:not([text-anchor=middle])")]'
# The corners of each name, in the window's pixels.
BOXES = """.map((text) => {
    const { x, y, width: w, height: h } = text.getBBox();
    return [[x, y], [x + w, y], [x + w, y + h], [x, y + h]]
        .map((corner) => new DOMPoint(...corner).matrixTransform(text.getScreenCTM()))
        .map((corner) => [corner.x, corner.y]);
})"""


@pytest.fixture
def page(tab, serve):
    return tab.open(serve(DATA) + "radviz").press("Off")


def groups(page):
    return page.view["radviz"]["layout"]["groups"]


def angles(page):
    return np.concatenate([group["angles"] for group in groups(page)])


def expected(at, sigmoid=(0, 1)):
    return np.array([twins.position(item, DATA.blocks, at, *sigmoid) for item in DATA.values])


def painted(page):
    return np.array(page.js(f"[...{STAGE}.behaviour.points()]")).view(complex)


def on_ring(page, anchor, turn=0.0):
    """Return the place on an anchor's ring that is `turn` away from it."""
    point = page.js(f"{STAGE}.data.anchors.radii")[anchor] * np.exp(
        1j * (angles(page)[anchor] + turn)
    )
    return page.at("radviz", point.real, point.imag)


def turn_between(page, start, end):
    return np.angle(complex(*page.under("radviz", end)) / complex(*page.under("radviz", start)))


def assert_angles(page, wanted):
    np.testing.assert_allclose(np.exp(1j * angles(page)), np.exp(1j * wanted), atol=1e-6)


def assert_names_are_apart(page):
    boxes = [Path([*box, box[0]], closed=True) for box in page.js(NAMES + BOXES)]
    assert not any(a.intersects_path(b) for k, a in enumerate(boxes) for b in boxes[:k])
    return len(boxes)


def test_a_dragged_ring_turns_and_the_points_follow_before_the_drop(page):
    before, start, end = angles(page), on_ring(page, 4, TURN / 4), on_ring(page, 4, TURN / 4 + 1)
    wanted = before + turn_between(page, start, end) * np.isin(np.arange(9), [4, 5])
    page.pointer(start, "down", on_ring(page, 4, TURN / 4 + 0.5), end)
    page.until(lambda: np.allclose(painted(page), expected(wanted), atol=1e-5))
    assert_angles(page, before)
    page.pointer("up").rest()
    assert_angles(page, wanted)
    np.testing.assert_allclose(painted(page), expected(wanted), atol=1e-5)
    assert page.button("By hand").get_attribute("aria-pressed") == "true"
    np.testing.assert_allclose(painted(page.keys(Keys.CONTROL, "z")), expected(before), atol=1e-5)
    assert_angles(page.press("Redo"), wanted)


def test_an_anchor_moves_alone_by_drag_or_keys_and_escape_puts_it_back(page):
    before, start, end = angles(page), on_ring(page, 1), on_ring(page, 1, -0.6)
    page.pointer(start, "down", end).until(
        lambda: not np.allclose(painted(page), expected(before), atol=1e-3)
    )
    page.keys(Keys.ESCAPE).pointer("up").rest()
    np.testing.assert_allclose(painted(page), expected(before), atol=1e-5)

    wanted = before + turn_between(page, start, end) * (np.arange(9) == 1)
    assert_angles(page.drag(start, end), wanted)
    page.pointer(page.at("radviz", 0, 0)).keys(",", "[", "[", "}")
    assert_angles(page, wanted + np.radians([0, 0, 0, 0, 0, 0, -5, -5, 5]))


def test_a_query_aligns_the_rings_and_ranks_the_table(page):
    page.press("Medium").click(on_ring(page, 2)).press("b1").press("c0").press("Align")
    turned = angles(page)
    np.testing.assert_allclose(turned[[5, 6]], turned[2])
    assert assert_names_are_apart(page) == 9
    nearest = np.argsort(
        abs(expected(turned, (10, -0.8)) - np.exp(1j * turned[2])).round(12), kind="stable"
    )
    matches = np.array([twins.class_of(item, DATA.blocks) == (2, 5, 6) for item in DATA.values])
    precision = matches[nearest[: matches.sum()]].mean()
    assert f"R-precision {precision:.3f}" in page.text("#radviz-measures")

    page.press("Ranking")
    cells = [f".ag-row[row-index='{row}'] [col-id=id]" for row in range(4)]
    page.until(lambda: page.text(cells[-1]))
    assert [page.text(cell) for cell in cells] == DATA.ids[nearest[:4]].tolist()
    assert selected_ids(page.press("Select matches", ".guidance")) == set(DATA.ids[matches])

    page.press("Query").until(lambda: not page.view["waiting"])
    arranged = page.rest().text("#radviz-measures").rpartition("R-precision ")[2]
    assert float(arranged[:5]) >= round(precision, 3) and not np.allclose(angles(page), turned)


def test_a_pile_tells_its_count_parts_in_a_drag_and_lists_its_items(tab, serve):
    def piles():
        return page.js(f"new Set(ud.array({STAGE}.behaviour.discs().items)).size")

    values = np.repeat([(1, 0, 1, 0), (0, 1, 0, 1)], [60, 20], axis=0)
    page = tab.open(serve(Dataset.build(values, [*"wxyz"])) + "radviz")
    page.js("ud.send({kind: 'radviz.move', angles: [0, 1, 2, 3].map((k) => k * Math.PI / 2)})")
    x, y = page.rest().at("radviz", 0, 0)
    page.pointer((x + 14, y)).until(lambda: page.text(".tip").startswith("80 items here"))
    assert "Items at one place" in page.text("#radviz .legend.sized")
    page.pointer(on_ring(page, 0), "down", on_ring(page, 0, 0.7)).until(lambda: piles() == 2)
    page.keys(Keys.ESCAPE).pointer("up").rest()
    assert piles() == 1
    assert page.click((x + 14, y)).text(".selection .count") == "80 of 80 selected"
    assert page.view["table"]["open"]
    page.press("+").press("+").press("+").press("+")
    assert page.view["screen"]["lenses"]["radviz"]["depth"] == 1
    assert page.switch("radviz.counted").js(f"{STAGE}.behaviour.discs()") is None


def test_a_lasso_selects_the_same_items_on_the_map_page(page):
    points = expected(angles(page))
    lasso = [page.at("radviz", x, y) for x, y in [(0, 0), (0.9, 0.1), (0.3, 0.3), (-0.2, 0.8)]]
    outline = Path([page.under("radviz", place) for place in lasso])
    chosen = set(DATA.ids[outline.contains_points(points.view(float).reshape(-1, 2))])
    assert 10 < len(chosen) < 200
    assert selected_ids(page.press("Lasso").drag(*lasso)) == chosen
    assert selected_ids(page.drag(on_ring(page, 4, 1), on_ring(page, 4, 2))) == chosen

    page.press("Map", "nav")
    assert page.text(".selection .count") == f"{len(chosen)} of 300 selected"
    assert selected_ids(page) == chosen
    marked = ink(page, "map", "steady")
    assert ink(page.press("Clear"), "map", "steady") < marked - 200


def test_a_hovered_item_shows_its_springs_and_the_sliders_redraw_the_curve(page):
    points = expected(angles(page))
    row = np.sort(abs(points[:, None] - points))[:, 1].argmax()
    page.pointer(page.at("radviz", points[row].real, points[row].imag))
    page.until(lambda: page.text(".tip").startswith(f"Item {DATA.ids[row]}\n"))
    assert ink(page, "radviz", "live") > 500

    straight = page.find("polyline.pull").get_attribute("points")
    page.control("radviz.layout.sigmoid.0").send_keys(Keys.END)
    page.rest().control("radviz.layout.sigmoid.1").send_keys(Keys.HOME)
    assert page.rest().view["radviz"]["layout"]["sigmoid"] == [50, -1]
    assert page.find("polyline.pull").get_attribute("points") != straight
    np.testing.assert_allclose(painted(page), expected(angles(page), (50, -1)), atol=1e-5)


def test_labels_are_dragged_copied_and_typed_into_a_new_ring(page):
    def carry(label):
        page.drag(page.middle(page.button(label)), page.middle(page.all(".ring-card")[3]))

    page.press("Add a ring")
    carry("a0")
    with page.holding(Keys.CONTROL):
        carry("b1")
    page.all(".ring-card .add")[3].send_keys("pop", Keys.ENTER)
    assert "The labels are 'a:a0'" in page.rest().text(".notice.fault")
    page.all(".ring-card .add")[3].send_keys(Keys.BACKSPACE * 3, "c:c2", Keys.ENTER)
    page.rest().all(".ring-card .name")[3].send_keys(Keys.BACKSPACE * 6, "<b>mine", Keys.ENTER)
    page.rest().all("[title='Remove this ring']")[2].click()
    assert {group["name"]: group["labels"] for group in groups(page.rest())} == {
        "a": ["a:a1", "a:a2", "a:a3"],
        "b": ["b:b0", "b:b1"],
        "<b>mine": ["a:a0", "b:b1", "c:c2"],
    }
    assert page.all(".ring-card")[-1].text.split("\n") == ["On no ring", "c:c0", "c:c1"]
    assert "<b>mine" in page.js("document.querySelector('#radviz .texts').textContent")


def test_crowded_names_never_overlap_and_a_larger_window_shows_more(tab, serve):
    page = tab.open(serve(twins.tasks([100, 30, 5, 5, 2, 2], items=40)) + "radviz")
    few = assert_names_are_apart(page)
    page.resize(1920, 1080)
    page.until(lambda: page.js(f"{STAGE}.height") > 800)
    assert 60 < few < assert_names_are_apart(page.rest())
