"""Views that version 0.1.0 saved keep their picture. Never regenerate `format-1-views`.

Its `shown.json` has what that version showed on opening each: the selected rows, how many items
were mapped, and the four counts of each triangle of each map.
"""

import json
import shutil
from pathlib import Path

import pytest

from tests.web.client import Client
from untangle_dash.actions.compare.group_results import group_results
from untangle_dash.actions.compare.measure_results import MeasureResults
from untangle_dash.actions.data.saved_views import restored
from untangle_dash.actions.map.results import MapResults
from untangle_dash.analysis import engine
from untangle_dash.core.model import Model

FOLDER = Path(__file__).with_name("format-1-views")
SHOWN = json.loads((FOLDER / "shown.json").read_text())
# What no saved view holds.
PASSING = {
    "data",
    "waiting",
    "map.history.past",
    "map.history.future",
    "radviz.history",
    "gbc.history",
}


@pytest.fixture
def workspace(bench):
    shutil.copytree(FOLDER, bench.folder)
    return bench.worker()


@pytest.fixture(params=SHOWN)
def saved(request, workspace):
    return next(view for view in workspace.store.views() if view.name == request.param)


def heatmaps(context):
    if context.view.page == "map":
        return [MapResults(context).scene.heatmap]
    if context.view.page != "compare":
        return []
    if context.view.compare.mode == "groups":
        return group_results(context).heatmaps
    return [scene.heatmap for scene in MeasureResults(context).scenes.values()]


def differences(then, now, place=""):
    """Yield the paths at which a saved value is not the one in force."""
    if isinstance(then, dict):
        for key, value in then.items():
            yield from differences(value, now[key], f"{place}.{key}".lstrip("."))
    elif isinstance(then, list) and len(then) == len(now):
        for pair in zip(then, now, strict=True):
            yield from differences(*pair, place)
    elif then != now:
        yield place


def test_it_opens_with_the_same_placements_settings_items_and_selection(
    workspace, saved, monkeypatch
):
    client = Client(workspace, "data")
    # No search may run, as a later one may find another layout.
    monkeypatch.delattr(engine, "lay_out")
    context = client.send("view.open", id=saved.id).context
    assert (client.notices, context.view.waiting) == ([], None)
    assert set(differences(saved.state, client.view)) <= {"edition"}
    shown = SHOWN[saved.name]
    assert context.selected.tolist() == shown["selected"]
    assert len(context.engine.rows) == shown["shown"]
    assert [heatmap.cells(1).tolist() for heatmap in heatmaps(context)] == shown["cells"]


def defaulted(state, place=""):
    """Yield the paths that took a default."""
    if isinstance(state, Model):
        for name, value in state:
            path = f"{place}.{name}".lstrip(".")
            # A field that is never written at its default means that default by its absence.
            if name in state.model_fields_set:
                yield from defaulted(value, path)
            elif not type(state).model_fields[name].exclude_if:
                yield path
    elif isinstance(state, tuple):
        for each in state:
            yield from defaulted(each, place)


def test_no_default_has_a_say_in_it(saved):
    """A new setting fails here until old views are given the value that keeps their picture."""
    view, lost = restored(saved.state)
    assert (set(defaulted(view)), lost) == (PASSING, [])
