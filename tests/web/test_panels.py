"""Every panel draws, on awkward data too, and faults give nothing away."""

import numpy as np
import pytest

import untangle_dash as ud
from tests.web.client import PANELS, Client
from untangle_dash.storage.cache import MemoryCache
from untangle_dash.storage.workspace import Workspace
from untangle_dash.trimap import recommend
from untangle_dash.web.app import PARTS
from untangle_dash.web.pages import PAGES

_RNG = np.random.default_rng(0)
AWKWARD = {
    "three labels": _RNG.dirichlet([1] * 3, 40),
    "one-hot, so all correlations are negative": np.eye(5)[_RNG.integers(5, size=60)],
    "a constant label and empty rows": np.vstack([_RNG.random((30, 4)) * [1, 1, 1, 0], [[0] * 4]]),
    "one item": np.array([[0.1, 0.2, 0.3, 0.4]]),
}


def panels_for(page):
    """Return the names of a page's own panels, and of those around every page."""
    others = {part for other in PAGES if other is not page for part in other.part.walk()}
    return [panel.name for part in PARTS if part not in others for panel in part.panels]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
@pytest.mark.parametrize("values", AWKWARD.values(), ids=AWKWARD)
def test_each_panel_draws_or_explains(tmp_path, values, page):
    client = Client(Workspace(tmp_path, [ud.load(values)], cache=MemoryCache()), page.name).finish()
    client.send("select.row", row=0).send("table.inspect", row=0).set("map.layers.items", True)
    explained = []
    for name in panels_for(page):
        try:
            client.panel(name)
        except ud.InputError:
            explained.append(name)
    # These data have no metadata and so no groups or truth, and one item is too few for some pages.
    needs_groups = page.name in ("compare", "metadata", "evaluate")
    assert not explained or needs_groups or (len(values) == 1 and page.name != "map")


def test_an_empty_map_draws_and_takes_a_first_label(tmp_path):
    client = Client(Workspace(tmp_path, [ud.load(AWKWARD["three labels"])])).send("map.clear")
    drawn = {name: client.panel(name) for name in panels_for(PAGES[0])}
    assert "The map is empty" in drawn["map"]["notes"][0]
    best = client.ask("map.fits", slot=(0, 0)).json[0]["label"]
    client.send("map.drop", label=best, target=(0, 0))
    assert client.panel("map")["data"]["placed"] == ((best, 0, 0),)


def test_names_of_panels_and_events_are_unique():
    assert len(PANELS) == sum(len(part.panels) for part in PARTS)
    events = {event for part in PARTS for event in part.events}
    assert len({event.kind for event in events}) == len(events)


def test_an_unexpected_error_is_logged_and_not_shown(tmp_path, monkeypatch, caplog):
    client = Client(Workspace(tmp_path, [ud.load(AWKWARD["three labels"])]))
    monkeypatch.setattr(recommend, "labels_for", lambda *_: {}["secret"])
    answer = client.ask("map.fits", slot=(9, 9))
    assert answer.status_code == 500
    assert "secret" not in answer.text
    assert "secret" in caplog.text


def test_a_view_that_cannot_be_read_begins_anew(tmp_path):
    client = Client(Workspace(tmp_path, [ud.load(AWKWARD["three labels"])]))
    client.view = {"map": {"plan": 3}}
    assert len(client.send("start").view["map"]["plan"]["placed"]) == 3
    assert "begins anew" in client.notices[0]
