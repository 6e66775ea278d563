"""Correlations, layouts and the map's figure."""

from typing import Any

import pandas as pd
import plotly.graph_objects as go

from untangle_dash.analysis.engine import Engine
from untangle_dash.api.data import as_dataset
from untangle_dash.core.errors import check_choice
from untangle_dash.core.options import MEASURES, Combine, Measure, Method, Repeats
from untangle_dash.figures.drawing import bounds_of
from untangle_dash.figures.map import figure
from untangle_dash.figures.map.flat import MOST_POINTS
from untangle_dash.figures.map.layers import Detail, Dominance, Layers
from untangle_dash.figures.standalone import Size
from untangle_dash.figures.theme import THEMES, ThemeName
from untangle_dash.trimap.layout import Layout
from untangle_dash.trimap.objective import Objective
from untangle_dash.trimap.points import item_points
from untangle_dash.trimap.relevance import REAL_PART
from untangle_dash.trimap.search import Search


def correlate(data: Any, measure: Measure = "spearman") -> pd.DataFrame:
    """Return the correlation, from −1 to 1, of each two labels of a Dataset or a source.

    For `auto`, `attrs["note"]` says what it chose and why.
    """
    check_choice("measure", measure, MEASURES)
    data = as_dataset(data)
    engine = Engine(data)
    matrix = pd.DataFrame(engine.correlation(measure), list(data.labels), list(data.labels))
    if note := engine.basis(measure).note:
        matrix.attrs["note"] = note
    return matrix


def layout(
    data: Any,
    *,
    measure: Measure = "spearman",
    alpha: float = 0.5,
    objective: Combine = "average",
    method: Method = "refined",
    seed: int = 0,
    repeats: Repeats = 0,
) -> Layout:
    """Return the labels placed on the lattice, with correlated ones adjacent, and the scores.

    The objective `mixing` shows as much of the mixing as it can. It may add copies of labels, up to
    `repeats` as a share of their number; "auto" adds those that show about one more percent each.
    """
    check_choice("measure", measure, MEASURES)
    search = Search(Objective(alpha, objective), method, seed, repeats)
    engine = Engine(as_dataset(data))
    return engine.layout(engine.mesh(measure, search), measure, search.objective)


_default_layout = layout


def map_figure(
    data: Any,
    layout: Layout | None = None,
    *,
    labels: bool = True,
    dominance: Dominance = "local",
    edges: bool = True,
    evidence: bool = True,
    edge_colours: bool = True,
    measure: Measure | None = None,
    heatmap: bool = True,
    corners: bool = False,
    detail: Detail = "auto",
    items: bool = False,
    colour_by: str | None = None,
    grid: bool = False,
    relief: bool = False,
    threshold: float | None = None,
    part: float = REAL_PART,
    theme: ThemeName = "light",
    width: int | None = None,
    height: int | None = None,
) -> go.Figure:
    """Return the UnTangle Map of `data`, on `layout` or on the default one.

    The flags switch layers; `evidence` dashes the edges that are not established, and `corners`
    puts the items that are mostly one label on the heatmap's scale. `measure` colours the edges,
    by default as in the layout; `colour_by` names a metadata column for the items; `width` and
    `height` are in pixels. A triangle takes an item if one of its three values is over `part` of
    the item's top value or, where a `threshold` is given, if they sum to over that.

    With no `width`, the figure is as wide as its cell. Give one for a file.
    """
    data = as_dataset(data)
    check_choice("theme", theme, THEMES)
    if measure is not None:
        check_choice("measure", measure, MEASURES)
    if colour_by is not None:
        data.metadata_column(colour_by)  # Refuses an unknown one, listing the known.
    layers = Layers.checked(
        labels=labels,
        dominance=dominance,
        edges=edges,
        evidence=evidence,
        edge_colours=edge_colours,
        corners=corners,
        heatmap=heatmap,
        detail=detail,
        items=items or colour_by is not None,
        colour_by=colour_by,
        grid=grid,
        relief=relief,
        threshold=threshold,
        part=part,
    )
    layout = layout or _default_layout(data)
    scene = Engine(data).scene(layout.mesh(data), measure or layout.measure, layers.relevance(data))
    points = item_points(scene, scene.rows, MOST_POINTS) if layers.items else None
    size = Size.of(width, height, bounds_of(scene.mesh.positions))
    return figure.map_figure(scene, layers, THEMES[theme], points, size)
