"""Anchors' names, which point outward like spokes and never overlap."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import scipy

from untangle_dash.core.arrays import Floats
from untangle_dash.figures.drawing import Trace, stroked
from untangle_dash.figures.marks import Text
from untangle_dash.figures.names import text_width
from untangle_dash.figures.theme import Theme
from untangle_dash.radial.anchors import TURN, directions, wrapped

NAME_GAP = 16
"""Pixels from the outermost circle to the names."""

_NAME_PITCH = 14
_NAME_LENGTH = 18
_NAMES_IN_SECTOR = 4


@dataclass(frozen=True)
class OutwardName:
    anchor: int
    text: str
    angle: float
    """Its anchor's angle, or the nearest at which it is clear of the other names."""

    def written(self, radius: float) -> Text:
        """Return the name outside a circle, and not upside down."""
        half_turns, slant = divmod(np.degrees(self.angle) + 90, 180)
        flipped = half_turns == 1
        return Text(
            radius * np.cos(self.angle),
            radius * np.sin(self.angle),
            (self.text,),
            dx=-NAME_GAP if flipped else NAME_GAP,
            anchor="end" if flipped else "start",
            angle=90 - slant,
        )


def outward_names(
    names: Sequence[str], angles: Floats, strengths: Floats, radius: float
) -> list[OutwardName]:
    """Return the names that fit, like spokes, round a circle whose radius is in pixels.

    Where there is no room for all, the strongest of each neighbourhood keep theirs.
    """
    pitch = 2 * np.arctan(_NAME_PITCH / 2 / (radius + NAME_GAP))
    angles, kept = wrapped(angles), np.arange(len(names))
    if len(kept) * pitch > TURN:
        sectors = max(1, int(TURN / pitch / _NAMES_IN_SECTOR))
        sector = (angles / TURN * sectors).astype(int)
        order = np.lexsort((-strengths, sector))
        place = np.arange(len(order)) - np.searchsorted(sector[order], sector[order])
        kept = np.sort(order[place < _NAMES_IN_SECTOR])
    return [
        OutwardName(anchor, one_line(names[anchor]), angle)
        for anchor, angle in zip(kept.tolist(), _apart(angles[kept], pitch).tolist(), strict=True)
    ]


def _apart(angles: Floats, pitch: float) -> Floats:
    """Return the nearest angles, in the same order round the circle, that are `pitch` apart."""
    order = np.argsort(angles.round(9), kind="stable")
    widest = np.diff(angles[order], append=angles[order[0]] + TURN).argmax()
    order = np.roll(order, -1 - widest)
    line = angles[order] + TURN * (np.arange(len(order)) >= len(order) - 1 - widest)
    # Less a pitch for each name before it, "far enough apart" becomes "never decreasing".
    stairs = pitch * np.arange(len(order))
    fitted = scipy.optimize.isotonic_regression(line - stairs).x
    # The last name must also stay clear of the first.
    middle, slack = (fitted[0] + fitted[-1]) / 2, (TURN - pitch * len(order)) / 2
    moved = np.empty(len(order))
    moved[order] = fitted.clip(middle - slack, middle + slack) + stairs
    return wrapped(moved)


def one_line(name: str) -> str:
    """Return a name that is short enough to draw. A long one keeps its start and its end."""
    name = " ".join(name.split())
    return name if len(name) <= _NAME_LENGTH else f"{name[: _NAME_LENGTH - 7]}…{name[-6:]}"


def name_room(names: Sequence[str]) -> float:
    """Return the pixels that the names need beyond the outermost circle."""
    return NAME_GAP + max(text_width(one_line(name)) for name in names)


def leaders(
    names: Sequence[OutwardName], anchors: Floats, radius: float, scale: float, theme: Theme
) -> Trace:
    """Return a line from each named anchor, at [x, y], out to the circle and on to its name."""
    starts = anchors[[name.anchor for name in names]]
    bends = starts * (radius + 4 / scale) / np.hypot(*starts.T)[:, None]
    ends = directions(np.array([name.angle for name in names])) * (radius + (NAME_GAP - 2) / scale)
    return stroked(np.stack([starts, bends, ends], axis=1), theme.muted, 0.6, "Anchors")
