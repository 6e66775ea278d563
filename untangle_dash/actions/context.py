"""A view together with the workspace: all that an event or a panel works from."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal, TypeVar

import numpy as np

from untangle_dash.analysis.engine import Engine
from untangle_dash.analysis.facets.survey import Survey
from untangle_dash.analysis.memo import remembered
from untangle_dash.analysis.relabelled import relabelled
from untangle_dash.analysis.selector import Selector
from untangle_dash.core.arrays import Ints, Mask
from untangle_dash.core.dataset import Dataset
from untangle_dash.core.progress import Progress, silent
from untangle_dash.core.selection import Selection
from untangle_dash.figures.theme import THEMES, Theme
from untangle_dash.state.view import View
from untangle_dash.storage.store.actor import ANYONE, Actor
from untangle_dash.storage.workspace import Workspace

Result = TypeVar("Result")

Pace = Literal["quick", "finishing", "job"]
"""How long the work may take.

- `quick`: long work is not done, but asked for through `View.waiting`.
- `finishing`: a job has ended. What it has not left in the cache is done now, but a request is
  waiting, so nothing may take minutes.
- `job`: as long as it needs.
"""


@dataclass(frozen=True, eq=False)
class Context:
    workspace: Workspace
    view: View
    pace: Pace = "quick"
    progress: Progress = silent
    notices: list[str] = field(default_factory=list)
    """Sentences to show the user once."""
    actor: Actor = ANYONE

    def at(self, view: View) -> "Context":
        return replace(self, view=view)

    def may_change(self, owner: str | None) -> bool:
        """Whether to offer a change to something stored. The store checks for itself."""
        return not self.workspace.read_only and self.actor.may_change(owner)

    @cached_property
    def source(self) -> Dataset:
        """The dataset as it is stored."""
        return self.workspace.dataset(self.view.dataset)

    @cached_property
    def data(self) -> Dataset:
        """The dataset with the view's changes to its labels."""
        return relabelled(self.source, self.view.relabelling)

    @property
    def theme(self) -> Theme:
        return THEMES[self.view.screen.theme]

    @cached_property
    def engine(self) -> Engine:
        """Results for the items that the pages show."""
        only = self.mask(self.view.only) if self.view.only else None
        hurried = self.pace != "job"
        return Engine(self.data, self.workspace.cache, only, "normal", self.progress, hurried)

    @cached_property
    def selector(self) -> Selector:
        return Selector(self.source, self.workspace.cache, self.progress, self.view.relabelling)

    @cached_property
    def selected(self) -> Ints:
        """The rows of the selection."""
        return np.flatnonzero(self.mask(self.view.selection))

    def survey(self, drawn: bool = True) -> Survey:
        """Return the metadata of the items shown: of those with a positive value, or of all."""

        def make() -> Survey:
            rows = self.engine.rows if drawn else self.shown(np.arange(len(self.data)))
            return Survey(self.data, rows, self.view.columns)

        drawn = drawn or len(self.data.active) == len(self.data)
        return self.remember("survey", self.view.columns.digest(), drawn, compute=make)

    def shown(self, rows: Ints) -> Ints:
        """Return those of `rows` that the pages show."""
        return rows[self.mask(self.view.only)[rows]] if self.view.only else rows

    def mask(self, selection: Selection) -> Mask:
        return self.selector.mask(selection)

    def remember(self, *key: Hashable, compute: Callable[[], Result]) -> Result:
        """Return `compute()`, which depends on nothing but the items shown and `key`."""
        return remembered((self.data, self.view.only.digest(), *key), compute)
