"""A layout as users get it: labels by name, with its scores."""

from dataclasses import asdict, dataclass
from typing import Any, Self

import pandas as pd

from untangle_dash.core.arrays import Floats
from untangle_dash.core.dataset import Dataset
from untangle_dash.core.errors import counted
from untangle_dash.core.numbers import percent, signed
from untangle_dash.core.options import Measure
from untangle_dash.core.sections import Table, html_of
from untangle_dash.trimap import lattice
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

    def to_frame(self) -> pd.DataFrame:
        """Return a row for each placement: its label, slot, place in the plane and neighbours."""
        label_at = {(each.q, each.r): each.label for each in self.placements}
        frame = pd.DataFrame(map(asdict, self.placements), columns=["label", "q", "r"])
        frame[["x", "y"]] = lattice.positions(list(label_at))
        frame["neighbours"] = [
            [label_at[beside] for beside in lattice.around(slot) if beside in label_at]
            for slot in label_at
        ]
        return frame

    def _repr_html_(self) -> str:
        labels = counted(len({each.label for each in self.placements}), "label")
        lines = [
            f"It has {counted(self.edges, 'edge')} and {counted(self.triangles, 'triangle')}.",
            f"Neighbours correlate at {signed(self.m1)} on average, by '{self.measure}'.",
        ]
        if self.mixing_shown is not None:
            lines.append(f"{percent(self.mixing_shown)} of the mixing is between neighbours.")
        frame = self.to_frame()
        rows = list(zip(frame["label"], frame["neighbours"].map(", ".join), strict=True))
        neighbours = Table(("Label", "Its neighbours"), rows, names=2)
        return html_of([(f"A layout of {labels}", lines), ("Neighbours", neighbours)])
