"""A view together with the workspace: all that an event or a panel works from."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TypeVar

import numpy as np

from untangle_dash.core.arrays import Ints, Mask
from untangle_dash.core.dataset import Dataset
from untangle_dash.core.progress import Progress, silent
from untangle_dash.core.selection import Clause, Region, Selection
from untangle_dash.figures.theme import THEMES, Theme
from untangle_dash.workspace.engine import Engine
from untangle_dash.workspace.masks import clause_mask
from untangle_dash.workspace.memo import remembered
from untangle_dash.workspace.view import View
from untangle_dash.workspace.workspace import Workspace

Result = TypeVar("Result")


@dataclass(frozen=True, eq=False)
class Context:
    workspace: Workspace
    view: View
    patient: bool = False
    """Whether long work is to be done now. If not, it is asked for through `View.waiting`."""
    progress: Progress = silent
    in_request: bool = False
    """Whether a patient context holds up a request, in which nothing may take minutes."""
    notices: list[str] = field(default_factory=list)
    """Sentences to show the user once."""

    def at(self, view: View) -> "Context":
        return replace(self, view=view)

    @cached_property
    def data(self) -> Dataset:
        return self.workspace.dataset(self.view.dataset)

    @property
    def theme(self) -> Theme:
        return THEMES[self.view.screen.theme]

    @cached_property
    def engine(self) -> Engine:
        """Results for the items that the pages show."""
        only = self.mask(self.view.only) if self.view.only else None
        hurried = self.in_request or not self.patient
        return Engine(self.data, self.workspace.cache, only, "normal", self.progress, hurried)

    @cached_property
    def selected(self) -> Ints:
        """The rows of the selection."""
        return np.flatnonzero(self.mask(self.view.selection))

    def shown(self, rows: Ints) -> Ints:
        """Return those of `rows` that the pages show."""
        return rows[self.mask(self.view.only)[rows]] if self.view.only else rows

    def mask(self, selection: Selection) -> Mask:
        return selection.mask(len(self.data), self._clause_mask)

    def remember(self, *key: Hashable, compute: Callable[[], Result]) -> Result:
        """Return `compute()`, which depends on nothing but the items shown and `key`."""
        return remembered((self.data, self.view.only.digest(), *key), compute)

    def _clause_mask(self, clause: Clause) -> Mask:
        key = clause.digest()

        def mask() -> Mask:
            if not isinstance(clause, Region):
                return clause_mask(self, clause)
            # Its many triangles make it worth keeping for all workers.
            bits = self.workspace.cache.array(
                (self.data.fingerprint, self.data.labels, key),
                lambda: np.packbits(clause_mask(self, clause)),
            )
            return np.unpackbits(bits, count=len(self.data)).view(bool)

        return remembered((self.data, key), mask)
