"""Workers share one copy of a large dataset."""

import errno
import shutil
from pathlib import Path

import numpy as np
import pytest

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
        path.write_bytes(spoil(path.read_bytes()))
    found = bench.worker().dataset(key)
    bench.assert_same(found, data)
    assert file_behind(found.values)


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
    bench.worker().store.delete(key)
    assert not list(bench.folder.rglob("*.npy"))
    bench.assert_same(in_use, data)
