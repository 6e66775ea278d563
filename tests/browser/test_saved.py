"""A saved view's link opens the same picture elsewhere, after a restart."""

import shutil

import numpy as np
import pytest
from selenium.webdriver import Keys

from tests.browser.harness import serving
from untangle_dash.analysis.engine import Engine
from untangle_dash.core.dataset import Dataset
from untangle_dash.storage.workspace import Workspace
from untangle_dash.trimap.lattice import positions

pytestmark = pytest.mark.usefixtures("papers_layout")


def picture(tab):
    """Return where each name is on the screen, and what is selected."""
    names = tab.js("""[...document.querySelectorAll("#map .texts text")].map((text) => {
        const {x, y} = text.getBoundingClientRect();
        return [text.textContent, Math.round(x), Math.round(y)];
    })""")
    return sorted(names), tab.text(".selection"), tab.view["map"]["plan"], tab.view["map"]["layers"]


def test_a_link_outlives_the_server_its_cache_and_the_browser(tab, serve, tmp_path, monkeypatch):
    folder = tmp_path / "store"
    data = Dataset.build(np.random.default_rng(0).dirichlet(np.ones(9), 300), list("abcdefghi"))
    with serving(Workspace(folder, [data])) as url:
        tab.open(url).choose("map.settings.measure", "Pearson")
        slots = [(q, r) for _, q, r in tab.view["map"]["plan"]["placed"]]
        tab.drag(*(tab.at("map", *positions(slot)) for slot in (slots[0], slots[-1])))
        assert tab.view["map"]["plan"]["by_hand"]
        x, y = positions(slots).mean(axis=0)
        tab.press("Box").drag(tab.at("map", x - 0.6, y - 0.3), tab.at("map", x + 0.6, y + 0.4))
        tab.wheel(tab.at("map", x + 0.3, y), -150)
        tab.until(lambda: tab.view["screen"]["cameras"]["map"]["box"])
        tab.rest().press("Save view").find("#save-view input").send_keys("Figure 1", Keys.ENTER)
        link = tab.rest().find("#saved-link input")
        assert link.is_displayed()
        address, saved = link.get_property("value").removeprefix(url), picture(tab)
        assert saved[0] and tab.view["selection"]["steps"]
        tab.driver.get("about:blank")

    shutil.rmtree(folder / "cache")
    monkeypatch.delattr(Engine, "mesh")
    # Another port is another origin, which shares no storage with the first.
    tab.driver.switch_to.new_window("tab")
    tab.resize(1366, 768)
    tab.open(serve() + address)
    assert picture(tab) == saved
    assert not tab.all(".notice")
    assert "view=" not in tab.driver.current_url

    tab.press("Fit").press("Data").find(".saved-view a").click()
    assert picture(tab.rest()) == saved


def test_a_dead_link_says_so_and_shows_the_page(tab, serve):
    tab.open(serve() + "data?view=0123456789abcdef")
    assert "no such saved view" in tab.text(".notices")
    assert tab.text("#data-summary h1")
