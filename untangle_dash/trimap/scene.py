"""All that is known about one map, ready to be drawn or described."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from untangle_dash.core.arrays import Floats, Ints
from untangle_dash.core.dataset import Dataset
from untangle_dash.core.options import Measure
from untangle_dash.trimap.heatmap import Heatmap, local_dominance
from untangle_dash.trimap.mesh import Mesh
from untangle_dash.trimap.ternary import shares_at


@dataclass(frozen=True, eq=False)
class Scene:
    data: Dataset
    rows: Ints
    """The items that are mapped."""
    mesh: Mesh
    measure: Measure
    corr: Floats
    """The correlations shown, under `measure`. The layout may have used another."""
    threshold: float
    heatmap: Heatmap
    means: Floats
    """Each label's global dominance."""
    holders: Floats
    """How many items have more than the threshold of each label."""

    @cached_property
    def local_dominance(self) -> Floats:
        return local_dominance(self.mesh, self.heatmap)

    def name(self, vertex: int) -> str:
        return self.data.display[self.mesh.labels[vertex]]

    def locate(self, x: float, y: float) -> tuple[int, Floats] | None:
        """Return the triangle at a point of the plane, and the point's shares in it."""
        shares = shares_at(np.array([x, y]), self.mesh.corners)
        inside = np.flatnonzero((shares >= -1e-12).all(axis=1))
        return (int(inside[0]), shares[inside[0]].clip(0, 1)) if len(inside) else None
