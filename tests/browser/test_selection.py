"""One selection, made in each view, against ids that are worked out here."""

import numpy as np
import pandas as pd
import pytest
from matplotlib.path import Path
from selenium.webdriver.common.keys import Keys

import untangle_dash as ud
from tests.browser import mapping
from tests.browser.mapping import ink, place_of, placed, selected_ids, slot_of, triangles, xy

DATA = mapping.animals()
VALUES = pd.DataFrame(DATA.values, columns=DATA.labels)


@pytest.fixture
def page(tab, serve):
    return tab.open(serve(DATA)).press("Plots")


def ids(mask):
    assert 0 < np.sum(mask) < len(DATA)
    return set(DATA.ids[np.asarray(mask)])


def within(page, places):
    """Return the items that have a point inside the polygon of these places on the map."""
    outline, label_at = Path([page.under("map", place) for place in places]), placed(page)
    points = (mapping.points_in(DATA, label_at, corners) for corners in triangles(label_at))
    return np.any([outline.contains_points(each) for each in points], axis=0)


def cells(page, column):
    rows = f"[...document.querySelectorAll('.ag-row [col-id={column}]')]"
    in_order = "sort((a, b) => a.getBoundingClientRect().top - b.getBoundingClientRect().top)"
    return page.js(f"{rows}.{in_order}.map(cell => cell.innerText)")


def test_a_hovered_cell_shows_in_every_view_and_a_click_keeps_it(page):
    page.press("Layers").choose("map.layers.detail", "Rough").press("Plots")
    label_at = placed(page)
    corners = triangles(label_at)[0]
    values = VALUES[[label_at[slot] for slot in corners]].to_numpy()
    expected = ids(
        (values[:, 0] > values.sum(axis=1) / 2) & (values.max(axis=1) > VALUES.max(axis=1) / 2)
    )
    place = page.at("map", *np.array([0.6, 0.2, 0.2]) @ [*map(xy, corners)])

    page.pointer(place).until(lambda: "this triangle" in page.text(".tip"))
    assert page.text(".tip").startswith(f"{len(expected)} items")
    assert all(ink(page, stage, "live") > 200 for stage in ("map", "pcp", "spm"))
    before = ink(page, "map", "steady")
    page.click(place).pointer((5, 5))
    assert selected_ids(page) == expected
    assert page.text(".selection .count") == f"{len(expected)} of 400 selected"
    assert ink(page, "map", "steady") > before + 200
    assert ink(page, "pcp", "live") == 0


def test_box_and_lasso_join_in_each_mode_and_outlast_an_edit(page):
    corners = triangles(placed(page))[0]
    x, y = page.at("map", *np.mean([*map(xy, corners)], axis=0))
    box = [(x - 50, y - 40), (x + 30, y - 40), (x + 30, y + 30), (x - 50, y + 30)]
    lasso = [(x, y - 70), (x + 120, y + 10), (x + 20, y + 20), (x - 20, y + 90)]
    in_box, in_lasso = within(page, box), within(page, lasso)

    assert selected_ids(page.press("Box").drag(box[0], box[2])) == ids(in_box)
    page.press("Lasso")
    for mode, expected in [
        ("Add", in_box | in_lasso),
        ("Subtract", in_box & ~in_lasso),
        ("Intersect", in_box & in_lasso),
    ]:
        assert selected_ids(page.press(mode).drag(*lasso)) == ids(expected)
        page.all(".selection .chip button")[1].click()
        assert selected_ids(page.rest()) == ids(in_box)
    page.press("Replace").press("Pan")
    with page.holding(Keys.SHIFT):
        page.drag(*lasso)
    page.drag(place_of(page, corners[0]), (1200, 600))
    assert corners[0] not in placed(page)
    assert selected_ids(page) == ids(in_box | in_lasso)


def test_brushes_in_the_plots_of_the_clicked_labels(page):
    for label in ("cat", "ant", "eel"):
        page.click(place_of(page, slot_of(page, label)))
    assert page.js("ud.stages.pcp.data.labels") == ["cat", "ant", "eel"]

    def brushed(axis, label, low, high):
        ends = [page.at("pcp", axis, height) for height in (low, high)]
        page.drag(*ends)
        heights = np.clip([page.under("pcp", end)[1] for end in ends], 0, 1)
        return VALUES[label].between(*heights * VALUES[label].max())

    cat = brushed(0, "cat", 0.2, 1.05)
    assert selected_ids(page) == ids(cat)
    ant = brushed(1, "ant", -0.05, 0.3)
    assert selected_ids(page) == ids(cat & ant)

    ends = [page.at("spm", 1.2, -0.9), page.at("spm", 1.7, -0.3)]
    (x0, y0), (x1, y1) = (np.array([page.under("spm", e) for e in ends]) - [1, -1] - 0.08) / 0.84
    scaled = VALUES / VALUES.max()
    inside = scaled["ant"].between(x0, x1) & scaled["cat"].between(y0, y1)
    assert selected_ids(page.drag(*ends)) == ids(inside)

    x, y = page.at("pcp", 2, 1)
    page.drag((x, y - 25), (page.at("pcp", 0, 1)[0], y - 25))
    assert page.js("ud.stages.spm.data.labels") == ["eel", "cat", "ant"]


