"""A Chart on a stage, whose behaviour is `chart`."""

from typing import Any

import numpy as np

from untangle_dash.actions.context import Context
from untangle_dash.analysis.cards import item_cards
from untangle_dash.core.model import Coordinate, Model
from untangle_dash.figures.chart import Chart, rectangles
from untangle_dash.figures.marks import Mark
from untangle_dash.web.picture import Picture, Probe


class Pointer(Model):
    x: Coordinate
    y: Coordinate
    scale: Coordinate


def chart_picture(chart: Chart, probe: str, event: dict[str, Any]) -> Picture:
    """A click or a drag sends `event`, with its `box` and `mode`."""
    return Picture(chart.drawing, "stretched", chart.padding, probe=probe, data={"event": event})


def chart_probe(context: Context, chart: Chart, stage: str, at: Pointer) -> Probe:
    for spot in chart.within((at.x, at.x, at.y, at.y)):
        left, right, bottom, top = spot.box
        outline = rectangles([(left, right, max(bottom, 0), top)])[:, [0, 1, 2, 3, 0]]
        is_one = spot.rows is not None and len(spot.rows) == 1
        item = item_cards(context.data, np.asarray(spot.rows))[0] if is_one else None
        return Probe(spot.tip, {stage: [Mark("lines", outline, "ink", 1)]}, item)
    return Probe()
