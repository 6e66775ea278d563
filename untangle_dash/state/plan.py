"""A layout as the view holds it: labels by name, so that it outlives the cache."""

from typing import Annotated

from pydantic import Field

from untangle_dash.core.model import Model, Name, Placed, SlotNumber
from untangle_dash.trimap.placements import MOST_PLACED

SlotField = tuple[SlotNumber, SlotNumber]
Placements = Annotated[tuple[Placed, ...], Field(max_length=MOST_PLACED)]
Names = Annotated[tuple[Name, ...], Field(max_length=MOST_PLACED)]


class Plan(Model):
    placed: Placements = ()
    pins: Annotated[tuple[SlotField, ...], Field(max_length=MOST_PLACED)] = ()
    by_hand: bool = False
    """If not, the layout follows the settings."""
    scope: Names | None = None
    """The labels of an automatic layout; None is all."""
    made_for: Name = ""
    """A digest of what the automatic layout was made from."""

    def placed_digest(self) -> str:
        return Plan(placed=self.placed).digest()
