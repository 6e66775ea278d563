"""What the RadViz page remembers."""

from typing import Annotated, Literal

from pydantic import Field

from untangle_dash.analysis.radviz import MOST_RINGS, Layout
from untangle_dash.core.model import Model, Name
from untangle_dash.core.options import Arrange
from untangle_dash.figures.radviz.items import TOP_LABEL, Paint
from untangle_dash.state.history import History


class RadvizStep(Model):
    """The part of the state that undo brings back."""

    layout: Layout = Layout()
    own_groups: bool = False
    """Whether the user has changed the rings. If not, they follow the dataset's groups."""
    arrange: Arrange | Literal["hand"] = "spread"
    picked: Annotated[tuple[tuple[Name, Name], ...], Field(max_length=MOST_RINGS)] = ()
    """The query: a ring's name and one of its labels, for each ring that is asked."""


class RadvizState(RadvizStep):
    paint: Paint = TOP_LABEL
    counted: bool = True
    """Whether a dot grows with the number of items at its place."""
    history: History[RadvizStep] = History[RadvizStep]()

    @property
    def step(self) -> RadvizStep:
        return RadvizStep(**{name: getattr(self, name) for name in RadvizStep.model_fields})
