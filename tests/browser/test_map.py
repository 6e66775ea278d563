"""Each control of the Map page changes what is drawn."""

from itertools import combinations

import numpy as np
import pytest
from selenium.webdriver.common.keys import Keys

import untangle_dash as ud
from tests.browser import mapping
from tests.browser.mapping import animals, place_of, placed, traces, triangles, xy

pytestmark = pytest.mark.usefixtures("papers_layout")

DATA = animals()


@pytest.fixture
def page(tab, serve):
    return tab.open(serve(DATA))


def name_boxes(tab):
    return tab.js("[...document.querySelectorAll('#map text')].map(t => t.getBoundingClientRect())")


def overlap(a, b, slack=1.5):
    """A text's box reaches a little above and below its letters."""
    across = min(a["right"], b["right"]) - max(a["left"], b["left"])
    return across > 0 and min(a["bottom"], b["bottom"]) - max(a["top"], b["top"]) > slack


def test_the_toolbar_lays_out_as_the_python_interface_does(page):
    settings = {}

    def check(**changed):
        settings.update(changed)
        expected = ud.layout(DATA, **settings)
        assert placed(page) == {(p.q, p.r): p.label for p in expected.placements}
        assert mapping.objective(page) == f"{expected.objective:.4f}"
        assert f"Mixing shown {expected.mixing_shown:.0%}" in page.text("#map-status")

    check()
    page.choose("map.settings.measure", "Kendall")
    check(measure="kendall")
    page.press("Layers").switch("map.layers.edge_colours")
    assert "Kendall correlation" in page.text("#map .keys")
    page.choose("map.settings.objective", "Total correlation")
    check(objective="total")
    page.choose("map.settings.method", "MDS order")
    check(method="mds")
    page.control("map.settings.alpha").send_keys(Keys.END)
    page.rest()
    check(alpha=1)


def test_layers_switch_and_their_options_redraw_them(page):
    page.press("Layers")
    for layer, name in [("labels", "Labels"), ("edges", "Edges"), ("heatmap", "Heatmap")]:
        before = traces(page, name)
        assert before
        assert not traces(page.switch(f"map.layers.{layer}"), name)
        assert traces(page.switch(f"map.layers.{layer}"), name) == before
    for layer, name in [("items", "Items"), ("grid", "Grid")]:
        assert not traces(page, name)
        assert traces(page.switch(f"map.layers.{layer}"), name)

    layout = placed(page.switch("map.layers.edge_colours"))
    for option, text, name, legend in [
        ("dominance", "Global dominance", "Labels", "mean value"),
        ("edge_measure", "Pearson", "Edges", "Pearson correlation"),
        ("detail", "Rough", "Heatmap", "Mixed items in a cell"),
        ("detail", "Fine", "Heatmap", "Mixed items in a cell"),
        ("quantity", "Summed joint value", "Heatmap", "Joint value"),
        ("ramp", "Logarithmic", "Heatmap", "Joint value"),
        ("colour_by", "truth", "Items", "ibis"),
    ]:
        before = traces(page, name)
        assert traces(page.choose(f"map.layers.{option}", text), name) != before
        assert legend in page.text("#map .keys")
    before = traces(page, "Heatmap")
    assert traces(page.switch("map.layers.per_triangle"), "Heatmap") != before
    before = traces(page, "Items")
    page.control("map.layers.threshold").send_keys("0.5", Keys.ENTER)
    assert len(traces(page.rest(), "Items")[0]) < len(before[0])
    assert placed(page) == layout


def test_the_relief_is_a_mesh_whose_names_do_not_overlap(tab, serve):
    tab.open(serve()).press("Layers").switch("map.layers.relief")
    assert tab.js("ud.stages.map.plot.data[0].type") == "mesh3d"
    shown = """[...document.querySelectorAll('#map .annotation-text-g')]
        .filter(t => t.style.visibility !== 'hidden').map(t => t.getBoundingClientRect())"""
    boxes = tab.until(lambda: tab.js(shown))
    assert len(boxes) > 10
    assert not any(overlap(a, b) for a, b in combinations(boxes, 2))
    assert traces(tab.switch("map.layers.relief"), "Edges")


