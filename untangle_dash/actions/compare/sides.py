"""From the user's choices to two groups of items."""

import numpy as np
import pandas as pd

from untangle_dash.actions.context import Context
from untangle_dash.analysis import metadata
from untangle_dash.core.arrays import Mask
from untangle_dash.core.columns import as_text, is_numeric
from untangle_dash.core.dataset import Dataset
from untangle_dash.core.errors import InputError
from untangle_dash.state.compare import Side, Split
from untangle_dash.trimap.compare.matching import Group


def offered_values(context: Context, name: str) -> pd.Series:
    """Return the counts of a column's commonest values among the items shown, greatest first."""

    def count() -> pd.Series:
        column = context.data.metadata_column(name).iloc[context.engine.rows]
        return metadata.offered(as_text(column).value_counts())

    return context.remember("values", name, compute=count)


def completed(context: Context, split: Split) -> Split:
    """Return the split with a first choice of column and of groups, where the user has none."""
    split = split.but(selection=context.view.selection if split.by == "selection" else {})
    columns = context.data.facts
    if split.by != "column" or columns.columns.empty:
        return split
    name = split.column
    if name is None:
        name = next((each for each in columns if _divides(context, each)), columns.columns[0])
    if split.sides_for == name:
        return split
    a, b = _first_sides(context, name)
    return split.but(column=name, sides_for=name, a=a, b=b)


def _divides(context: Context, name: str) -> bool:
    """Say whether a column makes two groups that are more than single items."""
    column = context.data.metadata[name]
    if not context.view.columns.is_category(column):
        return bool(column.iloc[context.engine.rows].nunique() > 1)
    return bool((offered_values(context, name) > 1).sum() > 1)


def _first_sides(context: Context, name: str) -> tuple[Side, Side]:
    """Return the lowest and the highest third of a numeric column, or two common values."""
    column = context.data.metadata_column(name)
    if context.view.columns.is_category(column):
        common = offered_values(context, name).drop("", errors="ignore").iloc[:2]
        first, second, *_ = *list(metadata.in_order(common, column).index), None, None
        return Side(value=first or ""), Side(value=second)
    amounts = column.to_numpy(float, na_value=np.nan)[context.engine.rows]
    amounts = amounts[np.isfinite(amounts)]
    if not len(amounts):
        return Side(), Side()
    low, high = np.quantile(amounts, [1 / 3, 2 / 3], method="nearest").tolist()
    if low == high and amounts.max() > high:
        high = float(amounts[amounts > high].min())
    elif low == high and amounts.min() < low:
        low = float(amounts[amounts < low].max())
    return Side(high=low), Side(low=high)


def groups_of(context: Context) -> tuple[Group, Group]:
    """Return the two groups among the items shown, or raise InputError with the way out."""
    split, data, rows = context.view.compare.groups.split, context.data, context.engine.rows
    if split.by == "selection":
        if not split.selection:
            raise InputError(
                "Nothing is selected. Select some items on another page, or open Items below."
            )
        chosen = context.mask(split.selection)
        sides = [(chosen, "the selection"), (~chosen, "the rest")]
        advice = "Select some of the items, but not all."
    else:
        if split.column is None:
            raise InputError(
                "This dataset has no metadata to make groups from. Compare the selection with "
                "the rest, or with another dataset; or add a side file on the Data page."
            )
        column = data.metadata_column(split.column)
        by_value = context.view.columns.is_category(column)
        first = _side(data, split.column, split.a, by_value, np.zeros(len(data), bool))
        sides = [first, _side(data, split.column, split.b, by_value, first[0])]
        advice = _advice(column.iloc[rows], by_value)
    a, b = (Group(data, rows[mask[rows]], title) for mask, title in sides)
    for letter, group in zip("AB", (a, b), strict=True):
        if not len(group.rows):
            raise InputError(f"Group {letter} ({group.title:.200}) has no items. {advice}")
    return a, b


def _side(data: Dataset, name: str, side: Side, by_value: bool, taken: Mask) -> tuple[Mask, str]:
    has_ends = is_numeric(data.metadata[name]) and (side.low, side.high) != (None, None)
    if has_ends or not by_value:
        return metadata.between(data, name, side.low, side.high), f"{name} {_span(side)}"
    if side.value is None:
        return ~taken, f"any other {name}"
    return metadata.equal(data, name, side.value), f"{name}: {side.value or 'missing'}"


def _span(side: Side) -> str:
    if side.low is None:
        return "of any value" if side.high is None else f"up to {side.high:.10g}"
    if side.high is None:
        return f"from {side.low:.10g}"
    return f"{side.low:.10g}" + ("" if side.low == side.high else f" to {side.high:.10g}")


def _advice(column: pd.Series, by_value: bool) -> str:
    if by_value or column.isna().all():
        return "Choose another value, or another column."
    return (
        f"Give a rising range that has values between {column.min():.10g} and {column.max():.10g}."
    )


def two_datasets(context: Context, there: Context) -> tuple[Group, Group]:
    """Two models are compared on all their items, as the command does, and two groups on those
    that are drawn."""
    is_whole = context.view.compare.mode == "models"
    a, b = (
        Group(
            each.data,
            each.shown(np.arange(len(each.data))) if is_whole else each.engine.rows,
            each.data.name + ", the same items" * (each is there and bool(each.view.only)),
        )
        for each in (context, there)
    )
    if not (len(a.rows) and len(b.rows)):
        raise InputError("No items are shown of one of the two. Show all items again.")
    return a, b
