"""The scatterplot of two labels: the lower left plot of their scatterplot matrix, with axes."""

from dataclasses import replace

import numpy as np

from untangle_dash.core.arrays import Ints, sample
from untangle_dash.core.numbers import number
from untangle_dash.figures.drawing import Drawing
from untangle_dash.figures.marks import Mark, Text
from untangle_dash.figures.pairs import INSET, MOST_DOTS, dots
from untangle_dash.figures.parallel import Axes
from untangle_dash.figures.theme import Theme

_EXTREMES = 100
_FEW_SPOTS = 300


def draw_scatter(axes: Axes, rows: Ints, theme: Theme) -> Drawing:
    drawn, notes = rows, []
    if len(rows) > MOST_DOTS:
        # Most items of a sparse table have neither label, and one dot stands for them all.
        held = axes.heights(rows).any(axis=1)
        drawn = rows = np.concatenate([rows[held], rows[~held][:1]])
    if len(rows) > MOST_DOTS:
        # A few items far out can make Pearson's coefficient, and a sample would miss them.
        products = axes.heights(rows).prod(axis=1)
        extremes = rows[np.argpartition(-products, _EXTREMES)[:_EXTREMES]]
        drawn = np.union1d(sample(rows, MOST_DOTS - _EXTREMES), extremes)
        notes = [f"A sample of {len(drawn):,} items, with those highest in both."]
    across, up = ((axes.data.display[label],) for label in axes.labels)
    texts = [Text(0.5, -2, across, dy=24, room=1), Text(0, -1.5, up, dy=-24, angle=-90, room=0.55)]
    for share in (0, 0.5, 1):
        place = INSET + (1 - 2 * INSET) * share
        x_tick, y_tick = ((number(share * top),) for top in axes.tops)
        texts.append(Text(place, -2, x_tick, dy=9, colour="muted"))
        texts.append(Text(0, place - 2, y_tick, dy=-9, angle=-90, colour="muted"))
    face = Mark("fills", np.array([[(0, -2), (1, -2), (1, -1), (0, -1)]], float), "face")
    points = dots(axes, drawn, "muted")
    if len(np.unique(axes.heights(drawn), axis=0)) <= _FEW_SPOTS:
        points = replace(points, size=2.6, opacity=0.7)
    return Drawing([], (0, 1, -2, -1), theme, notes=notes, marks=[face, points], texts=texts)
