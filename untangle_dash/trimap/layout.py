"""A layout as users get it: labels by name, with its scores."""

from dataclasses import asdict, dataclass
from typing import Any, Self

from untangle_dash.core.arrays import Floats
from untangle_dash.core.dataset import Dataset
from untangle_dash.core.options import Measure
from untangle_dash.trimap.mesh import Mesh
from untangle_dash.trimap.mixing import mixing_shares, mixing_shown
from untangle_dash.trimap.objective import Objective, Tally, separation
from untangle_dash.trimap.scoring import Scorer


@dataclass(frozen=True)
class Placement:
    """A label on slot (q, r), which is at x = q + r/2, y = r·√3/2."""

    label: str
    q: int
    r: int


@dataclass(frozen=True)
class Layout:
    placements: tuple[Placement, ...]
    objective: float
    edges: int
    triangles: int
    m1: float
    """The mean correlation of neighbours."""
    m2: float
    """The mean of 1 − correlation over non-neighbours, weighted by 1 / distance."""
    measure: Measure
    mixing_shown: float | None = None
    """The share of the items' mixing that is between neighbours, from 0 to 1."""

    @classmethod
    def of(
        cls,
        mesh: Mesh,
        data: Dataset,
        corr: Floats,
        objective: Objective,
        measure: Measure,
        mixing: Floats | None = None,
    ) -> Self:
        tally = Tally.of(mesh, corr)
        mixing = mixing_shares(data.values, data.active) if mixing is None else mixing
        return cls(
            tuple(Placement(data.labels[label], *slot) for slot, label in mesh.label_at.items()),
            Scorer(objective, corr, mixing).score(mesh),
            tally.edges,
            tally.triangles,
            tally.edge_mean,
            separation(mesh, corr),
            measure,
            mixing_shown(mesh, mixing),
        )

    def mesh(self, data: Dataset) -> Mesh:
        """Return these placements on the columns of `data`, which must have their labels."""
        return Mesh.of({(p.q, p.r): data.column(p.label) for p in self.placements})

    def to_dict(self) -> dict[str, Any]:
        """Return what the `layout` command prints."""
        return asdict(self) | {"placements": [asdict(placement) for placement in self.placements]}
