"""A large file on the command line is mapped like a stored dataset."""

import shutil

import numpy as np
import pandas as pd
import pytest

from tests.storage.store.test_mapped import cut_short, file_behind, overwrite
from untangle_dash.core.errors import InputError
from untangle_dash.readers import ReadOptions, read
from untangle_dash.storage.cache import MemoryCache
from untangle_dash.storage.opened import Origin
from untangle_dash.storage.store import mapped
from untangle_dash.storage.workspace import Workspace

COUNTS = np.random.default_rng(0).poisson(3.0, (500, 4)) + 1


@pytest.fixture
def start(tmp_path, monkeypatch):
    monkeypatch.setattr(mapped, "FEWEST_CELLS", 1000)
    table = pd.DataFrame(COUNTS, columns=list("abcd")).assign(kind=["x", "y"] * 250)
    table.to_csv(path := tmp_path / "counts.csv", index=False)

    def started():
        options = ReadOptions(scale="rows", media=tmp_path)
        origins = [Origin.of(str(path), options)]
        data = read(path, options)
        return Workspace(tmp_path / "store", [data], origins=origins, cache=MemoryCache())

    return started


def check(workspace):
    data = workspace.dataset(workspace.default_key)
    assert np.array_equal(data.raw, COUNTS) and data.metadata["kind"][499] == "y" and data.media
    assert data.values == pytest.approx(COUNTS / COUNTS.sum(axis=1, keepdims=True))
    return file_behind(data.raw), file_behind(data.values)


def test_workers_map_the_same_files(start):
    files = check(start())
    assert all(files) and check(start()) == files


@pytest.mark.parametrize(
    "spoil", [overwrite, cut_short, lambda path: shutil.rmtree(path.parents[3])]
)
def test_the_values_outlast_damage_and_the_loss_of_the_cache(start, spoil):
    spoil(check(workspace := start())[1])
    assert all(check(workspace))


def test_other_values_are_never_shown_under_the_old_name(start, tmp_path):
    check(workspace := start())
    shutil.rmtree(tmp_path / "store" / "cache")
    (tmp_path / "counts.csv").write_text("a,b,c\n1,2,3\n3,2,1\n2,2,5\n")
    with pytest.raises(InputError, match="its file has changed"):
        check(workspace)


def test_without_room_for_a_copy_the_values_stay_in_memory(start, tmp_path):
    (tmp_path / "store" / "cache").mkdir(parents=True)
    (tmp_path / "store" / "cache" / "opened").write_text("not a folder")
    assert check(start()) == (None, None)
