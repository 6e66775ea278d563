"""Round edges for numbers, and calendar edges for dates."""

import numpy as np

from untangle_dash.core.arrays import Floats

MOST_BINS = 30

_STEPS = (
    *(("m", 1), ("m", 10), ("h", 1), ("h", 6), ("D", 1), ("D", 2), ("D", 7), ("M", 1), ("M", 3)),
    *(("M", 6), *(("Y", step * 10**power) for power in range(4) for step in (1, 2, 5))),
)
# NumPy counts days from a Thursday, and years from 1970.
_ORIGINS = {("D", 7): 4}
_EPOCH = 1970


def number_edges(amounts: Floats) -> tuple[Floats, list[str]]:
    """Return the edges of the bins, also as text. Far outliers are left beyond them."""
    low, high = _span(amounts)
    is_whole = bool((amounts == np.rint(amounts)).all())
    least = max((high - low) / (MOST_BINS - 1), is_whole, abs(high) * 1e-9, 1e-300)
    power = 10.0 ** np.floor(np.log10(least))
    step = next(power * each for each in (1, 2, 5, 10) if power * each >= least)
    counts = np.arange(np.floor(low / step + 1e-9), np.floor(high / step + 1e-9) + 2)
    names = [f"{edge + 0:.12g}" for edge in counts * step]
    return np.array(names, float), [name.replace("-", "−") for name in names]


def date_edges(seconds: Floats) -> tuple[Floats, list[str]]:
    """As `number_edges`. Bins are no finer than the dates: years stay years."""
    ends = np.array(_span(seconds)).astype("datetime64[s]")
    times = seconds.astype(np.int64).astype("datetime64[s]")
    finest = next((u for u in "YMDh" if (times == times.astype(f"datetime64[{u}]")).all()), "m")
    for unit, step in _STEPS[[unit for unit, _ in _STEPS].index(finest) :]:
        origin = -_EPOCH if unit == "Y" else _ORIGINS.get((unit, step), 0)
        first, last = (ends.astype(f"datetime64[{unit}]").astype(np.int64) - origin) // step
        if last - first < MOST_BINS * 4 // 3:
            break
    edges = (np.arange(first, last + 2) * step + origin).astype(f"datetime64[{unit}]")
    names = [str(edge).replace("T", " ") + ":00" * (unit == "h") for edge in edges]
    return edges.astype("datetime64[s]").astype(np.float64), names


def _span(amounts: Floats) -> tuple[float, float]:
    least, low, high, most = np.quantile(amounts, [0, 0.01, 0.99, 1], method="nearest").tolist()
    reach = (high - low) or np.inf
    return least if low - least <= reach else low, most if most - high <= reach else high
