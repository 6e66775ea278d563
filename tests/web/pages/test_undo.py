"""Undo and redo on the RadViz and GBC pages."""

import pytest

from tests.radial.radviz import twins
from tests.web.client import Client
from untangle_dash.state import history
from untangle_dash.storage.cache import MemoryCache
from untangle_dash.storage.workspace import Workspace

DATA = twins.tasks([3, 2, 4], items=60)
RIGHT = [(0, -2), (2, -2), (2, 2), (0, 2)]
EDITS = {
    "radviz": [
        ("radviz.turn", {"ring": "b", "by": 1}),
        ("set", {"path": "radviz.layout.sigmoid", "value": [7, -0.5]}),
        ("radviz.pick", {"ring": "a", "label": "a:a1"}),
        ("radviz.label", {"label": "c:c0", "source": "c", "target": "b"}),
        ("radviz.remove", {"ring": "a"}),
        ("radviz.reset", {}),
    ],
    "gbc": [
        ("set", {"path": "gbc.settings.method", "value": "d"}),
        ("gbc.anchor", {"label": "a:a0", "degrees": 100}),
        ("gbc.refine.items", {}),
        ("gbc.refine.arc", {"first": "a:a0", "last": "c:c3"}),
        ("gbc.back", {}),
        ("gbc.back", {}),
    ],
}


@pytest.fixture
def opened(tmp_path):
    def opened(page):
        client = Client(Workspace(tmp_path, [DATA], cache=MemoryCache()), "data")
        client.view["gbc"]["settings"]["method"] = "plain"
        return client.set("page", page)

    return opened


def shown(client):
    data = client.panel(client.view["page"])["data"]
    return data["items"]["xy"].tolist(), data["labels"], data.get("query"), client.view["selection"]


def steps(client):
    return len(client.view[client.view["page"]]["history"]["past"])


@pytest.mark.parametrize("page", EDITS)
def test_each_edit_is_one_step_there_and_back(opened, page):
    client = opened(page).send(f"{page}.region", polygon=RIGHT)
    seen = [shown(client)]
    seen += [shown(client.send(kind, **fields)) for kind, fields in EDITS[page]]
    assert [shown(client.send(f"{page}.undo")) for _ in seen] == [*seen[-2::-1], seen[0]]
    assert [shown(client.send(f"{page}.redo")) for _ in seen] == [*seen[1:], seen[-1]]
    assert client.view["map"]["history"]["past"] == []


def test_an_edit_ends_the_redos_but_colours_and_refusals_are_no_steps(opened):
    client = opened("radviz").send("radviz.turn", ring="a", by=1).send("radviz.undo")
    client.set("radviz.paint", ["density", ""]).send("radviz.reset")
    assert client.attempt("radviz.align")
    assert (steps(client), len(client.view["radviz"]["history"]["future"])) == (0, 1)
    assert client.send("radviz.add").view["radviz"]["history"]["future"] == []


def test_undo_leaves_the_items_that_were_chosen_elsewhere(opened):
    client = opened("gbc").set("gbc.settings.method", "d").send("gbc.region", polygon=RIGHT)
    only = client.send("only.selected").view["only"]
    view = client.send("gbc.undo").view
    assert (view["only"], view["gbc"]["settings"]["method"]) == (only, "plain")


def test_the_steps_follow_a_change_of_labels(opened):
    client = opened("gbc").send("gbc.anchor", label="a:a0", degrees=9).set("page", "radviz")
    client.send("radviz.pick", ring="c", label="c:c1").send("radviz.remove", ring="b")
    client.send("radviz.turn", ring="a", by=1).send("labels.exclude", label="a:a0")
    _, labels, query, _ = shown(client.send("radviz.undo"))
    assert [label for _, label in labels] == ["a:a1", "a:a2", *DATA.groups["c"]]
    assert labels[query[0]] == ("c", "c:c1")
    # The anchors are free again, so that undoing their move would do nothing.
    assert steps(client.set("page", "gbc")) == 0


def test_the_history_is_bounded_and_is_not_saved(opened, monkeypatch):
    client = opened("radviz")
    for _ in range(history.MOST_STEPS + 2):
        client.send("radviz.turn", ring="a", by=0.01)
    assert steps(client) == history.MOST_STEPS
    client.send("view.save", name="turned")
    assert "history" not in client.workspace.store.views()[0].state["radviz"]
    monkeypatch.setattr(history, "_MOST_CHARACTERS", 10)
    before = shown(client)
    assert steps(client.send("radviz.turn", ring="a", by=1)) == 1
    assert shown(client.send("radviz.undo")) == before
