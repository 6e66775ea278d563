"""What is deleted can be restored, until it lapses or the trash is emptied."""

import json
from datetime import UTC, datetime, timedelta

import pytest

from untangle_dash.core.errors import InputError
from untangle_dash.storage.store.actor import Actor

A, B = Actor("a"), Actor("b")


def age(bench, id, days):
    path = bench.folder / "trash" / f"{id}.json"
    made = (datetime.now(UTC) - timedelta(days=days)).isoformat()
    path.write_text(json.dumps(json.loads(path.read_text()) | {"made": made}))


def test_a_dataset_comes_back_with_its_views_but_not_one_deleted_before(bench):
    key, workspace = bench.stored(), bench.worker()
    kept, dropped = (workspace.save_view(name, {}, [key]) for name in ("Kept", "Dropped"))
    store, before = workspace.store, workspace.dataset(key)
    store.delete_view(dropped.id)
    store.delete(key, [kept.id], A)
    assert not store.records() and not store.views()
    with pytest.raises(InputError, match=r"'Kept' was deleted by a, and is in the trash until \d"):
        store.view(kept.id)

    bench.worker().store.trash.restore(key)
    assert (list(store.records()), store.views()) == ([key], [kept])
    bench.assert_same(bench.worker().dataset(key), before)
    with pytest.raises(InputError, match="not in the trash any more"):
        store.trash.restore(key)


@pytest.mark.parametrize(("days", "is_there"), [(29.9, True), (30.1, False)])
def test_the_trash_keeps_things_for_30_days(bench, days, is_there):
    key, workspace = bench.stored(), bench.worker()
    workspace.store.delete(key, [workspace.save_view("View", {}, [key]).id])
    age(bench, key, days)
    bench.worker()
    for part in ("datasets", "views", "uploads", "trash"):
        assert any((bench.folder / part).iterdir()) == is_there, part


def test_a_colleagues_view_outlasts_the_deletion_and_the_emptying(bench):
    key, workspace = bench.stored(), bench.worker()
    store, theirs = workspace.store, workspace.save_view("Theirs", {}, [key], B)
    store.delete(key, by=A)
    assert [entry.id for entry in store.trash.empty([key], A)] == [key]
    age(bench, key, 400)
    later = bench.worker()
    assert later.store.views() == [theirs] and later.dataset(key).total == 40

    store.delete_view(theirs.id, B)
    assert store.trash.empty([key, theirs.id]) == []
    assert store.record(key) is None and not store.trash.entries()


def test_emptying_takes_only_what_the_user_was_shown(bench):
    shown, late, live = (bench.stored(name=f"{n}.csv") for n in range(3))
    store = bench.worker().store
    store.delete(shown)
    store.delete(late)
    store.trash.empty([shown, live])
    assert [entry.id for entry in store.trash.entries()] == [late]
    assert store.record(shown) is None and list(store.records()) == [live]


def test_uploading_it_again_takes_a_dataset_out_of_the_trash(bench):
    key, workspace = bench.stored(), bench.worker()
    view = workspace.save_view("View", {}, [key])
    workspace.store.delete(key, [view.id])
    assert bench.stored() == key and list(workspace.store.records()) == [key]
    assert [entry.id for entry in workspace.store.trash.entries()] == [view.id]


def test_a_quota_counts_the_trash_and_the_uploads_under_way(bench):
    key = bench.kept(bench.counts(2000))
    used = sum(len(content) for content in bench.files().values() if content)
    workspace = bench.worker(bench.counts(2000, seed=1), quota=used + 1000)
    uploads = workspace.store.uploads
    first = uploads.begin("t.csv", 700)
    with pytest.raises(InputError, match="quota"):
        uploads.begin("t.csv", 700)
    uploads.cancel(first)

    workspace.store.delete(key)
    before = bench.files()
    with pytest.raises(InputError, match=r"quota.*Nothing was changed"):
        workspace.save_view("View", {}, [workspace.default_key])
    assert bench.files() == before
    workspace.store.trash.empty([key])
    workspace.keep(workspace.default_key)
    assert list(workspace.store.records()) == [workspace.default_key]
