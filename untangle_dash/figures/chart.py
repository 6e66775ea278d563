"""A chart: its drawing, and what each part of it stands for."""

from dataclasses import dataclass

import numpy as np

from untangle_dash.core.arrays import Floats, Ints
from untangle_dash.core.selection import Clause
from untangle_dash.figures.drawing import Bounds, Drawing, Tip
from untangle_dash.figures.export.sheet import Sheet
from untangle_dash.figures.map.figure import hover_points


@dataclass(frozen=True, eq=False)
class Spot:
    box: Bounds
    tip: Tip
    clause: Clause
    """What a click selects."""
    bin: int = 0
    rows: Ints | None = None
    """The items of a stacked bar, unless they are a sample."""


@dataclass(frozen=True)
class Chart:
    drawing: Drawing
    spots: list[Spot]
    padding: tuple[int, int, int, int]
    """The pixels that the names need left, right, below and above."""

    def within(self, box: Bounds) -> list[Spot]:
        left, right, bottom, top = box
        return [
            spot
            for spot in self.spots
            if spot.box[0] <= right and left < spot.box[1]
            if spot.box[2] <= top and bottom < spot.box[3]
        ]

    def sheet(self, to_explore: bool, scale: float = 1) -> Sheet:
        # A file has no room to make by zooming, so it lacks the numbers that do not fit.
        texts = [each for each in self.drawing.texts if to_explore or each.from_scale <= scale]
        sheet = Sheet(self.drawing, scale).but(texts=texts)
        if not to_explore:
            return sheet
        middles = np.reshape([spot.box for spot in self.spots], (-1, 2, 2)).mean(axis=2)
        tips = hover_points("Tooltips", middles, (spot.tip for spot in self.spots))
        return sheet.but(traces=[tips, *self.drawing.traces])


def rectangles(boxes: Floats | list[Bounds]) -> Floats:
    """Return shapes by corners by 2, for boxes of left, right, bottom and top."""
    return np.reshape(np.asarray(boxes, float), (-1, 4))[:, [[0, 2], [1, 2], [1, 3], [0, 3]]]
