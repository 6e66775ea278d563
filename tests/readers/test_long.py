"""Long tables with more than an item, a label and a value."""

import numpy as np
import pandas as pd
import pytest

from untangle_dash.core.errors import InputError

TREES = ["ash", "elm", "fir", "oak"]


def long(rng, **keys):
    """A row for each combination of the keys and a tree, with shares that sum to 1."""
    frame = pd.MultiIndex.from_product([*keys.values(), TREES], names=[*keys, "species"])
    shares = rng.dirichlet(np.ones(4), len(frame) // 4).round(4)
    return frame.to_frame(index=False).assign(share=shares.ravel()), shares


def once(frame, *columns):
    """Blank the cells that repeat the one above, as a spreadsheet's merged cells export."""
    changed, frame = np.zeros(len(frame), bool), frame.astype(dict.fromkeys(columns, object))
    for column in columns:
        changed |= frame[column] != frame[column].shift()
        frame.loc[~changed, column] = None
    return frame


@pytest.mark.parametrize(
    "keys",
    [
        {"plot": list("pqrst"), "year": [2019, 2024]},
        {"plot": list("pq"), "year": range(1990, 2020)},
        {"model": ["svm", "knn"], "doc": range(20)},
        {"model": ["svm", "knn"], "seed": [1, 2, 3], "doc": [f"d{n}" for n in range(6)]},
        {"plot": list("pqrst"), "layer": ["top", "low"]},
    ],
    ids=lambda keys: "-".join(keys),
)
@pytest.mark.parametrize("merged", [False, True])
def test_further_keys_are_part_of_the_item(opened, rng, keys, merged):
    frame, shares = long(rng, **keys)
    data = opened(once(frame, *keys) if merged else frame)
    assert data.labels == tuple(TREES) and np.array_equal(data.raw, shares)
    assert data.ids[0] == ", ".join(str(values[0]) for values in keys.values())
    assert list(data.metadata) == list(keys) and data.warnings == ()


def test_repeats_that_no_key_explains_are_added_up_with_a_warning(opened, rng):
    frame = pd.DataFrame({"user": rng.choice(list("pqrstu"), 200), "genre": rng.choice(TREES, 200)})
    frame["date"] = pd.Timestamp("2020-01-01") + pd.to_timedelta(rng.integers(0, 900, 200), "D")
    data = opened(frame.assign(count=rng.integers(1, 5, 200)))
    assert len(data) == 6
    assert "Added up 176 repeats" in data.warnings[0] and "'date'" in data.warnings[1]


def test_an_item_and_its_metadata_may_be_named_once(opened, rng):
    frame, shares = long(rng, doc=list("pqrs"))
    frame.insert(0, "region", np.repeat(["north", "south"], 8))
    frame.insert(2, "site", np.repeat(["hill", "vale", None, "moor"], 4))
    data = opened(once(frame, "region", "doc", "site"))
    assert list(data.ids) == list("pqrs") and np.array_equal(data.raw, shares)
    assert list(data.metadata["region"]) == ["north", "north", "south", "south"]
    assert list(data.metadata["site"].fillna("")) == ["hill", "vale", "", "moor"]


def test_a_heading_named_once_in_a_wide_table_holds_for_its_rows(opened, shares):
    shares.insert(0, "town", [f"t{n}" for n in range(40)])
    shares.insert(0, "region", np.repeat(list("pqrs"), 10))
    data = opened(once(shares, "region"))
    assert list(data.metadata["region"]) == list(shares["region"]) and data.ids[1] == "t1"


class TestSeveralNumbers:
    @pytest.fixture
    def frame(self, rng):
        frame, _ = long(rng, ward=[f"w{n}" for n in range(9)])
        frame["poll"] = rng.integers(10, 9000, 36)
        frame["cast"] = frame.groupby("ward")["poll"].transform("sum")
        return frame.assign(spent=rng.integers(0, 900, 36), latin=frame["species"] + "us")

    def test_the_value_adds_up_to_a_total_and_the_others_are_named(self, opened, frame):
        data = opened(frame)
        assert (data.labels, data.total) == (tuple(TREES), frame["poll"].sum())
        assert list(data.metadata) == ["cast"] and data.descriptions[0] == "ashus"
        assert "'share', 'spent'" in data.warnings[0] and "--value" in data.warnings[0]

    def test_value_names_it(self, opened, frame):
        assert opened(frame, value="spent").total == frame["spent"].sum()

    @pytest.mark.parametrize(
        ("name", "cause"), [("spend", "mean 'spent'"), ("latin", "no numbers")]
    )
    def test_a_wrong_value_is_refused(self, opened, frame, name, cause):
        with pytest.raises(InputError, match=cause):
            opened(frame, value=name)

    def test_value_is_refused_for_a_wide_table(self, opened, shares):
        with pytest.raises(InputError, match="--value is for long tables"):
            opened(shares, value="ash")


@pytest.mark.parametrize("name", ["rank", "k"])
def test_a_rank_is_neither_label_nor_value(opened, rng, name):
    frame, shares = long(rng, doc=range(30))
    frame[name] = frame.groupby("doc")["share"].rank(method="first", ascending=False).astype(int)
    assert np.array_equal(opened(frame).raw, shares)
    top = opened(frame[frame[name] <= 3].drop(columns="share"))
    assert sorted(top.labels) == TREES and top.total == 90


def test_counts_by_two_factors_stay_wide(opened, rng):
    frame, _ = long(rng, site=list("pqrst"))
    counts = pd.DataFrame(rng.integers(0, 99, (20, 3)), columns=["a_count", "b_count", "c_count"])
    assert opened(frame.drop(columns="share").join(counts)).labels == tuple(counts)


@pytest.mark.parametrize(
    "columns",
    [
        ["text", "topic", "probability", "typical"],
        ["text", "source", "topic", "probability"],
        ["text", "source", "topic", "probability", "parent_topic", "parent_score"],
    ],
)
def test_top_labels_alone_are_refused_as_such(opened, rng, columns):
    frame = pd.DataFrame({"text": [f"note number {n % 54}" for n in range(60)]})
    frame["source"], frame["typical"] = rng.choice(list("pqrstuvw"), 60), rng.random(60) < 0.3
    frame["topic"], frame["probability"] = np.resize(TREES[:3], 60), rng.random(60)
    frame["parent_topic"], frame["parent_score"] = rng.choice(list("xyz"), 60), rng.random(60)
    with pytest.raises(InputError, match="only the top label"):
        opened(frame[columns])


def test_candidates_add_up_to_their_party_within_a_district(opened, rng):
    """A district takes two columns to name, and may have two candidates of one party."""
    rows = [
        (f"county {county}", f"seat {seat}", f"name {rng.integers(10**6)}", party)
        for county in range(12)
        for seat in range(3)
        for party in [*TREES, "free", "free"]
    ]
    frame = pd.DataFrame(rows, columns=["county", "seat", "person", "colour"])
    frame["got"] = rng.integers(100, 9000, len(frame))
    frame["cast"] = frame.groupby(["county", "seat"])["got"].transform("sum")
    data = opened(frame.assign(part=frame["got"] / frame["cast"], roll=2 * frame["cast"] + 7))
    assert (len(data), data.labels, data.total) == (36, (*TREES, "free"), frame["got"].sum())
    assert "Added up 36 repeats" in data.warnings[0]
