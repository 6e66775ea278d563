"""The manual's recipe, run: two gunicorn workers behind nginx, under a prefix, with a login."""

import re
import signal

import numpy as np
import pytest
from selenium.webdriver import Keys

from tests.browser.mapping import LABELS, animals, place_of, placed, rim, slot_of
from tests.hosting.services import TOKEN, gunicorn, nginx, recipe


@pytest.fixture
def site(tmp_path):
    location = recipe()[0]
    settings = {"store": tmp_path / "store", "prefix": "/untangle/", "token": TOKEN}
    with (
        gunicorn(tmp_path, sources="demo:cars", **settings) as server,
        nginx(tmp_path, location.replace("http://127.0.0.1:8000", server.url)) as url,
    ):
        yield server, f"{url}/untangle/"


def log_in(tab, url):
    tab.driver.get(url)
    # The browser reports the status of the login page, and must have nothing else to report.
    assert all("401" in complaint for complaint in tab.complaints())
    tab.find("input[name=token]").send_keys(TOKEN, Keys.ENTER)
    tab.until(lambda: tab.all(".shell"))
    return tab.rest()


def test_upload_edit_save_and_reopen_behind_nginx(site, tab, tmp_path):
    server, url = site
    # More than one piece of an upload, and more than nginx takes by default.
    values = np.tile(animals().raw, (110, 1)).astype(float)
    np.savetxt(tmp_path / "zoo.csv", values, delimiter=",", header=",".join(LABELS), comments="")
    assert (tmp_path / "zoo.csv").stat().st_size > 8 * 2**20

    log_in(tab, f"{url}data")
    assert tab.js("document.cookie") == ""
    tab.find("#file-chooser").send_keys(str(tmp_path / "zoo.csv"))
    tab.until(lambda: tab.text("#data-summary h1") == "zoo.csv")
    assert "44,000 items by 9 labels" in tab.rest().text("#data-summary")

    tab.press("See its map").press("−")
    assert tab.driver.current_url == url
    edited = placed(tab)
    source, target = slot_of(tab, "ant"), rim(edited)[0]
    tab.drag(place_of(tab, source), place_of(tab, target))
    edited[target] = edited.pop(source)
    assert placed(tab) == edited

    tab.press("Save view").find("#save-view input").send_keys("Moved ant", Keys.ENTER)
    link = tab.rest().find("#saved-link input").get_property("value")
    assert link.startswith(f"{url}?view=")

    # A colleague follows the link: no cookie, an empty tab, and workers that have seen nothing.
    tab.driver.delete_all_cookies()
    tab.driver.switch_to.new_window("tab")
    tab.resize(1366, 768)
    server.send_signal(signal.SIGHUP)
    server.says(r"(?s)(Worker exiting.*){2}")
    assert placed(log_in(tab, link)) == edited
    assert not tab.all(".notice")
    assert not re.search(r"^<\d+> 5\d\d |Traceback", server.output, re.MULTILINE)


def test_the_policy_stops_foreign_scripts_and_passes_webgl_and_the_grid(tab, serve):
    tab.open(serve(animals())).press("Items").press("Layers")
    tab.switch("map.layers.items")
    assert "scattergl" in tab.js("ud.stages.map.plot._fullData.map((trace) => trace.type)")
    # Plotly would swallow the policy's refusal, and show this in place of the points.
    assert not tab.all(".no-webgl")
    assert tab.find("#grid .ag-row") and not tab.complaints()

    script = "ud.element('script', {}, 'window.ran = true')"
    assert tab.js(f"(document.body.append({script}), window.ran)") is None
    (complaint,) = tab.complaints()
    assert "Content Security Policy" in complaint