def test_the_table_ranks_sorts_pages_searches_and_selects(page):
    page.click(place_of(page, slot_of(page, "dog"))).press("Items").press("Table")
    ranked = list(DATA.ids[np.argsort(-VALUES["dog"].to_numpy())])
    page.until(lambda: cells(page, "id")[:3] == ranked[:3])
    page.find("[aria-label='Next Page']").click()
    page.until(lambda: cells(page, "id")[:3] == ranked[100:103])
    page.find(".ag-header-cell[col-id=top]").click()
    undecided = list(DATA.ids[np.argsort(DATA.values.max(axis=1))])
    page.until(lambda: cells(page, "id")[:1] in (undecided[:1], undecided[100:101]))

    shown = cells(page.rest(), "id")
    for row in (0, 2):
        tick = f"//*[@col-id='id'][.='{shown[row]}']/../*[@col-id='selected']"
        page.click(page.middle(page.driver.find_element("xpath", tick)))
    assert selected_ids(page) == {shown[0], shown[2]}

    page.control("table.search").send_keys("ITEM-042")
    page.until(lambda: cells(page, "id") == ["item-042"])
    assert selected_ids(page.press("Select matches")) == {"item-042"}
    page.find(".ag-row [col-id=id]").click()
    assert page.rest().text("#item .bar").startswith(VALUES.iloc[42].idxmax())


def test_metadata_selects_and_its_items_can_be_mapped_alone(page):
    page.press("Items").press("Select by metadata")
    wrong = VALUES.idxmax(axis=1) != DATA.metadata["truth"]
    assert selected_ids(page.press("Select items whose top label differs")) == ids(wrong)
    hens = DATA.metadata["truth"] == "hen"
    page.choose(page.all("#finder select")[1], f"hen ({hens.sum()})").press("Select", "#finder")
    assert selected_ids(page) == ids(hens)
    assert page.press("Summary").text("#summary .bar").split()[0] in ("gnu", "hen", "ibis")

    page.press("Select by metadata").choose(page.find("#finder select"), "year")
    page.find("#finder input").send_keys("2005", Keys.ENTER)
    late = DATA.metadata["year"] >= 2005
    assert selected_ids(page.rest()) == ids(late)

    whole = placed(page)
    page.press("Map only these items")
    expected = ud.layout(VALUES[late], measure="auto", objective="mixing", repeats="auto")
    assert placed(page) == {(p.q, p.r): p.label for p in expected.placements} != whole
    assert placed(page.press("Back to all")) == whole
    assert selected_ids(page) == ids(late)


def test_users_text_stays_text_and_downloads_safely(tab, serve, tmp_path):
    labels = ["<b>x</b>", "a<b & c>d", "=1+1", "%{x}"]
    frame = pd.DataFrame(np.random.default_rng(0).dirichlet([1] * 4, 30), columns=labels)
    frame.insert(0, "id", ["<img src=x>", "=cmd()", *map(str, range(28))])
    tab.open(serve(ud.load(frame, id="id", labels=labels))).press("Items")
    drawn = tab.js("[...document.querySelectorAll('#map text')].map(t => t.textContent)")
    assert {text.replace(" ", "") for text in drawn} == {text.replace(" ", "") for text in labels}
    tab.until(lambda: cells(tab, "id")[:2] == ["<img src=x>", "=cmd()"])
    assert "<b>x</b>" in "".join(cells(tab, "labels"))

    downloads = {"behavior": "allow", "downloadPath": str(tmp_path)}
    tab.driver.execute_cdp_cmd("Browser.setDownloadBehavior", downloads)
    tab.control("table.search").send_keys("cmd")
    tab.until(lambda: cells(tab, "id") == ["=cmd()"])
    tab.press("Select matches").press("Download CSV")
    saved = pd.read_csv(tab.until(lambda: list(tmp_path.glob("*.csv")))[0])
    assert list(saved["id"]) == ["'=cmd()"]
    assert "'=1+1" in saved


def test_a_right_to_left_name_stays_before_its_value_in_the_table_and_on_its_card(tab, serve):
    data = ud.load(
        np.tile([[0.6, 0.3, 0.1], [0.5, 0.3, 0.2]], (9, 1)), labels=["שלום", "مرحبا", "c"]
    )
    page = tab.open(serve(data)).press("Items").press("Both")
    left_of = """((place, text) => {
        const root = document.querySelector(place);
        const walker = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
        while (!walker.nextNode().data.includes(text));
        const [range, at] = [new Range(), walker.currentNode.data.indexOf(text)];
        range.setStart(walker.currentNode, at);
        range.setEnd(walker.currentNode, at + text.length);
        return range.getBoundingClientRect().x;
    })(...arguments)"""
    for place in (".ag-row[row-index='0'] [col-id=labels]", "#grid-cards .shares"):
        page.until(lambda place=place: page.text(place))
        lefts = [page.js(left_of, place, text) for text in ("שלום", "0.6", "مرحبا", "0.3")]
        assert lefts == sorted(lefts)
