"""A layout as the view holds it: labels by name, so that it outlives the cache."""

from collections.abc import Iterable
from typing import Annotated

from pydantic import Field

from untangle_dash.core.dataset import Dataset
from untangle_dash.core.model import Model, Name, Placed, SlotNumber
from untangle_dash.trimap.mesh import Mesh

MOST_PLACED = 4000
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


def mesh_of(placed: Iterable[Placed], data: Dataset) -> Mesh:
    return Mesh.of({(q, r): data.column(label) for label, q, r in placed})


def placed_of(mesh: Mesh, data: Dataset) -> tuple[Placed, ...]:
    return tuple((data.labels[label], q, r) for (q, r), label in mesh.label_at.items())
