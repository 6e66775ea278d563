"""From a classifier's scores, and from two models, to the items behind them."""

import numpy as np
from selenium.webdriver.common.keys import Keys

import untangle_dash as ud
from tests.browser.mapping import selected_ids
from tests.browser.test_meaning import DIGITS, texts

Y, TOP = DIGITS.metadata.digit.astype(int).to_numpy(), DIGITS.values.argmax(axis=1)
IMAGES = """[...document.querySelectorAll(arguments[0])]
    .map((image) => image.naturalWidth && +image.src.split("/").pop())"""


def cell(page, true, top):
    """Find a cell as a reader does, by the names of its row and its column."""
    drawn = page.js("ud.stages.confusion.picture.texts.map(t => [t.lines[0], t.x, t.y])")
    [y] = [y for name, x, y in drawn if (name, x) == (str(true), 0)]
    [x] = [x for name, x, y in drawn if (name, y) == (str(top), 0)]
    return page.at("confusion", x, y)


def test_a_cell_of_the_confusion_matrix_leads_to_its_images(tab, serve):
    page = tab.open(serve(DIGITS)).press("Evaluate")
    assert f"{(Y == TOP).mean():.1%}" in page.text(".tile")
    rows = np.flatnonzero((Y == 8) & (TOP == 1)).tolist()
    page.click(cell(page, 8, 1))
    page.until(lambda: sorted(page.js(IMAGES, "#evaluate-cards img")) == rows)
    assert all("truly 8" in each for each in texts(page, "#evaluate-cards .verdict"))
    assert "candidates" in page.text("#evaluate-about")
    with page.holding(Keys.SHIFT):
        page.click(cell(page, 4, 7))
    rows += np.flatnonzero((Y == 4) & (TOP == 7)).tolist()
    assert set(selected_ids(page.press("Map"))) == set(DIGITS.ids[rows])


def test_the_table_sorts_and_a_label_gets_its_own_diagram(tab, serve):
    page = tab.open(serve(DIGITS) + "evaluate").press("Labels")
    recalls = [(TOP[label == Y] == label).mean() for label in range(10)]
    first = ".by-label tbody tr > :first-child"
    assert page.text(first) == str(np.argmin(recalls))
    assert page.press("Recall ↑").text(first) == str(np.argmax(recalls))
    page.press("3", ".by-label")
    assert page.view["evaluate"]["label"] == "3"
    assert set(selected_ids(page)) == set(DIGITS.ids[Y == 3])


def test_a_threshold_moves_precision_and_recall(tab, serve):
    random = np.random.default_rng(0)
    data = ud.load(random.random((200, 5)), truth=random.random((200, 5)) < 0.4)
    page = tab.open(serve(data) + "evaluate")
    assert texts(page, ".tile b")[1] != "100%"
    page.control("evaluate.threshold").send_keys(Keys.HOME)
    assert texts(page.rest(), ".tile b")[1] == "100%"


def test_two_models_open_from_python_and_a_pair_is_corrected(tab, tmp_path):
    other = ud.load("demo:digits-2")
    with ud.show([DIGITS, other], store=tmp_path) as app:
        page = tab.open(app.url)
        page.find(".outcomes button").click()
        fixed = np.flatnonzero((TOP != Y) & (other.values.argmax(axis=1) == Y)).tolist()
        page.until(lambda: sorted(page.rest().js(IMAGES, "#compare-cards img")) == fixed)
        assert app.selected().index.tolist() == fixed
        page.press("Each its own").press("Labels", ".side > .passed > :not([hidden])")
        page.find("#compare-partners button.partner").click()
        page.rest().choose(page.find("#compare-correction select"), "No partner")
        assert "9 pairs of labels" in page.text("#compare-partners")
        assert "no partner" in page.text("#compare-model-b")
        page.driver.get("about:blank")
