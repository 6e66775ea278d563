"""Find items by their ids and metadata."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from untangle_dash.core.arrays import Floats, Mask, top_labels
from untangle_dash.core.columns import as_text, coded, is_numeric
from untangle_dash.core.dataset import Dataset
from untangle_dash.core.dates import Order, seconds
from untangle_dash.core.errors import InputError
from untangle_dash.core.truth import of_column, truths_of

MOST_VALUES = 200
_LONGEST_VALUE = 300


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
    truth = truths_of(data, data.metadata_column(name).to_frame())[0]
    top, best = top_labels(data.values, truth.labels)
    if truth.ticks is not None:
        return ~truth.ticks[np.arange(len(data)), top] & (best > 0) & truth.given
    return (top != truth.classes) & (best > 0) & truth.given


def unknown(data: Dataset, name: str) -> list[str]:
    """Return the values of a column of true labels that name no label."""
    return [value for value, _ in of_column(data, data.metadata_column(name))[0].strangers]
