"""Every later version must open the stores that these tests read. Never regenerate them."""

import json
import shutil
from pathlib import Path

import numpy as np
import pytest

from tests.storage.store.test_format_views import PASSING, defaulted
from tests.web.client import Client
from untangle_dash.actions.compare.group_results import comparison_of
from untangle_dash.actions.data.saved_views import restored
from untangle_dash.analysis import engine
from untangle_dash.core.images import thumbnail
from untangle_dash.storage.reading import reading_of, store_reading

HERE = Path(__file__).parent
VALUES = np.array([[6, 2, 1, 1, 0], [1, 5, 3, 1, 0], [0, 0, 4, 4, 2], [2, 2, 2, 1, 3]]) / 10


@pytest.fixture
def opened(bench):
    def open_store(name):
        shutil.copytree(HERE / name, bench.folder)
        return bench.worker()

    return open_store


def formats(bench):
    return {
        path.name: json.loads(path.read_text())["format"] for path in bench.folder.rglob("*.json")
    }


def test_format_1_is_raised_by_the_first_write_and_not_by_a_look(bench, opened):
    workspace = opened("format-1")
    [key], [saved] = workspace.store.records(), workspace.store.views()
    before = workspace.dataset(key)
    client = Client(workspace, "data").send("view.open", id=saved.id)
    assert set(formats(bench).values()) == {1}
    client.send("data.rename", name="Colours")
    assert (formats(bench)["store.json"], formats(bench)["dataset.json"]) == (2, 2)
    again = Client(bench.worker(), "data").send("view.open", id=saved.id).context
    bench.assert_same(again.data, before.called("Colours", before.display))
    assert list(again.selected) == [0, 2, 4]
    assert store_reading(workspace, reading_of(workspace, key)) == key


def test_a_search_in_the_demos_shorter_excerpts_keeps_its_items(opened, monkeypatch):
    """Version 0.1.0 mapped the matches of "navy", and selected those of "ship" among them."""
    workspace = opened("format-1-searches")
    [saved], shown = (
        workspace.store.views(),
        json.loads((workspace.folder / "shown.txt").read_text()),
    )
    client = Client(workspace, "data")
    monkeypatch.delattr(engine, "lay_out")
    context = client.send("view.open", id=saved.id).context
    assert (context.engine.rows.tolist(), context.selected.tolist()) == (
        shown["rows"],
        shown["selected"],
    )
    assert client.view["map"]["plan"]["placed"] == saved.state["map"]["plan"]["placed"]
    assert context.data.metadata.excerpt.str.contains("navy", case=False).sum() > len(shown["rows"])


def test_its_dataset_opens_with_what_is_known_of_the_labels(opened):
    workspace = opened("format-2")
    [key] = workspace.store.records()
    again = store_reading(workspace, reading_of(workspace, key).but(scale="none"))
    for data in map(workspace.dataset, (key, again)):
        assert data.display == ("Tax", "War", "Sea", "3 law sea", "4 law tax")
        assert (data.descriptions[0], data.members) == ("Of money", {"abroad": ("t1", "t2")})
        assert data.terms.words == ("tax", "war", "sea", "law")
        assert data.terms.ranked([1], 1, 9).tolist() == [1, 2]
        assert thumbnail(data.images[0], None).startswith(b"\x89PNG")
    np.testing.assert_allclose(workspace.dataset(key).values, VALUES)


def test_its_view_opens_with_its_changed_labels(opened):
    workspace = opened("format-2")
    [saved] = workspace.store.views()
    context = Client(workspace, "data").send("view.open", id=saved.id).context
    assert context.data.display == ("Tax", "Abroad", "3 law sea")
    rest = np.c_[VALUES[:, 0], VALUES[:, 1] + VALUES[:, 2], VALUES[:, 3]]
    np.testing.assert_allclose(context.data.values, rest / rest.sum(axis=1, keepdims=True))
    assert (context.view.page, context.view.metadata.column) == ("metadata", "hall")
    assert list(context.selected) == [1, 3]
    view, lost = restored(saved.state)
    assert (set(defaulted(view)), lost) == (PASSING, [])


def test_true_labels_and_a_view_of_two_models_open(opened):
    workspace = opened("format-2-truth")
    [saved] = workspace.store.views()
    client = Client(workspace, "data").send("view.open", id=saved.id)
    context = client.context
    assert context.data.truths[0].classes.tolist() == [0, 2, 3, -1]
    assert list(context.selected) == [0, 1, 2]
    assert comparison_of(context).matching.partners == {0: 4, 1: 3, 2: 2, 3: 1}
    key = context.view.dataset
    none = store_reading(workspace, reading_of(workspace, key).but(truth="", truth_file=None))
    assert not workspace.dataset(none).truths
    view, lost = restored(saved.state)
    assert (set(defaulted(view)), lost) == (PASSING, [])
