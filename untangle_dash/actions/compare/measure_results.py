"""The results behind a comparison of measures."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from untangle_dash.actions.context import Context
from untangle_dash.actions.map.results import RELEVANCE, scene_of
from untangle_dash.analysis.engine import Engine
from untangle_dash.core.arrays import Floats, Ints
from untangle_dash.core.errors import InputError
from untangle_dash.core.options import MEASURES, Measure
from untangle_dash.figures.map.shading import on_scale
from untangle_dash.state.compare import LETTERS, Candidate, Letter
from untangle_dash.trimap.compare.measures import disagreements
from untangle_dash.trimap.findings.clusters import clustered_order
from untangle_dash.trimap.mesh import Mesh
from untangle_dash.trimap.scene import Scene
from untangle_dash.trimap.scoring import Scorer

# The paths of the view that the correlations depend on, and those of the maps.
CORRELATIONS = (
    *(f"compare.measures.{letter}.settings.measure" for letter in LETTERS),
    *("compare.measures.third", "compare.effort"),
)
MAPS = (
    "compare.measures",
    "compare.effort",
    *RELEVANCE,
    "map.layers.evidence",
    "map.layers.corners",
)

_MOST_PAIRS = 30


def engine_of(context: Context) -> Engine:
    return replace(context.engine, effort=context.view.compare.effort)


@dataclass(frozen=True, eq=False)
class MeasureResults:
    context: Context

    @cached_property
    def candidates(self) -> dict[Letter, Candidate]:
        return self.context.view.compare.measures.shown

    @cached_property
    def measures(self) -> dict[Letter, Measure]:
        return {letter: each.settings.measure for letter, each in self.candidates.items()}

    @cached_property
    def scenes(self) -> dict[Letter, Scene]:
        effort = self.context.view.compare.effort
        return {
            letter: scene_of(self.context, each.plan, each.settings.measure, effort)
            for letter, each in self.candidates.items()
        }

    @property
    def meshes(self) -> dict[Letter, Mesh]:
        return {letter: scene.mesh for letter, scene in self.scenes.items()}

    def check_shown(self, letter: Letter) -> None:
        if letter not in self.candidates:
            raise InputError("That map is not shown. Switch on the third map.")

    def corr(self, measure: Measure) -> Floats:
        engine = engine_of(self.context)
        return self.context.remember(
            measure, engine.effort, compute=lambda: engine.correlation(measure)
        )

    def objectives(self, letter: Letter) -> dict[Measure, float]:
        """Return a map's objective, with its own α, under each measure."""
        objective, scene = self.candidates[letter].settings.search.objective, self.scenes[letter]
        return {
            m: Scorer(objective, self.corr(m), scene.mixing).score(scene.mesh) for m in MEASURES
        }

    def shares(self, depth: int) -> dict[Letter, Floats]:
        """Return the share of the items that is on the scale in each cell of each map."""
        items, corners = max(len(self.context.engine.rows), 1), self.context.view.map.layers.corners
        return {
            letter: on_scale(each.heatmap, corners).cells(depth) / items
            for letter, each in self.scenes.items()
        }

    @cached_property
    def order(self) -> Ints:
        """The one order of all matrices: that of the clusters under the first map's measure."""
        measure, effort = self.measures["a"], self.context.view.compare.effort
        return self.context.remember(
            "order", measure, effort, compute=lambda: clustered_order(self.corr(measure))
        )

    @cached_property
    def places(self) -> Ints:
        """Where each label is in `order`."""
        return np.argsort(self.order)

    @cached_property
    def subtracted(self) -> tuple[Measure, Measure]:
        """The difference is the second less the first."""
        between = self.context.view.compare.between
        first, second = (each for letter, each in self.measures.items() if letter in between)
        return first, second

    @cached_property
    def disagreements(self) -> Ints:
        first, second = map(self.corr, self.subtracted)
        return self.context.remember(
            *("disagreements", *self.subtracted, self.context.view.compare.effort),
            compute=lambda: disagreements(first, second, _MOST_PAIRS),
        )

    @cached_property
    def pair(self) -> list[int]:
        """The labels of the scatterplot."""
        if chosen := self.context.view.compare.pair:
            return [self.context.data.column(label) for label in chosen]
        return (self.disagreements[0] if len(self.disagreements) else self.order[:2]).tolist()
