"""Saved views, without a browser."""

import shutil

import numpy as np
import pytest

from tests.web.client import Client
from untangle_dash.analysis.engine import Engine
from untangle_dash.core.dataset import Dataset
from untangle_dash.storage.store.documents import Names
from untangle_dash.storage.workspace import Workspace


def shares(seed=0):
    return Dataset.build(np.random.default_rng(seed).dirichlet(np.ones(6), 80), list("abcdef"))


@pytest.fixture
def saver(tmp_path):
    client = Client(Workspace(tmp_path, [shares(), shares(1)])).finish()
    client.set("map.settings.alpha", 0.8).finish()
    step = {"mode": "replace", "clause": {"kind": "items", "rows": [3, 5]}}
    client.set("selection", {"steps": [step]})
    return client.set("screen.cameras", {"map": {"box": [0, 2, -1, 1], "frame": 2}})


def save(client):
    return client.send("view.save", name="Figure 1").view["data"]["saved"]


def picture(view):
    shown = {key: view[key] for key in ("dataset", "page", "selection", "screen")}
    return shown | {"map": view["map"] | {"history": None}}


def test_a_view_opens_without_its_source_its_cache_or_a_search(saver, tmp_path, monkeypatch):
    id = save(saver)
    shutil.rmtree(tmp_path / "cache")
    monkeypatch.delattr(Engine, "mesh")
    later = Client(Workspace(tmp_path), "data").send("view.open", id=id).send("start")
    assert picture(later.view) == picture(saver.view)
    assert (later.view["waiting"], later.notices) == (None, [])
    assert list(later.context.selected) == [3, 5]


def test_new_display_names_cost_a_view_nothing(saver):
    id, expected = save(saver), picture(saver.view)
    saver.workspace.store.rename(saver.view["dataset"], lambda _: Names(display={"a": "Ay"}))
    assert picture(saver.send("view.open", id=id).view) == expected


def test_both_compared_datasets_are_kept(saver, tmp_path):
    keys = tuple(entry.key for entry in saver.workspace.entries()[:2])
    id = save(saver.set("compare.other_dataset", keys[1]))
    later = Workspace(tmp_path)
    assert later.store.view(id).datasets == keys
    assert set(later.store.records()) == set(keys)


def test_a_dead_link_leaves_the_view(saver):
    id = save(saver)
    before = saver.send("view.delete", id=id).view
    assert "in the trash" in saver.attempt("view.open", id=id)[0]
    assert saver.view == before


def test_settings_that_this_version_refuses_are_named_and_the_rest_is_kept(saver):
    state = saver.context.view.model_dump(mode="json") | {"gone": 1, "tool": "spray"}
    state["map"]["layers"]["sparkle"] = True
    state["map"]["picked"] = [{"no": "name"}]
    expected = picture(saver.view)
    id = saver.workspace.save_view("Old", state, [state["dataset"]]).id
    assert picture(saver.send("view.open", id=id).view) == expected
    for path in ("gone", "tool", "map.layers.sparkle", "map.picked"):
        assert f"'{path}'" in saver.notices[0]
