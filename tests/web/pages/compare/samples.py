"""Small datasets with known differences, and ways to read what the panels show."""

import io

import numpy as np
import pandas as pd

from untangle_dash.core.dataset import Dataset

LABELS = ["<b>a", "=b", *"cdefgh"]
ITEMS = 240


def first_model():
    """Later items have more of `c`. Heavy tails make Pearson and Spearman disagree."""
    random, year = np.random.default_rng(0), 1900 + np.arange(ITEMS) // 2
    weights = np.exp(random.normal(size=(ITEMS, 3)) @ random.normal(size=(3, 8)))
    weights *= random.gamma(1, size=weights.shape)
    weights[year >= 1980, 2] *= 30
    metadata = pd.DataFrame({"year": year, "kind": np.resize(["x", "y", "x", "<z>"], ITEMS)})
    values, ids = weights / weights.sum(axis=1, keepdims=True), [f"i{n}" for n in range(ITEMS)]
    return Dataset.build(values, LABELS, name="First", ids=ids, metadata=metadata)


def second_model():
    """The first in another order, without `h` and `i0`, and with `i7` given wholly to `g`."""
    first = first_model()
    table = pd.DataFrame(first.values.copy(), first.ids, LABELS).rename(columns={"h": "new"})
    table.loc["i7"] = (table.columns == "g") * 1.0
    table = table.rename(index={"i0": "stranger"}).iloc[::-1, ::-1]
    return Dataset.build(table.to_numpy(), list(table), name="Second", ids=table.index)


def words(content):
    """Return the texts in Dash components, in order."""
    if isinstance(content, str):
        return [content]
    if isinstance(content, list):
        return [word for each in content for word in words(each)]
    return [] if content is None else words(getattr(content, "children", None))


def traces(picture, name):
    return [trace for trace in picture["traces"] if trace["name"] == name]


def downloaded(client, table):
    return pd.read_csv(io.BytesIO(client.ask("compare.table", table=table).data))
