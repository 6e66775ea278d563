"""What the GBC page remembers."""

from typing import Annotated, Literal

from pydantic import Field

from untangle_dash.analysis.gbc import Variables
from untangle_dash.core.model import Model, Name
from untangle_dash.core.selection import Selection
from untangle_dash.figures.gbc.paint import Paint
from untangle_dash.radial.gbc.settings import Angles, GbcSettings

MOST_REFINEMENTS = 12


class Level(Model):
    """What a refinement replaced."""

    only: Selection = Selection()
    variables: Variables = ()
    angles: Angles = ()


class GbcState(Model):
    settings: GbcSettings = GbcSettings()
    variables: Variables = ()
    """The subspace that is laid out; empty for all the labels."""
    trail: Annotated[tuple[Level, ...], Field(max_length=MOST_REFINEMENTS)] = ()
    items: Name = ""
    """A digest of the items that the trail leads back from."""
    first_look: bool = False
    """Whether a sample stands in, while a job lays out all the items."""
    compare_all: bool = False
    """Whether the user has asked for every method's errors on all the items."""
    compared_all: bool = False
    paint: Paint = Paint()
    curved: bool = False
    signed: bool = False
    """Whether the error panel tells too near from too far."""
    tab: Literal["errors", "data", "settings"] = "errors"
