"""The distance matrix and the error panel. In both, the items run from x = 0 to 1."""

from collections.abc import Sequence

import numpy as np

from untangle_dash.core.arrays import Floats, Ints
from untangle_dash.core.numbers import number
from untangle_dash.figures.drawing import Bounds, Drawing, Trace
from untangle_dash.figures.legend import Legend
from untangle_dash.figures.marks import Mark, Text
from untangle_dash.figures.spokes import one_line
from untangle_dash.figures.theme import Theme, colorscale
from untangle_dash.radial.gbc.matrices import Rows, arc_errors, distance_blocks, ray_errors
from untangle_dash.radial.gbc.scene import Scene

ITEMS = (0.0, 1.0)
VARIABLES = (1.02, 1.32)
"""Where the two kinds of column lie along x."""
VARIABLE_ROWS = (1.04, 2.24)
"""Where the variables lie along −y in the distance matrix, below the items: with room for names."""
AVERAGES = ((1.35, 1.53), (1.56, 1.74))
_BAND = 0.025
_MOST_MEANS_WRITTEN = 16
_MOST_COLUMNS_NAMED = 10
# In pixels.
ROW_NAME = 86
COLUMN_NAME = 50


def place_in(span: tuple[float, float], count: int, at: float) -> int | None:
    """Return which of `count` equal cells of a span holds a coordinate."""
    share = (at - span[0]) / (span[1] - span[0])
    return int(share * count) if 0 <= share < 1 else None


def draw_distances(scene: Scene, rows: Rows, selected: Ints, theme: Theme) -> Drawing:
    """Each block is shaded up to its own greatest distance, as the three have different units."""
    dd, dv, vv = (block / (block.max() or 1) for block in distance_blocks(scene, rows))
    blocks = ((dd, ITEMS, ITEMS), (dv, VARIABLES, ITEMS), (dv.T, ITEMS, VARIABLE_ROWS))
    ramp = theme.density[::-1]
    traces = [_cells(*block, ramp) for block in (*blocks, (vv, VARIABLES, VARIABLE_ROWS))]
    count, is_named = len(rows.variables), has_column_names(rows)
    title = "Variables" if is_named else "In the rows' order"
    texts = [
        Text(sum(ITEMS) / 2, 2 * _BAND, ("Items",), dy=-8, colour="muted"),
        Text(0, -sum(ITEMS) / 2, ("Items",), dy=-9, angle=-90, colour="muted"),
        Text(sum(VARIABLES) / 2, 2 * _BAND, (title,), dy=-8, colour="muted"),
        *_row_names(scene, rows, -_middles(VARIABLE_ROWS, count), np.arange(count)),
    ]
    if is_named:
        names = (one_line(scene.names[variable]) for variable in rows.variables)
        texts += [
            Text(x, -VARIABLE_ROWS[1], (name,), dx=-3, anchor="end", angle=-90, width=COLUMN_NAME)
            for x, name in zip(_middles(VARIABLES, count), names, strict=True)
        ]
    return Drawing(
        traces,
        (0, VARIABLES[1], -VARIABLE_ROWS[1], 2 * _BAND),
        theme,
        [Legend("Distance, within each block", ramp, ("near", "far"))],
        _sample_notes(scene, rows),
        marks=_bands(rows, selected, theme),
        texts=texts,
    )


