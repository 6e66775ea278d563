"""What the RadViz and GBC pictures share: items as points, amid anchors on circles."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import scipy

from untangle_dash.core.arrays import Floats, Ints
from untangle_dash.core.errors import counted
from untangle_dash.figures.colouring import Colouring
from untangle_dash.figures.drawing import Drawing, Tip, Trace, plain, stroked
from untangle_dash.figures.legend import Legend
from untangle_dash.figures.marks import Text
from untangle_dash.figures.piles import Piles
from untangle_dash.figures.spokes import leaders, name_room, outward_names
from untangle_dash.figures.theme import Theme, colours_at
from untangle_dash.radial.anchors import TURN, directions
from untangle_dash.radial.places import Places

MOST_POINTS = 20_000

_DENSITY_CELLS = 128
_DENSITY_STEPS = 32


@dataclass(frozen=True, eq=False)
class Anchors:
    names: Sequence[str]
    angles: Floats
    radii: Floats
    """Anchors at one radius are on one ring."""
    colours: Sequence[str]
    strengths: Floats
    """Where room runs out, the stronger anchors keep their names."""


@dataclass(frozen=True, eq=False)
class Plot:
    """What a page and a file both show."""

    anchors: Anchors
    rows: Ints
    """Those that are drawn. The points and the colouring's codes are in this order."""
    points: Floats
    colouring: Colouring
    theme: Theme
    notes: Sequence[str]
    titles: Sequence[Text] = ()
    piles: Piles | None = None
    """Without them, each item is one dot."""

    @property
    def legends(self) -> list[Legend]:
        return [self.colouring.legend, *(self.piles.legends(self.theme) if self.piles else ())]

    def counted(self, piles: Piles | None) -> "Plot":
        sampled = piles and len(piles.leaders) and len(self.rows) < len(piles.places.rows)
        notes = ["Sizes count all items."] if sampled else []
        return replace(self, piles=piles, notes=[*self.notes, *notes])

    def scale_in(self, side: float) -> float:
        """Return the pixels for each unit at which the plot and its names fill a square."""
        room = max(side / 2 - name_room(self.anchors.names), side / 6)
        return room / float(self.anchors.radii.max())

    def side_at(self, scale: float) -> float:
        """Return the side of the square that the plot and its names fill at a scale."""
        radius = scale * float(self.anchors.radii.max())
        return min(2 * (radius + name_room(self.anchors.names)), 6 * radius)

    def drawing(
        self, side: float, ground: list[Trace], tips: Sequence[Tip], measures: Sequence[str]
    ) -> Drawing:
        """Return the plot above `ground`, with its names, in a square of `side` pixels."""
        anchors, theme, outer = self.anchors, self.theme, float(self.anchors.radii.max())
        scale = self.scale_in(side)
        names = outward_names(anchors.names, anchors.angles, anchors.strengths, outer * scale)
        places = directions(anchors.angles) * anchors.radii[:, None]
        dots = [self._anchors(places), *self._items(tips)]
        if self.piles:  # One that lies on an anchor would hide it.
            dots.append(dots.pop(0))
        traces = [*ground, leaders(names, places, outer, scale, theme), *dots]
        notes = [*measures, *self.notes]
        if len(names) < len(places):
            notes.append(f"There is room to name {len(names):,} of {len(places):,} anchors.")
        texts = [name.written(outer) for name in names]
        texts += [title for title in self.titles if title.from_scale <= scale]
        reach = side / 2 / scale
        bounds = (-reach, reach, -reach, reach)
        return Drawing(traces, bounds, theme, self.legends, notes, texts=texts)

    def _anchors(self, places: Floats) -> Trace:
        size = float(np.interp(len(places), (60, 400), (10, 4)))
        marker = {"color": list(self.anchors.colours), "size": size}
        trace = {"type": "scatter", "name": "Anchors", "mode": "markers", "hoverinfo": "text"}
        hover = [plain(name) for name in self.anchors.names]
        return trace | {"x": places[:, 0], "y": places[:, 1], "marker": marker, "hovertext": hover}

    def _items(self, tips: Sequence[Tip]) -> list[Trace]:
        size, opacity = point_style(len(self.rows))
        single, colouring, traces = np.arange(len(self.rows)), self.colouring, []
        if (piles := self.piles) and len(piles.leaders):
            discs = piles.discs(colouring)
            told = {k: piles.tip(self.rows[k], tips[k], colouring) for k in piles.leaders.tolist()}
            bands = Colouring((*colouring.palette, self.theme.paper), discs.codes, colouring.legend)
            marker = bands.marker(np.arange(len(discs.codes))) | {"size": 2 * discs.radii}
            said = [told[item] for item in discs.items.tolist()]
            traces.append(_dots(self.points[discs.items], marker | {"opacity": 1}, said))
            single = single[~discs.covered]
        marker = colouring.marker(single) | {"size": size, "opacity": opacity}
        own = [tips[item] for item in single.tolist()]
        return [_dots(self.points[single], marker, own), *traces]


def _dots(points: Floats, marker: dict[str, Any], tips: Sequence[Tip]) -> Trace:
    x, y = points.astype(np.float32).T
    trace = {"type": "scattergl", "name": "Items", "mode": "markers", "hoverinfo": "text"}
    hover = [tip.markup() for tip in tips]
    return trace | {"x": x, "y": y, "marker": marker | {"line": {"width": 0}}, "hovertext": hover}


def piles_of(rows: Ints, points: Floats, drawn: Ints, depth: int = 0) -> Piles:
    """Return the piles that all `rows` make at their `points`, where the `drawn` rows lie."""
    return Piles.of(Places.of(rows, points, depth), drawn, point_style(len(drawn))[0] / 2)


def circles(radii: Sequence[float] | Floats, colour: str, width: float, name: str) -> Trace:
    outline = directions(np.linspace(0, TURN, 181))
    return stroked(np.multiply.outer(radii, outline), colour, width, name)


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
    crowd = np.log(scipy.ndimage.gaussian_filter(counts, 1.5, mode="constant")[tuple(cell.T)])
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
