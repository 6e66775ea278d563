"""Workers share one copy of a large dataset."""

import errno
import os
import shutil
from pathlib import Path

import numpy as np
import pytest

from untangle_dash.analysis.engine import Engine
from untangle_dash.analysis.relabelled import relabelled
from untangle_dash.core.relabelling import Relabelling
from untangle_dash.storage.cache import MemoryCache
from untangle_dash.storage.stamps import cache_key
from untangle_dash.storage.store import mapped, tables


@pytest.fixture
def large(bench, monkeypatch):
    monkeypatch.setattr(mapped, "FEWEST_CELLS", 1000)
    data = bench.counts(500)
    return data, bench.kept(data)


def file_behind(array):
    while array is not None and not isinstance(array, np.memmap):
        array = array.base
    return None if array is None else Path(array.filename)


def test_workers_map_the_same_files_and_read_no_parquet(bench, large, monkeypatch):
    data, key = large
    monkeypatch.delattr(tables, "read_raw")
    one, other = bench.worker().dataset(key), bench.worker().dataset(key)
    bench.assert_same(one, data)
    for field in ("raw", "values"):
        path = bench.folder / "cache" / "matrices" / key / f"{field}.npy"
        assert file_behind(getattr(one, field)) == file_behind(getattr(other, field)) == path


def test_a_write_in_one_worker_reaches_no_other(bench, large):
    data, key = large
    bench.worker().dataset(key).values[:] = 0
    bench.assert_same(bench.worker().dataset(key), data)


@pytest.mark.parametrize(
    "spoil",
    [
        lambda content: b"",
        lambda content: content[:-99],
        lambda content: content[:20] + b"\xff" * 9 + content[29:],
        lambda content: content[:999] + b"\x01" * 8 + content[1007:],
        lambda content: content.replace(b"True,", b"False"),
    ],
)
def test_a_damaged_file_is_made_again(bench, large, spoil):
    data, key = large
    for path in bench.folder.rglob("*.npy"):
        path.chmod(0o600)
        path.write_bytes(spoil(path.read_bytes()))
    found = bench.worker().dataset(key)
    bench.assert_same(found, data)
    assert file_behind(found.values)


def overwrite(path):
    path.chmod(0o600)
    with path.open("r+b") as file:
        file.seek(1024)
        file.write(np.full(300, 0.99).tobytes())


def cut_short(path):
    path.chmod(0o600)
    os.truncate(path, 0)


def test_the_files_are_read_only(bench, large):
    assert [path.stat().st_mode & 0o222 for path in bench.folder.rglob("*.npy")] == [0, 0]


@pytest.mark.parametrize("spoil", [overwrite, cut_short, Path.unlink])
@pytest.mark.parametrize("name", ["raw.npy", "values.npy"])
def test_workers_that_are_running_leave_a_damaged_file(bench, large, spoil, name):
    data, key = large
    workers = bench.worker(), bench.worker()
    before = [worker.dataset(key) for worker in workers]
    spoil(next(bench.folder.rglob(name)))
    after = [worker.dataset(key) for worker in workers]
    for worker, old, new in zip(workers, before, after, strict=True):
        assert new is not old and worker.dataset(key) is new
        bench.assert_same(new, data)
    assert cache_key(after[0]) == cache_key(after[1])


@pytest.mark.parametrize("changes", [Relabelling(), Relabelling(excluded=("l3",))])
def test_a_result_from_a_damaged_file_is_never_found_again(bench, large, changes):
    def correlation(data, cache):
        return Engine(relabelled(data, changes), cache).correlation("pearson")

    (data, key), cache, worker = large, MemoryCache(), bench.worker()
    right, in_use = correlation(data, MemoryCache()), worker.dataset(key)
    overwrite(file_behind(in_use.values))
    assert not np.allclose(correlation(in_use, cache), right)
    for later in (bench.worker(), worker):
        np.testing.assert_allclose(correlation(later.dataset(key), cache), right)


def test_damage_does_not_pass_from_one_file_into_the_other(bench, large, monkeypatch):
    def spoiling(raw, *rest, scaled=mapped.scales.scaled):
        overwrite(next(bench.folder.rglob("raw.npy")))
        return scaled(raw, *rest)

    data, key = large
    next(bench.folder.rglob("values.npy")).unlink()
    with monkeypatch.context() as patch:
        patch.setattr(mapped.scales, "scaled", spoiling)
        bench.worker().dataset(key)
    bench.assert_same(bench.worker().dataset(key), data)


def test_without_room_the_matrix_stays_in_memory(bench, large, monkeypatch):
    def full(*arguments, **options):
        raise OSError(errno.ENOSPC, "No space left on device")

    data, key = large
    shutil.rmtree(bench.folder / "cache")
    monkeypatch.setattr(np, "save", full)
    found = bench.worker().dataset(key)
    bench.assert_same(found, data)
    assert file_behind(found.raw) is None
    assert not list(bench.folder.rglob("*.part"))


def test_deleting_frees_the_files_and_spares_a_worker_that_is_using_them(bench, large):
    data, key = large
    in_use = bench.worker().dataset(key)
    bench.destroy(key)
    assert not list(bench.folder.rglob("*.npy"))
    bench.assert_same(in_use, data)
