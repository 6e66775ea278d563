"""How good a layout is."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from untangle_dash.core.arrays import Floats
from untangle_dash.core.errors import InputError, check_choice
from untangle_dash.core.options import COMBINES, Combine
from untangle_dash.trimap import lattice
from untangle_dash.trimap.mesh import Mesh


@dataclass(frozen=True)
class Tally:
    """The counts and summed correlations of a mesh, or of the part that one vertex adds."""

    edges: int = 0
    triangles: int = 0
    edge_sum: float = 0.0
    triangle_sum: float = 0.0

    @classmethod
    def of(cls, mesh: Mesh, corr: Floats) -> Self:
        edges, triangles = edge_correlations(mesh, corr), triangle_correlations(mesh, corr)
        return cls(len(edges), len(triangles), float(edges.sum()), float(triangles.sum()))

    def __add__(self, other: "Tally") -> "Tally":
        return Tally(
            self.edges + other.edges,
            self.triangles + other.triangles,
            self.edge_sum + other.edge_sum,
            self.triangle_sum + other.triangle_sum,
        )

    @property
    def edge_mean(self) -> float:
        """M1 of the 2014 paper; 0 with no edges."""
        return self.edge_sum / self.edges if self.edges else 0.0

    @property
    def triangle_mean(self) -> float:
        return self.triangle_sum / self.triangles if self.triangles else 0.0


@dataclass(frozen=True)
class Objective:
    """α times the edges' correlation plus 1 − α times the triangles', as means or as sums.

    `mixing` has no use for α, and needs more than a Tally: a Scorer gives its values.
    """

    alpha: float = 0.5
    combine: Combine = "average"

    def __post_init__(self) -> None:
        check_choice("objective", self.combine, COMBINES)
        if not 0 <= self.alpha <= 1:
            raise InputError(f"alpha must be between 0 and 1; got {self.alpha}.")

    def value(self, tally: Tally) -> float:
        if self.combine == "total":
            return self.alpha * tally.edge_sum + (1 - self.alpha) * tally.triangle_sum
        return self.alpha * tally.edge_mean + (1 - self.alpha) * tally.triangle_mean

    def score(self, mesh: Mesh, corr: Floats) -> float:
        return self.value(Tally.of(mesh, corr))


def edge_correlations(mesh: Mesh, corr: Floats) -> Floats:
    return corr[*mesh.labels[mesh.edges].T]


def triangle_correlations(mesh: Mesh, corr: Floats) -> Floats:
    """Return the mean correlation of each triangle's three edges."""
    a, b, c = mesh.triples.T
    return (corr[a, b] + corr[b, c] + corr[a, c]) / 3


def separation(mesh: Mesh, corr: Floats) -> float:
    """Return M2: the mean of 1 − c over non-neighbours, weighted by 1 / distance; 0 with none."""
    steps = lattice.distances(mesh.slots)
    apart = steps > 1
    if not apart.any():
        return 0.0
    unlike = 1 - corr[np.ix_(mesh.labels, mesh.labels)]
    return float(np.average(unlike[apart], weights=1 / steps[apart]))
