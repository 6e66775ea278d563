"""All that places the items in a GBC layout, and the layouts of one such recipe, computed once."""

import hashlib
from collections.abc import Hashable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Annotated, Any, Self

import numpy as np
from pydantic import Field, model_validator

from untangle_dash.analysis.memo import remembered
from untangle_dash.core.arrays import Floats, Mask
from untangle_dash.core.dataset import Dataset
from untangle_dash.core.errors import InputError
from untangle_dash.core.model import Model, Name
from untangle_dash.core.options import GbcMethod
from untangle_dash.core.progress import Progress, silent
from untangle_dash.core.selection import Selection
from untangle_dash.radial.chunks import portion
from untangle_dash.radial.gbc.distances import between_variables
from untangle_dash.radial.gbc.errors import MOST_EXACT, PARTNERS, Errors, Problem
from untangle_dash.radial.gbc.layout import GbcLayout, lay_out
from untangle_dash.radial.gbc.settings import GbcSettings
from untangle_dash.radial.gbc.table import Table
from untangle_dash.storage.cache import Cache
from untangle_dash.storage.stamps import cache_key

# Estimates, never clocks. The unit is one pair of items in one step; a ray takes about ten.
_WORK_AT_ONCE = 2e8
_RAY = 10
_CELLS_AT_ONCE = 4_000_000
_PARTS = ("errors", "angles", "history", "points")
_MOST_LAYOUTS = 200

Variables = Annotated[tuple[Name, ...], Field(max_length=2000)]


class Recipe(Model):
    """All that places the items. A Lasso keeps one, and so outlasts any change of the picture."""

    settings: GbcSettings
    only: Selection
    variables: Variables

    @model_validator(mode="after")
    def _bounded(self) -> Self:
        if _lassos(self.only.model_dump()) > _MOST_LAYOUTS:
            raise InputError("These items were chosen through too many layouts. Show all first.")
        return self


def _lassos(content: Any) -> int:
    if isinstance(content, dict):
        return (content.get("kind") == "lasso") + _lassos(list(content.values()))
    return sum(map(_lassos, content)) if isinstance(content, list | tuple) else 0


@dataclass(frozen=True, eq=False)
class Layouts:
    data: Dataset
    cache: Cache
    recipe: Recipe
    only: Mask | None
    """The items of the recipe's `only`; None is all."""
    most: int | None = None
    """Lay out a seeded sample of so many items instead of all."""
    hurried: bool = False
    """Whether a large table's variables, too, are compared on that sample alone."""

    @cached_property
    def whole(self) -> Table:
        data, only, variables = self.data, self.recipe.only, self.recipe.variables

        def table() -> Table:
            columns = np.unique([*map(data.column, variables)]) if variables else None
            return Table.of(data, self.only, columns)

        return remembered((data, "gbc table", only.digest(), variables), table)

    @cached_property
    def table(self) -> Table:
        return self.whole if self.most is None else self.whole.take(self.whole.sample(self.most))

    def problem(self, progress: Progress = silent) -> Problem:
        measure = self.recipe.settings.distances[0]
        between = self.cache.array(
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
        errors, angles, history, points = self.cache.arrays(keys, compute)
        return GbcLayout(angles, points, Errors(*errors.tolist()), history)

    def positions(self, progress: Progress = silent) -> Floats:
        """Return the (x, y) of every row of the Dataset; NaN if it was not laid out."""
        points = np.full((len(self.data), 2), np.nan)
        points[self.table.rows] = self.layout(progress).points
        return points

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
        return self.cache.find(self._key("errors"))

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
        return f"gbc {cache_key(self.data)} {digest.hexdigest()}"
