"""Records in JSON and in memory: wherever they are, and whatever is left out is named."""

import json

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from untangle_dash.core.errors import InputError
from untangle_dash.readers import Limits, ReadOptions, Report
from untangle_dash.readers.formats import encoding, gathered
from untangle_dash.readers.formats.json.objects import from_objects, holds_records
from untangle_dash.readers.shapes import plan

TREES = ("ash", "elm", "fir")
VALUES = (np.array([[4, 2, 2], [1, 1, 6], [0, 7, 1], [5, 3, 0]]) / 8).tolist()
IDS = ["north", "east", "south", "west"]
NAMED = [dict(zip(TREES, row, strict=True)) for row in VALUES]
RECORDS = [{"id": name} | row for name, row in zip(IDS, NAMED, strict=True)]
RANKED = [sorted(row.items(), key=lambda pair: -pair[1]) for row in NAMED]
SCORED = [[{"label": label, "score": score} for label, score in row] for row in RANKED]
KEYED = dict(zip(IDS, NAMED, strict=True))


def each(fields):
    return [{"id": name} | fields(row) for name, row in zip(IDS, RANKED, strict=True)]


def beside(labels, weights, **more):
    return each(lambda row: {labels: [k for k, _ in row], weights: [w for _, w in row]} | more)


def objects(label, weight):
    return each(
        lambda row: {"top": [{"rank": n, label: k, weight: w} for n, (k, w) in enumerate(row)]}
    )


