"""Editing the map with a real pointer, and with clicks and keys."""

import numpy as np
import pytest
from selenium.webdriver.common.keys import Keys

import untangle_dash as ud
from tests.browser import mapping
from tests.browser.harness import Tab
from tests.browser.mapping import LABELS, animals, ink, place_of, placed, rim, slot_of, xy

pytestmark = pytest.mark.usefixtures("papers_layout")

DATA = animals()


@pytest.fixture
def page(tab, serve):
    return tab.open(serve(DATA)).press("Labels", ".side").press("−")


def chip(page, label):
    return page.middle(page.find(f"#inset button[value={label}]"))


def scores(page):
    return page.js("[...document.querySelectorAll('#map-status b')].map(b => b.innerText)")


@pytest.mark.parametrize("zoomed", [False, True])
def test_move_swap_duplicate_remove_and_add(page, zoomed):
    if zoomed:
        page.wheel((450, 380), -60).drag((30, 600), (75, 575))
    camera, expected = place_of(page, (0, 0)), placed(page)
    history = [dict(expected)]

    def check():
        assert placed(page) == expected
        assert place_of(page, (0, 0)) == pytest.approx(camera, abs=1)
        history.append(dict(expected))

    source, target = slot_of(page, "ant"), rim(expected)[0]
    page.drag(place_of(page, source), place_of(page, target))
    expected[target] = expected.pop(source)
    check()

    one, other = slot_of(page, "bee"), slot_of(page, "hen")
    page.drag(place_of(page, one), place_of(page, other))
    expected |= {one: "hen", other: "bee"}
    check()

    page.drag(chip(page, "cat"), place_of(page, source))
    expected[source] = "cat"
    check()
    assert page.find("#inset button[value=cat]").get_attribute("data-copies") == "2"

    dog = slot_of(page, "dog")
    page.drag(place_of(page, dog), (1200, 600))
    del expected[dog]
    check()

    page.drag(chip(page, "dog"), place_of(page, target := rim(expected)[0]))
    expected[target] = "dog"
    check()

    for earlier in history[-2::-1]:
        assert placed(page.press("Undo")) == earlier
    assert not page.button("Undo").is_enabled()
    assert placed(page.press("Redo")) == history[1]
    assert placed(page.press("Reset")) == history[0]


def test_a_held_label_shades_slots_previews_the_drop_and_can_be_let_go(page):
    before, now = placed(page), scores(page)
    start = place_of(page, slot_of(page, "fox"))
    page.pointer(start, "down", (start[0] + 20, start[1]))
    best = page.until(lambda: page.js("ud.stages.map.hand?.advice"))["slots"][0]
    assert ink(page, "map", "live") > 1000
    page.keys(Keys.ESCAPE).pointer("up").rest()
    assert (placed(page), scores(page)) == (before, now)

    target = next(slot for slot in rim(before) if list(slot) != best)
    page.pointer(start, "down", place_of(page, target))
    page.until(lambda: page.all("#map-status.preview"))
    preview = scores(page)
    assert scores(page.pointer("up").rest()) == preview[:-1] != now
    assert preview[-1] == mapping.objective(page)
    assert not page.all("#map-status.preview")


def test_an_empty_slot_ranks_labels_and_one_click_places_the_best(page):
    slot = rim(placed(page))[0]
    page.click(place_of(page, slot))
    offers = [row.text.split("\n") for row in page.all(".offer button")]
    objectives = [float(offer[1]) for offer in offers]
    assert objectives == sorted(objectives, reverse=True)
    best = page.find("#inset .best").text
    assert offers[0][0].startswith(best)
    page.click(chip(page, best))
    assert placed(page)[slot] == best
    assert float(mapping.objective(page)) == objectives[0]


def test_a_brush_on_the_inset_and_a_lasso_on_the_map_lay_out_those_labels(page):
    order = [each.text for each in page.all("#inset button")]
    page.drag(chip(page, order[0]), chip(page, order[4]))
    assert sorted(placed(page).values()) == sorted(order[:5])

    page.press("Reset").press("−").press("Labels", ".stage-bar")
    label_at = placed(page)
    places = np.array([*map(xy, label_at)])
    cut = np.sort(places[:, 0])[4] + 0.25
    (left, low), high = places.min(axis=0) - 0.3, places[:, 1].max() + 0.3
    page.drag(*(page.at("map", *p) for p in [(left, low), (cut, low), (cut, high), (left, high)]))
    inside = {label for slot, label in label_at.items() if xy(slot)[0] < cut}
    assert set(placed(page).values()) == inside != set(LABELS)

    page.find("#inset-search").send_keys("e")
    assert sorted(placed(page.press("Lay out marked")).values()) == ["bee", "eel", "hen"]


