"""Every later version must open `format-1`, which version 0.1.0 wrote. Never regenerate it."""

import shutil
from pathlib import Path

import numpy as np
import pytest

from tests.web.client import Client
from untangle_dash.storage.reading import reading_of, store_reading

VALUES = [[6, 2, 1, 1], [1, 5, 3, 1], [0, 0, 4, 4], [2, 2, 2, 4], [5, 0, 0, 5]]


@pytest.fixture
def workspace(bench):
    shutil.copytree(Path(__file__).with_name("format-1"), bench.folder)
    return bench.worker()


def test_its_dataset_opens(workspace):
    [key] = workspace.store.records()
    data = workspace.dataset(key)
    assert (data.name, data.scale) == ("Paints", "rows")
    assert data.labels == ("red", "green", "blue", "grey")
    assert data.display == ("red", "green", "blue", "Ash")
    assert list(data.ids) == ["007", "NA", "c", "d", "e"]
    assert data.raw.tolist() == VALUES
    np.testing.assert_allclose(data.values, VALUES / np.sum(VALUES, axis=1, keepdims=True))
    assert data.metadata.to_dict("list") == {
        "hall": ["Süd", "Nord", "Süd", "Nord", "Süd"],
        "year": [2001, 2002, 2003, 2004, 2005],
    }
    assert list(np.flatnonzero(data.flawed)) == [2]
    assert "'?'" in data.warnings[0]


def test_its_uploads_can_be_read_again(workspace):
    [key] = workspace.store.records()
    again = store_reading(workspace, reading_of(workspace, key).but(scale="softmax"))
    assert workspace.dataset(again).raw.tolist() == VALUES
    assert list(workspace.dataset(again).metadata) == ["hall", "year"]


def test_its_view_opens(workspace):
    [saved] = workspace.store.views()
    context = Client(workspace, "data").send("view.open", id=saved.id).context
    view = context.view
    assert (saved.name, view.page, view.map.settings.measure) == ("South hall", "map", "kendall")
    placed = (("red", 0, 0), ("green", 1, 0), ("blue", 0, 1), ("grey", 1, 1), ("red", 2, 0))
    assert view.map.plan.placed == placed
    assert list(context.selected) == [0, 2, 4]
    assert view.screen.cameras["map"].box == (-0.5, 2.5, -0.5, 1.5)
