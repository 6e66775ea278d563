"""Colour items by a column of numbers or of categories."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from untangle_dash.core.arrays import Floats, Ints
from untangle_dash.core.columns import Columns, Kind, is_numeric
from untangle_dash.core.numbers import number
from untangle_dash.core.text import TEXT
from untangle_dash.figures.legend import Legend
from untangle_dash.figures.theme import Theme, colorscale, colours_at

_RAMP_STEPS = 32
_MOST_NUMBERS_AS_CATEGORIES = 6


@dataclass(frozen=True, eq=False)
class Colouring:
    palette: tuple[str, ...]
    codes: Ints
    """Each item's place in the palette."""
    legend: Legend

    def marker(self, rows: Ints) -> dict[str, Any]:
        """Return the colour properties of a Plotly marker for these items."""
        return {
            "color": self.codes[rows].astype(np.uint8),
            "colorscale": colorscale(self.palette),
            "cmin": 0,
            "cmax": len(self.palette) - 1,
        }


def colour_by(column: pd.Series, theme: Theme, kind: Kind | None = None) -> Colouring:
    """Return a ramp for numbers, else a colour for each common value and grey for the rest."""
    numeric, title = is_numeric(column), str(column.name)
    if numeric and kind != "category":
        amounts = column.to_numpy(float, na_value=np.nan)
        distinct = len(np.unique(amounts[np.isfinite(amounts)]))
        if distinct > (1 if kind == "number" else _MOST_NUMBERS_AS_CATEGORIES):
            return _by_amount(title, amounts, theme)
    colours = (*theme.categories, *theme.more_categories) if numeric else theme.categories
    common = column.value_counts().index[: len(colours)]
    common = common[np.argsort(common if numeric else common.astype(TEXT))]
    codes, missing = common.get_indexer(column), column.isna().to_numpy()
    names = [str(value).removesuffix(".0") if numeric else str(value) for value in common]
    palette = list(colours[: len(names)])
    rest = {"other": ((codes < 0) & ~missing, theme.muted), "missing": (missing, theme.line)}
    for name, (members, colour) in rest.items():
        if members.any():
            codes[members] = len(names)
            names.append(name)
            palette.append(colour)
    legend = Legend(title, tuple(palette), tuple(names), is_ramp=False)
    # A colour scale needs two ends.
    return Colouring((*palette, theme.muted, theme.muted), codes, legend)


def colour_by_metadata(column: pd.Series, rows: Ints, columns: Columns, theme: Theme) -> Colouring:
    """Return the colouring of `rows`. What the column holds is judged on all of it."""
    return colour_by(column.iloc[rows], theme, columns.kind(column))


def _by_amount(title: str, amounts: Floats, theme: Theme) -> Colouring:
    known = np.isfinite(amounts)
    low, high = amounts[known].min(), amounts[known].max()
    codes = np.where(
        known, np.rint((amounts - low) / (high - low) * (_RAMP_STEPS - 1)), _RAMP_STEPS
    )
    palette = (*colours_at(theme.amount, np.linspace(0, 1, _RAMP_STEPS)), theme.muted)
    # No thousands marks: these are often years.
    ticks = tuple(number(value).replace(",", "") for value in (low, high))
    title += "" if known.all() else " (grey: missing)"
    return Colouring(palette, codes.astype(np.int64), Legend(title, theme.amount, ticks))