def test_clicks_and_keys_do_what_drags_do(page):
    expected = placed(page)
    source, target = slot_of(page, "ant"), rim(expected)[0]
    page.click(place_of(page, source)).press("Move").click(place_of(page, target))
    expected[target] = expected.pop(source)
    assert placed(page) == expected

    page.keys("c").keys("b")
    best = tuple(page.js("ud.stages.map.hand.advice.slots[0]"))
    assert placed(page.keys(Keys.ENTER)) == expected | {best: "ant"}
    assert placed(page.keys(Keys.DELETE)) == expected
    page.keys(Keys.CONTROL, "z")
    page.keys("m", Keys.ARROW_RIGHT, Keys.ENTER)
    assert placed(page)[best[0] + 1, best[1]] == "ant"

    page.click(chip(page, "gnu")).press("Focus")
    assert placed(page)[0, 0] == "gnu"
    assert len(placed(page)) == 7
    assert {"hen", "ibis"} < set(placed(page).values())


def test_a_hand_made_layout_outlasts_settings_optimising_and_a_reload(page):
    one, other = slot_of(page, "ant"), slot_of(page, "ibis")
    page.drag(place_of(page, one), place_of(page, other))
    mine, worse = placed(page), float(mapping.objective(page))
    assert placed(page.choose("map.settings.measure", "Pearson")) == mine
    assert "Hand-made layout" in page.text("#map-remarks")
    page.choose("map.settings.measure", "Spearman").click(place_of(page, other)).press("Pin")
    page.press("Optimise the rest (1 pinned)")
    assert placed(page)[other] == "ant"
    assert float(mapping.objective(page)) > worse

    page.wheel((400, 400), -150)
    before = placed(page), place_of(page, (1, 1)), page.view["map"]
    page.open(page.url)
    assert (placed(page), place_of(page, (1, 1)), page.view["map"]) == before


def test_two_tabs_do_not_disturb_each_other(page):
    first, start = page.driver.current_window_handle, placed(page)
    page.drag(place_of(page, slot_of(page, "ant")), (1200, 600))
    page.driver.switch_to.new_window("tab")
    second = Tab(page.driver).open(page.url)
    assert placed(second) == start
    second.drag(place_of(second, slot_of(second, "bee")), (1200, 600))
    assert set(placed(second).values()) == set(LABELS) - {"bee"}
    page.driver.switch_to.window(first)
    assert set(placed(page.open(page.url)).values()) == set(LABELS) - {"ant"}


def test_a_dropped_label_lands_before_the_server_answers(page):
    before = placed(page)
    source, target = slot_of(page, "ant"), rim(before)[0]
    name = "[...ud.stages.map.texts.children].find((text) => text.textContent == 'ant')"
    written = f"({name}).getBoundingClientRect()"
    page.pointer(place_of(page, source), "down", place_of(page, target)).rest()
    held_back = "new Promise((go) => (window.go = go)).then(() => post(...asked))"
    page.js(f"void (window.post = ud.post, ud.post = (...asked) => {held_back})")
    page.pointer("up")
    box, (x, y) = page.js(written), place_of(page, target)
    assert box["x"] + box["width"] / 2 == pytest.approx(x, abs=2) and abs(box["y"] - y) < 25
    assert slot_of(page, "ant") == target and ["ant", *source] in page.view["map"]["plan"]["placed"]

    page.js("(ud.post = post, go())")
    assert slot_of(page.rest(), "ant") == target and not page.js("ud.stages.map.data.landed")


def test_a_refused_drop_is_taken_back(page):
    before = placed(page)
    page.js("void (ud.post = () => Promise.reject(new Error('No answer')))")
    page.drag(place_of(page, slot_of(page, "ant")), place_of(page, rim(before)[0]))
    assert placed(page) == before and "No answer" in page.text(".notices")


def test_an_edit_keeps_the_shapes_that_did_not_change_and_never_shifts_the_map(tab, serve):
    values = np.random.default_rng(0).dirichlet(np.full(60, 0.2), 500)
    page = tab.open(serve(ud.load(values))).press("Labels", ".side")
    drawn = "[...ud.stages.map.shapes.children]"
    label_at, height = placed(page), page.js("ud.stages.map.plane.clientHeight")
    page.js(f"{drawn}.forEach((shape) => (shape.old = true))")
    page.pointer(place_of(page, min(label_at)), "down", place_of(page, rim(label_at)[0])).rest()
    page.until(lambda: "if dropped" in page.text("#map-status"))
    assert page.js("ud.stages.map.plane.clientHeight") == height
    page.pointer("up").rest()

    faces = f"{drawn}.filter((shape) => shape.dataset.layer == 'Triangles')"
    assert 0.6 < np.mean(page.js(f"{faces}.map((shape) => shape.old ?? false)")) < 1
    edited = page.js(f"{drawn}.map((shape) => shape.outerHTML)")
    page.js("(ud.stages.map.shapes.replaceChildren(), ud.stages.map.redraw())")
    assert page.js(f"{drawn}.map((shape) => shape.outerHTML)") == edited
