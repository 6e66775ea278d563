"""What the GBC page remembers."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from untangle_dash.core.errors import InputError
from untangle_dash.core.model import Model, Name
from untangle_dash.core.selection import Selection
from untangle_dash.figures.gbc.paint import Paint
from untangle_dash.radial.gbc.settings import Angles, GbcSettings

MOST_REFINEMENTS = 12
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
