"""Place names beside points so that no two overlap, at any zoom.

Text keeps its size while the points spread, so each name has a scale from which it is clear of
all stronger names. A page only has to compare its scale with that.
"""

import re
import textwrap
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from untangle_dash.core.arrays import Floats

FONT_SIZE = 11
LINE_HEIGHT = 11
_GAP = 5
_MARGIN = (3.0, 1.5)
_LINE_LENGTH = 13
_NAMES_AT_ONCE = 32
_BEYOND_ZOOM = 1e9
_MOST_REMEMBERED = 8192
_EM_WIDTHS = {"ijl.,:;'|! I": 0.28, "ftr()[]-/": 0.34, "mwMW@%…": 0.95}


@dataclass(frozen=True)
class PlacedName:
    lines: tuple[str, ...]
    width: float
    """In pixels; the text is not to be drawn wider."""
    rise: float
    """How many pixels the middle of the text is above its point."""
    from_scale: float
    """Pixels for each unit of the plane from which the name is shown."""


def place_names(names: Sequence[str], points: Floats, strengths: Floats) -> list[PlacedName]:
    """Put each name above or below its point, whichever shows it sooner. The strongest go first."""
    lines = [shorten(name) for name in names]
    sizes = np.array([(max(map(text_width, each)), LINE_HEIGHT * len(each)) for each in lines])
    order = np.argsort(-strengths, kind="stable")
    sides, from_scales = np.zeros(len(names), int), np.zeros(len(names))
    heights = (_GAP + sizes.reshape(-1, 2)[:, 1:] / 2) * (1, -1)
    for start in range(0, len(names), _NAMES_AT_ONCE):
        block, rivals = order[start : start + _NAMES_AT_ONCE], order[: start + _NAMES_AT_ONCE]
        # Names of the block, by their rivals, by the rival's side, by their own side.
        apart = (points[block, None] - points[rivals])[:, :, None, None]
        reach = ((sizes[block, None] + sizes[rivals]) / 2 + _MARGIN)[:, :, None, None]
        clears = _clear_from(apart, heights[block, None, None] - heights[rivals, :, None], reach)
        for count, (name, row) in enumerate(zip(block, clears, strict=True), start):
            others = order[:count]
            clear = row[np.arange(count), sides[others]]
            # A name that appears only once the two are clear is never in the way.
            above, below = (clear * (clear > from_scales[others, None])).max(axis=0, initial=0)
            sides[name], from_scales[name] = below < above, min(above, below)
    return [
        PlacedName(each, round(float(size[0]), 1), float(height[side]), float(scale))
        for each, size, height, side, scale in zip(
            lines, sizes, heights, sides, from_scales, strict=True
        )
    ]


def _clear_from(apart: Floats, rise: Floats, reach: Floats) -> Floats:
    """Return the scale above which two names are `reach` apart along one axis or the other."""
    (enters_x, leaves_x), (enters_y, leaves_y) = (
        _overlapping(apart[..., axis], shift, reach[..., axis])
        for axis, shift in enumerate((np.zeros(1), rise))
    )
    leaves = np.minimum(leaves_x, leaves_y)
    return np.where(np.maximum(enters_x, enters_y) >= leaves.clip(max=_BEYOND_ZOOM), 0, leaves)


def _overlapping(apart: Floats, shift: Floats, reach: Floats) -> tuple[Floats, Floats]:
    """Return the scales between which |scale · apart + shift| < reach."""
    # Points that are level never part, or never meet: their bounds are beyond any zoom.
    stride, shift = np.maximum(np.abs(apart), 1e-12), np.where(apart < 0, -shift, shift)
    return (-reach - shift) / stride, (reach - shift) / stride


@lru_cache(_MOST_REMEMBERED)
def shorten(name: str) -> tuple[str, ...]:
    """Return a name on one or two short lines. A long one keeps its start and its end."""
    if len(name) > 16 and re.fullmatch(r"\[?\d{1,4}\]?(?: [^\W_]{1,16}){3,}", name):
        # A number and its top terms, of which the last matter least.
        return tuple(textwrap.wrap(name, 16)[:2])
    words = " ".join(name.replace("_", "_ ").replace(":", ": ").split())
    if " " not in name and len(name) > _LINE_LENGTH:
        words = words.replace(".", ". ")
    lines = textwrap.wrap(words, 8 if len(words) <= 16 else _LINE_LENGTH, break_long_words=False)
    lines = [line.replace("_ ", "_").replace(": ", ":") for line in lines]
    lines = lines if " " in name else [line.replace(". ", ".") for line in lines]
    if len(lines) > 2 or any(len(line) > _LINE_LENGTH for line in lines):
        whole, cut = " ".join(name.split()), _LINE_LENGTH
        if len(whole) <= cut + 3:
            return (whole,)
        return whole[:cut], whole[cut:] if len(whole) <= 2 * cut else "…" + whole[1 - cut :]
    return tuple(lines) or ("",)


@lru_cache(_MOST_REMEMBERED)
def text_width(text: str) -> float:
    """Return the width in pixels, by the metrics of Helvetica."""
    return FONT_SIZE * sum(map(_em_width, text))


def _em_width(character: str) -> float:
    for characters, width in _EM_WIDTHS.items():
        if character in characters:
            return width
    if unicodedata.east_asian_width(character) in "WF":
        return 1.05
    return 0.72 if character.isupper() else 0.56
