"""The parts of a triangle where each pattern has its items, as sets of the heatmap's cells.

Each pattern has zones of several sizes. Their borders are lines of equal share, in sixteenths, so
that a zone can be told in words and its items counted from the heatmap. An item exactly on a border
belongs where the heatmap counts it.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum
from functools import cache
from itertools import product

import numpy as np

from untangle_dash.core.arrays import Floats, Mask
from untangle_dash.trimap.lattice import ROW_HEIGHT
from untangle_dash.trimap.ternary import DEEPEST, cell_corners

PARTS = 2**DEEPEST
SHARES = cell_corners(DEEPEST).mean(axis=1)
"""The three shares at the centre of each cell."""

# Each corner or edge of a threefold pattern needs 40% of its even third.
_LEAST_OF_THREE = 0.4 / 3
# Below this, the stronger of two labels has three times the other's share: one dominates.
_LEAST_OF_TWO = 1 / 4
# A round heap, cut by the narrowest strip that holds enough of it, is under twice as long as wide.
_ELONGATION = 2
_SHORTEST_LINE = 1.5 / PARTS


class Pattern(StrEnum):
    NON_DOMINANT = "non-dominant"
    UNI_DOMINANT = "uni-dominant"
    BI_DOMINANT = "bi-dominant"
    BALANCED_FLOW = "balanced flow"
    THREE_CORNER = "three-corner"
    THREE_EDGE = "three-edge"
    CONSTANT = "constant"
    GLOBALLY_DOMINANT = "globally dominant"
    COMPLEMENTARY = "complementary"
    ISOLATED = "isolated"
    UNCLEAR = "no clear pattern"
    TOO_FEW = "too few items"


OF_VERTICES = (Pattern.GLOBALLY_DOMINANT, Pattern.COMPLEMENTARY, Pattern.ISOLATED)
OF_TRIANGLES = tuple(
    name for name in Pattern if name not in (*OF_VERTICES, Pattern.UNCLEAR, Pattern.TOO_FEW)
)


@dataclass(frozen=True, eq=False)
class Shape:
    """One zone of a pattern, and how its items must be spread in it."""

    pattern: Pattern
    cells: Mask
    words: str
    """What holds for its items. {0} to {2} are the names at the triangle's corners."""
    corner: int | None = None
    """The corner that differs from the other two, if one does."""
    parts: Floats | None = None
    """Weights of cells by parts. Each part needs a mean weight of `least`."""
    least: float = 0
    line: tuple[Floats, Floats] | None = None
    """For a line: each cell's place along it and across it, in edge lengths."""

    @property
    def plainly(self) -> str:
        """As `words`, with no sixteenths."""
        text = re.sub(r"(over|under) ([\d.]+)%", lambda m: _in_words(m[1], float(m[2])), self.words)
        if (rounded := re.sub(r"([\d.]+)%", _to_five, text)) != text:
            return re.sub(r"(?=\b\d+%)", "about ", rounded, count=1)
        return text

    def is_filled(self, counts: Floats) -> bool:
        """Tell whether the items make the pattern, and do not just heap in a part of its zone.

        On a line, the shortest stretch with half of the items is _ELONGATION times as long along
        the zone as across it.
        """
        held = counts * self.cells
        if self.pattern == Pattern.BI_DOMINANT and not is_weak(counts @ SHARES, self.corner):
            return False
        if self.parts is not None:
            return bool((held @ self.parts).min() >= self.least * held.sum())
        if self.line is None:
            return True
        along, across = (_shortest_half(places, held) for places in self.line)
        return along >= max(_ELONGATION * across, _SHORTEST_LINE)


def is_weak(share_sums: Floats, corner: int | None) -> bool:
    """Tell whether a corner's label has under half the share of each of the other two."""
    return bool(share_sums[corner] < np.median(share_sums) / 2)


@cache
def shapes() -> tuple[Shape, ...]:
    turned = (shape for corner in range(3) for shape in _about(corner))
    return (*_symmetric(), *turned)


