"""What the RadViz and GBC pictures share: circles, item points, and names that point outward."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.ndimage import gaussian_filter
from scipy.optimize import isotonic_regression

from untangle_dash.core.arrays import Floats, Ints
from untangle_dash.core.errors import counted
from untangle_dash.figures.colouring import Colouring
from untangle_dash.figures.drawing import Bounds, Trace, plain, stroked
from untangle_dash.figures.legend import Legend
from untangle_dash.figures.names import FONT_SIZE, text_width
from untangle_dash.figures.standalone import fit_scale
from untangle_dash.figures.theme import Theme, colours_at
from untangle_dash.radial.anchors import TURN, directions, wrapped

MOST_POINTS = 20_000
NAME_GAP = 16
"""Pixels from the outermost circle to the names."""

_NAME_PITCH = 14
_NAME_LENGTH = 18
_NAMES_IN_SECTOR = 4
_DENSITY_CELLS = 128
_DENSITY_STEPS = 32


@dataclass(frozen=True)
class OutwardName:
    anchor: int
    text: str
    angle: float
    """Its anchor's angle, or the nearest at which it is clear of the other names."""


def outward_names(
    names: Sequence[str], angles: Floats, strengths: Floats, radius: float
) -> list[OutwardName]:
    """Return the names that fit, like spokes, round a circle whose radius is in pixels.

    Where there is no room for all, the strongest of each neighbourhood keep theirs.
    """
    pitch = 2 * np.arctan(_NAME_PITCH / 2 / (radius + NAME_GAP))
    angles, kept = wrapped(angles), np.arange(len(names))
    if len(kept) * pitch > TURN:
        sectors = max(1, int(TURN / pitch / _NAMES_IN_SECTOR))
        sector = (angles / TURN * sectors).astype(int)
        order = np.lexsort((-strengths, sector))
        place = np.arange(len(order)) - np.searchsorted(sector[order], sector[order])
        kept = np.sort(order[place < _NAMES_IN_SECTOR])
    return [
        OutwardName(anchor, one_line(names[anchor]), angle)
        for anchor, angle in zip(kept.tolist(), _apart(angles[kept], pitch).tolist(), strict=True)
    ]


def _apart(angles: Floats, pitch: float) -> Floats:
    """Return the nearest angles, in the same order round the circle, that are `pitch` apart."""
    order = np.argsort(angles.round(9), kind="stable")
    widest = np.diff(angles[order], append=angles[order[0]] + TURN).argmax()
    order = np.roll(order, -1 - widest)
    line = angles[order] + TURN * (np.arange(len(order)) >= len(order) - 1 - widest)
    # Less a pitch for each name before it, "far enough apart" becomes "never decreasing".
    stairs = pitch * np.arange(len(order))
    fitted = isotonic_regression(line - stairs).x
    # The last name must also stay clear of the first.
    middle, slack = (fitted[0] + fitted[-1]) / 2, (TURN - pitch * len(order)) / 2
    moved = np.empty(len(order))
    moved[order] = fitted.clip(middle - slack, middle + slack) + stairs
    return wrapped(moved)


def one_line(name: str) -> str:
    """Return a name that is short enough to draw. A long one keeps its start and its end."""
    name = " ".join(name.split())
    return name if len(name) <= _NAME_LENGTH else f"{name[: _NAME_LENGTH - 7]}…{name[-6:]}"


def name_room(names: Sequence[str]) -> float:
    """Return the pixels that the names need beyond the outermost circle."""
    return NAME_GAP + max(text_width(one_line(name)) for name in names)


def fit(names: Sequence[str], radius: float, width: int, height: int) -> tuple[Bounds, float]:
    """Return the bounds of a standalone figure of a named circle, and its pixels for each unit."""
    half = fit_scale((-1, 1, -1, 1), width, height)
    scale = max(half - name_room(names), half / 3) / radius
    reach = half / scale
    return (-reach, reach, -reach, reach), scale


