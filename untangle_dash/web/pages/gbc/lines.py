"""The parallel coordinates, with the variables as they go round the circle."""

from dataclasses import replace

import numpy as np

from untangle_dash.actions.context import Context
from untangle_dash.actions.gbc.results import SCENE, GbcResults
from untangle_dash.core.arrays import sample
from untangle_dash.figures.marks import crowd_opacity
from untangle_dash.figures.parallel import MOST_LINES, Axes, lines
from untangle_dash.web import parallel
from untangle_dash.web.part import Part
from untangle_dash.web.picture import Marks, Picture

part = Part()

_DIMMED = 0.4


def axes_of(results: GbcResults) -> Axes:
    """The axes span what the layout counts as 0 to 1."""
    table, variables = results.scene.table, results.nearby
    low, high = table.low[variables], table.high[variables]
    data = results.context.data
    top = np.where(high > low, high, low + 1)
    return Axes(data, table.columns[variables].tolist(), low, top, table.matrix is data.raw)


@part.stage("gbc-lines", *SCENE, "gbc.paint", "gbc.curved", "selection")
def picture(context: Context) -> Picture:
    results = GbcResults(context)
    scene, colouring, curved = results.scene, results.colouring, results.state.curved
    axes = axes_of(results)
    drawn = sample(np.arange(len(scene.shown)), MOST_LINES)
    rows, codes = scene.table.rows[scene.shown[drawn]], colouring.codes[drawn]
    opacity = min(1, 1.5 * crowd_opacity(len(rows)))
    coloured = [
        replace(
            lines(axes, rows[codes == code], colouring.palette[code], curved),
            size=1,
            opacity=opacity,
        )
        for code in np.unique(codes)
    ]
    grey = parallel.parallel_picture(context, axes, None, curved)
    notes, (every, *uprights) = grey.drawing.notes, grey.drawing.marks
    if len(results.selected):
        # Among colours the accent would be one more, so the others step back.
        coloured = [replace(every, opacity=_DIMMED * every.opacity)]
    if len(axes.labels) < len(scene.names):
        notes = [
            *notes,
            f"{len(axes.labels)} of {len(scene.names):,} variables: click an anchor for others.",
        ]
    marks = [*coloured, *uprights]
    return replace(grey, drawing=replace(grey.drawing, marks=marks, notes=notes))


@part.marks(
    "gbc-lines-selected", *SCENE, "gbc.paint.variable", "gbc.curved", "selection", "table.item"
)
def selected(context: Context) -> Marks:
    results = GbcResults(context)
    return {"gbc-lines": parallel.selection_marks(context, axes_of(results), results.state.curved)}
