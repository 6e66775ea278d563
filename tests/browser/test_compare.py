"""The Compare page, by pointer and keys."""

import numpy as np
import pytest
from selenium.webdriver.common.keys import Keys

from tests.web.pages.compare.samples import first_model, second_model

pytestmark = pytest.mark.usefixtures("papers_layout")

SPLIT = "compare.groups.split"


@pytest.fixture
def page(tab, serve):
    return tab.open(serve(first_model(), second_model()) + "compare")


def places(page, stage):
    """Where each label is drawn."""
    script = """((stage) => {
        const dots = stage.shapes.querySelectorAll("[data-layer=Labels]");
        const at = ({ cx, cy }) => {
            const [x, y] = stage.plotted.toPlane(cx.baseVal.value, cy.baseVal.value);
            return ud.lattice.position(ud.lattice.nearest({ x, y }));
        };
        return Object.fromEntries(stage.data.labels.map((label, i) => [label, at(dots[i])]));
    })(ud.stages[arguments[0]])"""
    return page.js(script, stage)


def cells(page, stage):
    script = "ud.stages[arguments[0]].shapes.querySelectorAll('[data-layer=Heatmap]').length"
    return page.js(script, stage)


def rings(page, stage, live):
    script = """ud.stages[arguments[0]].marks(arguments[1])
        .filter((mark) => mark.kind === "rings" && mark.size === 9)
        .flatMap((mark) => [...ud.array(mark.xy)])"""
    return page.js(script, stage, live)


def ink(page, stage):
    """How many pixels of a stage's steady canvas are painted."""
    script = """((canvas) => canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height)
        .data.filter((value, i) => i % 4 === 3 && value).length)(ud.stages[arguments[0]].steady)"""
    return page.js(script, stage)


def enter(page, path, text):
    page.control(path).send_keys(Keys.CONTROL, "a")
    page.keys(text, Keys.ENTER)


def test_a_measures_dropdown_changes_its_map_and_the_numbers(page):
    first, scores = places(page, "compare-a"), page.text("#compare-scores")
    assert places(page, "compare-b") != first
    assert "100%" not in page.text("#compare-common")
    assert page.js("document.documentElement.scrollHeight <= innerHeight")

    page.choose("compare.measures.b.settings.measure", "Spearman")
    assert places(page, "compare-b") == places(page, "compare-a") == first
    assert page.text("#compare-scores") != scores
    assert "100%" in page.text("#compare-common")

    page.switch("compare.measures.third").choose("compare.measures.c.settings.method", "MDS order")
    third = places(page, "compare-c")
    assert third != first
    assert "Kendall − Auto" in page.press("A, C").text("#compare-matrix-difference")
    page.all("[data-event*='compare.use']")[2].click()
    assert page.rest().view["page"] == "map"
    drawn = [(q + r / 2, r * 3**0.5 / 2) for _, q, r in page.js("ud.stages.map.data.placed")]
    np.testing.assert_allclose(drawn, list(third.values()), atol=1e-5)


def test_the_maps_share_their_highlights_and_their_zoom(page):
    a, b = places(page, "compare-a"), places(page, "compare-b")
    place = page.at("compare-a", *a["<b>a"])
    page.pointer(place).until(lambda: rings(page, "compare-b", True))
    assert rings(page, "compare-b", True) == pytest.approx(b["<b>a"])
    assert "Neighbours of <b>a" in page.text(".tip")
    assert rings(page.click(place), "compare-b", False) == pytest.approx(b["<b>a"])
    beside = page.at("compare-a", *page.js("ud.stages['compare-a'].camera.toPlane(4, 4)"))
    assert rings(page.click(beside), "compare-b", False) == []

    scales = "['a', 'b'].map((letter) => ud.stages[`compare-${letter}`].scale)"
    before = page.js(scales)
    zoomed = page.wheel(place, -300).js(scales)
    assert zoomed[1] == pytest.approx(zoomed[0], rel=0.01)
    assert zoomed[1] > 1.5 * before[1]
    assert page.press("Fit").js(scales) == pytest.approx(before)


def test_a_click_on_a_pair_shows_its_scatterplot_where_a_drag_selects(page):
    plotted = "ud.stages['compare-scatter'].data.labels"
    row = page.all("#compare-pairs button")[2]
    row.click()
    assert " – ".join(page.rest().js(plotted)) == row.get_attribute("title")

    order = page.js("ud.stages['compare-matrix-b'].data.labels")
    assert page.click(page.at("compare-matrix-b", 1, -5)).js(plotted) == [order[1], order[5]]
    page.drag(page.at("compare-scatter", 0.4, -1.98), page.at("compare-scatter", 0.98, -1.02))
    (step,) = page.view["selection"]["steps"]
    assert [each["label"] for each in step["clause"]["ranges"]] == [order[1], order[5]]
    assert ink(page, "compare-a") > 0


def test_two_ranges_are_compared_and_a_group_shows_no_change_against_itself(page):
    enter(page.press("Groups"), f"{SPLIT}.b.low", "1980")
    assert "80 items" in page.text("#compare-group-b-title")
    assert "beyond chance" in page.text("#compare-headline")
    assert cells(page, "compare-difference") > 0
    page.find("#compare-changes .change").click()
    changed = places(page.rest(), "compare-difference")["c"]
    assert rings(page, "compare-group-a", False) == pytest.approx(changed)
    page.pointer(page.at("compare-group-b", *changed))
    page.until(lambda: "Mean in B" in page.text(".tip"))

    enter(page, f"{SPLIT}.b.low", "3000")
    assert "has no items" in page.text("#compare-problem")
    page.choose(f"{SPLIT}.column", "kind")
    page.choose(f"{SPLIT}.a.value", "x (120)").choose(f"{SPLIT}.b.value", "x (120)")
    assert page.text("#compare-headline") == "No label's mean value differs."
    assert cells(page, "compare-difference") == 0 < cells(page, "compare-group-a")


def test_two_datasets_are_matched_and_a_moved_item_gets_its_arrow(page):
    page.press("Groups").choose(f"{SPLIT}.by", "Two datasets")
    page.choose("compare.other_dataset", "Second")
    assert "only in A, left out: 'h'" in page.text("#compare-changes")
    assert ink(page, "compare-difference") == 0
    assert "'stranger'" in page.press("Items that moved").text("#compare-moves")
    page.find("#compare-moves .move").click()
    assert page.rest().view["compare"]["groups"]["item"] == 7
    assert ink(page.press("Labels that changed"), "compare-difference") > 0

    x, y = places(page, "compare-difference")["c"]
    corners = (page.at("compare-difference", x + step, y + step) for step in (-0.2, 0.2))
    page.press("Box").drag(*corners).choose(f"{SPLIT}.by", "Selection and rest")
    assert page.text("#compare-changes .change").split()[0] == "c"
