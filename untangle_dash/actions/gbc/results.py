"""The results behind the GBC page's present state."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from untangle_dash.actions.context import Context
from untangle_dash.analysis.gbc import Layouts, Recipe
from untangle_dash.core.arrays import Floats, Ints
from untangle_dash.core.options import GbcMethod
from untangle_dash.figures.colouring import Colouring
from untangle_dash.figures.gbc.paint import item_colours
from untangle_dash.figures.gbc.picture import plot_of
from untangle_dash.figures.piles import Piles
from untangle_dash.figures.radial import Plot, piles_of
from untangle_dash.radial.chunks import portion
from untangle_dash.radial.gbc.errors import Errors
from untangle_dash.radial.gbc.matrices import Rows, average_errors
from untangle_dash.radial.gbc.scene import Scene
from untangle_dash.state.gbc import GbcState

METHODS: tuple[GbcMethod, ...] = ("plain", "d", "i", "f", "dif", "joint")

# The paths of the view that `scene` depends on.
SCENE = ("gbc.settings", "gbc.variables", "gbc.first_look")
# And those that `piles` needs besides.
PILES = ("gbc.counted", "screen.lenses.gbc")

MOST_NEARBY = 10
_SAMPLE_ITEMS = (200, 1_000)
_SAMPLE_CELLS = 60_000


@dataclass(frozen=True, eq=False)
class GbcResults:
    context: Context

    @property
    def state(self) -> GbcState:
        return self.context.view.gbc

    @cached_property
    def exact(self) -> Layouts:
        state, only = self.state, self.context.view.only
        recipe = Recipe.checked(settings=state.settings, only=only, variables=state.variables)
        return self.context.selector.layouts(recipe)

    @cached_property
    def sampled(self) -> Layouts:
        """The layouts of so few items that they need no job."""
        most = np.clip(_SAMPLE_CELLS // len(self.exact.table.labels), *_SAMPLE_ITEMS)
        return replace(self.exact, most=int(most), hurried=self.state.first_look)

    @property
    def comparable(self) -> Layouts:
        """The layouts on which the methods are compared."""
        return self.exact if self.state.compared_all else self.sampled

    @cached_property
    def scene(self) -> Scene:
        key = "gbc", self.state.settings, self.state.variables, self.state.first_look
        layouts = self.sampled if self.state.first_look else self.exact
        return self.context.remember(
            *key,
            compute=lambda: Scene(self.context.data, layouts.problem(), layouts.layout()),
        )

    @cached_property
    def colouring(self) -> Colouring:
        scene, paint, theme = self.scene, self.state.paint, self.context.theme
        columns = self.context.view.columns
        return self.context.remember(
            scene,
            paint,
            theme,
            columns.digest(),
            compute=lambda: item_colours(scene, paint, theme, columns),
        )

    @property
    def piles(self) -> Piles | None:
        """None also while a sample stands in, as its counts would not be those of all items."""
        if self.state.first_look or not self.state.counted:
            return None
        scene, depth = self.scene, self.context.view.screen.depth("gbc")
        rows, points = scene.table.rows, scene.layout.points
        return self.context.remember(
            scene, "piles", depth, compute=lambda: piles_of(rows, points, rows[scene.shown], depth)
        )

    @property
    def plot(self) -> Plot:
        plot = plot_of(self.scene, self.colouring, self.context.theme, self.state.first_look)
        return plot.counted(self.piles)

    @cached_property
    def selected(self) -> Ints:
        """The selected items of the scene."""
        return np.flatnonzero(self.context.mask(self.context.view.selection)[self.scene.table.rows])

    @cached_property
    def rows(self) -> Rows:
        """What the heatmaps show."""
        scene, clusters = self.scene, self.state.paint.clusters
        return self.context.remember(
            scene,
            self.context.view.selection.digest(),
            clusters,
            compute=lambda: Rows.of(scene, self.selected, clusters),
        )

    @cached_property
    def averages(self) -> tuple[Floats, Floats]:
        scene = self.scene
        return self.context.remember(scene, "averages", compute=lambda: average_errors(scene))

    @cached_property
    def nearby(self) -> Ints:
        """All the variables as they go round, or, of many, those around the chosen one."""
        order = self.scene.order
        if len(order) <= MOST_NEARBY:
            return order
        place = order.tolist().index(self.state.paint.variable_in(self.scene))
        return np.roll(order, MOST_NEARBY // 2 - place)[:MOST_NEARBY]

    def compared(self, layouts: Layouts) -> dict[GbcMethod, Errors]:
        """Return each method's errors under the other settings as they are."""
        marks = np.linspace(0, 1, len(METHODS) + 1)
        return {
            method: layouts.by(method).errors(portion(self.context.progress, *marks[at : at + 2]))
            for at, method in enumerate(METHODS)
        }
