"""From the heatmap's numbers to places on a colour ramp."""

import numpy as np

from untangle_dash.core.arrays import Floats, Mask
from untangle_dash.core.numbers import number
from untangle_dash.figures.legend import Legend
from untangle_dash.figures.map.layers import Layers, Ramp
from untangle_dash.figures.theme import Theme
from untangle_dash.trimap.heatmap import Heatmap

# The logarithmic ramp is about straight below this share of the fullest cell.
_LOG_KNEE = 1 / 500


def to_ramp(shares: Floats, ramp: Ramp) -> Floats:
    """Return places from 0 to 1 for shares of the fullest cell, lifting the small ones."""
    if ramp == "sqrt":
        return np.sqrt(shares)
    return np.log1p(shares / _LOG_KNEE) / np.log1p(1 / _LOG_KNEE)


def ramp_ticks(ramp: Ramp) -> Floats:
    """Return the shares of the fullest cell at the start, the middle and the end of the ramp."""
    middle = 0.25 if ramp == "sqrt" else _LOG_KNEE * (np.sqrt(1 + 1 / _LOG_KNEE) - 1)
    return np.array([0, middle, 1])


def on_scale(heatmap: Heatmap, corners: bool) -> Heatmap:
    return heatmap if corners else heatmap.mixed_only()


def off_scale(heatmap: Heatmap, depth: int, corners: bool) -> Mask:
    """Return the cells, triangles by cells, that hold items but none on the scale."""
    return (heatmap.cells(depth) > 0) & (on_scale(heatmap, corners).cells(depth) == 0)


def corner_legend(theme: Theme) -> Legend:
    return Legend("", (theme.corner,), ("unmixed",), is_ramp=False)


def shades(heatmap: Heatmap, depth: int, layers: Layers, theme: Theme) -> tuple[Floats, Legend]:
    """Return each cell's place on the ramp, triangles by cells, and the legend. 0 is empty."""
    amounts = on_scale(heatmap, layers.corners).cells(depth, layers.quantity)
    title = "Items in a cell" if layers.corners else "Mixed items in a cell"
    if layers.quantity == "joint":
        title = f"Joint value{' of mixed items' * (not layers.corners)} in a cell"
    ticks = ramp_ticks(layers.ramp)
    if layers.per_triangle:
        fullest = amounts.max(axis=1, keepdims=True)
        title += ", of its triangle's fullest"
        texts = tuple(f"{tick:.0%}" for tick in ticks)
    else:
        fullest = amounts.max(initial=0)
        marks = ticks * fullest
        texts = tuple(map(number, marks.round() if layers.quantity == "count" else marks))
    shares = amounts / np.where(fullest > 0, fullest, 1)
    return to_ramp(shares, layers.ramp), Legend(title, theme.density, texts)
