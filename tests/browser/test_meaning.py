"""From the first screen to a label's meaning, its items and who has them, in few clicks."""

import numpy as np
import pandas as pd
from selenium.webdriver.common.keys import Keys

import untangle_dash as ud
from tests.browser import mapping
from tests.browser.harness import serving
from tests.browser.mapping import place_of, placed, selected_ids, slot_of, xy
from untangle_dash.storage.workspace import Workspace

SPEECHES, DIGITS = ud.load("demo:speeches"), ud.load("demo:digits")
HEALTH = pd.Series(SPEECHES.values[:, SPEECHES.column("health care")])


def texts(page, selector):
    return page.js("[...document.querySelectorAll(arguments[0])].map(e => e.innerText)", selector)


def click_label(page, label):
    return page.click(place_of(page, slot_of(page, label)))


def test_one_click_gives_a_topics_terms_and_five_typical_passages(tab, serve):
    page = click_label(tab.open(serve()), "health care")
    assert texts(page, "#card-items .text") == list(
        SPEECHES.metadata.excerpt[HEALTH.nlargest(5).index]
    )
    is_whole = "e => e.scrollHeight <= e.clientHeight"
    assert page.js(f"[...document.querySelectorAll('#card-items .text')].every({is_whole})")
    by_weight = texts(page, "#card-terms span")
    assert by_weight[:3] == ["health", "care", "insurance"] and "cost" in by_weight
    page.control("map.relevance").send_keys(Keys.HOME)
    assert "cost" not in texts(page.rest(), "#card-terms span")
    assert page.press("×", "#card-head").find("#primer").is_displayed()


def test_two_clicks_show_its_rise_over_the_years_and_a_drag_selects_them(tab, serve):
    page = click_label(tab.open(serve()), "health care")
    assert "highest where year is 1990 or later" in page.text("#card-links")
    page.press("By year ›")
    heights = page.js("[...ud.stages.metadata.plot._fullData.find(t => t.name == 'Means').y]")
    means = HEALTH.groupby(SPEECHES.metadata.year // 10).mean()
    assert np.corrcoef(heights[:-1], means)[0, 1] > 0.9999
    page.drag(page.at("metadata", 800 * 20.5 / 24, 200), page.at("metadata", 790, 260))
    assert selected_ids(page) == set(SPEECHES.ids[SPEECHES.metadata.year >= 1990])


def test_three_clicks_tell_which_party_a_selection_leans_to(tab, serve):
    page = click_label(tab.open(serve()), "health care")
    page.find("#card-head .tools button").click()
    page.rest().press("Items")
    is_democratic = SPEECHES.metadata.party == "Democratic"
    own = is_democratic[SPEECHES.ids.isin(selected_ids(page))].mean()
    lead = f"party is Democratic: {own:.0%}, against {is_democratic.mean():.0%} of all"
    assert lead in texts(page, "#summary .leads p")
    page.until(lambda: texts(page, "#grid-cards .id")[:1] == [SPEECHES.ids[HEALTH.idxmax()]])
    assert (
        page.js("document.querySelector('.ag-row [col-id=text]').getBoundingClientRect().left")
        < 200
    )


def test_one_click_on_an_edge_shows_the_images_between_two_digits(tab, serve):
    page = tab.open(serve(DIGITS))
    slots = placed(page)
    ends = next(
        (xy(a) + xy(b)) / 2
        for a in slots
        for b in slots
        if (slots[a], slots[b]) == ("1", "8") and np.linalg.norm(xy(a) - xy(b)) < 1.1
    )
    assert page.click(page.at("map", *ends)).text("#card-head h1") == "1 and 8"
    images = "[...document.querySelectorAll('#card-items img')]"
    page.until(lambda: page.js(f"{images}.slice(0, 6).every(i => i.naturalWidth == 8)"))
    rows = [int(source.rsplit("/")[-1]) for source in page.js(f"{images}.map(i => i.src)")]
    assert len(rows) == 12 and page.js(f"{images}[0].getBoundingClientRect().bottom") < 500
    assert all({*np.argsort(-DIGITS.values[row])[:2]} == {1, 8} for row in rows)


def test_a_merge_is_saved_and_is_there_after_a_restart(tab, tmp_path):
    with serving(Workspace(tmp_path)) as url:
        page = click_label(tab.open(url), "health care").press("Merge…")
        page.choose(page.find("#card-head select"), "children family").press("Merge")
        assert page.text("#map-headline") == "5,987 passages, 59 topics"
        page.press("Rename…").find("#card-head input").clear()
        page.find("#card-head input").send_keys("<b>welfare")
        page.press("Rename").press("Save view").find("#save-view input").send_keys("merged")
        saved, before = page.press("Save").view["data"]["saved"], placed(page)
        page.driver.get("about:blank")
    with serving(Workspace(tmp_path)) as url:
        page = tab.open(f"{url}?view={saved}")
        assert placed(page) == before and "children family + health care" in before.values()
        assert page.text("#card-head h1") == "<b>welfare"
        page.press("Changed labels").press("Split", ".changed-labels")
        assert page.text("#map-headline") == "5,987 passages, 60 topics"
        page.driver.get("about:blank")


def test_the_small_charts_select_by_a_click_and_by_a_brush(tab, serve):
    data = mapping.animals()
    page = tab.open(serve(data)).press("Metadata")
    page.all("[data-column=truth] .rows button")[2].click()
    assert selected_ids(page.rest()) == set(data.ids[data.metadata.truth == "cat"])
    bars = page.all("[data-column=year] .columns button")
    page.drag(page.middle(bars[9]), page.middle(bars[4]))
    assert selected_ids(page) == set(data.ids[data.metadata.year.between(1994, 1999)])


def test_pointing_at_a_point_shows_its_item(tab, serve):
    page = tab.open(serve(DIGITS))
    page.js("void ud.send({kind: 'select', clause: {kind: 'items', rows: [18]}})")
    dot = "ud.stages.map.marks().filter(m => m.kind == 'dots').flatMap(m => [...ud.array(m.xy)])"
    dots = np.reshape(page.rest().js(dot), (-1, 2))
    corners = np.array([*map(xy, placed(page))])
    clear = np.linalg.norm(dots[:, None] - corners, axis=2).min(axis=1).argmax()
    page.pointer(page.at("map", *dots[clear]))
    assert page.find(".tip .item-card img").get_attribute("src").endswith("/18")
    assert "image-0018" in page.text(".tip")


def test_label_info_and_terms_can_be_uploaded(tab, serve, tmp_path):
    data = ud.load(mapping.animals().values[:, :3])
    files = {"add-terms": "sea,tax,war\n9,2,1\n1,9,2\n2,1,9\n", "add-label-info": "a\nb\n"}
    page = tab.open(serve(data)).press("Data")
    for button, text in files.items():
        (tmp_path / "side.csv").write_text(text)
        page.js("void (HTMLInputElement.prototype.click = () => {})")
        page.find(f"#{button}").click()
        page.find("#file-chooser").send_keys(str(tmp_path / "side.csv"))
        page.until(lambda: "[1] tax war sea" in page.text("#data-table"))
        page.rest()
    assert "2 rows in the label info for the data's 3 labels" in page.find(".problem").text