def _symmetric() -> Iterator[Shape]:
    low, high = SHARES.min(axis=1) * PARTS, SHARES.max(axis=1) * PARTS
    for least, most in ((5, 6), (4, 6), (4, 7), (3, 7), (3, 8), (2, 8), (2, 9), (2, 10)):
        words = f"every share is between {_percent(least)} and {_percent(most)}"
        yield Shape(Pattern.NON_DOMINANT, (low > least) & (high < most), words)

    nearest = np.eye(3)[SHARES.argmax(axis=1)]
    for least in range(9, PARTS):
        words = f"one label has over {_percent(least)}"
        yield Shape(Pattern.THREE_CORNER, high > least, words, None, nearest, _LEAST_OF_THREE)

    # An item at a corner is on two edges, and shows no mixing on either.
    edges = np.eye(3)[SHARES.argmin(axis=1)] * (high < 14)[:, None]
    for most, top in product((1, 2, 3), (9, 10, 12, 14, PARTS)):
        words = f"one label has under {_percent(most)}"
        if top < PARTS:
            words += f" and none has over {_percent(top)}"
        cells = (low < most) & (high < top)
        yield Shape(Pattern.THREE_EDGE, cells, words, None, edges, _LEAST_OF_THREE)


def _about(corner: int) -> Iterator[Shape]:
    """Yield the shapes that set one corner against the other two."""
    order = [corner, (corner + 1) % 3, (corner + 2) % 3]
    own, left, right = SHARES[:, order].T * PARTS
    name, pair = f"{{{corner}}}", [f"{{{other}}}" for other in sorted(order[1:])]
    higher = np.maximum(left, right)
    sides = np.column_stack([left, right]) / (left + right)[:, None]

    for least in range(8, PARTS):
        yield Shape(Pattern.UNI_DOMINANT, own > least, f"{name} has over {_percent(least)}", corner)

    for most, top in product((1, 2, 3), (9, 10, 12, PARTS)):
        words = f"{name} has under {_percent(most)}"
        if top < PARTS:
            words += f" and neither other label has over {_percent(top)}"
        cells = (own < most) & (higher < top)
        yield Shape(Pattern.BI_DOMINANT, cells, words, corner, sides, _LEAST_OF_TWO)
    for least in (11, 13, 15):
        words = f"either {pair[0]} or {pair[1]} has over {_percent(least)}"
        yield Shape(Pattern.BI_DOMINANT, higher > least, words, corner, sides, _LEAST_OF_TWO)

    height, offset = own / PARTS * ROW_HEIGHT, (left - right) / PARTS / 2
    for gap in (0.5, 1.5, 2.5):
        words = f"{pair[0]} and {pair[1]} are within about {100 * gap / PARTS:.0f} points"
        cells = abs(left - right) < gap
        yield Shape(Pattern.BALANCED_FLOW, cells, words, corner, line=(height, offset))

    for least, width in product(range(2, 12), (1, 2, 3, 4)):
        if (most := least + width) <= 12:
            words = f"{name} has {_percent(least)} to {_percent(most)}"
            cells = (own > least) & (own < most)
            yield Shape(Pattern.CONSTANT, cells, words, corner, line=(offset, height))


def _shortest_half(places: Floats, counts: Floats) -> float:
    """Return the length of the shortest stretch with half of the items: a robust spread."""
    order = np.argsort(places)
    places, after = places[order], counts[order].cumsum()
    ends = np.searchsorted(after, after - counts[order] + after[-1] / 2, side="right")
    fits = ends < len(places)
    return float((places[ends[fits]] - places[fits]).min())


def _percent(parts: int) -> str:
    return f"{100 * parts / PARTS:g}%"


def _in_words(side: str, percent: float) -> str:
    if side == "under":
        return "almost nothing" if percent < 10 else "little"
    if percent > 85:
        return "nearly everything"
    return {50: "over half", 75: "over three quarters"}.get(round(percent), "well over half")


def _to_five(found: re.Match[str]) -> str:
    return f"{5 * round(float(found[1]) / 5)}%"
