"""The results behind the RadViz page's present state."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from untangle_dash.actions.context import Context
from untangle_dash.analysis.radviz import view_of
from untangle_dash.core.arrays import Ints
from untangle_dash.core.errors import InputError
from untangle_dash.core.selection import Topmost
from untangle_dash.figures.piles import Piles
from untangle_dash.figures.radial import Plot, piles_of
from untangle_dash.figures.radviz.figure import plot_of
from untangle_dash.figures.radviz.items import shown_rows
from untangle_dash.radial.anchors import checked
from untangle_dash.radial.radviz.scene import Scene
from untangle_dash.radial.radviz.view import Anchor, Radviz, placed_rows

# The paths of the view that `scene` depends on.
SCENE = ("radviz.layout", "radviz.picked")
# And those that `piles` needs besides.
PILES = ("radviz.counted", "screen.lenses.radviz")


@dataclass(frozen=True, eq=False)
class RadvizResults:
    context: Context

    @cached_property
    def scene(self) -> Scene:
        data, state = self.context.data, self.context.view.radviz
        view = view_of(data, state.layout)
        angles = checked(np.array(state.layout.angles), len(view.anchors))
        return Scene(data, view, angles, self.rows(view), self.query(view))

    def query(self, view: Radviz) -> tuple[int, ...]:
        """Return the anchors that are asked for."""
        data, asked = self.context.data, self.context.view.radviz.picked
        # Plain RadViz has a label that two rings share only on the first of them.
        rings = {ring.name: number for number, ring in enumerate(view.rings)}
        picked = [Anchor(rings.get(ring, -1), data.column(label)) for ring, label in asked]
        return tuple(view.anchors.index(anchor) for anchor in picked if anchor in view.anchors)

    @property
    def piles(self) -> Piles | None:
        view, scene = self.context.view, self.scene
        if not view.radviz.counted:
            return None
        depth = view.screen.depth("radviz")
        return self.context.remember(
            "radviz piles",
            view.radviz.layout,
            depth,
            compute=lambda: piles_of(
                scene.rows, scene.points(scene.rows), shown_rows(scene), depth
            ),
        )

    @property
    def plot(self) -> Plot:
        context, state = self.context, self.context.view.radviz
        theme, columns = context.theme, context.view.columns
        plot = context.remember(
            "radviz plot",
            *(state.layout, state.picked, state.paint, theme, columns.digest()),
            compute=lambda: plot_of(self.scene, self.items_shown, state.paint, theme, columns),
        )
        return plot.counted(self.piles)

    @property
    def matches(self) -> Topmost:
        """The clause for the items that match the query."""
        view, labels = self.scene.view, self.context.data.labels
        if not self.scene.query:
            raise InputError("Click a label on one ring or more first.")
        among = [
            (labels[anchor.column], [labels[column] for column in view.rings[anchor.ring].columns])
            for anchor in (view.anchors[k] for k in self.scene.query)
        ]
        return Topmost.checked(among=among, stretched=view.extents is not None)

    @property
    def items_shown(self) -> int:
        """How many items the pages show, with a position or without."""
        only = self.context.view.only
        return int(self.context.mask(only).sum()) if only else len(self.context.data)

    def rows(self, view: Radviz) -> Ints:
        """Return the items that the pages show and that have a position."""
        context = self.context
        return context.remember(
            "radviz rows",
            frozenset(view.columns.tolist()),
            view.extents is None,
            compute=lambda: context.shown(placed_rows(context.data.values, view)),
        )
