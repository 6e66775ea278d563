"""The first screen, as a new user meets it: in a narrow window, by keys, and without WebGL."""

import pytest
from selenium.webdriver.common.keys import Keys

from tests.browser import mapping
from tests.browser.mapping import place_of, placed, selected_ids

DATA = mapping.animals()
# The controls in sight of which a corner is cut off or covered, even once scrolled to.
_OUT_OF_REACH = """[...document.querySelectorAll("button, summary, select, input, nav a")]
    .filter((each) => each.checkVisibility() && !each.closest("#grid, .chips"))
    .filter((each) => !document.querySelector("details[open]") || each.closest("details[open]"))
    .filter((each) => {
        each.closest(".pane, .page-data main, .library, #grid-cards")
            && each.scrollIntoView({block: "center", inline: "center"});
        const box = each.getBoundingClientRect();
        return [box.left + 3, box.right - 3].some((x) => {
            const found = document.elementFromPoint(x, (box.top + box.bottom) / 2);
            return !(each.contains(found) || (found?.matches("label") && found.contains(each)));
        });
    })
    .map((each) => each.innerText || each.id)"""


@pytest.fixture
def page(tab, serve):
    return tab.open(serve(DATA))


def test_the_worked_triangle_selects_its_items_and_stays_dismissed(page):
    assert page.text("#map-headline") == "400 items, 9 labels"
    edge = page.all("#primer .places button")[1]
    said = edge.text
    edge.click()
    assert f"{len(selected_ids(page.rest()))} items" in said and "between" in said
    assert not page.press("×", "#primer").find("#primer").is_displayed()
    assert not page.open(page.url).find("#primer").is_displayed()
    assert page.press("Show the worked triangle").find("#primer").is_displayed()


def test_every_control_can_be_reached_in_a_window_800_px_wide(page):
    page.resize(800, 700)
    for slot in list(placed(page.rest()))[:2]:
        page.click(place_of(page, slot)).press("Pin")
    page.press("Items").click(page.middle(page.find("#grid .tick-cell")))
    page.press("Select by metadata")
    assert page.view["selection"]["steps"] and len(page.view["map"]["plan"]["pins"]) == 2
    for name in ("Layout", "Export", "Save view"):
        assert page.press(name).js(_OUT_OF_REACH) == [], name
    page.keys(Keys.ESCAPE)
    for name in ("Map", "Metadata", "Compare", "Groups", "RadViz", "GBC", "Data"):
        assert page.press(name).js(_OUT_OF_REACH) == [], name
        if name == "Compare":
            assert page.switch("compare.measures.third").js(_OUT_OF_REACH) == []
            for letter in "ac":
                page.control(f"compare.measures.{letter}.settings.objective")
                assert page.rest().js(_OUT_OF_REACH) == []
            page.keys(Keys.ESCAPE)


def test_the_divider_gives_the_map_its_room_back(page):
    divider = page.press("Items").find(".divider")
    (x, y), before = page.middle(divider), page.js("ud.stages.map.height")
    page.drag((x, y), (x, y + 80))
    page.until(lambda: abs(page.js("ud.stages.map.height") - before - 80) < 3)
    divider.send_keys(Keys.ARROW_UP)
    page.until(lambda: page.js("ud.stages.map.height") < before + 60)


def test_the_arrow_keys_go_on_from_the_clicked_label(page):
    label_at = placed(page)
    q, r = min(slot for slot in label_at if (slot[0] + 1, slot[1]) in label_at)
    page.click(place_of(page, (q, r))).keys(Keys.ARROW_RIGHT, Keys.ENTER)
    assert page.view["map"]["current"]["slot"] == [q + 1, r]


def test_without_webgl_the_points_are_drawn_and_the_heatmap_stays(tab, serve):
    source = """const real = HTMLCanvasElement.prototype.getContext;
        HTMLCanvasElement.prototype.getContext = function (kind, ...rest) {
            return kind.includes("webgl") ? null : real.call(this, kind, ...rest); };"""
    tab.driver.execute_cdp_cmd("Page.addScriptToEvaluateOnNewDocument", {"source": source})
    page = tab.open(serve(mapping.animals(1000))).press("Layers").switch("map.layers.items")
    assert not page.all(".no-webgl")
    assert page.js("document.querySelectorAll('#map .point').length") == 6000 + len(placed(page))
    assert "only 6,000 points" in page.text("#map .notes")
    assert "needs WebGL" in page.switch("map.layers.relief").text("#map .notes")
    assert not page.all(".no-webgl")
