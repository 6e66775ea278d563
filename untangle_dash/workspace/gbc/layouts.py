"""The layouts of one recipe, computed once."""

import hashlib
from collections.abc import Hashable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from untangle_dash.core.arrays import Floats
from untangle_dash.core.options import GbcMethod
from untangle_dash.core.progress import Progress, silent
from untangle_dash.radial.chunks import portion
from untangle_dash.radial.gbc.distances import between_variables
from untangle_dash.radial.gbc.errors import MOST_EXACT, PARTNERS, Errors, Problem
from untangle_dash.radial.gbc.layout import GbcLayout, lay_out
from untangle_dash.radial.gbc.table import Table
from untangle_dash.workspace.gbc.state import Recipe
from untangle_dash.workspace.memo import remembered

if TYPE_CHECKING:
    from untangle_dash.workspace.context import Context

# Estimates, never clocks. The unit is one pair of items in one step; a ray takes about ten.
_WORK_AT_ONCE = 2e8
_RAY = 10
_CELLS_AT_ONCE = 4_000_000
_PARTS = ("errors", "angles", "history", "points")


@dataclass(frozen=True, eq=False)
class Layouts:
    context: "Context"
    recipe: Recipe
    most: int | None = None
    """Lay out a seeded sample of so many items instead of all."""
    hurried: bool = False
    """Whether a large table's variables, too, are compared on that sample alone."""

    @cached_property
    def whole(self) -> Table:
        data, only, variables = self.context.data, self.recipe.only, self.recipe.variables

        def table() -> Table:
            columns = np.unique([*map(data.column, variables)]) if variables else None
            return Table.of(data, self.context.mask(only) if only else None, columns)

        return remembered((data, "gbc table", only.digest(), variables), table)

    @cached_property
    def table(self) -> Table:
        return self.whole if self.most is None else self.whole.take(self.whole.sample(self.most))

    def problem(self, progress: Progress = silent) -> Problem:
        measure = self.recipe.settings.distances[0]
        between = self.context.workspace.cache.array(
            (self._identity, len(self._basis), measure),
            lambda: between_variables(self._basis, measure, progress),
        )
        return Problem(self.table, self.recipe.settings, between)

    def layout(self, progress: Progress = silent) -> GbcLayout:
        def compute(missing: list[int]) -> list[Floats]:
            problem = self.problem(portion(progress, 0, 0.05))
            layout = lay_out(problem, portion(progress, 0.05, 1))
            return [np.asarray(getattr(layout, _PARTS[part])) for part in missing]

        keys = [self._key(part) for part in _PARTS]
        errors, angles, history, points = self.context.workspace.cache.arrays(keys, compute)
        return GbcLayout(angles, points, Errors(*errors.tolist()), history)

    def errors(self, progress: Progress = silent) -> Errors:
        """Return the layout's errors, without reading its points if it is in the cache."""
        kept = self._kept_errors()
        return self.layout(progress).errors if kept is None else Errors(*kept.tolist())

    def at_once(self) -> bool:
        """Whether the layout takes no more than about a second."""
        items, settings = len(self.table), self.recipe.settings
        steps = 5 + (0 if settings.method in ("plain", "d") else settings.iterations)
        partners = items if items <= MOST_EXACT else PARTNERS
        work = steps * items * (partners + _RAY * len(self.table.labels))
        return work <= _WORK_AT_ONCE or self._kept_errors() is not None

    def by(self, method: GbcMethod) -> "Layouts":
        settings = self.recipe.settings.but(method=method)
        return replace(self, recipe=self.recipe.but(settings=settings))

    def _kept_errors(self) -> Floats | None:
        return self.context.workspace.cache.find(self._key("errors"))

    @property
    def _basis(self) -> Table:
        large = len(self.whole) * len(self.whole.labels) > _CELLS_AT_ONCE
        return self.table if self.hurried and large else self.whole

    def _key(self, part: str) -> Hashable:
        return (
            self._identity,
            len(self.table),
            len(self._basis),
            self.recipe.settings.digest(),
            part,
        )

    @cached_property
    def _identity(self) -> str:
        digest = hashlib.sha256(repr((self.whole.labels, self.whole.columns.tolist())).encode())
        digest.update(self.whole.rows.data)
        return f"gbc {self.context.data.fingerprint} {digest.hexdigest()}"
