"""The floor, and the measures that ignore it, against their definitions in plain NumPy."""

import numpy as np
import pytest
from scipy.stats import rankdata

import untangle_dash as ud
from benchmarks.evidence import dataset
from benchmarks.nulls import NULLS, null_table
from untangle_dash.cli import main

TOPICS = null_table("smoothed topics", 300, 20, 0)


def floorless(values):
    rows = []
    for row in values:
        lowest = row <= row.min() * 1.001
        is_floor = lowest.sum() >= max(3, len(row) / 3)
        rows.append(np.where(lowest, 0, row - row.min()) if is_floor else row)
    return np.array(rows)


def by_definition(values, measure):
    values = floorless(values)
    if measure == "overlap":
        totals = values.sum(axis=0)
        return np.sqrt(values).T @ np.sqrt(values) / np.sqrt(np.outer(totals, totals))
    ranks = rankdata(values, axis=0) - (len(values) + 1) / 2
    plain, mean = np.corrcoef(ranks.T), ranks.mean(axis=1)
    if measure == "auto" and plain[np.triu_indices(len(plain), 1)].mean() <= 0.25:
        return plain
    return np.corrcoef((ranks - np.outer(mean, mean @ ranks) / (mean @ mean)).T)


@pytest.mark.parametrize("measure", ["auto", "adjusted", "overlap"])
@pytest.mark.parametrize(
    "name", ["smoothed topics", "unbalanced classifier", "top three", "sigmoids"]
)
def test_each_follows_its_definition(name, measure):
    values = null_table(name, 400, 8, 1)
    found = ud.correlate(dataset(values), measure)
    np.testing.assert_allclose(found, by_definition(values, measure), atol=1e-9)


def test_topics_that_share_no_document_stop_correlating():
    apart = TOPICS[(floorless(TOPICS)[:, :2] == 0).any(axis=1)]
    found = {m: ud.correlate(dataset(apart), m).iloc[0, 1] for m in ("spearman", "auto", "overlap")}
    assert found["spearman"] > 0.3
    assert found["auto"] < 0 == found["overlap"]


@pytest.mark.parametrize(
    ("name", "note"),
    [
        ("smoothed topics", "Spearman, as the labels do not all rise together; a smoothing floor"),
        ("unbalanced classifier", "adjusted ranks, as all labels rise together (mean +0."),
        ("top three", "Spearman, as the labels do not all rise together."),
    ],
)
def test_auto_says_what_it_chose_and_why(name, note, tmp_path, capsys):
    np.save(tmp_path / "table.npy", null_table(name, 300, 20, 0))
    assert (
        ud.correlate(tmp_path / "table.npy", "auto").attrs["note"].startswith(f"Auto chose {note}")
    )
    with pytest.raises(SystemExit):
        main(["layout", str(tmp_path / "table.npy"), "--measure", "auto", "--method", "single"])
    assert f"Note: Auto chose {note}" in capsys.readouterr().err


@pytest.mark.parametrize("name", NULLS)
def test_a_floor_is_found_only_where_there_is_one(name):
    floors = dataset(null_table(name, 500, 12, 2)).floors
    assert floors.any() == (name in ("smoothed topics", "rounded topics"))


def test_an_item_with_every_tick_has_no_floor_and_an_empty_document_is_all_floor():
    table = np.vstack([np.eye(5), np.ones(5)])
    assert not dataset(table).floors.any()
    assert dataset(table / table.sum(axis=1, keepdims=True)).floors.tolist() == [0] * 5 + [0.2]


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("measure", ["auto", "adjusted", "overlap"])
@pytest.mark.parametrize(
    "values",
    [
        [[0.2, 0.3, 0.5]],
        [[1, 0, 0], [0, 1, 0]],
        np.outer([1, 2, 3], [0.1, 0.2, 0.3]),
        [[0.25] * 4] * 9,
    ],
    ids=["one item", "an absent label", "one factor alone", "all floor"],
)
def test_degenerate_tables_give_numbers(values, measure):
    found = ud.correlate(dataset(np.array(values)), measure).to_numpy()
    assert (np.abs(found) <= 1).all() and (np.diag(found) == 1).all()
