"""The results behind the Map page's present state."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from untangle_dash.actions.context import Context
from untangle_dash.analysis.effort import Effort
from untangle_dash.analysis.engine import Engine
from untangle_dash.core.arrays import Floats, Mask
from untangle_dash.core.options import Measure
from untangle_dash.state.map import MapState
from untangle_dash.state.plan import Plan
from untangle_dash.trimap.mesh import Mesh
from untangle_dash.trimap.objective import Objective, Tally, triangle_correlations
from untangle_dash.trimap.placements import mesh_of
from untangle_dash.trimap.recommend import strongest_partners
from untangle_dash.trimap.scene import Scene
from untangle_dash.trimap.scoring import Scorer

# The paths of the view that `mesh`, `corr` and `tally` depend on, and those of `scene`.
LAYOUT = ("map.plan.placed", "map.settings.measure", "map.effort")
RELEVANCE = ("map.layers.threshold", "map.layers.part")
SCENE = (*LAYOUT, *RELEVANCE, "map.layers.edge_measure")


def scene_of(context: Context, plan: Plan, measure: Measure, effort: Effort) -> Scene:
    """Return the scene of any page's map. All take their items by the Map page's rule."""
    layers, data = context.view.map.layers, context.data
    engine = replace(context.engine, effort=effort)
    return context.remember(
        *(plan.placed, measure, effort, layers.threshold, layers.part),
        compute=lambda: engine.scene(mesh_of(plan.placed, data), measure, layers.relevance(data)),
    )


@dataclass(frozen=True, eq=False)
class MapResults:
    context: Context

    @property
    def state(self) -> MapState:
        return self.context.view.map

    @property
    def objective(self) -> Objective:
        return self.state.settings.search.objective

    @property
    def edge_measure(self) -> Measure:
        return self.state.layers.edge_measure or self.state.settings.measure

    @cached_property
    def engine(self) -> Engine:
        return replace(self.context.engine, effort=self.state.effort)

    @cached_property
    def mesh(self) -> Mesh:
        placed = self.state.plan.placed
        return self.context.remember(placed, compute=lambda: mesh_of(placed, self.context.data))

    @property
    def pinned(self) -> Mask:
        pins = set(self.state.plan.pins)
        return np.array([slot in pins for slot in self.mesh.label_at], bool)

    @cached_property
    def corr(self) -> Floats:
        """The correlations that the layout is scored by."""
        measure = self.state.settings.measure
        return self.context.remember(
            measure, self.state.effort, compute=lambda: self.engine.correlation(measure)
        )

    @cached_property
    def mixing(self) -> Floats:
        return self.context.remember("mixing", self.state.effort, compute=self.engine.mixing)

    @cached_property
    def scorer(self) -> Scorer:
        key = self.objective, self.state.settings.measure, self.state.effort
        return self.context.remember(
            *key, compute=lambda: Scorer(self.objective, self.corr, self.mixing)
        )

    @cached_property
    def tally(self) -> Tally:
        return Tally.of(self.mesh, self.corr)

    @cached_property
    def scene(self) -> Scene:
        return scene_of(self.context, self.state.plan, self.edge_measure, self.state.effort)

    @cached_property
    def established(self) -> Mask:
        return self.context.remember("established", compute=self.engine.established)

    @cached_property
    def plotted(self) -> list[int]:
        """The labels of the linked plots: those picked, filled up to three with the strongest
        partners of the first. With none picked, those of the strongest triangle."""
        labels = [self.context.data.column(label) for label in self.state.picked]
        if not labels and len(self.mesh.triangles):
            labels = self.mesh.triples[np.argmax(triangle_correlations(self.mesh, self.corr))]
            return [int(label) for label in labels]
        labels = labels or [0]
        filled = dict.fromkeys([*labels, *strongest_partners(self.corr, labels[0], 3)])
        return list(filled)[: max(3, len(labels))]
