"""The cache on disk: what it keeps, and that no fault in it reaches a result."""

import errno
import multiprocessing
import os
import pickle
import shutil
import sqlite3
import stat
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

import diskcache
import numpy as np
import pytest
from diskcache.core import MODE_PICKLE
from hypothesis import given
from hypothesis.extra import numpy as arrays

from tests.web.client import Client
from untangle_dash.analysis import engine
from untangle_dash.core.dataset import Dataset
from untangle_dash.core.errors import InputError
from untangle_dash.storage.cache import DiskCache, MemoryCache, base, shared
from untangle_dash.storage.workspace import Workspace
from untangle_dash.trimap import heatmap

# diskcache keeps the first in its index and the second in a file.
RESULTS = {"small": np.arange(5.0), "large": np.arange(20_000.0)}


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "cache"


def computed(cache):
    """Ask for the results, check them, and return the keys of those that had to be computed."""
    keys = []
    for key, result in RESULTS.items():
        found = cache.array(key, lambda key=key: keys.append(key) or RESULTS[key])
        assert np.array_equal(found, result)
    return keys


def files(folder):
    return [path for path in folder.rglob("*") if path.is_file()]


@given(arrays.arrays(arrays.scalar_dtypes(), arrays.array_shapes(min_dims=0, min_side=0)))
def test_any_plain_array_comes_back_as_it_was(folder, array):
    cache = DiskCache(folder)
    for kept in (array, array.T):
        cache.keep("key", kept)
        found = cache.find("key")
        assert (found.dtype, found.shape) == (kept.dtype, kept.shape)
        assert found.tobytes() == kept.tobytes() and found.flags.writeable


def test_only_what_is_missing_is_computed(folder):
    cache, asked = DiskCache(folder), []
    cache.keep(1, np.array([10]))
    found = cache.arrays([0, 1, 2], lambda new: asked.extend(new) or np.array([new]).T)
    assert asked == [0, 2] and [int(array[0]) for array in found] == [0, 10, 2]


def test_no_result_outlives_a_change_to_the_code(folder, monkeypatch):
    computed(DiskCache(folder))
    monkeypatch.setattr(base, "CODE_VERSION", "later")
    assert computed(DiskCache(folder)) == [*RESULTS]


def test_settings_seen_before_recompute_nothing_also_after_a_restart(tmp_path, monkeypatch):
    data = Dataset.build(np.random.default_rng(0).dirichlet(np.ones(7), 200), list("abcdefg"))

    def tour():
        tab = Client(Workspace(tmp_path, [data]))
        steps = [("measure", "kendall"), ("alpha", 0.9), ("measure", "spearman"), ("alpha", 0.5)]
        for name, value in steps:
            tab.set(f"map.settings.{name}", value).panel("map")
            yield tab.view["map"]["plan"]["placed"]

    first = list(tour())
    for module, name in ((engine, "correlation"), (engine, "lay_out"), (heatmap, "bin_items")):
        monkeypatch.delattr(module, name)
    # Another object, so that nothing is remembered in memory either.
    data = Dataset.build(data.raw, data.labels)
    assert list(tour()) == first


class Trap:
    def __init__(self, path):
        self.path = path

    def __reduce__(self):
        return Path.touch, (self.path,)


@pytest.mark.parametrize("form", ["row", "array"])
def test_nothing_is_unpickled(folder, tmp_path, form):
    trap = Trap(tmp_path / "sprung")
    computed(DiskCache(folder))
    with closing(sqlite3.connect(folder / "cache.db")) as index, index:
        for (name,) in index.execute("SELECT key FROM Cache").fetchall():
            np.save(tmp_path / "objects.npy", np.array([trap]), allow_pickle=True)
            objects = (tmp_path / "objects.npy").read_bytes()
            row = (MODE_PICKLE, pickle.dumps(trap))
            row = row if form == "row" else (1, objects + base._seal(name, objects))
            index.execute("UPDATE Cache SET mode = ?, value = ? WHERE key = ?", (*row, name))
    if form == "row":
        # The library alone would run it.
        with diskcache.Cache(str(shutil.copytree(folder, tmp_path / "plain"))) as plain:
            plain.get(name)
        trap.path.unlink()

    assert computed(DiskCache(folder)) == [*RESULTS]
    assert not trap.path.exists()
    with pytest.raises(ValueError, match="allow_pickle"):
        DiskCache(folder).keep("objects", np.array([trap]))


