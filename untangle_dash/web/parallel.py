"""Parallel coordinates on a stage, for any page. Mount it with the behaviour `parallel`.

They are marks alone, as is the scatterplot matrix. Plotly's `Parcoords` and `Splom` take a second
or more to change a highlight, and have no curves.
"""

from collections.abc import Sequence

import numpy as np

from untangle_dash.actions.context import Context
from untangle_dash.core.selection import Ranges
from untangle_dash.figures.drawing import Drawing
from untangle_dash.figures.marks import Mark
from untangle_dash.figures.parallel import Axes, draw_parallel, lines
from untangle_dash.web.picture import Picture

_BRUSH_WIDTH = 9


def axes_of(context: Context, labels: Sequence[int], written: bool = False) -> Axes:
    """Return axes that span the items shown. Those of scaled values begin at 0."""

    def ends() -> np.ndarray:
        matrix = context.data.raw if written else context.data.values
        columns = (matrix[:, j][context.engine.rows] for j in labels)
        finite = (column[np.isfinite(column)] for column in columns)
        return np.array([(c.min(), c.max()) if len(c) else (0, 0) for c in finite], float).T

    lows, tops = context.remember("ends", written, *labels, compute=ends)
    lows = lows if written else np.zeros_like(lows)
    return Axes(context.data, labels, lows, np.where(tops > lows, tops, lows + 1), written)


def parallel_picture(
    context: Context, axes: Axes, order_path: str | None, curved: bool = False
) -> Picture:
    """Dragging an axis by its name sets `order_path` to the labels in their new order."""
    drawing = draw_parallel(axes, context.engine.rows, context.theme, curved)
    return stretched(drawing, axes, (4, 4, 18, 40), order_path=order_path)


def stretched(
    drawing: Drawing, axes: Axes, padding: tuple[int, int, int, int], **more: object
) -> Picture:
    labels = [axes.data.labels[label] for label in axes.labels]
    ends = {"lows": axes.lows.tolist(), "tops": axes.tops.tolist()}
    data = {"labels": labels, "written": axes.written} | ends | more
    return Picture(drawing, "stretched", padding, data=data)


def selection_marks(context: Context, axes: Axes, curved: bool = False) -> list[Mark]:
    """Return the lines of the selected items, and the brushes that chose them."""
    marks = [lines(axes, context.shown(context.selected), "accent", curved)]
    place = {axes.data.labels[label]: axis for axis, label in enumerate(axes.labels)}
    brushes = [
        [
            (axis, np.interp(end, (axes.lows[axis], axes.tops[axis]), (0, 1)))
            for end in (each.low, each.high)
        ]
        for step in context.view.selection.steps
        if isinstance(step.clause, Ranges)
        for each in step.clause.ranges
        if (axis := place.get(each.label)) is not None and each.written == axes.written
    ]
    marks.append(Mark("lines", np.reshape(brushes, (-1, 2, 2)), "ink", _BRUSH_WIDTH, 0.3))
    if (item := context.view.table.item) is not None and item < len(axes.data):
        marks.append(lines(axes, np.array([item]), "ink", curved))
    return marks
