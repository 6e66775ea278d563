"""The scales that turn values as written into non-negative weights."""

from collections.abc import Sequence

import numpy as np

from untangle_dash.core.arrays import Floats
from untangle_dash.core.options import Scale

SIGNED = ("columns", "softmax", "sigmoid")
"""The scales that take negative values."""
_CELLS_AT_ONCE = 2_000_000


def resolve(raw: Floats, scale: Scale) -> Scale:
    """Return the scale that `auto` stands for on these values, or `scale` itself."""
    if scale != "auto":
        return scale
    return "none" if raw.max() <= 1 else "rows"


def look_like_logits(raw: Floats) -> bool:
    """Return whether values are graded, often negative, and of one size in all columns."""
    some = np.asarray(raw[:: max(1, len(raw) // 2000)], np.float64)
    some = np.where(np.isfinite(some), some, 0)
    sizes = np.abs(some).max(axis=0)
    negative = some[some < 0]
    return bool(
        len(negative) > 0.1 * some.size
        and negative.min() < negative.max()
        and sizes.max() < 200
        and ((some % 1).any() or sizes.max() < 20)
        and np.median(sizes) > sizes.max() / 20
    )


def scaled(raw: Floats, scale: Scale, blocks: Sequence[Sequence[int]]) -> Floats:
    """Return `raw` under a resolved scale. `rows` and `softmax` work within each block."""
    if scale == "none":
        return raw
    values = np.empty_like(raw)
    if scale == "sigmoid":
        with np.errstate(over="ignore"):
            np.exp(np.negative(raw, out=values), out=values)
        return np.reciprocal(np.add(values, 1, out=values), out=values)
    if scale == "columns":
        for label, column in enumerate(raw.T):
            low, high = float(column.min()), float(column.max())
            # Halved, so that the range of values near the largest float stays finite.
            values[:, label] = (column / 2 - low / 2) / (high / 2 - low / 2) if high > low else 0
        return values
    step = max(1, _CELLS_AT_ONCE // raw.shape[1])
    for block in blocks:
        for start in range(0, len(raw), step):
            part = np.array(raw[start : start + step, list(block)], np.float64, order="F")
            values[start : start + step, list(block)] = _shares(
                _exponentials(part) if scale == "softmax" else part
            )
    return values


def _exponentials(logits: Floats) -> Floats:
    top = logits.max(axis=1, keepdims=True)
    with np.errstate(over="ignore"):
        return np.exp(logits - np.where(np.isfinite(top), top, 0))


def _shares(weights: Floats) -> Floats:
    # Scaled by a power of two, which keeps the sums finite and rounds nothing.
    weights = weights * 2.0**-32 if weights.max() > 1e290 else weights
    totals = weights.sum(axis=1, keepdims=True)
    return weights / np.where(totals > 0, totals, 1)
