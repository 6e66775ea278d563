"""Place names beside points so that no two overlap, at any zoom.

Text keeps its size while the points spread, so each name has a scale from which it is clear of
all stronger names. A page only has to compare its scale with that.
"""

import re
import textwrap
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from untangle_dash.core.arrays import Floats

FONT_SIZE = 11
LINE_HEIGHT = 11
_GAP = 5
_MARGIN = (3.0, 1.5)
_LINE_LENGTH = 13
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
    rises, from_scales = np.zeros(len(names)), np.zeros(len(names))
    order = np.argsort(-strengths, kind="stable")
    for count, name in enumerate(order):
        others = order[:count]
        apart = points[name] - points[others]
        reach = (sizes[name] + sizes[others]) / 2 + _MARGIN
        options = []
        for rise in (_GAP + sizes[name, 1] / 2) * np.array([1, -1]):
            shift = np.column_stack([np.zeros(count), rise - rises[others]])
            clear = _clear_from(apart, shift, reach)
            # A name that appears only once the two are clear is never in the way.
            options.append((clear[clear > from_scales[others]].max(initial=0), -rise))
        from_scales[name], rises[name] = min(options) * np.array([1, -1])
    return [
        PlacedName(each, round(float(size[0]), 1), float(rise), float(scale))
        for each, size, rise, scale in zip(lines, sizes, rises, from_scales, strict=True)
    ]


def _clear_from(apart: Floats, shift: Floats, reach: Floats) -> Floats:
    """Return the scale above which |scale · apart + shift| ≥ reach along one axis or the other."""
    level = np.abs(apart) < 1e-9
    stride = np.where(level, 1, np.abs(apart))
    enters = np.where(level, -np.inf, (-reach - np.sign(apart) * shift) / stride)
    leaves = np.where(level, np.inf, (reach - np.sign(apart) * shift) / stride)
    never = (level & (np.abs(shift) >= reach)).any(axis=1) | (enters.max(1) >= leaves.min(1))
    return np.where(never, 0, leaves.min(axis=1))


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
