import subprocess
import sys

import pytest

from untangle_dash.core.errors import InputError

SAVER = """
import sys
from concurrent.futures import ThreadPoolExecutor
import numpy as np
from untangle_dash.core.dataset import Dataset
from untangle_dash.storage.workspace import Workspace

workspace = Workspace(sys.argv[1], [Dataset.build(np.eye(3), list("abc"))])
print("ready", flush=True)
input()
def save(number):
    return workspace.save_view("Same", {"by": [sys.argv[2], number]}, [workspace.default_key])
with ThreadPoolExecutor(4) as pool:
    list(pool.map(save, range(12)))
"""


def test_a_view_of_an_open_dataset_survives_a_restart(bench):
    workspace = bench.worker(bench.counts())
    keys = (workspace.default_key, "demo:cars")
    saved = workspace.save_view(" <b>Ünï</b> ", {"zoom": [0.1, 2]}, keys)
    later = bench.worker()
    view = later.store.view(saved.id)
    assert (view.name, view.state, view.datasets) == ("<b>Ünï</b>", {"zoom": [0.1, 2]}, keys)
    bench.assert_same(later.dataset(keys[0]), bench.counts())


def test_simultaneous_saves_lose_nothing(bench):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    savers = [
        subprocess.Popen([sys.executable, "-c", SAVER, bench.folder, n], **pipes) for n in "ab"
    ]
    assert [saver.stdout.readline() for saver in savers] == ["ready\n"] * 2
    for saver in savers:
        print(file=saver.stdin, flush=True)
    for saver in savers:
        saver.communicate()
        assert saver.returncode == 0
    workspace = bench.worker()
    views = workspace.store.views()
    assert sorted(view.state["by"] for view in views) == [[n, i] for n in "ab" for i in range(12)]
    assert workspace.dataset(views[0].datasets[0]).total == 3


def test_deleting_a_dataset_names_its_views(bench):
    key, workspace = bench.stored(), bench.worker()
    seen = workspace.save_view("Seen", {}, [key])
    late = workspace.save_view("Late", {}, ["demo:cars", key])
    other = workspace.save_view("Other", {}, ["demo:cars"])
    with pytest.raises(InputError, match="2 saved views: 'Late', 'Seen'"):
        workspace.store.delete(key)
    with pytest.raises(InputError, match="1 saved view: 'Late'"):
        workspace.store.delete(key, [seen.id])
    assert len(workspace.store.views()) == 3
    workspace.store.delete(key, [seen.id, late.id, other.id])
    assert workspace.store.views() == [other]
    workspace.store.trash.empty([key])
    with pytest.raises(InputError, match="not here any more"):
        workspace.store.add_view("Too late", {}, [key])


@pytest.mark.parametrize("name", ["", "  ", "x" * 201])
def test_a_view_needs_a_fair_name(bench, name):
    with pytest.raises(InputError, match="name"):
        bench.worker().save_view(name, {}, ["demo:cars"])


def test_a_deleted_or_unknown_view_says_so(bench):
    store = bench.worker().store
    saved = store.add_view("Gone", {}, ["demo:cars"])
    store.delete_view(saved.id)
    with pytest.raises(InputError, match="in the trash until"):
        store.view(saved.id)
    store.trash.empty([saved.id])
    for id in (saved.id, "../store", ""):
        with pytest.raises(InputError, match="no such saved view"):
            store.view(id)
