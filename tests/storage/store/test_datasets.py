"""What is stored comes back equal, for every worker."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from untangle_dash.core.dataset import Dataset
from untangle_dash.core.errors import InputError
from untangle_dash.core.text import TEXT
from untangle_dash.readers.demos import demos
from untangle_dash.storage.store import tables
from untangle_dash.storage.store.documents import Names


@settings(max_examples=25)
@given(
    labels=st.lists(st.text(max_size=6), min_size=3, max_size=6, unique=True),
    ids=st.lists(st.text(max_size=4), min_size=2, max_size=9),
    columns=st.lists(st.sampled_from(["id", "flawed", "a.b", "", "é"]), max_size=5, unique=True),
    scale=st.sampled_from(["none", "rows", "columns", "softmax"]),
    seed=st.integers(0, 99),
)
def test_any_dataset_is_the_same_after_a_restart(bench, labels, ids, columns, scale, seed):
    random, items = np.random.default_rng(seed), len(ids)
    kinds = [
        pd.array([None, *ids[1:]], TEXT),
        random.integers(0, 9, items),
        np.where(random.random(items) < 0.5, np.nan, 0.1),
        pd.date_range("2020-01-01", periods=items),
        pd.array([None, *[True] * (items - 1)], "boolean"),
    ]
    data = Dataset.build(
        random.random((items, len(labels))),
        labels,
        name=ids[0],
        ids=ids,
        display=[label.upper() for label in labels],
        groups={"z": labels[2:], "a": labels[:2]},
        scale=scale,
        metadata=pd.DataFrame(dict(zip(columns, kinds, strict=False)), index=range(items)),
        flawed=np.arange(items) == 1 if scale != "columns" else None,
        assumptions=["So it was read."],
        warnings=["Mind this."],
    )
    key = bench.kept(data)
    found = bench.worker().dataset(key)
    bench.assert_same(found, data)
    assert list(found.groups) == ["z", "a"]


def test_single_precision_and_many_row_groups(bench, monkeypatch):
    monkeypatch.setattr(tables, "_CELLS_AT_ONCE", 28)
    data = bench.counts()
    data = replace(data, raw=data.raw.astype(np.float32))
    bench.assert_same(bench.worker().dataset(bench.kept(data)), data)


def test_metadata_of_mixed_objects_becomes_text(bench):
    data = bench.counts(3, metadata=pd.DataFrame({"odd": [1, "two", [3]]}))
    assert list(bench.worker().dataset(bench.kept(data)).metadata["odd"]) == ["1", "two", "[3]"]


def test_open_datasets_come_first_under_keys_that_follow_their_content(bench):
    stored = bench.stored()
    variants = [
        bench.counts(),
        bench.counts(seed=1),
        bench.counts(name="other"),
        bench.counts(scale="columns"),
        bench.counts(ids=list(map(str, range(40)))),
        bench.counts(metadata=pd.DataFrame({"m": range(40)})),
        bench.counts(metadata=pd.DataFrame({"m": range(1, 41)})),
    ]
    workspace = bench.worker(*variants)
    entries = workspace.entries()
    assert [e.kind for e in entries] == ["open"] * 7 + ["stored"] + ["demo"] * len(demos())
    assert entries[7].key == stored
    assert workspace.default_key == entries[0].key == bench.worker(bench.counts()).default_key
    assert workspace.dataset(entries[1].key) is variants[1]
    assert bench.worker().default_key == "demo:" + next(iter(demos()))


def test_a_kept_dataset_is_listed_once(bench):
    key = bench.kept(bench.counts())
    entries = bench.worker(bench.counts()).entries()
    assert [(e.key, e.kind) for e in entries if e.kind != "demo"] == [(key, "stored")]


def test_listing_opens_no_table(bench):
    key = bench.stored()
    for table in bench.folder.rglob("*.parquet"):
        table.unlink()
    assert bench.worker().entry(key).about == "4 items by 4 labels"


def test_threads_get_one_object(bench):
    key, workspace = bench.stored(), bench.worker()
    with ThreadPoolExecutor(6) as pool:
        found = list(pool.map(workspace.dataset, [key] * 6))
    assert all(data is found[0] for data in found)


def test_few_datasets_stay_loaded(bench):
    first, *others = (bench.kept(bench.counts(seed=seed)) for seed in range(8))
    workspace = bench.worker()
    dropped = workspace.dataset(first)
    last = [workspace.dataset(key) for key in others][-1]
    assert workspace.dataset(others[-1]) is last
    assert workspace.dataset(first) is not dropped


def test_a_worker_notices_what_another_renames_and_deletes(bench):
    key, mine, theirs = bench.stored(), bench.worker(), bench.worker()
    before = mine.dataset(key)
    theirs.store.rename(key, lambda _: Names(title="Mine", display={"b": "Bee"}))
    after = mine.dataset(key)
    assert (after.name, after.display) == ("Mine", ("a", "Bee", "c", "d"))
    assert after.labels == before.labels
    assert after.values is before.values
    assert mine.dataset(key) is after
    bench.destroy(key)
    with pytest.raises(InputError, match="not here any more"):
        mine.dataset(key)


@pytest.mark.parametrize("key", ["", "..", "demo:", "demo:../demos", "0" * 16, "a\0", "x" * 999])
def test_an_unknown_key_gets_a_plain_message(bench, key):
    bench.stored()
    workspace = bench.worker()
    before = bench.files()
    for ask in (workspace.entry, workspace.dataset, workspace.keep, workspace.store.delete):
        with pytest.raises(InputError, match="not here any more"):
            ask(key)
    assert bench.files() == before


def test_a_path_is_no_key(bench, tmp_path):
    (tmp_path / "own.csv").write_text("a,b,c\n1,2,3\n3,2,1\n")
    with pytest.raises(InputError, match="not here any more"):
        bench.worker().dataset(str(tmp_path / "own.csv"))


def test_emptying_the_trash_leaves_nothing_of_the_data(bench):
    side = bench.upload(b"name,age\n007,1\nNA,2\nq,3\nr,4\n")
    bench.destroy(bench.stored(metadata=side))
    assert {path for path, content in bench.files().items() if content} == {"store.json"}
