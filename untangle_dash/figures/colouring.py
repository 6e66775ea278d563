"""Colour items by a column of numbers or of categories."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from untangle_dash.core.arrays import Floats, Ints
from untangle_dash.core.numbers import number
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


def colour_by(column: pd.Series, theme: Theme) -> Colouring:
    """Return a ramp for numbers, else a colour for each common value and grey for the rest."""
    if column.dtype.kind in "iuf" and column.nunique() > _MOST_NUMBERS_AS_CATEGORIES:
        return _by_amount(str(column.name), column.to_numpy(float, na_value=np.nan), theme)
    common = column.value_counts().index[: len(theme.categories)]
    common = common[np.argsort(common if column.dtype.kind in "iuf" else common.astype("str"))]
    codes = common.get_indexer(column)
    palette = (*theme.categories[: len(common)], theme.muted, theme.muted)
    names = (*map(str, common), *(["other"] if (codes < 0).any() else []))
    legend = Legend(str(column.name), palette[: len(names)], names, is_ramp=False)
    return Colouring(palette, np.where(codes < 0, len(common), codes), legend)


def _by_amount(title: str, amounts: Floats, theme: Theme) -> Colouring:
    known = np.isfinite(amounts)
    low, high = amounts[known].min(), amounts[known].max()
    codes = np.where(
        known, np.rint((amounts - low) / (high - low) * (_RAMP_STEPS - 1)), _RAMP_STEPS
    )
    palette = (*colours_at(theme.amount, np.linspace(0, 1, _RAMP_STEPS)), theme.muted)
    # No thousands marks: these are often years.
    ticks = tuple(number(value).replace(",", "") for value in (low, high))
    title += "" if known.all() else " (grey: none)"
    return Colouring(palette, codes.astype(np.int64), Legend(title, theme.amount, ticks))
