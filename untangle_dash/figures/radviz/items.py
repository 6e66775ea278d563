"""The items that are drawn, their colours, and what is said of them."""

from typing import Literal, NamedTuple

import numpy as np
import pandas as pd

from untangle_dash.core.arrays import Floats, Ints, sample
from untangle_dash.core.columns import Columns
from untangle_dash.core.model import Name
from untangle_dash.core.numbers import number
from untangle_dash.figures.colouring import Colouring, colour_by, colour_by_metadata
from untangle_dash.figures.drawing import Tip
from untangle_dash.figures.radial import MOST_POINTS, colour_by_density
from untangle_dash.figures.radviz.rings import anchor_names
from untangle_dash.figures.theme import Theme
from untangle_dash.radial.radviz.scene import Scene
from untangle_dash.radial.radviz.view import NO_LABEL, top_labels, weights

_SPRINGS_TOLD = 6


class Paint(NamedTuple):
    by: Literal["label", "density", "metadata"]
    of: Name
    """The metadata column, or the ring whose top label it is: the first, unless one is named."""


TOP_LABEL = Paint("label", "")


def shown_rows(scene: Scene) -> Ints:
    return sample(scene.rows, MOST_POINTS)


def item_colours(
    scene: Scene, rows: Ints, points: Floats, paint: Paint, theme: Theme, columns: Columns
) -> tuple[Colouring, list[str]]:
    """Return the colouring of `rows`, and for each anchor that of the items that have it on top."""
    data, view = scene.data, scene.view
    anchors = [theme.ink] * len(view.anchors)
    if paint.by == "density":
        return colour_by_density(points, theme), anchors
    if paint.by == "metadata" and paint.of in data.metadata:
        return colour_by_metadata(data.metadata[paint.of], rows, columns, theme), anchors
    used = [number for number, ring in enumerate(view.rings) if ring.columns]
    ring = next((number for number in used if view.rings[number].name == paint.of), used[0])
    own = [k for k, anchor in enumerate(view.anchors) if anchor.ring == ring]
    # The legend calls a label what its anchor is called.
    names = np.array(data.display, object)
    names[view.columns[own]] = np.array(anchor_names(scene), object)[own]
    tops = top_labels(data.values, view, ring, rows)
    title = "Top label" + (f": {view.rings[ring].name}" if len(view.rings) > 1 else "")
    named = pd.Series(np.where(tops == NO_LABEL, "(none)", names[tops]), name=title)
    colouring = colour_by(named, theme)
    colours = dict(zip(colouring.legend.ticks, colouring.legend.colours, strict=True))
    for k in own:
        anchors[k] = colours.get(names[view.columns[k]], theme.muted)
    return colouring, anchors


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
