"""Parallel coordinates. Axis i is at x = i, and its values run from y = 0 to 1."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from untangle_dash.core.arrays import Floats, Ints, sample
from untangle_dash.core.dataset import Dataset
from untangle_dash.core.numbers import number
from untangle_dash.figures.drawing import Drawing
from untangle_dash.figures.marks import Mark, Text, crowd_opacity
from untangle_dash.figures.names import shorten
from untangle_dash.figures.theme import Theme

MOST_LINES = 1200
_CURVE_STEPS = 8


@dataclass(frozen=True, eq=False)
class Axes:
    """Some labels of a dataset, each with the values at the ends of its axis."""

    data: Dataset
    labels: Sequence[int]
    lows: Floats
    tops: Floats
    written: bool = False
    """Whether the axes show values as written, not scaled ones."""

    def heights(self, rows: Ints) -> Floats:
        """Return items by axes, from 0 to 1."""
        matrix = self.data.raw if self.written else self.data.values
        values = np.column_stack([matrix[:, j][rows] for j in self.labels])
        return ((values - self.lows) / (self.tops - self.lows)).clip(0, 1)

    def drawn(self, rows: Ints, most: int) -> Ints:
        """Return `rows`, or a sample. In sparse data most items are at the foot of every axis, so
        one of those stands for them all."""
        if len(rows) <= most:
            return rows
        rises = self.heights(rows).any(axis=1)
        return np.concatenate([rows[~rises][:1], sample(rows[rises], most)])[:most]

    def name(self, axis: int) -> tuple[str, ...]:
        return shorten(self.data.display[self.labels[axis]])


def lines(axes: Axes, rows: Ints, colour: str, curved: bool = False) -> Mark:
    """Return a line for each of `rows`, or for a sample of them."""
    y = axes.heights(axes.drawn(rows, MOST_LINES))
    x = np.arange(y.shape[1], dtype=float)
    if curved:
        x = np.linspace(0, x[-1], _CURVE_STEPS * (len(x) - 1) + 1)
        left = np.minimum(x.astype(int), y.shape[1] - 2)
        eased = (1 - np.cos(np.pi * (x - left))) / 2
        y = y[:, left] * (1 - eased) + y[:, left + 1] * eased
    shapes = np.stack([np.broadcast_to(x, y.shape), y], axis=2)
    note = selected_sample_note(colour, len(y), MOST_LINES, len(rows))
    return Mark("lines", shapes, colour, 2 if len(y) == 1 else 1, crowd_opacity(len(y)), note=note)


def draw_parallel(axes: Axes, rows: Ints, theme: Theme, curved: bool = False) -> Drawing:
    count = len(axes.labels)
    uprights = np.array([[(axis, 0), (axis, 1)] for axis in range(count)], float)
    texts = []
    for axis, top in enumerate(axes.tops):
        texts += [
            Text(axis, 1, axes.name(axis), dy=-25, room=0.95),
            Text(axis, 1, (number(top),), dy=-7, colour="muted", room=0.95),
            Text(axis, 0, (number(axes.lows[axis]),), dy=9, colour="muted", room=0.95),
        ]
    return Drawing(
        [],
        (-0.45, count - 0.55, 0, 1),
        theme,
        notes=sample_note(axes, rows, MOST_LINES),
        marks=[lines(axes, rows, "muted", curved), Mark("lines", uprights, "ink", 1)],
        texts=texts,
    )


def sample_note(axes: Axes, rows: Ints, most: int) -> list[str]:
    note = f"Sample: {most:,} of {len(rows):,} items."
    return [note] if len(axes.drawn(rows, most)) == most < len(rows) else []


def selected_sample_note(colour: str, drawn: int, most: int, items: int) -> str:
    is_sample = colour == "accent" and drawn == most < items
    return f"Of the {items:,} selected, {most:,} are drawn." if is_sample else ""
