"""All that is known about one map, ready to be drawn or described."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from untangle_dash.core.arrays import Floats, Ints, Mask
from untangle_dash.core.dataset import Dataset
from untangle_dash.core.measures import Basis
from untangle_dash.core.options import Measure
from untangle_dash.trimap.established import items_to_test
from untangle_dash.trimap.heatmap import Heatmap, local_dominance
from untangle_dash.trimap.mesh import Mesh
from untangle_dash.trimap.mixing import mixing_shown
from untangle_dash.trimap.relevance import Relevance
from untangle_dash.trimap.ternary import Limits, shares_at


@dataclass(frozen=True, eq=False)
class Scene:
    data: Dataset
    rows: Ints
    """The items that are mapped."""
    mesh: Mesh
    basis: Basis
    corr: Floats
    """The correlations shown, under `basis`. The layout may have used another."""
    established: Mask
    """Labels by labels: the pairs that go together beyond chance."""
    relevance: Relevance
    heatmap: Heatmap
    means: Floats
    """Each label's global dominance."""
    holders: Floats
    """How many items have more than the threshold, and their floor, of each label."""
    present: Mask
    """The labels that any of the items has."""
    mixing: Floats
    """Labels by labels: each pair's share of the mixing."""

    @property
    def measure(self) -> Measure:
        return self.basis.measure

    @cached_property
    def limits(self) -> Limits:
        return self.relevance.limits(self.data)

    @cached_property
    def established_edges(self) -> Mask:
        return self.established[*self.mesh.labels[self.mesh.edges].T]

    @cached_property
    def established_pairs(self) -> Mask:
        """As `established_edges`, but with each pair once."""
        return self.established[*self.mesh.pairs.T]

    @property
    def mixing_shown(self) -> float:
        return mixing_shown(self.mesh, self.mixing)

    @cached_property
    def placed(self) -> Ints:
        """The labels on the map, each once."""
        return np.unique(self.mesh.labels)

    @cached_property
    def local_dominance(self) -> Floats:
        return local_dominance(self.mesh, self.heatmap)

    @property
    def left_off(self) -> Ints:
        """The labels that are neither present nor on the map."""
        return np.setdiff1d(np.flatnonzero(~self.present), self.placed)

    @property
    def tested(self) -> int:
        """How many items `established` rests on; fewer than `rows` is a seeded sample."""
        return items_to_test(len(self.rows), len(self.data.labels))

    def name(self, vertex: int) -> str:
        return self.data.display[self.mesh.labels[vertex]]

    def locate(self, x: float, y: float) -> tuple[int, Floats] | None:
        """Return the triangle at a point of the plane, and the point's shares in it."""
        shares = shares_at(np.array([x, y]), self.mesh.corners)
        inside = np.flatnonzero((shares >= -1e-12).all(axis=1))
        return (int(inside[0]), shares[inside[0]].clip(0, 1)) if len(inside) else None
