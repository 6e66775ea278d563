"""A tab's work when its dataset is corrected, deleted, or changed on disk."""

import errno
import gzip

import pytest

from tests.web.test_data import TABLE, User
from untangle_dash.readers import ReadOptions, read
from untangle_dash.storage.opened import Origin
from untangle_dash.storage.store import tables


def at_work(tab):
    tab.set("page", "map").send("map.drop", label="a", target=(9, 9)).send("select.row", row=1)
    return work_of(tab)


def work_of(tab):
    return tab.view["map"]["plan"]["placed"], list(tab.data.ids[tab.context.selected])


def started_on(path, earlier=None, **options):
    """Return a tab of a server that has just started on this file, with an earlier tab's view."""
    options = ReadOptions(**options)
    origins = [Origin.of(str(path), options)]
    tab = User(path.with_name("store"), read(path, options), origins=origins)
    tab.view = earlier.view if earlier else tab.view
    return tab.send("start")


@pytest.fixture
def path(tmp_path):
    (tmp_path / "table.csv").write_bytes(TABLE)
    return tmp_path / "table.csv"


def test_save_view_fails_and_says_why_once_the_dataset_is_gone_for_good(tmp_path):
    a, b = User(tmp_path).add(), User(tmp_path)
    key = a.view["dataset"]
    at_work(b.send("open", dataset=key))
    a.send("data.delete", dataset=key).send("trash.empty", ids=[key])
    before = b.view
    assert "Nothing was done or saved" in b.attempt("view.save", name="Mine")[0]
    assert b.view == before and not any((tmp_path / "views").iterdir())
    assert not b.workspace.store.records()
    assert b.send("open", dataset="demo:cars").view["dataset"] == "demo:cars"


def test_a_tab_is_led_to_the_last_of_several_corrections(tmp_path):
    a, b = User(tmp_path).add(), User(tmp_path)
    work = at_work(b.send("open", dataset=a.view["dataset"]))
    a.read("data.correct", scale="columns").read("data.correct", scale="softmax")
    assert b.send("start").data.scale == "rows" and "was corrected" in str(b.panel("fate"))
    assert b.send("data.carry").data.scale == "softmax" and work_of(b) == work
    assert b.panel("fate") is None
    assert ["a", 9, 9] not in b.send("map.undo").view["map"]["plan"]["placed"]

    a.read("data.automatic")
    assert b.send("data.carry").data.scale == "rows" and a.send("start").panel("fate") is None


def test_a_file_that_has_changed_across_a_restart(path):
    work = at_work(before := started_on(path))
    head, *rows = TABLE.splitlines(keepends=True)
    path.write_bytes(b"".join([head, b"new,x,9,1,1,1,0.5\n", *rows]))
    tab = started_on(path, before)
    assert tab.workspace.identity == before.workspace.identity
    assert (len(tab.data), work_of(tab), tab.notices) == (3, work, [])
    assert "changed on disk" in str(tab.panel("fate"))

    saved = tab.send("view.save", name="Mine").view["data"]["saved"]
    assert (len(tab.send("data.carry").data), work_of(tab)) == (4, work)
    assert (len(tab.send("view.open", id=saved).data), work_of(tab)) == (3, work)


def test_read_again_reads_the_file_with_the_command_lines_options(path):
    tab = started_on(path, labels="a..c")
    path.write_bytes(TABLE + b"new,x,9,1,1,1,0.5\n")
    tab.read("data.correct", scale="columns")
    assert (len(tab.data), tab.data.labels, tab.data.scale) == (4, ("a", "b", "c"), "columns")

    path.write_bytes(TABLE + b"new,x,9,1,1,1,0.5\nnewer,x,1,9,1,1,0.5\n")
    tab = started_on(path, tab, labels="a..c").read("data.flip", column="d")
    assert (len(tab.data), len(tab.data.labels), tab.data.scale) == (5, 4, "columns")
    assert len(tab.workspace.store.records()) == 1

    path.unlink()
    shown = tab.read("data.correct", scale="rows").page()
    assert len(tab.data) == 5 and "table.csv" in shown and str(path.parent) not in shown


@pytest.mark.parametrize("step", ["unpacking", "storing"])
def test_a_full_disk_is_not_blamed_on_the_file(tmp_path, monkeypatch, step):
    def full(*arguments, **options):
        raise OSError(errno.ENOSPC, "No space left on device")

    tab = User(tmp_path)
    upload = tab.upload(gzip.compress(TABLE))
    with monkeypatch.context() as patch:
        target = (gzip.GzipFile, "read") if step == "unpacking" else (tables.pq, "write_table")
        patch.setattr(*target, full)
        shown = tab.read("data.uploaded", upload=upload).page()
    assert "disk is full" in shown and "cannot be read" not in shown
    assert len(tab.read("data.retry").data) == 3
