"""How many items a correlation may use, so that a page does not wait for minutes."""

import math
from typing import Literal

from untangle_dash.core.options import Measure

Effort = Literal["first", "normal", "exact"]

# Estimates, never clocks: the same data must give the same sample on every machine.
_SECONDS = {"first": 0.7, "normal": 25.0, "exact": math.inf}
_FEWEST_ITEMS = 200


def affordable(items: int, labels: int, measure: Measure, effort: Effort) -> int:
    """Return how many of the items to correlate."""
    for_each_cell = (1e-8 if measure in ("pearson", "overlap") else 5e-8) + labels * (
        1e-8 if measure == "kendall" else 3e-11
    )
    if effort == "normal" and measure != "kendall":
        return items
    most = _SECONDS[effort] / (for_each_cell * labels)
    return items if most >= items else min(items, max(_FEWEST_ITEMS, int(float(f"{most:.1g}"))))
