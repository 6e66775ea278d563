"""The items that are drawn, their colours, and what is said of them."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
import pandas as pd

from untangle_dash.core.arrays import Floats, Ints, sample
from untangle_dash.core.model import Name
from untangle_dash.figures.colouring import Colouring, colour_by
from untangle_dash.figures.drawing import Tip
from untangle_dash.figures.legend import number
from untangle_dash.figures.radial import MOST_POINTS, colour_by_density
from untangle_dash.figures.theme import Theme
from untangle_dash.radial.radviz.scene import Scene
from untangle_dash.radial.radviz.view import NO_LABEL, top_labels, weights

_SPRINGS_TOLD = 6


class Paint(NamedTuple):
    by: Literal["label", "density", "metadata"]
    of: Name
    """The metadata column, or the ring whose top label it is: the first, unless one is named."""


TOP_LABEL = Paint("label", "")


@dataclass(frozen=True, eq=False)
class Items:
    rows: Ints
    points: Floats
    colouring: Colouring
    """Its codes are in the order of `rows`."""
    anchor_colours: list[str]
    """An anchor has the colour of the items that it is the top label of."""


def shown_rows(scene: Scene) -> Ints:
    return sample(scene.rows, MOST_POINTS)


def drawn_items(scene: Scene, paint: Paint, theme: Theme) -> Items:
    data, view, rows = scene.data, scene.view, shown_rows(scene)
    points, anchors = scene.points(rows), [theme.ink] * len(view.anchors)
    if paint.by == "density":
        return Items(rows, points, colour_by_density(points, theme), anchors)
    if paint.by == "metadata" and paint.of in data.metadata:
        return Items(rows, points, colour_by(data.metadata[paint.of].iloc[rows], theme), anchors)
    used = [number for number, ring in enumerate(view.rings) if ring.columns]
    ring = next((number for number in used if view.rings[number].name == paint.of), used[0])
    tops = top_labels(data.values, view, ring, rows)
    title = "Top label" + (f": {view.rings[ring].name}" if len(view.rings) > 1 else "")
    names = np.where(tops == NO_LABEL, "(none)", np.array(data.display, object)[tops])
    colouring = colour_by(pd.Series(names, name=title), theme)
    colours = dict(zip(colouring.legend.ticks, colouring.legend.colours, strict=True))
    for k, anchor in enumerate(view.anchors):
        if anchor.ring == ring:
            anchors[k] = colours.get(data.display[anchor.column], theme.muted)
    return Items(rows, points, colouring, anchors)


def item_tips(scene: Scene, rows: Ints) -> list[Tip]:
    """Return each item's strongest springs, with the values behind them."""
    data, columns, tips = scene.data, scene.view.columns, []
    for row, springs in zip(rows, weights(data.values, scene.view, rows), strict=True):
        strong = np.flatnonzero(springs >= min(0.005, springs.max()))
        lines = [
            (
                data.display[columns[k]],
                f"{springs[k]:.0%} of the pull (value {number(data.values[row, columns[k]])})",
            )
            for k in strong[np.argsort(-springs[strong], kind="stable")[:_SPRINGS_TOLD]]
        ]
        tips.append(Tip(f"Item {data.ids[row]}", lines))
    return tips