def test_only_its_owner_can_enter_the_folder(folder, monkeypatch):
    folder.mkdir(0o777)
    DiskCache(folder)
    assert stat.S_IMODE(folder.stat().st_mode) == 0o700
    monkeypatch.setattr(os, "getuid", lambda: folder.stat().st_uid + 1)
    with pytest.raises(InputError, match="belongs to another user"):
        DiskCache(folder)


def flip_a_number(path):
    number = np.float64(3).tobytes()
    path.write_bytes(path.read_bytes().replace(number, np.float64(-3).tobytes()))


DAMAGES = {
    "deleted": shutil.rmtree,
    "index deleted": lambda folder: (folder / "cache.db").unlink(),
    "emptied": lambda folder: [path.write_bytes(b"") for path in files(folder)],
    "overwritten": lambda folder: [path.write_bytes(b"rubbish" * 99) for path in files(folder)],
    "cut short": lambda folder: [os.truncate(p, p.stat().st_size // 2) for p in files(folder)],
    "numbers changed": lambda folder: [*map(flip_a_number, files(folder))],
}


@pytest.mark.parametrize("damage", DAMAGES)
@pytest.mark.parametrize("running", [True, False])
def test_a_damaged_cache_heals_and_is_shared_again(folder, damage, running):
    workers = DiskCache(folder), DiskCache(folder)
    assert [computed(cache) for cache in workers] == [[*RESULTS], []]
    DAMAGES[damage](folder)
    first, second = workers if running else (DiskCache(folder), DiskCache(folder))

    computed(first)
    first.keep("new", np.ones(2))
    assert computed(second) == [] and second.find("new") is not None
    second.keep("newer", np.ones(2))
    assert first.find("newer") is not None
    assert DiskCache(folder).find("newer") is not None
    assert stat.S_IMODE(folder.stat().st_mode) == 0o700
    assert len(list(folder.rglob("*.val"))) == 1


@pytest.mark.parametrize("seed", range(20))
def test_damage_anywhere_gives_no_wrong_result(folder, seed):
    computed(DiskCache(folder))
    random, index = np.random.default_rng(seed), folder / "cache.db"
    content = np.fromfile(index, np.uint8)
    content[random.choice(np.flatnonzero(content), 6)] = random.integers(256, size=6)
    content.tofile(index)
    cache = DiskCache(folder)
    computed(cache)
    assert computed(cache) == []


def test_on_a_full_disk_results_are_kept_in_memory_until_there_is_room(folder, monkeypatch, caplog):
    def no_room(*_, **__):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(shared, "_REST_SECONDS", 0)
    cache = DiskCache(folder)
    cache.keep("earlier", np.ones(2))
    with monkeypatch.context() as full:
        full.setattr(diskcache.Disk, "_write", no_room)
        # SQLite's own way to say that the disk is full.
        cache._disk()._sql("PRAGMA max_page_count = 1")
        cache.keep("middling", np.ones(3000))
        assert "disk is full" in caplog.text and cache.find("middling") is not None
        assert computed(cache) == [*RESULTS] and computed(cache) == []
        assert "No space left" in caplog.text
        assert DiskCache(folder).find("earlier") is not None
        assert DiskCache(folder).find("large") is None

        full.setattr(Path, "mkdir", no_room)
        fresh = DiskCache(folder.with_name("fresh"))
        assert computed(fresh) == [*RESULTS] and computed(fresh) == []
    cache.keep("large", np.ones(9000))
    assert len(DiskCache(folder).find("large")) == len(cache.find("large")) == 9000


def test_memory_is_bounded():
    cache = MemoryCache(most_bytes=3000)
    for key in (0, 1, 1, 1, 2, 3):
        cache.keep(key, np.zeros(100))
    assert [cache.find(key) is not None for key in range(4)] == [False, True, True, True]


def fill(cache, worker):
    def keep(number):
        cache.keep((worker, number), np.full(number * 100, worker))
        assert cache.find("before") is not None

    with ThreadPoolExecutor(4) as threads:
        list(threads.map(keep, range(60)))


@pytest.mark.filterwarnings("ignore:.*multi-threaded:DeprecationWarning")
def test_forked_workers_share_it(folder):
    cache = DiskCache(folder)
    cache.keep("before", np.ones(2))
    fork = multiprocessing.get_context("fork")
    workers = [fork.Process(target=fill, args=(cache, worker)) for worker in (1, 2)]
    for worker in workers:
        worker.start()
    fill(cache, 0)
    for worker in workers:
        worker.join()
        assert worker.exitcode == 0
    for worker, number in np.ndindex(3, 60):
        assert np.array_equal(cache.find((worker, number)), np.full(number * 100, worker))
    assert DiskCache(folder)._disk().check() == []
