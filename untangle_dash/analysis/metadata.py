"""Find items by their ids and metadata."""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from untangle_dash.core.arrays import Floats, Ints, Mask, sample
from untangle_dash.core.columns import is_numeric
from untangle_dash.core.dataset import Dataset
from untangle_dash.core.dates import Order, seconds
from untangle_dash.core.errors import InputError, listing

MOST_VALUES = 200
_LONGEST_VALUE = 300
_ROWS_TRIED = 2000
_LEAST_RIGHT = 0.5


def as_text(column: pd.Series) -> pd.Series:
    """Return the values as the table shows them: 1999.0 as 1999, and a missing one as blank."""
    text = column.astype("str").fillna("")
    return text.str.removesuffix(".0") if column.dtype.kind == "f" else text


def offered(counts: pd.Series) -> pd.Series:
    """Return those of a column's value counts that a dropdown can offer: common and short ones."""
    return counts[counts.index.str.len() <= _LONGEST_VALUE][:MOST_VALUES]


def in_order(counts: pd.Series, column: pd.Series) -> pd.Series:
    """Return the counts of a column's values by text or, of numbers, by amount; blank last."""
    if not is_numeric(column):
        return counts.sort_index()
    return counts.sort_index(key=lambda values: pd.to_numeric(values, errors="coerce"))


def equal(data: Dataset, name: str, value: str) -> Mask:
    return among(data, name, [value])


def among(data: Dataset, name: str, values: Sequence[str]) -> Mask:
    codes, distinct = coded(data.metadata_column(name))
    return np.asarray(distinct.isin(values)[codes], bool)


def coded(column: pd.Series) -> tuple[Ints, pd.Index]:
    """Return each item's place among the distinct values, and those as text."""
    codes, distinct = pd.factorize(column, use_na_sentinel=False)
    return codes, pd.Index(as_text(pd.Series(distinct)))


def amounts_of(column: pd.Series, dates: Order | None = None) -> Floats:
    if dates:
        return seconds(column, dates)
    if not is_numeric(column):
        raise InputError(
            f"'{column.name}' holds text, which has no range. Choose one of its values."
        )
    return np.asarray(column.to_numpy(float, na_value=np.nan))


def between(
    data: Dataset, name: str, low: float | None, high: float | None, dates: Order | None = None
) -> Mask:
    amounts = amounts_of(data.metadata_column(name), dates)
    return (amounts >= (-np.inf if low is None else low)) & (
        amounts <= (np.inf if high is None else high)
    )


def matching(data: Dataset, text: str) -> Mask:
    """Return the items whose id or text metadata holds `text`, in any case."""
    columns = [pd.Series(data.ids), *(c for _, c in data.facts.items() if not is_numeric(c))]
    found = [as_text(c).str.contains(text, case=False, regex=False) for c in columns]
    return np.any([np.asarray(each, bool) for each in found], axis=0)


def mistaken(data: Dataset, name: str) -> Mask:
    """Return the items whose top label is not the one that the column names.

    Where the column names the labels of one group, the top label is that group's. Items with a
    blank in the column, or with no positive value, are not counted as mistaken.
    """
    codes, values, block, truth = _truths(data, name)
    if (truth < 0).all():
        raise InputError(
            f"No value of '{name}' ({listing(values, 4)}) is the name of a label "
            f"({listing(data.display, 4)}). Choose the column of true labels."
        )
    top, best = np.full(len(data), -1), np.zeros(len(data))
    for label in block:
        column = data.values[:, label]
        top[column > best] = label
        best = np.maximum(best, column)
    return (top != truth) & (top >= 0) & (np.asarray(values != "")[codes])


def unknown(data: Dataset, name: str) -> list[str]:
    """Return the values of a column of true labels that name no label."""
    codes, values, _, truth = _truths(data, name)
    return [value for value in values[np.unique(codes[truth < 0])] if value]


def names_labels(data: Dataset, name: str, rows: Ints) -> bool:
    """Say whether a column holds true labels: it names the top label of many of these items."""
    rows = sample(rows, _ROWS_TRIED)
    codes, values = coded(data.metadata_column(name).iloc[rows])
    for block in data.blocks if len(values) <= 2 * len(data.labels) else ():
        top = np.array(block)[data.values[rows][:, block].argmax(axis=1)]
        if (_named(data, block, values)[codes] == top).mean() > _LEAST_RIGHT:
            return True
    return False


def _truths(data: Dataset, name: str) -> tuple[Ints, pd.Index, tuple[int, ...], Ints]:
    """Return the column as codes and values, the block that it names, and each item's label."""
    codes, values = pd.factorize(as_text(data.metadata_column(name)))
    named = [(block, _named(data, block, values)[codes]) for block in data.blocks]
    return codes, values, *max(named, key=lambda each: _fit(data, name, *each))


def _fit(data: Dataset, name: str, block: tuple[int, ...], truth: Ints) -> tuple[int, bool]:
    """Groups may have the same classes, such as yes and no: then the column's name decides."""
    first = data.labels[block[0]]
    groups = (group for group, members in data.groups.items() if first in members)
    return int((truth >= 0).sum()), any(group.casefold() in name.casefold() for group in groups)


def _named(data: Dataset, block: tuple[int, ...], values: pd.Index) -> Ints:
    """Return the label of the block that each value names, or −1."""
    label_of: dict[str, int] = {}
    # Terms may follow the number.
    classes = {data.display[label].rpartition(":")[2].partition(" ")[0]: label for label in block}
    # Unnamed labels go by class numbers from 0, unless the column plainly counts from 1.
    is_from_1 = "0" not in values and any(
        data.labels[label] == v for label in block[-1:] for v in values
    )
    if any(f"[{value}]" in classes for value in values) and not is_from_1:
        return np.array([classes.get(f"[{value}]", -1) for value in values], np.int64)
    # Weakest first: `cat` names `prob_cat` unless a label is called `cat` itself.
    for names in ([re.split(r"[:_ ]", each)[-1] for each in data.labels], data.display):
        label_of |= {_folded(names[label].rpartition(":")[2]): label for label in block}
    label_of |= {_folded(data.labels[label]): label for label in block}
    if not any(_folded(value) in label_of for value in values):
        label_of = {str(place): label for place, label in enumerate(block)}
    return np.array([label_of.get(_folded(value), -1) for value in values], np.int64)


def _folded(name: str) -> str:
    return re.sub(r"(?<=\w)[\s_-]+", " ", name.strip().casefold().removesuffix(".0"))
