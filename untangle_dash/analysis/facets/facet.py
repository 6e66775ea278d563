"""One column of metadata, in bins that can be counted, named and selected."""

import calendar
import re
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from untangle_dash.analysis.facets.bins import date_edges, number_edges
from untangle_dash.analysis.metadata import amounts_of
from untangle_dash.core.arrays import Floats, Ints
from untangle_dash.core.columns import Columns, coded, is_numeric
from untangle_dash.core.dates import Order, spelling_of
from untangle_dash.core.selection import Between, OneOf, Value
from untangle_dash.core.text import TEXT

MISSING = -1
MOST_VALUES = 1000

_LONGEST_VALUE = 300
_FEW_VALUES = 20
_CALENDAR = [
    [name.casefold() for name in names]
    for names in (calendar.month_name, calendar.month_abbr, calendar.day_name, calendar.day_abbr)
]


@dataclass(frozen=True, eq=False)
class Categories:
    column: pd.Series
    names: list[str]
    """In their natural order. One more bin holds the values that are too rare or long to name."""
    is_ordered: bool = True
    """False if that order is merely the alphabet's."""

    @property
    def name(self) -> str:
        return str(self.column.name)

    def __len__(self) -> int:
        return len(self.names) + 1

    @classmethod
    def of(cls, column: pd.Series, rows: Ints) -> Self | None:
        """Return None for free text and for ids, whose values seldom repeat."""
        codes, distinct = coded(column.iloc[rows])
        counts = pd.Series(np.bincount(codes), distinct).groupby(level=0).sum()
        counts = counts[counts.index != ""]
        is_wordy = len(counts) > _FEW_VALUES or len(counts) == counts.sum()
        if not len(counts) or (is_wordy and len(counts) > counts.sum() / 2):
            return None
        common = counts[counts.index.str.len() <= _LONGEST_VALUE].nlargest(MOST_VALUES).index
        # A table that is sorted by the column, as by population or by reign, has its own order.
        is_sorted = np.count_nonzero(np.diff(codes)) < 1.2 * len(counts) and not is_numeric(column)
        if is_sorted:
            return cls(column, list(distinct[distinct.isin(common)].unique()))
        names = _in_order(list(common), is_numeric(column))
        has_numbers = all(re.search(r"\d", name) for name in names)
        return cls(column, names, has_numbers or names != sorted(names, key=str.casefold))

    def codes(self, rows: Ints) -> Ints:
        codes, distinct = coded(self.column.iloc[rows])
        places = pd.Index(self.names, dtype=TEXT).get_indexer(distinct)
        places = np.where(places < 0, len(self.names), places)
        return np.where(distinct == "", MISSING, places)[codes]

    def clause(self, first: int, last: int) -> Value | OneOf:
        if first == len(self.names):
            return OneOf(column=self.name, values=(*self.names, ""), others=True)
        return Value(column=self.name, value="" if first == MISSING else self.names[first])

    def words(self, first: int, last: int) -> str:
        return "missing" if first == MISSING else [*self.names, "a rare value"][first]


@dataclass(frozen=True, eq=False)
class Ranges:
    """Numbers or dates. The first and the last bin also hold what lies beyond them."""

    column: pd.Series
    edges: Floats
    names: list[str]
    """Of the edges."""
    is_whole: bool
    dates: Order | None = None
    note: str = ""
    """What was doubtful about the dates."""
    is_cut: tuple[bool, bool] = (False, False)
    """Whether any item lies beyond the first edge, and the last."""

    @property
    def name(self) -> str:
        return str(self.column.name)

    def __len__(self) -> int:
        return len(self.edges) - 1

    @classmethod
    def of(cls, column: pd.Series, rows: Ints, dates: Order | None, note: str) -> Self | None:
        amounts = amounts_of(column.iloc[rows], dates)
        amounts = amounts[np.abs(amounts) < 1e300]
        if not len(amounts):
            return None
        edges, names = date_edges(amounts) if dates else number_edges(amounts)
        is_cut = bool(amounts.min() < edges[0]), bool(amounts.max() >= edges[-1])
        is_whole = bool((amounts == np.rint(amounts)).all())
        return cls(column, edges, names, is_whole, dates, note, is_cut)

    def codes(self, rows: Ints) -> Ints:
        amounts = amounts_of(self.column.iloc[rows], self.dates)
        return np.where(np.isnan(amounts), MISSING, np.digitize(amounts, self.edges[1:-1]))

    def clause(self, first: int, last: int) -> Between:
        end = float(self.edges[last + 1])
        end = end - 1 if self.is_whole and abs(end) < 2**53 else float(np.nextafter(end, -np.inf))
        low, high = (
            float(self.edges[first]) if first else None,
            end if last < len(self) - 1 else None,
        )
        return Between(column=self.name, low=low, high=high, dates=self.dates)

    def words(self, first: int, last: int) -> str:
        """Return what follows "year is"."""
        is_time = bool(self.dates or re.search(r"(?i)year|date|decade", self.name))
        low, end = self.names[first], self.names[last + 1]
        is_open = first == 0 and self.is_cut[0], last == len(self) - 1 and self.is_cut[1]
        if last == len(self) - 1 and (last > first > 0 or is_open[1]):
            return f"{low} or {'later' if is_time else 'more'}"
        if first == 0 and (last > first or is_open[0]):
            return f"{'before' if is_time else 'under'} {end}"
        if self.dates or not self.is_whole:
            return f"{low} to {'before' if is_time else 'under'} {end}"
        high = f"{self.edges[last + 1] - 1:.12g}".replace("-", "−")
        return low if low == high else f"{low} to {high}"


Facet = Categories | Ranges


def facet_of(column: pd.Series, rows: Ints, columns: Columns) -> Facet | None:
    """Return the bins that suit these rows, or None for free text and for an empty column."""
    if columns.kinds.get(str(column.name)) != "category" and (spelling := spelling_of(column)):
        order = columns.orders.get(str(column.name), spelling.order)
        note = spelling.note(str(column.name), order) if spelling.doubtful else ""
        return Ranges.of(column, rows, order, note)
    if columns.is_category(column):
        return Categories.of(column, rows)
    return Ranges.of(column, rows, None, "")


def _in_order(values: list[str], are_numbers: bool) -> list[str]:
    if are_numbers:
        return sorted(values, key=float)
    for names in _CALENDAR:
        if all(value.casefold() in names for value in values):
            return sorted(values, key=lambda value: names.index(value.casefold()))
    # So that "site 10" follows "site 9".
    return sorted(values, key=lambda v: re.sub(r"\d+", lambda n: n[0].zfill(20), v.casefold()))
