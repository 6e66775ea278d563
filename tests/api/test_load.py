"""`load` takes what people hold in Python."""

import numpy as np
import pandas as pd
import polars as pl
import pytest
from sklearn.decomposition import LatentDirichletAllocation
from sklearn.linear_model import LogisticRegression

import untangle_dash as ud

SHARES = np.random.default_rng(0).dirichlet(np.ones(3), 12)
NAMES = ("ash", "elm", "fir")


@pytest.mark.parametrize(
    "source",
    [SHARES, pd.DataFrame(SHARES), pd.DataFrame(SHARES).add_prefix("LABEL_")],
    ids=["array", "frame", "numbered names"],
)
@pytest.mark.parametrize(
    "labels",
    [
        {2: "fir", 0: "ash", 1: "elm"},
        {"0": "ash", "1": "elm", "2": "fir"},
        {"fir": 2, "ash": 0, "elm": 1},
    ],
)
def test_a_mapping_names_the_classes(source, labels):
    data = ud.load(source, labels=labels)
    assert data.labels == data.display == NAMES and np.array_equal(data.raw, SHARES)


def test_a_mapping_that_lacks_a_class_is_refused():
    with pytest.raises(ud.InputError, match="2 label names for 3"):
        ud.load(SHARES, labels={0: "ash", 1: "elm"})


def test_ids_and_a_name():
    ids = pd.Series([f"d{n}" for n in range(12)], index=range(50, 62))
    side = pd.DataFrame({"id": ids[::-1], "age": range(12)})
    data = ud.load(SHARES, id=ids, name="Trees", metadata=side)
    assert (data.name, list(data.ids), data.metadata["age"][0]) == ("Trees", list(ids), 11)
    own = ud.load(pd.DataFrame(SHARES, columns=NAMES).assign(sample=list(ids)), id=range(12))
    assert (own.ids[0], own.metadata["sample"][0]) == ("0", "d0")
    with pytest.raises(ud.InputError, match="3 ids for 12 items"):
        ud.load(SHARES, id=NAMES)


def test_polars_metadata_keeps_its_names():
    side = pl.DataFrame({"age": range(12), "site": ["hill", "vale"] * 6})
    assert ud.load(SHARES, metadata=side).metadata.to_dict("list") == side.to_dict(as_series=False)


@pytest.mark.parametrize(
    ("model", "method"),
    [(LogisticRegression(), "predict_proba"), (LatentDirichletAllocation(3), "transform")],
)
def test_a_model_is_told_which_method_to_call(model, method):
    with pytest.raises(ud.InputError, match=rf"model\.{method}\("):
        ud.load(model.fit(SHARES, [0, 1] * 6))


def test_messages_name_keywords():
    with pytest.raises(ud.InputError, match='scale="softmax"') as refusal:
        ud.load(np.log(SHARES))
    assert "--" not in str(refusal.value)
    turned = ud.load(pd.DataFrame(SHARES.T, NAMES).add_prefix("s"))
    assert "transpose=False undoes" in " ".join(turned.assumptions)
    with pytest.raises(ud.InputError, match="labels= names '--id'"):
        ud.load(pd.DataFrame(SHARES, columns=NAMES), labels=["--id", "ash", "elm"])


@pytest.mark.parametrize(
    ("entry", "labels"),
    [
        (lambda row: dict(zip(NAMES, row, strict=True)), None),
        (lambda row: [{"label": n, "score": p} for n, p in zip(NAMES, row, strict=True)], None),
        (lambda row: list(enumerate(row)), dict(enumerate(NAMES))),
        (lambda row: list(enumerate(row)), NAMES),
        (
            lambda row: [{"label": f"LABEL_{n}", "score": row[n]} for n in np.argsort(-row)],
            dict(enumerate(NAMES)),
        ),
    ],
    ids=["dicts", "pipeline", "gensim", "gensim with a list", "pipeline with id2label"],
)
def test_lists_of_records(entry, labels):
    data = ud.load(list(map(entry, SHARES)), labels=labels)
    assert np.array_equal(data.raw[:, list(map(data.column, NAMES))], SHARES)
