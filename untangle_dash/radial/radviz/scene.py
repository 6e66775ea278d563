"""One picture: the items, the rings and their angles, with what is measured on it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from untangle_dash.core.arrays import Floats, Ints, sample
from untangle_dash.core.dataset import Dataset
from untangle_dash.core.options import Arrange
from untangle_dash.radial.radviz.arrange import arrange
from untangle_dash.radial.radviz.precision import MAP_SAMPLE, classes_of, exact_map
from untangle_dash.radial.radviz.query import Ranking, align, find_anchors, rank
from untangle_dash.radial.radviz.sigmoid import PRESETS, Sigmoid
from untangle_dash.radial.radviz.view import Radviz, placed_rows, positions

_ITEMS_TRIED = 1_000
_CLEAR_MAP = 0.5


@dataclass(frozen=True, eq=False)
class Scene:
    data: Dataset
    view: Radviz
    angles: Floats
    rows: Ints
    """The items that have a position."""
    query: tuple[int, ...] = ()

    def points(self, rows: Ints | None = None) -> Floats:
        """Return the [x, y] of those rows, or of all items; NaN for one with no position."""
        return positions(self.data.values, self.view, self.angles, rows)

    @cached_property
    def measured(self) -> Ints:
        """The rows that MAP is measured on: all, or a sample, as its cost is quadratic."""
        return sample(self.rows, MAP_SAMPLE)

    @cached_property
    def mean_precision(self) -> float | None:
        """The MAP; None if no two items share a class."""
        classes = classes_of(self.data.values, self.view, self.measured)
        return exact_map(self.points(self.measured), classes)

    @cached_property
    def ranking(self) -> Ranking:
        return rank(self.data.values, self.view, self.angles, self.query, self.rows)


def lay_out(
    data: Dataset, view: Radviz, method: Arrange, labels: Sequence[str] = (), seed: int = 0
) -> Scene:
    """Return the view arranged, and then turned to align `labels`, if any."""
    query = find_anchors(data, view, labels) if labels else ()
    rows = placed_rows(data.values, view)
    angles = arrange(data.values, view, rows, method, seed, query=query)
    return Scene(data, view, align(view, angles, query) if query else angles, rows, query)


def mildest_preset(scene: Scene) -> Sigmoid:
    """Return the mildest preset under which classes stand apart, or else the strongest.

    Too mild a one leaves mixed items in one blob; too strong a one piles clear ones on the anchors.
    """
    rows = sample(scene.rows, _ITEMS_TRIED)
    for sigmoid in PRESETS.values():
        found = replace(scene, view=replace(scene.view, sigmoid=sigmoid), rows=rows).mean_precision
        if found is None or found >= _CLEAR_MAP:
            break
    return sigmoid
