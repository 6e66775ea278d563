"""Maps that are read against each other, and so share their colour scales."""

from collections.abc import Iterable

import numpy as np

from untangle_dash.core.arrays import Floats, Mask
from untangle_dash.core.numbers import number
from untangle_dash.figures.drawing import Bounds, Layer, Trace, filled, stroked
from untangle_dash.figures.legend import Legend
from untangle_dash.figures.map.flat import (
    LABEL_SIZES,
    cell_traces,
    corner_traces,
    triangles_within,
)
from untangle_dash.figures.map.shading import corner_legend, ramp_ticks, to_ramp
from untangle_dash.figures.theme import Theme, colours_at
from untangle_dash.trimap.mesh import Mesh

_FULL_DIFFERENCE = 1 / 3


def percent(share: float) -> str:
    return f"{number(100 * share)}%"


def fullest(shares: Iterable[Floats]) -> float:
    """Return the top of the one scale for these heatmaps, each in shares of its own items."""
    return max(float(each.max(initial=0)) for each in shares) or 1.0


def density(
    mesh: Mesh, shares: Floats, grey: Mask, top: float, theme: Theme, window: Bounds | None
) -> list[Trace]:
    """Return the cells that hold items. `shares` and `grey` are triangles by cells."""
    near = triangles_within(mesh, window)
    return [
        *corner_traces(mesh.corners[near], grey[near], theme),
        *_cells(mesh, shares / top, theme.density, window),
    ]


def density_legends(top: float, corners: bool, theme: Theme) -> list[Legend]:
    ticks = tuple(percent(top * tick) for tick in ramp_ticks("sqrt"))
    return [Legend(_title(corners), theme.density, ticks), *[corner_legend(theme)] * (not corners)]


def _title(corners: bool) -> str:
    return "Items in a cell" if corners else "Mixed items in a cell"


def difference(
    mesh: Mesh, change: Floats, top: float, corners: bool, theme: Theme, window: Bounds | None
) -> Layer:
    """Return the cells that differ. The scale follows the groups' `top` and not the greatest
    difference, so that a small change stays pale."""
    ramp, top = theme.correlation, top * _FULL_DIFFERENCE
    traces = _cells(mesh, (-change / top).clip(0, 1), ramp[2::-1], window)
    traces += _cells(mesh, (change / top).clip(0, 1), ramp[2:], window)
    ticks = (f"≥ {percent(top)} more of A", "0", f"≥ {percent(top)} more of B")
    return traces, [Legend(_title(corners), ramp, ticks)]


def _cells(mesh: Mesh, shares: Floats, ramp: tuple[str, ...], window: Bounds | None) -> list[Trace]:
    near = triangles_within(mesh, window)
    return cell_traces(mesh.corners[near], to_ramp(shares[near], "sqrt"), ramp)


def agreement(mesh: Mesh, common: Mask, solid: Mask, theme: Theme, depth: int) -> Layer:
    """Return the edges, with those that the other maps have too in colour. Some are dashed."""
    ends = mesh.positions[mesh.edges]
    styles = (
        (~common, theme.muted, 1.2, "Other edges"),
        (common, theme.categories[1], 1.6 + 0.6 * depth, "Common edges"),
    )
    return [
        stroked(ends[members & (solid != dashed)], colour, 0.9 if dashed else width, name, dashed)
        for members, colour, width, name in styles
        for dashed in (True, False)
    ], []


def agreement_legend(theme: Theme, evidence: bool) -> Legend:
    title = "Edge (dashed if not established)" if evidence else "Edge"
    return Legend(title, (theme.categories[1], theme.muted), ("in every map", "not in all"), False)


def changed_labels(mesh: Mesh, change: Floats, theme: Theme, depth: int) -> Layer:
    """Return the vertices, larger and more deeply coloured the more their mean value changed."""
    top = float(np.abs(change).max(initial=0))
    shares = change / (top or 1)
    colours = colours_at(theme.correlation, (shares + 1) / 2)
    smallest = 0.7 if depth else 0
    sizes = LABEL_SIZES[depth] * (smallest + (1.6 - smallest) * np.abs(shares))
    ticks = (f"{number(top)} higher in A", "0", f"{number(top)} higher in B")
    legend = Legend("Label: mean value", theme.correlation, ticks)
    return [_vertices(mesh, colours, sizes, theme)], [legend]


def plain_labels(mesh: Mesh, theme: Theme, depth: int) -> Layer:
    """Return the vertices, unless the map is so small that they would cover it."""
    colours = [theme.paper if is_copy else theme.ink for is_copy in mesh.is_copy]
    return [_vertices(mesh, colours, 0.6 * LABEL_SIZES[depth], theme)] if depth else [], []


def matched_labels(mesh: Mesh, is_matched: Mask, theme: Theme, depth: int) -> Layer:
    """Return the vertices, with those in colour that have no partner in the other model."""
    odd = theme.categories[1]
    plain = np.where(mesh.is_copy, theme.paper, theme.ink)
    sizes = LABEL_SIZES[depth] * np.where(is_matched, 0.6, 1)
    legend = Legend("", (odd,), ("no partner",), False)
    trace = _vertices(mesh, np.where(is_matched, plain, odd).tolist(), sizes, theme)
    return [trace], [legend] * (not is_matched.all())


def _vertices(mesh: Mesh, colour: list[str], size: float | Floats, theme: Theme) -> Trace:
    line = {"color": theme.ink, "width": 0.8}
    marker = {"color": colour, "size": size, "opacity": 1, "line": line}
    x, y = mesh.positions.T
    return {
        "type": "scatter",
        "name": "Labels",
        "mode": "markers",
        "x": x,
        "y": y,
        "marker": marker,
    }


def stacked(mesh: Mesh, theme: Theme, cells: Layer, *above: Layer) -> Layer:
    """Return a whole map: its faces, `cells`, and the layers above them."""
    faces: Layer = [filled(mesh.corners, theme.face, "Triangles")], []
    layers = [faces, cells, *above]
    return (
        [trace for traces, _ in layers for trace in traces],
        [legend for _, legends in layers for legend in legends],
    )
