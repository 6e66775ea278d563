"""The picture of Concentric RadViz, for a page and for a file."""

from dataclasses import replace

import numpy as np

from untangle_dash.core.columns import AUTOMATIC, Columns
from untangle_dash.core.errors import counted
from untangle_dash.core.numbers import number
from untangle_dash.figures.drawing import Drawing, Trace, stroked
from untangle_dash.figures.radial import Anchors, Plot, circles, point_notes
from untangle_dash.figures.radviz import rings
from untangle_dash.figures.radviz.items import Paint, item_colours, item_tips, shown_rows
from untangle_dash.figures.theme import Theme
from untangle_dash.radial.anchors import TURN, arcs, directions
from untangle_dash.radial.chunks import spans
from untangle_dash.radial.radviz.scene import Scene
from untangle_dash.radial.radviz.view import Radviz

_ALIGNED_WITHIN = np.radians(1)
# In pixels.
_QUERY_RING = 8
_QUERY_CROSS = 5


def plot_of(
    scene: Scene, total: int, paint: Paint, theme: Theme, columns: Columns = AUTOMATIC
) -> Plot:
    """`total` counts the items with a position and those without."""
    rows = shown_rows(scene)
    points = scene.points(rows)
    colouring, colours = item_colours(scene, rows, points, paint, theme, columns)
    names, radii = rings.anchor_names(scene), rings.anchor_radii(scene.view)
    anchors = Anchors(names, scene.angles, radii, colours, rings.anchor_strengths(scene))
    notes = point_notes(len(rows), len(scene.rows), total)
    return Plot(anchors, rows, points, colouring, theme, notes, rings.ring_titles(scene))


def draw_radviz(scene: Scene, plot: Plot, side: float) -> Drawing:
    """Return the plot with its rings, query, measures and tooltips, `side` pixels wide."""
    view, theme = scene.view, plot.theme
    ground = [
        circles([1], theme.line, 0.6, "Rings") | {"fill": "toself", "fillcolor": theme.face},
        circles(rings.ring_radii(view), theme.line, 2, "Rings"),
    ]
    parts = spans(len(plot.rows), len(view.anchors))
    tips = [tip for part in parts for tip in item_tips(scene, plot.rows[part])]
    notes = [
        *_query_note(scene),
        *_filter_note(view),
        *measures(scene, " (mean average precision)"),
    ]
    drawing = plot.drawing(side, ground, tips, notes)
    return replace(drawing, traces=[*drawing.traces, *_query(scene, plot, plot.scale_in(side))])


def is_aligned(scene: Scene) -> bool:
    return bool(arcs(scene.angles[list(scene.query)]).max(initial=0) <= _ALIGNED_WITHIN)


def _query(scene: Scene, plot: Plot, scale: float) -> list[Trace]:
    """Return a ring round each queried anchor, and a cross at the point that ranks the items."""
    if not (query := list(scene.query)):
        return []
    ends = directions(scene.angles[query])
    anchors = ends * plot.anchors.radii[query, None]
    outlines = anchors[:, None] + directions(np.linspace(0, TURN, 25)) * _QUERY_RING / scale
    arms = np.array([[(-1, -1), (1, 1)], [(-1, 1), (1, -1)]]) * _QUERY_CROSS / scale
    # WebGL paints over SVG, so lines on WebGL items must be WebGL too.
    return [
        stroked(shapes, plot.theme.ink, 2, "Query") | {"type": "scattergl"}
        for shapes in (outlines, ends.mean(axis=0) + arms)
    ]


def _query_note(scene: Scene) -> list[str]:
    names = " and ".join(scene.data.display[scene.view.columns[k]] for k in scene.query)
    state = "meeting at the ×" if is_aligned(scene) else "not aligned; the × is their mean"
    return [f"Query: {names} (circled, {state})"] if scene.query else []


def _filter_note(view: Radviz) -> list[str]:
    """Say which sigmoid has moved the items, if any."""
    scale, shift = view.sigmoid.scale, view.sigmoid.shift
    return [f"Sigmoid s = {number(scale)}, t = {number(shift)}"] if view.is_filtered else []


def measures(scene: Scene, term: str = "") -> list[str]:
    """Say how well the classes are parted, and how well the query is answered if there is one.

    `term` follows the first score.
    """
    if scene.mean_precision is None:
        notes = ["No class separation: no two items share their top labels."]
    else:
        sampled = len(scene.measured) < len(scene.rows)
        basis = f", on a sample of {len(scene.measured):,} items" if sampled else ""
        notes = [f"Class separation {scene.mean_precision:.3f}{term}{basis}"]
    if scene.query:
        precision, matches = scene.ranking.r_precision, int(scene.ranking.matches.sum())
        notes.append(
            "No item matches the query."
            if precision is None
            else f"{counted(matches, 'matching item')}, {round(precision * matches):,} of them "
            f"among the {matches:,} nearest the × (R-precision {precision:.3f})"
        )
    return notes
