"""What the Compare page remembers."""

from typing import Annotated, Literal

from pydantic import Field

from untangle_dash.analysis.effort import Effort
from untangle_dash.core.model import Model, Name, Row
from untangle_dash.core.options import Match
from untangle_dash.core.selection import Selection
from untangle_dash.state.map import Settings
from untangle_dash.state.plan import Plan
from untangle_dash.state.screen import Frame

Letter = Literal["a", "b", "c"]
LETTERS: tuple[Letter, ...] = ("a", "b", "c")


class Candidate(Model):
    """One of the maps that are set side by side."""

    settings: Settings = Settings()
    plan: Plan = Plan()


class Measures(Model):
    a: Candidate = Candidate()
    b: Candidate = Candidate(settings=Settings(measure="pearson"))
    c: Candidate = Candidate(settings=Settings(measure="kendall"))
    third: bool = False

    @property
    def shown(self) -> dict[Letter, Candidate]:
        return {letter: getattr(self, letter) for letter in LETTERS[: 2 + self.third]}


class Side(Model):
    """A group's items: a value of a text column, or a range of a numeric one, ends included."""

    value: Name | None = None
    """None is the items that the other group leaves."""
    low: float | None = None
    high: float | None = None


class Split(Model):
    """What makes the two groups."""

    by: Literal["column", "selection", "dataset"] = "column"
    column: Name | None = None
    a: Side = Side()
    b: Side = Side()
    sides_for: Name | None = None
    """The column that `a` and `b` were chosen in."""
    selection: Selection = Selection()
    """A copy of the view's while that makes the groups, so that otherwise it redraws no map."""


class Groups(Model):
    split: Split = Split()
    plan: Plan = Plan()
    problem: Name = ""
    """Why the groups cannot be compared, if they cannot."""
    apart: bool = True
    """Whether each group's own map is shown, above their difference."""
    tab: Literal["labels", "items"] = "labels"
    item: Row | None = None
    """The row, in group A, of the item last clicked among those that moved."""


class Models(Model):
    """On one layout, two models are drawn as two groups are, and share that state."""

    match: Match = "auto"
    by_hand: Annotated[tuple[tuple[Name, Name | None], ...], Field(max_length=2000)] = ()
    """Labels of A, each with the partner that the user chose."""
    against: Name | None = None
    """The dataset that those partners are in."""
    layouts: Literal["one", "own"] = "one"
    a: Plan = Plan()
    b: Plan = Plan()
    """Each model's own layout."""
    tab: Literal["pairs", "items"] = "pairs"


class CompareState(Model):
    mode: Literal["measures", "groups", "models"] = "measures"
    measures: Measures = Measures()
    heatmap: bool = True
    matrices: bool = True
    between: Literal["ab", "ac", "bc"] = "ab"
    """The two maps whose measures are subtracted."""
    pair: tuple[Name, Name] | None = None
    """The labels of the scatterplot; None is the pair on which the measures disagree most."""
    groups: Groups = Groups()
    models: Models = Models()
    other_dataset: Name | None = None
    label: Name | None = None
    """The label that is marked in every picture."""
    effort: Effort = "normal"
    frame: Frame = Frame()
