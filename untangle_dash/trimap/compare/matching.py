"""Which items of two groups are the same."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from untangle_dash.core.arrays import Ints
from untangle_dash.core.dataset import Dataset
from untangle_dash.core.text import TEXT


@dataclass(frozen=True, eq=False)
class Group:
    data: Dataset
    rows: Ints
    title: str

    @classmethod
    def whole(cls, data: Dataset) -> Self:
        return cls(data, np.arange(len(data)), data.name)


def match_items(a: Group, b: Group) -> Ints:
    """Return two rows: rows of `a`, in order, and the rows of the same items in `b`.

    A row that is in both groups is its own match. Others match by an id that each group has once.
    """
    if a.data is not b.data:
        # Row numbers stand in for missing ids. They name the same items only in equal tables.
        unrelated = len(a.data) != len(b.data) and is_numbered(a.data) and is_numbered(b.data)
        return np.empty((2, 0), np.int64) if unrelated else _by_id(a.data, a.rows, b.data, b.rows)
    both = a.rows[np.isin(a.rows, b.rows)]
    pairs = np.array([both, both])
    if a.data.ids.is_unique:
        return pairs
    rest_a, rest_b = (without(group.rows, both) for group in (a, b))
    pairs = np.hstack([pairs, _by_id(a.data, rest_a, b.data, rest_b)])
    return pairs[:, pairs[0].argsort()]


def is_numbered(data: Dataset) -> bool:
    """Say whether the ids are just the row numbers."""
    if data.ids[-1] != str(len(data)):
        return False
    return bool(data.ids.equals(pd.RangeIndex(1, len(data) + 1).astype(TEXT)))


def without(rows: Ints, others: Ints) -> Ints:
    return rows[np.isin(rows, others, invert=True)]


def _by_id(a: Dataset, rows_a: Ints, b: Dataset, rows_b: Ints) -> Ints:
    codes, ids = a.ids[rows_a].append(b.ids[rows_b]).factorize(use_na_sentinel=False)
    codes_a, codes_b = np.split(codes, [len(rows_a)])
    once = (np.bincount(codes_a, None, len(ids)) == 1) & (np.bincount(codes_b, None, len(ids)) == 1)
    once &= np.asarray(ids.fillna("") != "")
    row_in_b = np.zeros(len(ids), np.int64)
    row_in_b[codes_b] = rows_b
    matched = once[codes_a]
    return np.array([rows_a[matched], row_in_b[codes_a[matched]]])
