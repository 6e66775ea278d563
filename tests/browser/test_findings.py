"""The Findings tab, against items that are worked out here."""

import re

import numpy as np
import pandas as pd
import pytest
from selenium.webdriver.common.keys import Keys

import untangle_dash as ud
from benchmarks.measure import topic_mixtures
from tests.browser import mapping
from tests.browser.mapping import place_of, placed, selected_ids, slot_of, traces, triangles, xy
from untangle_dash.trimap.findings.examples import example
from untangle_dash.trimap.findings.zones import Pattern

pytestmark = pytest.mark.usefixtures("papers_layout")

DATA = mapping.animals()
VALUES = pd.DataFrame(DATA.values, DATA.ids, DATA.labels)


@pytest.fixture
def page(tab, serve):
    return tab.open(serve(DATA))


def click(page, selector):
    element = page.find(selector)
    page.js("arguments[0].scrollIntoView({block: 'center'})", element)
    page.click(page.middle(element))
    return element.text


def test_a_cluster_leads_to_its_place_and_its_items(page):
    scale = page.js("ud.stages.map.scale")
    text = click(page, "#findings-highlights [data-kind*=cluster] button")
    labels = re.findall(r"'(\w+)'", text)
    expected = set(VALUES.index[(VALUES[labels] > VALUES[labels].mean()).sum(axis=1) > 1])
    assert sorted(labels) in [mapping.LABELS[start : start + 3] for start in (0, 3, 6)]
    assert selected_ids(page) == expected
    assert f"{len(expected)} items" in text
    assert page.js("ud.stages.map.scale") > scale
    middle = np.mean([place_of(page, slot_of(page, label)) for label in labels], axis=0)
    assert np.allclose(middle, page.middle(page.find("#map .plane")), atol=80)


def test_a_pattern_shows_in_tooltips_and_leads_to_its_items(tab, serve):
    data, _ = example(Pattern.UNI_DOMINANT, 300)
    tab.open(serve(data))
    text = click(tab, "[data-kind*=uni-dominant] button")
    assert "'A' has over three quarters" in text
    assert selected_ids(tab) == set(data.ids[data.values[:, 0] > 0.75])

    (corners,) = triangles(placed(tab))
    tab.pointer(tab.at("map", *np.mean([*map(xy, corners)], axis=0)))
    tab.until(lambda: "uni-dominant: A has over three quarters" in (tab.text(".tip") or ""))
    tab.pointer(place_of(tab, corners[0]))
    tab.until(lambda: "no clear pattern" in tab.text(".tip"))


def test_regions_bear_the_names_of_the_list_and_switch_off(page):
    page.press("Clusters")
    assert len(page.all("#findings-clusters .finding")) == 3
    matrix = np.array(page.js("ud.stages['findings-matrix'].plot.data[0].z"))
    assert ((matrix > 0) == np.eye(3)).all()
    assert traces(page, "Clusters")
    tags = [text["lines"][0] for text in page.js("ud.stages.map.picture.texts")][
        len(mapping.LABELS) :
    ]
    assert len(tags) == 3
    assert all(f": {tag}" in page.text("#findings-clusters") for tag in tags)
    assert not traces(page.press("Layers").switch("findings.outlines"), "Clusters")


def test_a_click_brings_a_strong_pair_together(tab, serve):
    tab.open(serve(ud.load(topic_mixtures(600, 24), labels=[f"t{n}" for n in range(24)])))
    pair = re.findall(r"'(\w+)'", tab.press("Pairs").text("#findings-pairs .finding"))

    def distance():
        return np.linalg.norm(np.subtract(*(xy(slot_of(tab, label)) for label in pair)))

    assert distance() > 1.5
    click(tab, "#findings-pairs .finding .link")
    assert distance() == pytest.approx(1)
    assert "'{}' and '{}'".format(*pair) not in tab.text("#findings-pairs")


def test_the_answers_follow_the_labels_asked_about(page):
    page.press("Answers")
    page.choose(page.all("#findings-question select")[0], "dog")
    page.choose(page.all("#findings-question select")[1], "eel")
    held = VALUES[(VALUES[["dog", "eel"]] > VALUES[["dog", "eel"]].mean()).all(axis=1)]
    text = click(page, "#findings-given button")
    assert (
        f"Given 'dog' and 'eel' ({len(held)} items), the strongest other labels are 'fox'" in text
    )
    assert selected_ids(page) == set(held.index)


def test_the_guide_draws_every_pattern_and_closes_by_key(page):
    page.press("How to read this map")
    names = page.js("[...document.querySelectorAll('.guide figcaption b')].map(b => b.textContent)")
    assert sorted(names) == sorted(Pattern)
    assert len(page.all(".guide figure:has(.js-fill)")) == len(Pattern)
    page.keys(Keys.ESCAPE)
    assert not page.find(".guide").is_displayed()
    assert page.js("document.activeElement.innerText") == "How to read this map"
