"""The scatterplot matrix. The plot in column i and row j is in the square from (i, −j − 1)."""

from itertools import permutations, product

import numpy as np

from untangle_dash.core.arrays import Ints
from untangle_dash.core.numbers import number
from untangle_dash.figures.drawing import Drawing
from untangle_dash.figures.marks import Mark, Text, crowd_opacity
from untangle_dash.figures.parallel import Axes, sample_note, selected_sample_note
from untangle_dash.figures.theme import Theme

MOST_DOTS = 2000
INSET = 0.08
"""The share of a square on each side of its plot's values."""

_FACE = np.array([(0.02, 0.02), (0.98, 0.02), (0.98, 0.98), (0.02, 0.98)])


def dots(axes: Axes, rows: Ints, colour: str) -> Mark:
    """Return each of `rows`, or of a sample of them, in every plot."""
    places = INSET + (1 - 2 * INSET) * axes.heights(axes.drawn(rows, MOST_DOTS))
    xy = [
        np.column_stack([i + places[:, i], places[:, j] - j - 1])
        for i, j in permutations(range(len(axes.labels)), 2)
    ]
    size = 3 if len(places) == 1 else 1.6
    opacity, note = (
        max(0.35, crowd_opacity(len(places))),
        selected_sample_note(colour, len(places), MOST_DOTS, len(rows)),
    )
    return Mark("dots", np.concatenate(xy), colour, size, opacity, note=note)


def draw_pairs(axes: Axes, rows: Ints, theme: Theme) -> Drawing:
    count = len(axes.labels)
    faces = np.array([_FACE + np.array([i, -j - 1]) for i, j in product(range(count), repeat=2)])
    texts = []
    for axis, top in enumerate(axes.tops):
        x, y = axis + 0.5, -axis - 0.5
        texts.append(Text(x, y, axes.name(axis), dy=-4, room=0.95))
        texts.append(
            Text(
                x,
                y,
                (f"{number(axes.lows[axis])} to {number(top)}",),
                dy=14,
                colour="muted",
                room=0.95,
            )
        )
    return Drawing(
        [],
        (0, count, -count, 0),
        theme,
        notes=sample_note(axes, rows, MOST_DOTS),
        marks=[Mark("fills", faces, "face"), dots(axes, rows, "muted")],
        texts=texts,
    )
