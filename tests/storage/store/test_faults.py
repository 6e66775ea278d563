"""Full disks, damage, read-only mode and formats from the future."""

import errno
import io
import itertools
import os
import shutil

import pytest

from untangle_dash.core.errors import InputError
from untangle_dash.storage.reading import reading_of, store_reading
from untangle_dash.storage.store.documents import FORMAT, Names
from untangle_dash.storage.workspace import Workspace


def writes(workspace, key, view):
    """Return every way to change a store."""
    store, reading = workspace.store, reading_of(workspace, key)
    return [
        lambda: store.uploads.begin("t.csv", 5),
        lambda: store.uploads.append(key, 0, io.BytesIO(b"a")),
        lambda: store.uploads.cancel(key),
        lambda: store_reading(workspace, reading.but(scale="columns")),
        lambda: workspace.keep(workspace.default_key),
        lambda: workspace.save_view("New", {}, ["demo:cars"]),
        lambda: store.rename(key, lambda _: Names(title="New")),
        lambda: store.delete_view(view.id),
        lambda: store.delete(key, [view.id]),
    ]


def make_newer(path):
    path.write_text(path.read_text().replace(f'"format": {FORMAT}', f'"format": {FORMAT + 1}', 1))


def test_read_only_refuses_every_write(bench):
    key = bench.stored()
    view = bench.worker().save_view("Kept", {}, [key])
    os.utime(bench.folder / "partial" / bench.worker().store.uploads.begin("t", 1), (0, 0))
    before = bench.files()
    workspace = bench.worker(bench.counts(), read_only=True)
    for write in writes(workspace, key, view):
        with pytest.raises(InputError, match="read-only"):
            write()
    assert len(workspace.dataset(key)) == 4
    assert workspace.store.view(view.id) == view
    assert bench.files() == before


def test_a_newer_store_is_left_untouched(bench):
    key, running = bench.stored(), bench.worker(bench.counts())
    view = running.save_view("Kept", {}, [key])
    make_newer(bench.folder / "store.json")
    before = bench.files()
    for attempt in (lambda: Workspace(bench.folder), *writes(running, key, view)):
        with pytest.raises(InputError, match=f"has format {FORMAT + 1}.*Upgrade"):
            attempt()
    assert bench.files() == before


@pytest.mark.parametrize(
    ("spoil", "message"), [(make_newer, "Upgrade"), (lambda p: p.write_text("[1"), "damaged")]
)
def test_a_record_that_cannot_be_read_is_named_and_keeps_its_files(bench, spoil, message):
    bad, good = bench.stored(), bench.stored(name="other.csv")
    spoil(bench.folder / "datasets" / bad / "dataset.json")
    for path in bench.folder.rglob("*"):
        os.utime(path, (0, 0))
    before, workspace = bench.files(), bench.worker()
    assert list(workspace.store.records()) == [good]
    [fault] = workspace.store.faults()
    assert bad in fault
    with pytest.raises(InputError, match=message):
        workspace.dataset(bad)
    assert bench.files() == before


@pytest.mark.parametrize("table", ["values.parquet", "items.parquet"])
def test_damaged_tables_are_noticed_and_mended_by_reading_again(bench, table):
    key = bench.stored()
    expected, path = bench.worker().dataset(key), bench.folder / "datasets" / key / table
    content = path.read_bytes()
    for damaged in (b"", content[:-9], content[:40] + bytes(60) + content[100:]):
        path.write_bytes(damaged)
        workspace = bench.worker()
        with pytest.raises(InputError, match="damaged"):
            workspace.dataset(key)
        assert store_reading(workspace, reading_of(workspace, key)) == key
        bench.assert_same(workspace.dataset(key), expected)


def test_a_disk_that_fills_at_any_step_harms_nothing(bench, monkeypatch):
    key = bench.stored()
    expected, view = bench.worker().dataset(key), bench.worker().save_view("Kept", {}, [key])
    sync = os.fsync
    for step in itertools.count():
        workspace, calls = bench.worker(bench.counts(seed=step)), itertools.count()

        def filling(descriptor, calls=calls, step=step):
            if next(calls) == step:
                raise OSError(errno.ENOSPC, "No space left on device", str(bench.folder))
            sync(descriptor)

        with monkeypatch.context() as patch:
            patch.setattr(os, "fsync", filling)
            try:
                workspace.save_view("New", {}, [workspace.default_key])
                bench.stored(name=f"{step}.csv")
                break
            except InputError as error:
                assert "disk is full" in str(error)
        assert not list((bench.folder / "partial").iterdir())
        later = bench.worker()
        assert not later.store.faults()
        assert all(len(later.dataset(stored)) for stored in later.store.records())
        assert later.store.view(view.id) == view
        bench.assert_same(later.dataset(key), expected)
    assert step > 10


def test_an_upload_that_cannot_fit_is_refused_at_once(bench, monkeypatch):
    usage = shutil.disk_usage(".")._replace(free=10)
    monkeypatch.setattr(shutil, "disk_usage", lambda _: usage)
    with pytest.raises(InputError, match="disk is full"):
        bench.upload()


def test_the_cache_may_be_deleted(bench):
    workspace = Workspace(bench.folder)
    view = workspace.save_view("Kept", {}, [key := bench.stored()])
    shutil.rmtree(bench.folder / "cache")
    later = Workspace(bench.folder)
    assert later.store.view(view.id) == view
    assert later.dataset(key).total == 40
