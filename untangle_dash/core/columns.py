"""A column of metadata as text, and whether it holds categories or amounts."""

from typing import Literal

import pandas as pd
from pydantic import Field

from untangle_dash.core.arrays import Ints
from untangle_dash.core.dates import Order
from untangle_dash.core.model import Model, Name
from untangle_dash.core.text import TEXT

Kind = Literal["category", "number"]
MOST_CATEGORIES = 20


def is_numeric(column: pd.Series) -> bool:
    return column.dtype.kind in "iuf"


def as_text(column: pd.Series) -> pd.Series:
    """Return the values as the table shows them: 1999.0 as 1999, and a missing one as blank."""
    text = column.astype(TEXT).fillna("")
    return text.str.removesuffix(".0") if column.dtype.kind == "f" else text


def coded(column: pd.Series) -> tuple[Ints, pd.Index]:
    """Return each item's place among the distinct values, and those as text."""
    codes, distinct = pd.factorize(column, use_na_sentinel=False)
    return codes, pd.Index(as_text(pd.Series(distinct)))


class Columns(Model):
    few_as_categories: bool = True
    """Whether whole numbers with few values, such as classes, are categories."""
    kinds: dict[Name, Kind] = Field(default_factory=dict, max_length=1000)
    """The user's choices, for columns of numbers."""
    orders: dict[Name, Order] = Field(default_factory=dict, max_length=1000)
    """The user's choices, for dates that can be read in two ways."""

    def kind(self, column: pd.Series) -> Kind | None:
        """Return what a whole column holds; None for numbers on which nothing has been decided."""
        if not is_numeric(column):
            return "category"
        if column.name in self.kinds:
            return self.kinds[column.name]
        values = column.dropna().unique()
        is_few = self.few_as_categories and 0 < len(values) <= MOST_CATEGORIES
        return "category" if is_few and all(float(v).is_integer() for v in values) else None

    def is_category(self, column: pd.Series) -> bool:
        return self.kind(column) == "category"


AUTOMATIC = Columns()
