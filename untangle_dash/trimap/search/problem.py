"""What a search is asked to arrange, in the form that the kernels take."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from untangle_dash.core.arrays import Floats, Ints, Mask
from untangle_dash.trimap.mesh import Mesh
from untangle_dash.trimap.objective import Objective

_PARTNERS = 12
# The last bits of a matrix product vary with BLAS's threads, and a search would follow them.
DECIMALS = 9

Merit = tuple[tuple[int, int, bool], float]


@dataclass(frozen=True, eq=False)
class Problem:
    label_corr: Floats
    labels: Ints
    """The label of each vertex."""
    objective: Objective
    pinned: Mask

    def __len__(self) -> int:
        return len(self.labels)

    @cached_property
    def corr(self) -> Floats:
        """Correlation between vertices. Copies of one label make no edge, so they repel."""
        twins = np.equal.outer(self.labels, self.labels)
        return np.where(twins, -1.0, self._rounded[np.ix_(self.labels, self.labels)])

    @property
    def terms(self) -> tuple[Floats, float, bool]:
        """The arguments that give a kernel its objective."""
        return self.corr, float(self.objective.alpha), self.objective.combine == "average"

    @cached_property
    def partners(self) -> Ints:
        """The other vertices that each one correlates with most, strongest first."""
        others = np.where(np.eye(len(self), dtype=bool), np.inf, -self.corr)
        return others.argsort(axis=1, kind="stable")[:, : min(_PARTNERS, len(self) - 1)].copy()

    @cached_property
    def stake(self) -> float:
        """What a good partner typically gains over a fair one: the unit of temperature."""
        strengths = np.take_along_axis(self.corr, self.partners, axis=1)
        return max(float(np.ptp(strengths, axis=1).mean()), 1e-9)

    def merit(self, slots: Ints) -> Merit:
        """Return a key that orders layouts: the more whole first, then by objective."""
        mesh = Mesh(self.labels, slots)
        return mesh.wholeness(), self.objective.score(mesh, self._rounded)

    @cached_property
    def _rounded(self) -> Floats:
        return self.label_corr.round(DECIMALS)
