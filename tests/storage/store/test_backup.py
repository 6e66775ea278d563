"""A backup is the store at one moment, and restoring it can do no harm."""

import hashlib
import json
import shutil
import threading
import zipfile
from pathlib import Path

import pytest

from untangle_dash.cli import main
from untangle_dash.core.errors import InputError
from untangle_dash.storage.backup import back_up, restore
from untangle_dash.storage.store.documents import FORMAT, Names

KEPT = ("datasets/", "uploads/", "views/")


def kept(bench):
    return {name: content for name, content in bench.files().items() if name.startswith(KEPT)}


@pytest.fixture
def other(bench, tmp_path):
    return type(bench)(tmp_path / "elsewhere" / "store")


@pytest.fixture
def archive(bench, tmp_path):
    key, deleted = bench.stored(), bench.stored(name="deleted.csv")
    bench.worker().save_view("View", {}, [key])
    bench.worker().store.delete(deleted)
    back_up(bench.folder, tmp_path / "backup.zip")
    return tmp_path / "backup.zip"


def run(capsys, *words):
    with pytest.raises(SystemExit) as stop:
        main([*map(str, words)])
    return stop.value.code, "".join(capsys.readouterr())


@pytest.mark.parametrize("name", ["format-1", "format-1-views", "format-2", "format-2-truth"])
def test_the_commands_carry_every_file_of_a_store(bench, other, tmp_path, capsys, name):
    shutil.copytree(Path(__file__).with_name(name), bench.folder)
    marker, archive = (bench.folder / "store.json").read_bytes(), tmp_path / "b.zip"
    assert run(capsys, "backup", "--store", bench.folder, "-o", archive)[0] == 0
    code, said = run(capsys, "restore", archive, "--store", other.folder)
    assert code == 0 and f"{len(bench.worker().store.views())} saved view" in said
    assert kept(other) == kept(bench) != {}
    assert (bench.folder / "store.json").read_bytes() == marker


def test_a_mistaken_path_gets_a_message(bench, archive, tmp_path, capsys):
    for words, said in {
        ("backup", "--store", tmp_path / "none", "-o", tmp_path / "b.zip"): "no store",
        ("backup", "--store", bench.folder, "-o", tmp_path / "none" / "b.zip"): "Cannot write",
        ("backup", "--store", bench.folder, "-o", tmp_path): "Cannot write",
        ("restore", tmp_path / "none.zip", "--store", bench.folder): "Cannot open",
    }.items():
        code, text = run(capsys, *words)
        assert code == 2 and said in text
    assert sorted(path.name for path in tmp_path.iterdir()) == ["backup.zip", "store"]


def test_the_trash_is_restored_as_trash(bench, other, archive):
    restore(archive, other.folder)
    store = other.worker().store
    assert [entry.title for entry in store.trash.entries()] == ["deleted.csv"]
    assert store.records() == bench.worker().store.records()


def test_restoring_overwrites_nothing_and_deletes_nothing(bench, archive):
    store = bench.worker().store
    [key], [view], [deleted] = store.records(), store.views(), store.trash.entries()
    store.rename(key, lambda _: Names(title="Later"))
    store.trash.restore(deleted.id)
    before = bench.files()
    store.view_path(view.id).unlink()
    counts = restore(archive, bench.folder)
    assert (counts.datasets, counts.views, counts.present) == (0, 1, 2)
    assert bench.files() == before


def listed(members):
    digests = {name: hashlib.sha256(content).hexdigest() for name, content in members.items()}
    del digests["backup.json"]
    return members | {"backup.json": json.dumps({"format": FORMAT, "files": digests}).encode()}


def a_table(members):
    return next(name for name in members if name.endswith("values.parquet"))


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda m: m | {a_table(m): b"other"}, "is damaged"),
        (lambda m: {name: m[name] for name in m if name != a_table(m)}, "not those that it lists"),
        (lambda m: m | {"backup.json": b"[]"}, "no readable list"),
        (lambda m: m | {"backup.json": b'{"format": 99}'}, "later version"),
        (lambda m: listed(m | {"../../outside": b"x"}), "no store holds"),
        (lambda m: listed(m | {f"{a_table(m)}/../../../../outside": b"x"}), "no store holds"),
        (lambda m: listed(m | {"store.json": b"{}"}), "no store holds"),
    ],
)
def test_an_unsound_archive_restores_nothing(other, archive, spoil, words):
    with zipfile.ZipFile(archive) as packed:
        members = spoil({name: packed.read(name) for name in packed.namelist()})
    with zipfile.ZipFile(archive, "w") as packed:
        for name, content in members.items():
            packed.writestr(name, content)
    with pytest.raises(InputError, match=words):
        restore(archive, other.folder)
    assert not kept(other) and not list(archive.parent.rglob("outside"))


def test_a_changed_or_missing_byte_is_noticed_or_harmless(bench, other, archive):
    whole, refused = archive.read_bytes(), 0
    for at in range(0, len(whole), 97):
        for damaged in (whole[:at], whole[:at] + bytes([whole[at] ^ 0x55]) + whole[at + 1 :]):
            archive.write_bytes(damaged)
            try:
                restore(archive, other.folder)
                assert kept(other) == kept(bench)
                shutil.rmtree(other.folder)
            except InputError as error:
                assert "Nothing was restored" in str(error) and not kept(other)
                refused += 1
    assert refused > len(whole) / 97


def test_a_backup_is_consistent_while_others_write(bench, other, tmp_path):
    bench.stored()
    enough = threading.Event()

    def churn():
        while not enough.is_set():
            key, workspace = bench.stored(name="passing.csv"), bench.worker()
            workspace.store.delete(key, [workspace.save_view("View", {}, [key]).id])
            workspace.store.trash.empty([key])

    writer, seen = threading.Thread(target=churn), set()
    writer.start()
    try:
        for _ in range(3000):
            back_up(bench.folder, tmp_path / "b.zip")
            restore(tmp_path / "b.zip", other.folder)
            found, names = other.worker(), other.files()
            keys = [path.name for path in (other.folder / "datasets").iterdir()]
            for key in keys:
                assert found.dataset(key).total == 40
                assert found.store.uploads.find(found.store.record(key).reading.source)
            for path in (other.folder / "views").iterdir():
                assert {*found.store.find_view(path.stem).datasets} <= {*keys}
            seen.add(len(names))
            shutil.rmtree(other.folder)
            if len(seen) >= 4:
                break
    finally:
        enough.set()
        writer.join()
    assert len(seen) >= 4
