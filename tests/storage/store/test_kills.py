"""Processes that are killed between any two steps of a deletion, a backup or a migration."""

import itertools
import multiprocessing
import os
import random
import shutil
import signal
import sys
from pathlib import Path

import pytest

from untangle_dash.storage.backup import back_up, restore
from untangle_dash.storage.cache import MemoryCache
from untangle_dash.storage.store import Store
from untangle_dash.storage.store.documents import Names
from untangle_dash.storage.workspace import Workspace

pytestmark = pytest.mark.skipif(
    "forkserver" not in multiprocessing.get_all_start_methods(), reason="needs fork"
)
FORMAT_1 = Path(__file__).with_name("format-1")
CHANGES = {"os.rename", "os.remove", "os.rmdir", "os.link", "os.utime"}


def mortal(step, work, *arguments):
    steps = itertools.count()

    def watch(event, about):
        writes = event in CHANGES or (event == "open" and about[2] & (os.O_WRONLY | os.O_RDWR))
        if writes and next(steps) == step:
            os.kill(os.getpid(), signal.SIGKILL)

    sys.dont_write_bytecode = True
    sys.addaudithook(watch)
    work(*arguments)


def finishes(step, work, *arguments):
    """Do the work in a process that is killed just before that change to the disk."""
    processes = multiprocessing.get_context("forkserver")
    processes.set_forkserver_preload(["untangle_dash.web.app", __name__])
    process = processes.Process(target=mortal, args=(step, work, *arguments))
    process.start()
    process.join()
    assert process.exitcode in (0, -signal.SIGKILL)
    return process.exitcode == 0


def delete(folder, key, views):
    Store(folder).delete(key, views)


def take_back(folder, key, views):
    Store(folder).trash.restore(key)


def empty(folder, key, views):
    Store(folder).trash.empty([key])


def whole(bench):
    """Return the datasets that open with their uploads, and the views, in the trash or not."""
    workspace = bench.worker()
    store = workspace.store
    assert store.faults() == []
    keys = {path.name for path in (bench.folder / "datasets").glob("*")}
    for key in keys:
        assert workspace.dataset(key).total == 40
        assert store.uploads.path(store.record(key).reading.source).read_bytes()
    views = [store.find_view(path.stem) for path in (bench.folder / "views").glob("*")]
    assert all({*view.datasets} <= keys for view in views)
    return keys, {view.id for view in views}


@pytest.fixture
def filled(bench):
    """Two datasets with two views each: by key, the ids of the views."""
    keys = [bench.stored(name=f"{n}.csv") for n in range(2)]
    return {key: [bench.worker().save_view("V", {}, [key]).id for _ in range(2)] for key in keys}


def test_a_dataset_and_its_views_are_deleted_and_restored_together(bench, filled):
    key, store, before, kills = next(iter(filled)), bench.worker().store, whole(bench), 0
    for work, offered in ((delete, 1), (take_back, 2)):
        copy = shutil.copytree(bench.folder, bench.folder.with_name(work.__name__))
        for step in itertools.count():
            shutil.rmtree(bench.folder)
            shutil.copytree(copy, bench.folder)
            acknowledged = finishes(step, work, bench.folder, key, filled[key])
            assert whole(bench) == before
            assert len(store.views()) == 2 * len(store.records())
            assert len(store.records()) + len(store.trash.entries()) == 2
            if acknowledged:
                break
            kills += 1
        assert len(store.records()) == offered
    assert kills >= 8


def test_emptying_the_trash_touches_nothing_else_and_brings_nothing_back(bench, filled):
    (key, other), store = filled, bench.worker().store
    store.delete(key, filled[key])
    copy = shutil.copytree(bench.folder, bench.folder.with_name("copy"))
    for step in itertools.count():
        shutil.rmtree(bench.folder)
        shutil.copytree(copy, bench.folder)
        acknowledged = finishes(step, empty, bench.folder, key, ())
        found = whole(bench)
        assert list(store.records()) == [other]
        assert {view.id for view in store.views()} == {*filled[other]}
        if acknowledged:
            break
    assert step >= 8 and found == ({other}, {*filled[other]})


def test_a_killed_backup_leaves_the_earlier_archive_or_the_new_one(bench, filled, tmp_path):
    archive, other = tmp_path / "backup.zip", type(bench)(tmp_path / "other")
    back_up(bench.folder, archive)
    earlier, chance = whole(bench), random.Random(0)
    bench.stored(name="later.csv")
    now, step, kills = whole(bench), 0, 0
    while not finishes(step, back_up, bench.folder, archive):
        step, kills = step + chance.randint(1, 5), kills + 1
        restore(archive, other.folder)
        assert whole(other) in (earlier, now) and whole(bench) == now
        shutil.rmtree(other.folder)
    restore(archive, other.folder)
    assert kills >= 10 and whole(other) == now


def test_a_killed_restore_is_whole_so_far_and_can_be_run_again(bench, filled, tmp_path):
    archive, other = tmp_path / "backup.zip", type(bench)(tmp_path / "other")
    key = next(iter(filled))
    bench.worker().store.delete(key, filled[key])
    back_up(bench.folder, archive)
    expected, chance, step, kills = whole(bench), random.Random(0), 0, 0
    while not finishes(step, restore, archive, other.folder):
        step, kills = step + chance.randint(1, 5), kills + 1
        whole(other)
        restore(archive, other.folder)
        assert whole(other) == expected
        assert other.worker().store.records() == bench.worker().store.records()
        shutil.rmtree(other.folder)
    assert kills >= 10


def first_writes(folder):
    store = Workspace(folder, cache=MemoryCache()).store
    [key] = store.records()
    store.rename(key, lambda names: Names(title=names.title, display=names.display))
    store.add_view("New", {}, [key])


def test_a_format_1_store_is_whole_wherever_its_migration_is_killed(bench):
    shutil.copytree(FORMAT_1, bench.folder)
    workspace = bench.worker(read_only=True)
    [(key, record)], [view] = workspace.store.records().items(), workspace.store.views()
    data = workspace.dataset(key)
    for step in itertools.count():
        shutil.rmtree(bench.folder)
        shutil.copytree(FORMAT_1, bench.folder)
        acknowledged = finishes(step, first_writes, bench.folder)
        later = bench.worker()
        assert later.store.faults() == [] and later.store.view(view.id) == view
        assert later.store.record(key).but(format=1) == record and record.owner is None
        assert all(later.store.uploads.path(upload).read_bytes() for upload in record.uploads)
        bench.assert_same(later.dataset(key), data)
        if acknowledged:
            break
    assert step >= 8 and later.store.record(key).format == 2 and len(later.store.views()) == 2