def test_the_first_screen_fits_and_names_never_overlap(tab, serve):
    tab.open(serve())
    assert tab.js("document.documentElement.scrollHeight <= innerHeight")
    counts = []
    for _ in range(4):
        boxes = name_boxes(tab)
        assert not any(overlap(a, b) for a, b in combinations(boxes, 2))
        counts.append(len(boxes))
        tab.press("−")
    assert counts[0] > 40
    assert counts[0] > counts[-1] > 0


def test_pan_zoom_double_click_and_fit(page):
    corners = triangles(placed(page))[0]
    middle = np.mean([*map(xy, corners)], axis=0)
    home, scale = page.at("map", *middle), page.js("ud.stages.map.scale")
    moved = (home[0] + 60, home[1] - 40)
    page.drag(home, moved)
    assert page.at("map", *middle) == moved
    page.wheel(moved, -200)
    assert page.js("ud.stages.map.scale") > 1.4 * scale
    assert page.at("map", *middle) == pytest.approx(moved, abs=1)

    page.pointer(moved, "down", "up", (moved[0] + 1, moved[1] + 1), "down", "up").rest()
    heights = [place_of(page, slot)[1] for slot in corners]
    assert np.ptp(heights) > 0.8 * page.js("ud.stages.map.height")
    assert page.js("ud.stages.map.data.depth") == 4
    assert not page.view["selection"]["steps"]
    # The figure itself is where the camera says, not only the overlays.
    marker = "document.querySelectorAll('#map [data-layer=Labels]')[arguments[0]]"
    box = page.js(f"{marker}.getBoundingClientRect()", list(placed(page)).index(corners[0]))
    centre = (box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    assert centre == pytest.approx(place_of(page, corners[0]), abs=1.5)

    page.press("Fit")
    assert page.at("map", *middle) == pytest.approx(home, abs=1)


def test_labels_edges_and_cells_have_tooltips(page):
    label_at = placed(page)
    a, b, c = triangles(label_at)[0]

    def tip_at(point, expected):
        page.pointer(page.at("map", *point))
        page.until(lambda: expected in page.text(".tip"))
        assert page.find(".tip").is_displayed()
        return page.text(".tip")

    mean = DATA.values[:, DATA.labels.index(label_at[a])].mean()
    assert f"{mean:.3g}" in tip_at(xy(a), "Strongest partners")
    strength = ud.correlate(DATA).loc[label_at[a], label_at[b]]
    assert f"{abs(strength):.3f}" in tip_at((xy(a) + xy(b)) / 2, "Spearman correlation")
    assert label_at[c] in tip_at((xy(a) + xy(b) + xy(c)) / 3, "of this triangle's")


def test_theme_dataset_and_page_switch_and_lose_nothing(page):
    paper = "ud.stages.map.shapes.querySelector('[data-layer=Triangles]').getAttribute('fill')"
    light = page.js(paper)
    assert page.press("◐").js(paper) != light
    assert page.js("getComputedStyle(document.body).backgroundColor") == "rgb(21, 25, 31)"
    page.press("◐").choose("map.settings.measure", "Pearson")
    mine = placed(page)

    page.choose(page.find("#datasets select"), ud.load("demo:digits").name)
    assert len(placed(page)) == 10
    assert page.control("map.settings.measure").get_attribute("value") == '"auto"'
    page.choose(page.find("#datasets select"), DATA.name)
    assert placed(page) == mine
    assert page.control("map.settings.measure").get_attribute("value") == '"pearson"'

    assert page.press("Data", "nav").driver.current_url.endswith("/data")
    page.driver.back()
    page.find("#map .plane")
    assert placed(page.rest()) == mine
