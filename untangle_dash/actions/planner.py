"""A first layout now, and the better one as a job."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

import numpy as np

from untangle_dash.actions.context import Context
from untangle_dash.analysis.effort import Effort
from untangle_dash.analysis.engine import Engine
from untangle_dash.core.options import Measure
from untangle_dash.state.map import Settings
from untangle_dash.state.plan import Plan
from untangle_dash.trimap.placements import placed_of

Scope = tuple[str, ...] | None
"""Labels by name; None is all."""


@dataclass
class Planner:
    """Does as much as the context's pace allows, and notes what is left for a job.

    Call `correlate` first, and then `plan` for each layout.
    """

    context: Context
    steps: int
    """How many correlations and layouts there are, for the progress."""
    uncorrelated: list[Measure] = field(default_factory=list)
    unfinished: list[Plan] = field(default_factory=list)
    """The layouts for which a first one stands in."""
    _done: int = 0

    @property
    def wanted_effort(self) -> Effort:
        return "exact" if self.context.view.map.exact else "normal"

    @property
    def effort(self) -> Effort:
        """What the correlations that can be shown now are made with."""
        return "first" if self.uncorrelated else self.wanted_effort

    def correlate(self, measures: Iterable[Measure]) -> None:
        pace = self.context.pace
        for measure in measures:
            engine = self._next_engine()
            if pace == "job" or (pace == "finishing" and engine.effort != "exact"):
                engine.correlation(measure)
                engine.mixing()
            elif not engine.correlates_at_once(measure):
                self.uncorrelated.append(measure)

    def plan(
        self, old: Plan, settings: Settings, scope: Scope, items: str, absent: bool = False
    ) -> Plan:
        """Return the automatic layout of the labels in `scope`; `old` if that is it already.

        `items` is a text that changes with the items. The labels that no shown item has are left
        off, unless the user or `absent` asks for them.
        """
        engine, data = self._next_engine(), self.context.data
        measure, search = settings.measure, settings.search
        made_for = f"{settings.digest()} {items} {engine.correlated(measure)}"
        labels = np.unique([*map(data.column, scope or data.labels)])
        if not (absent or self.context.view.map.absent):
            present = engine.worth_placing(labels)
            labels, made_for = present, made_for + " present" * (len(present) < len(labels))
        wanted = Plan(scope=scope, made_for=made_for)
        if old.but(placed=()) == wanted:
            return old
        patient = self.context.pace != "quick" and not self.uncorrelated
        if not (patient or engine.lays_out_at_once(measure, search, labels)):
            self.unfinished.append(wanted)
            engine, search = replace(engine, effort=self.effort), replace(search, method="single")
            wanted = wanted.but(made_for=f"first {made_for}")
            if old.but(placed=()) == wanted:
                return old
        return wanted.but(placed=placed_of(engine.mesh(measure, search, labels), data))

    def _next_engine(self) -> Engine:
        context, step = self.context, self._done
        self._done += 1
        return replace(
            context.engine,
            effort=self.wanted_effort,
            progress=lambda share: context.progress((step + share) / self.steps),
        )