def name_annotations(names: Sequence[OutwardName], radius: float) -> list[dict[str, Any]]:
    """Return the names as Plotly annotations outside a circle, none of them upside down."""
    annotations = []
    for name in names:
        x, y = np.cos(name.angle), np.sin(name.angle)
        middle = NAME_GAP + text_width(name.text) / 2
        annotations.append(
            {"x": radius * x, "y": radius * y, "xshift": middle * x, "yshift": middle * y}
            | slanted(name.text, name.angle, {"size": FONT_SIZE})
        )
    return annotations


def slanted(text: str, angle: float, font: dict[str, Any]) -> dict[str, Any]:
    """Return an annotation, without its place, whose text runs along a direction."""
    return {
        "text": plain(text),
        "textangle": 90 - (np.degrees(angle) + 90) % 180,
        "font": font,
        "xanchor": "center",
        "yanchor": "middle",
        "showarrow": False,
        "borderpad": 0,
    }


def leaders(
    names: Sequence[OutwardName], anchors: Floats, radius: float, scale: float, theme: Theme
) -> Trace:
    """Return a line from each named anchor, at [x, y], out to the circle and on to its name."""
    starts = anchors[[name.anchor for name in names]]
    bends = starts * (radius + 4 / scale) / np.hypot(*starts.T)[:, None]
    ends = directions(np.array([name.angle for name in names])) * (radius + (NAME_GAP - 2) / scale)
    return stroked(np.stack([starts, bends, ends], axis=1), theme.muted, 0.6, "Anchors")


def circles(radii: Sequence[float] | Floats, colour: str, width: float, name: str) -> Trace:
    outline = directions(np.linspace(0, TURN, 181))
    return stroked(np.multiply.outer(radii, outline), colour, width, name)


def item_points(points: Floats, colour: dict[str, Any]) -> Trace:
    """Return the items, smaller and fainter the more there are. `colour` is a marker's."""
    size, opacity = point_style(len(points))
    x, y = points.astype(np.float32).T
    marker = {"size": size, "opacity": opacity, "line": {"width": 0}} | colour
    trace = {"type": "scattergl", "name": "Items", "mode": "markers", "hoverinfo": "skip"}
    return trace | {"x": x, "y": y, "marker": marker}


def point_style(count: int) -> tuple[float, float]:
    """Return the diameter in pixels and the opacity for that many points."""
    crowd = np.log10(max(count, 1))
    return float(np.interp(crowd, (2, 4.3), (8, 3))), float(np.interp(crowd, (2, 4.3), (0.9, 0.6)))


def colour_by_density(points: Floats, theme: Theme) -> Colouring:
    """Return a colour for each point by how many are near it, on a log scale."""
    reach = np.abs(points).max(initial=1)
    cell: Ints = np.rint((points / reach + 1) / 2 * (_DENSITY_CELLS - 1)).astype(int)
    counts = np.zeros((_DENSITY_CELLS, _DENSITY_CELLS))
    np.add.at(counts, tuple(cell.T), 1)
    crowd = np.log(gaussian_filter(counts, 1.5, mode="constant")[tuple(cell.T)])
    crowd -= crowd.min(initial=np.inf)
    codes = np.rint(crowd / max(crowd.max(initial=0), 1) * (_DENSITY_STEPS - 1)).astype(int)
    # Without the ramp's first colour, which is too near the paper's for a small point.
    ramp = theme.density[1:]
    palette = tuple(colours_at(ramp, np.linspace(0, 1, _DENSITY_STEPS)))
    return Colouring(palette, codes, Legend("Items nearby (log scale)", ramp, ("few", "many")))


def point_notes(shown: int, placed: int, items: int) -> list[str]:
    """Say how many of the items have no position, and whether the points are a sample."""
    notes = [f"Points show a sample of {shown:,} of {placed:,} items."] if shown < placed else []
    if placed < items:
        notes.append(f"{counted(items - placed, 'item')} with nothing on these labels: not drawn.")
    return notes