def draw_errors(
    scene: Scene, rows: Rows, averages: Sequence[Floats], selected: Ints, signed: bool, theme: Theme
) -> Drawing:
    """A row for each variable, from y = 0 to −1: its dv errors, its vv errors and their means."""
    variables = rows.variables
    dv = ray_errors(scene, rows.items).T[variables]
    vv = arc_errors(scene)[np.ix_(variables, variables)]
    ramp = theme.correlation if signed else (theme.face, *theme.correlation[3:])
    traces, legends = [], []
    for errors, span, title in (
        (dv, ITEMS, "Error in radii (dv)"),
        (vv, VARIABLES, "in radians (vv)"),
    ):
        top = float(np.abs(errors).max().round(9)) or 1.0
        places = (errors / top + 1) / 2 if signed else np.abs(errors) / top
        traces.append(_cells(places, span, (0, 1), ramp))
        ticks = (f"{top:.2g} too near", "too far") if signed else ("0", number(top))
        legends.append(Legend(title, ramp, ticks))
    middles, few = -_middles((0, 1), len(variables)), len(variables) <= _MOST_MEANS_WRITTEN
    marks = _bands(rows, selected, theme)
    texts = _row_names(scene, rows, middles, np.argsort(-averages[0][variables], kind="stable"))
    for means, (left, right) in zip(averages, AVERAGES, strict=True):
        ends = left + (right - left) * means[variables] / (means.max().round(9) or 1)
        half = 0.4 / len(variables)
        bars = [(left, end, y - half, y + half) for end, y in zip(ends, middles, strict=True)]
        marks.append(_boxes(bars, "muted", 0.35 if few else 0.9))
        if few:
            texts += [
                Text(left, y, (f"{mean:.2f}",), dx=3, anchor="start")
                for mean, y in zip(means[variables], middles, strict=True)
            ]
    titles = ("To each item (dv)", "To others (vv)", "Mean dv", "Mean vv")
    texts += [
        Text(sum(span) / 2, 2 * _BAND, (title,), dy=-8, colour="muted")
        for title, span in zip(titles, (ITEMS, VARIABLES, *AVERAGES), strict=True)
    ]
    notes = _sample_notes(scene, rows)
    if notes and len(scene.shown) < len(scene.table):
        notes.append(f"Mean dv is of {len(scene.shown):,} items.")
    bounds = (0, AVERAGES[1][1], -1, 2 * _BAND)
    return Drawing(traces, bounds, theme, legends, notes, marks=marks, texts=texts)


def has_column_names(rows: Rows) -> bool:
    return len(rows.variables) <= _MOST_COLUMNS_NAMED


def _middles(span: tuple[float, float], count: int) -> Floats:
    return np.linspace(*span, 2 * count + 1)[1::2]


def _row_names(scene: Scene, rows: Rows, middles: Floats, order: Ints) -> list[Text]:
    """Where a page has no room for all, those that come first in `order` keep their names."""
    names = [one_line(scene.names[variable]) for variable in rows.variables]
    return [
        Text(0, middles[row], (names[row],), dx=-4, anchor="end", width=ROW_NAME) for row in order
    ]


def _cells(
    places: Floats, across: tuple[float, float], down: tuple[float, float], ramp: Sequence[str]
) -> Trace:
    """Return a heatmap of places from 0 to 1 on a ramp. Its first row is at the top."""
    return {
        "type": "heatmap",
        "x": np.linspace(*across, places.shape[1] + 1),
        "y": -np.linspace(*down, places.shape[0] + 1),
        "z": np.rint(255 * places).astype(np.uint8),
        "zmin": 0,
        "zmax": 255,
        "colorscale": colorscale(ramp),
        "showscale": False,
        "hoverinfo": "skip",
    }


def _bands(rows: Rows, selected: Ints, theme: Theme) -> list[Mark]:
    """Above the items: their clusters, and which of them are selected."""

    def band(members: Ints, colour: str, bottom: float) -> Mark:
        edges = np.flatnonzero(np.diff(members, prepend=0, append=0)).reshape(-1, 2) / len(members)
        return _boxes([(left, right, bottom, bottom + _BAND) for left, right in edges], colour)

    clusters = [band(rows.clusters == k, theme.categories[k], 0) for k in np.unique(rows.clusters)]
    return [*clusters, band(np.isin(rows.items, selected).astype(int), "accent", _BAND)]


def _boxes(boxes: Sequence[Bounds], colour: str, opacity: float = 1.0) -> Mark:
    corners = np.reshape(boxes, (-1, 4))[:, [[0, 2], [1, 2], [1, 3], [0, 3]]]
    return Mark("fills", corners, colour, opacity=opacity)


def _sample_notes(scene: Scene, rows: Rows) -> list[str]:
    counts = (
        (len(rows.items), len(scene.table), "items"),
        (len(rows.variables), len(scene.names), "variables"),
    )
    parts = [f"{some:,} of {whole:,} {noun}" for some, whole, noun in counts if some < whole]
    return [f"A sample of {' and '.join(parts)}."] if parts else []
