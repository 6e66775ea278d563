"""What the GBC page remembers."""

from typing import Annotated, Literal

from pydantic import Field

from untangle_dash.analysis.gbc import Variables
from untangle_dash.core.model import Model, Name
from untangle_dash.core.selection import Selection
from untangle_dash.figures.gbc.paint import Paint
from untangle_dash.radial.gbc.settings import Angles, GbcSettings
from untangle_dash.state.history import History

MOST_REFINEMENTS = 12


class Level(Model):
    """What a refinement replaced."""

    only: Selection = Selection()
    variables: Variables = ()
    angles: Angles = ()


class GbcChoices(Model):
    """The part of the state that undo brings back."""

    settings: GbcSettings = GbcSettings()
    variables: Variables = ()
    """The subspace that is laid out; empty for all the labels."""
    trail: Annotated[tuple[Level, ...], Field(max_length=MOST_REFINEMENTS)] = ()
    items: Name = ""
    """A digest of the items that the trail leads back from."""


class GbcStep(GbcChoices):
    shown: tuple[Selection, Selection] | None = None
    """The view's `only` and its selection, if the step from here laid out other items."""


class GbcState(GbcChoices):
    history: History[GbcStep] = History[GbcStep]()
    first_look: bool = False
    """Whether a sample stands in, while a job lays out all the items."""
    compare_all: bool = False
    """Whether the user has asked for every method's errors on all the items."""
    compared_all: bool = False
    paint: Paint = Paint()
    counted: bool = True
    """Whether a dot grows with the number of items at its place."""
    curved: bool = False
    signed: bool = False
    """Whether the error panel tells too near from too far."""
    tab: Literal["errors", "data", "settings"] = "errors"

    @property
    def step(self) -> GbcStep:
        return GbcStep(**{name: getattr(self, name) for name in GbcChoices.model_fields})
