"""Uploads, and correcting how they were read."""

import io
import os

import pytest

from untangle_dash.core.errors import InputError
from untangle_dash.storage.reading import reading_of, store_reading, survey, take_over
from untangle_dash.storage.store.documents import Names, Reading

LOGITS = b"id,a,b,c\nx,-1.5,2,0.5\ny,0.25,-2,1\nz,1,1.5,-3\n"


def correct(workspace, old, **changes):
    new = store_reading(workspace, reading_of(workspace, old).but(**changes))
    take_over(workspace, old, new)
    return new


def test_pieces_may_reach_different_workers(bench):
    id = bench.worker().store.uploads.begin("t.csv", len(LOGITS))
    offsets = range(0, len(LOGITS), 20)
    whole = [
        bench.worker().store.uploads.append(id, at, io.BytesIO(LOGITS[at : at + 20]))
        for at in offsets
    ]
    assert whole == [False] * (len(offsets) - 1) + [True]
    assert bench.worker().store.uploads.path(id).read_bytes() == LOGITS


@pytest.mark.parametrize(
    ("offset", "piece", "message"), [(3, b"abc", "broken off"), (0, b"x" * 11, "grew")]
)
def test_a_wrong_piece_makes_no_upload(bench, offset, piece, message):
    uploads = bench.worker().store.uploads
    id = uploads.begin("t.csv", 10)
    with pytest.raises(InputError, match=message):
        uploads.append(id, offset, io.BytesIO(piece))
    assert uploads.find(id) is None


def test_a_cancelled_upload_leaves_nothing(bench):
    uploads = bench.worker().store.uploads
    id = uploads.begin("t.csv", 10)
    uploads.append(id, 0, io.BytesIO(b"abc"))
    uploads.cancel(id)
    assert {path for path, content in bench.files().items() if content} == {"store.json"}


@pytest.mark.parametrize(("size", "message"), [(101, "UNTANGLE_MAX_BYTES"), (0, "is empty")])
def test_a_file_is_refused_before_it_is_sent(bench, monkeypatch, size, message):
    monkeypatch.setenv("UNTANGLE_MAX_BYTES", "100")
    with pytest.raises(InputError, match=message):
        bench.worker().store.uploads.begin("t.csv", size)


@pytest.mark.parametrize(
    ("name", "shown"),
    [("../../up.csv", "up.csv"), ("C:\\my\\up.csv", "up.csv"), ("u\0p\n", "up"), ("/", "upload")],
)
def test_a_name_never_becomes_a_path(bench, tmp_path, name, shown):
    assert bench.worker().entry(bench.stored(name=name)).title == shown
    assert not [path for path in tmp_path.rglob("*") if path.stem == "up"]


def test_a_file_that_needs_an_option_is_not_sent_twice(bench):
    reading, workspace = Reading(source=bench.upload(LOGITS)), bench.worker()
    with pytest.raises(InputError, match="softmax") as refusal:
        store_reading(workspace, reading)
    assert str(bench.folder) not in str(refusal.value)
    assert survey(workspace, reading).columns == ("id", "a", "b", "c")
    key = store_reading(workspace, reading.but(scale="softmax"))
    assert workspace.dataset(key).values.sum(axis=1) == pytest.approx(1)


def test_a_correction_takes_the_place_and_the_names(bench):
    old, workspace = bench.stored(), bench.worker()
    workspace.store.rename(old, lambda _: Names(title="Mine", display={"a": "Ay", "d": "Dee"}))
    new = correct(workspace, old, labels="a..c")
    assert list(workspace.store.records()) == [new]
    data = bench.worker().dataset(new)
    assert (data.name, data.display) == ("Mine", ("Ay", "b", "c"))
    assert (list(data.ids), list(data.metadata)) == (["007", "NA", "q", "r"], ["kind", "d"])
    assert correct(workspace, new, labels=None) == old


def test_a_correction_leaves_a_saved_view_its_items(bench):
    old, workspace = bench.stored(), bench.worker()
    before = workspace.dataset(old)
    workspace.save_view("Figure 1", {}, [old])
    new = correct(workspace, old, scale="columns")
    assert bench.worker().dataset(new).scale == "columns"
    assert workspace.entry(old).title == "table.csv (earlier reading)"
    bench.destroy(new)
    bench.assert_same(bench.worker().dataset(old), before)
    assert reading_of(workspace, old).source != old


def test_a_failed_correction_changes_nothing(bench):
    key, workspace = bench.stored(), bench.worker()
    before = bench.files()
    with pytest.raises(InputError, match="nothing"):
        correct(workspace, key, id="nothing")
    assert bench.files() == before


def test_the_same_file_twice_is_one_dataset(bench):
    key = bench.stored()
    bench.worker().store.rename(key, lambda _: Names(title="Mine"))
    assert bench.stored() == key
    assert bench.worker().entry(key).title == "Mine"
    assert len(list((bench.folder / "uploads").iterdir())) == 1


def test_changing_a_demo_or_a_kept_dataset_makes_a_copy(bench):
    kept, workspace = bench.kept(bench.counts()), bench.worker()
    for key in ("demo:digits", kept):
        new = correct(workspace, key, scale="columns")
        assert workspace.dataset(new).scale == "columns" != workspace.dataset(key).scale
        assert workspace.entry(new).credit == workspace.entry(key).credit
    bench.destroy(kept)
    assert reading_of(workspace, new) == Reading(source=new)


def test_only_what_is_stale_and_unused_is_swept(bench):
    key, unused, uploads = bench.stored(), bench.upload(LOGITS), bench.worker().store.uploads
    stale = uploads.begin("stale.csv", 9)
    foreign = bench.folder / "partial" / "notes.txt"
    foreign.write_text("not the store's")
    for path in bench.folder.rglob("*"):
        os.utime(path, (0, 0))
    assert (bench.folder / "partial" / stale).exists()
    live, fresh = uploads.begin("live.csv", 9), bench.upload(LOGITS)
    workspace = bench.worker()
    assert {path.name for path in foreign.parent.iterdir()} == {live, "notes.txt"}
    assert uploads.find(unused) is None
    assert uploads.find(fresh)
    assert uploads.find(reading_of(workspace, key).source)
