"""The picture of Concentric RadViz, for a page and for a file."""

from untangle_dash.core.columns import AUTOMATIC, Columns
from untangle_dash.core.errors import counted
from untangle_dash.core.numbers import number
from untangle_dash.figures.drawing import Drawing
from untangle_dash.figures.radial import Anchors, Plot, circles, point_notes
from untangle_dash.figures.radviz import rings
from untangle_dash.figures.radviz.items import Paint, item_colours, item_tips, shown_rows
from untangle_dash.figures.theme import Theme
from untangle_dash.radial.chunks import spans
from untangle_dash.radial.radviz.scene import Scene
from untangle_dash.radial.radviz.view import Radviz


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
    """Return the plot with its rings, measures and tooltips, `side` pixels wide."""
    view, theme = scene.view, plot.theme
    ground = [
        circles([1], theme.line, 0.6, "Rings") | {"fill": "toself", "fillcolor": theme.face},
        circles(rings.ring_radii(view), theme.line, 2, "Rings"),
    ]
    parts = spans(len(plot.rows), len(view.anchors))
    tips = [tip for part in parts for tip in item_tips(scene, plot.rows[part])]
    return plot.drawing(side, ground, tips, [*_filter_note(view), *measures(scene)])


def _filter_note(view: Radviz) -> list[str]:
    """Say which sigmoid has moved the items, if any."""
    scale, shift = view.sigmoid.scale, view.sigmoid.shift
    return [f"Sigmoid s = {number(scale)}, t = {number(shift)}"] if view.is_filtered else []


def measures(scene: Scene) -> list[str]:
    """Say the MAP, and the R-precision if there is a query."""
    notes = []
    if scene.mean_precision is None:
        notes.append("No MAP: no two items share their top labels.")
    else:
        sampled = len(scene.measured) < len(scene.rows)
        basis = f", on a sample of {len(scene.measured):,} items" if sampled else ""
        notes.append(f"MAP {scene.mean_precision:.3f}{basis}")
    if scene.query:
        precision, matches = scene.ranking.r_precision, int(scene.ranking.matches.sum())
        notes.append(
            "No item matches the query."
            if precision is None
            else f"R-precision {precision:.3f}, with {counted(matches, 'matching item')}"
        )
    return notes
