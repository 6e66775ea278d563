"""All that decides a GBC layout, besides the data."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from untangle_dash.core.errors import InputError
from untangle_dash.core.model import Model, Name
from untangle_dash.core.options import Distance, Family, GbcMethod, StageOrder

MOST_ITERATIONS = 200
MOST_WEIGHT = 100
MOST_STRENGTH = 5

Iterations = Annotated[int, Field(ge=0, le=MOST_ITERATIONS)]
Weight = Annotated[float, Field(ge=0, le=MOST_WEIGHT)]
Strength = Annotated[float, Field(ge=-MOST_STRENGTH, le=MOST_STRENGTH)]
Angle = Annotated[float, Field(ge=-7, le=7)]
Angles = Annotated[tuple[tuple[Name, Angle], ...], Field(max_length=2000)]


class GbcSettings(Model):
    """Triples are in the order of the errors: vv, dv, dd."""

    method: GbcMethod = "joint"
    family: Family = "radviz"
    order: StageOrder = "dif"
    """The order in which the method `dif` takes its stages."""
    iterations: Iterations = 20
    """Of each stage that moves the items."""
    weights: tuple[Weight, Weight, Weight] = (8, 4, 2)
    distances: tuple[Distance, Distance, Distance] = ("correlation", "value", "euclidean")
    strengths: Annotated[tuple[tuple[Name, Strength], ...], Field(max_length=2000)] = ()
    """By label; the others have 1."""
    angles: Angles = ()
    """Anchors that the user has put in place, by label."""

    @model_validator(mode="after")
    def _weighs_something(self) -> Self:
        if not any(self.weights):
            raise InputError("At least one of the three error weights must be above 0.")
        return self
