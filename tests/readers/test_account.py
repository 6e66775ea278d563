"""Nothing of a table is lost in silence, also where the sample does not show it."""

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from PIL import Image

from untangle_dash.readers import ReadOptions, Report, read, table
from untangle_dash.readers.account import Claim, accounted
from untangle_dash.readers.formats import delimited
from untangle_dash.readers.matrix import Matrix

QUICK = settings(
    max_examples=15,
    deadline=None,
    derandomize=True,
    suppress_health_check=[HealthCheck.function_scoped_fixture],
)
SEEDS = st.integers(0, 2**31)


@pytest.fixture(autouse=True)
def small_samples(monkeypatch):
    """A tenth of the rows at most, so that quick tables are larger than their sample."""
    for module in (table, delimited):
        monkeypatch.setattr(module, "sample_share", lambda rows, width: 0.1)


def sparse_counts(rng, rows, columns):
    """Counts with blanks for 0. A fifth of the columns are filled in one row alone."""
    counts = rng.integers(1, 90, (rows, columns)) * (rng.random((rows, columns)) < 0.6)
    for column in rng.choice(columns, columns // 5, replace=False):
        counts[:, column] = 0
        counts[rng.integers(rows), column] = 77
    return counts


def read_as(opened, frame, as_file):
    return opened(frame) if as_file else read(frame)


@QUICK
@given(seed=SEEDS, as_file=st.booleans())
def test_every_column_of_a_turned_table_is_an_item(opened, seed, as_file):
    rng = np.random.default_rng(seed)
    counts = sparse_counts(rng, 300, int(rng.integers(10, 40)))
    frame = pd.DataFrame(np.where(counts, counts, np.nan)).add_prefix("s")
    frame.insert(0, "OTU ID", [f"otu{n}" for n in range(300)])
    data = read_as(opened, frame, as_file)
    assert list(data.ids) == list(frame.columns[1:])
    assert np.array_equal(data.raw, counts.T)


@QUICK
@given(seed=SEEDS, as_file=st.booleans())
def test_a_label_that_the_sample_misses_is_a_label(opened, seed, as_file):
    rng = np.random.default_rng(seed)
    counts = rng.integers(1, 90, (900, 7))
    counts[:, [0, 6]] = 0
    counts[rng.integers(900, size=2), [0, 6]] = 77
    titles = ["ash", "elm", "fir", "oak", "yew", "bay", "box"]
    frame = pd.DataFrame(np.where(counts, counts, np.nan), columns=titles)
    data = read_as(opened, frame, as_file)
    assert data.labels == tuple(frame) and np.array_equal(data.raw, counts)


@QUICK
@given(seed=SEEDS, as_file=st.booleans(), order=st.sampled_from(["site", "year", "taxon"]))
def test_a_long_table_loses_and_mixes_no_value(opened, seed, as_file, order):
    rng = np.random.default_rng(seed)
    # Only a few sites have a second year, so that the sample may well show none.
    items = [(f"s{n}", 2001) for n in range(200)]
    items += [(f"s{n}", 2002) for n in rng.choice(200, rng.integers(1, 60), replace=False)]
    rows = [(*item, taxon) for item in items for taxon in ("ash", "elm", "fir", "oak")]
    frame = pd.DataFrame(rows, columns=["site", "year", "taxon"]).sort_values(order, kind="stable")
    frame["count"] = rng.integers(1, 500, len(frame))
    frame["note"] = np.where(np.arange(len(frame)) == rng.integers(len(frame)), "odd", "fine")
    data = read_as(opened, frame.reset_index(drop=True), as_file)
    expected = frame.pivot(index=["site", "year"], columns="taxon", values="count")
    at = pd.MultiIndex.from_frame(data.metadata[["site", "year"]])
    assert len(data) == len(items)
    assert np.array_equal(data.raw, expected.loc[at, list(data.labels)])
    assert "Left out 1 column: 'note'" in " ".join(data.warnings)


def test_what_a_loader_passes_over_is_named():
    source = table.in_memory(["a", "b", "c"], [pa.array(range(1000))] * 3)

    def careless(of):
        kept = of.columns([0])[0][:990]
        return Matrix(np.ones((len(kept), 1)), ["a"]), Claim(len(kept), {0})

    accounted(source, careless, report := Report())
    assert report.warnings == ["Left out 10 of the 1,000 rows.", "Left out 2 columns: 'b', 'c'."]


def test_a_reading_ends_with_its_account(opened, shares):
    said = opened(shares.assign(site="x")).assumptions
    assert "40 rows and 5 columns gave 40 items, 4 labels and 1 column of metadata" in said[-1]


def test_lines_with_numbers_are_not_skipped_in_silence(opened):
    body = "".join(f"i{n},1,2,3,4\n" for n in range(9))
    assert "line 11" in opened(f"id,a,b,c,d\n{body}#late,1,2,3\n").warnings[0]


def test_an_archive_of_arrays_is_accounted_for(tmp_path, shares):
    np.savez(tmp_path / "a.npz", probs=shares, age=np.arange(40), losses=np.ones(7))
    data = read(tmp_path / "a.npz")
    assert list(data.metadata) == ["age"] and "'losses'" in data.warnings[0]


@pytest.mark.parametrize("ids", [True, False])
def test_a_side_file_whose_ids_match_nothing_is_joined_with_a_warning(shares, ids):
    frame = shares.set_axis([f"a{n}" for n in range(40)]) if ids else shares
    side = pd.DataFrame({"code" if ids else "id": range(900, 940), "age": 3})
    assert "joined by row order" in read(frame, ReadOptions(metadata=side)).warnings[0]
    assert read(frame, ReadOptions(metadata=side[["age"]])).warnings == ()


def test_images_beside_the_items_are_not_taken_for_ids(shares):
    images = [Image.new("L", (2, 2), shade) for shade in range(40)]
    assert read(shares, ReadOptions(metadata={"image": images})).warnings == ()