LAYOUTS = {
    "deep": {"count": 4, "batch": {"mean": 0.2, "documents": RECORDS}},
    "several keys": {"train": RECORDS[:3], "test": RECORDS[3:]},
    "pages": [RECORDS[:2], RECORDS[2:]],
    "keyed, deep": {"model": "m", "results": KEYED},
    "keyed, beside notes": {"about": {"model": "m"}, "results": KEYED},
    "keyed pipeline output": dict(zip(IDS, SCORED, strict=True)),
    "split, deep": {"ok": True, "table": {"index": IDS, "columns": TREES, "data": VALUES}},
    "columns beside a note": {"model": "m"} | pd.DataFrame(RECORDS).to_dict("list"),
    "ids beside the records": {"id": IDS, "predictions": SCORED},
    "keyed under several keys": {
        "a": {k: KEYED[k] for k in IDS[:2]},
        "b": {k: KEYED[k] for k in IDS[2:]},
    },
    "names beside vectors": {
        "labels": TREES,
        "data": [{"id": k, "p": v} for k, v in zip(IDS, VALUES, strict=True)],
    },
    "long, deep": {"rows": [{"doc": k, "topic": t, "p": KEYED[k][t]} for k in IDS for t in TREES]},
    "long, within a record": [
        {"rows": [{"doc": k, "topic": t, "p": KEYED[k][t]} for k in IDS for t in TREES]}
    ],
    "a list in a list": each(lambda row: {"out": [[{"label": k, "score": w} for k, w in row]]}),
    "classes and probs": beside("classes", "probs"),
    "lists with ranks": beside("top3_labels", "confidences", ranks=[1, 2, 3], class_ids=[7, 8, 9]),
    "lists in columns": pd.DataFrame(beside("labels", "scores")).to_dict("list"),
    "ranks in objects": objects("className", "probability"),
    "unusual names": objects("tree", "cover"),
    "ranks in triples": each(lambda row: {"top": [[n, *pair] for n, pair in enumerate(row, 1)]}),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_records_are_found(opened, layout):
    data = opened(json.dumps(LAYOUTS[layout]))
    assert (data.labels, list(data.ids), data.raw.tolist()) == (TREES, IDS, VALUES)
    assert not data.warnings


def test_objects_that_follow_each_other(opened):
    assert opened("\n".join(json.dumps(r, indent=1) for r in RECORDS)).raw.tolist() == VALUES


def test_the_key_and_the_fields_around_are_metadata(opened):
    sites = {
        "hill": {"height": 90, "plots": RECORDS[:1]},
        "vale": {"height": 5, "plots": RECORDS[1:]},
    }
    data = opened(json.dumps({"sites": sites}))
    assert data.metadata.to_dict("list") == {
        "group": ["hill", *["vale"] * 3],
        "height": [90, 5, 5, 5],
    }


def test_records_within_records(opened):
    plots = [{"name": f"p{n}", "ash": 3 * n % 7, "elm": 9 - n, "fir": n * n % 5} for n in range(6)]
    sites = [{"id": "a", "rain": 4, "plots": plots[:2]}, {"id": "b", "rain": 7, "plots": plots[2:]}]
    data = opened(json.dumps([*sites, {"id": "c", "plots": []}]))
    assert (data.labels, data.ids[5]) == (TREES, "p5")
    assert data.metadata.to_dict("list") == {
        "parent.id": list("aabbbb"),
        "rain": [4, 4, 7, 7, 7, 7],
    }
    assert "1 record with nothing under 'plots'" in data.warnings[0]


def test_lists_that_are_not_read_are_named(opened):
    others = [{"code": "x", "a": 1, "b": 5, "c": 2}, {"code": "y", "a": 4, "b": 0, "c": 3}] * 9
    text = json.dumps({"log": {"runs": others}, "items": RECORDS})
    assert opened(text).raw.tolist() == VALUES
    assert "'log.runs'" in opened(text).warnings[0]
    assert opened(text, sheet="log.runs").labels == ("a", "b", "c")
    late = [*RECORDS * 60, RECORDS[0] | {"visits": others}]
    assert "'visits'" in opened(json.dumps(late)).warnings[0]
    assert "'test'" in opened(json.dumps({"train": VALUES, "test": VALUES[:2]})).warnings[0]


def test_a_rank_is_no_weight(opened):
    records = each(
        lambda row: {"top": [{"label": k, "rank": n} for n, (k, _) in enumerate(row[:2])]}
    )
    assert opened(json.dumps(records)).raw.tolist() == [[1, 1, 0], [1, 0, 1], [0, 1, 1], [1, 1, 0]]


def test_a_repeated_label_and_spare_fields_are_named(opened):
    found = [[*row, {"label": "ash", "score": 0.25, "box": {"x": 1, "y": 2}}] for row in SCORED]
    data = opened(json.dumps(found))
    assert data.raw[:, 0].tolist() == [0.5, 0.25, 0.25, 0.625]
    assert "'scores.box'" in data.warnings[0]
    assert "more than once: 'ash'" in data.warnings[1]


def test_columns_may_change_from_one_batch_to_the_next(opened, monkeypatch):
    monkeypatch.setattr(gathered, "_CELLS_AT_ONCE", 1)
    rows = [{"id": 10**20, "a": 1, "b": 2}, {"id": 7, "b": 0.1, "c": 3}, {"id": "x", "a": "4"}]
    data = opened(json.dumps(rows))
    assert list(data.ids) == [str(10**20), "7", "x"]
    assert data.raw.tolist() == [[1, 2, 0], [0, 0.1, 3], [4, 0, 0]]


def test_one_line_may_be_longer_than_any_row(opened, monkeypatch):
    monkeypatch.setattr(encoding, "LONGEST_ROW", 100)
    records = [record | {"id": "€" * 200_000} for record in RECORDS]
    data = opened(json.dumps(records, ensure_ascii=False))
    assert (data.raw.tolist(), set(data.ids[3])) == (VALUES, {"€"})
    assert not any("UTF-8" in warning for warning in data.warnings)


def test_long_and_wide_lists_of_numbers(opened, rng):
    values = rng.dirichlet(np.ones(3), gathered.WIDEST + 1)
    assert np.array_equal(opened(json.dumps([TREES, *values.tolist()])).raw, values)
    assert np.array_equal(opened(json.dumps(values.T.tolist())).raw, values)
    with pytest.raises(InputError, match="20,001 labels"):
        opened(pd.DataFrame(values.T).to_json(orient="records"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[" * 5000 + "]" * 5000, "nested too deeply"),
        ('{"a":' * 5000 + "1" + "}" * 5000, "nested too deeply"),
        ("[1, 2, 3]", "list of records"),
        ('[{"a": 1}\n{"a": 2}]', "broken at line"),
        ('[{"a": 1},', "broken at line 1"),
        ('{"a": 1}\n{"a": 2}\n{"a"}', "broken at line 3"),
        (json.dumps([row[:1] for row in SCORED]), "top label"),
    ],
    ids=lambda value: value[:12],
)
def test_a_refusal_names_the_cause(opened, text, message):
    with pytest.raises(InputError, match=message):
        opened(text)


NAMES = st.sampled_from(["id", "label", "labels", "score", "scores", "rank", "data", "a", "b", "0"])
DOCUMENTS = st.recursive(
    st.sampled_from([None, True, 0, 2, 0.5, "x", "", NAMED[0], SCORED[0], VALUES[0], list(TREES)]),
    lambda inner: st.lists(inner, max_size=4) | st.dictionaries(NAMES, inner, max_size=4),
    max_leaves=12,
)


@given(document=DOCUMENTS)
def test_no_json_is_called_damaged(opened, document):
    """That message stands for a library's exception, which here would hide a fault of ours."""
    try:
        opened(json.dumps(document))
    except InputError as error:
        assert error.__cause__ is None


def loaded(source):
    assert holds_records(source)
    return plan(from_objects(source, Limits(), Report()), ReadOptions(), Report())()


@pytest.mark.parametrize(
    "entry",
    [
        lambda row: dict(zip(TREES, row, strict=True)),
        lambda row: [{"label": np.str_(k), "score": w} for k, w in zip(TREES, row, strict=True)],
        lambda row: {"sequence": "Some text", "labels": TREES, "scores": row},
        lambda row: [(np.int64(topic), row[topic]) for topic in (2, 0, 1)],
    ],
    ids=["dicts", "pipeline", "zero-shot", "gensim"],
)
@pytest.mark.parametrize("kind", [np.float32, np.float64])
def test_objects_keep_their_precision(rng, entry, kind):
    values = rng.dirichlet(np.ones(3), 9).astype(kind)
    assert np.array_equal(loaded(list(map(entry, values))).values, values)


def test_one_text_and_an_item_with_no_topics():
    assert loaded(SCORED[0]).values.tolist() == VALUES[:1]
    assert loaded({"sequence": "x", "labels": TREES, "scores": VALUES[0]}).labels == list(TREES)
    assert loaded([[], [(0, 0.5), (2, 0.5)], [(1, 1.0)]]).values[0].tolist() == [0, 0, 0]


@pytest.mark.parametrize(
    "source", [[row[0] for row in SCORED], [row[0] for row in SCORED[:3]], [r[:1] for r in SCORED]]
)
def test_only_the_top_label_is_refused(source):
    with pytest.raises(InputError, match="top label"):
        loaded(source)


@pytest.mark.parametrize("source", [VALUES, [], [np.eye(3)], np.eye(3), {"a": [1]}, "path", [[]]])
def test_other_sources_hold_no_records(source):
    assert not holds_records(source)
