"""The pattern of each triangle and of each vertex.

A triangle's pattern is found by a scan statistic: of all zones that hold far more items than an
even spread would give them, the one with the greatest likelihood ratio names it.
"""

from dataclasses import dataclass, field
from functools import cache
from math import comb

import numpy as np
from scipy.special import bdtrc, rel_entr

from untangle_dash.core.arrays import Floats
from untangle_dash.trimap.findings.zones import OF_VERTICES, Pattern, Shape, is_weak, shapes
from untangle_dash.trimap.heatmap import Heatmap
from untangle_dash.trimap.mesh import Mesh
from untangle_dash.trimap.ternary import DEEPEST

FEWEST_ITEMS = 20
LEAST_STRENGTH = 0.5
FALSE_ALARMS = 0.05
"""The greatest chance that a whole map of evenly spread items gets any pattern."""
_AGREEING = 0.8


@dataclass(frozen=True)
class TrianglePattern:
    pattern: Pattern
    items: int
    """How many items the triangle shows."""
    shape: Shape | None = None
    inside: int = 0
    """How many of them are in the shape's zone."""
    strength: float = 0.0
    """The share of the items that is left for the pattern if the others are spread evenly."""


@dataclass(frozen=True)
class VertexPattern:
    pattern: Pattern
    judged: int
    """How many of the vertex's triangles have enough items."""
    agreeing: tuple[int, ...] = ()
    """The triangles that show the pattern."""


@dataclass(frozen=True, eq=False)
class Patterns:
    """The patterns of one map. Each is found when asked for, so that a tooltip pays for one."""

    mesh: Mesh
    heatmap: Heatmap
    labels: int
    """How many labels the data have, on the map or not."""
    _known: dict[int, TrianglePattern] = field(default_factory=dict, init=False)

    def of_triangle(self, triangle: int) -> TrianglePattern:
        if triangle not in self._known:
            counts = Heatmap(self.heatmap.table[[triangle]]).cells(DEEPEST)[0]
            # Shared among all triples, as the layout chose its triangles by looking at the data.
            self._known[triangle] = _scan(counts, FALSE_ALARMS / comb(self.labels, 3))
        return self._known[triangle]

    def of_vertex(self, vertex: int) -> VertexPattern:
        """Return the pattern that at least two, and four fifths, of its triangles agree on.

        They are the triangles of all the label's copies, with each three labels once.
        """
        own = (self.mesh.triples == self.mesh.labels[vertex]) & ~self.mesh.is_repeated_triangle[
            :, None
        ]
        votes = {
            triangle: _vote(found, corner, self.heatmap.share_sums[triangle])
            for triangle, corner in np.argwhere(own).tolist()
            if (found := self.of_triangle(triangle)).pattern != Pattern.TOO_FEW
        }
        for pattern in OF_VERTICES:
            agreeing = tuple(triangle for triangle, vote in votes.items() if vote == pattern)
            if len(agreeing) >= max(2, _AGREEING * len(votes)):
                return VertexPattern(pattern, len(votes), agreeing)
        return VertexPattern(Pattern.UNCLEAR if votes else Pattern.TOO_FEW, len(votes))


def _scan(counts: Floats, level: float) -> TrianglePattern:
    """Name one triangle's counts. An even spread gets a name with chance `level` at most."""
    total = int(counts.sum())
    if total < FEWEST_ITEMS:
        return TrianglePattern(Pattern.TOO_FEW, total)
    zones, area = _zones()
    inside = zones @ counts
    held = inside / total
    strength = (held - area) / (1 - area)
    likelihood = rel_entr(held, area) + rel_entr(1 - held, 1 - area)
    strong = np.flatnonzero(strength >= LEAST_STRENGTH)
    for zone in strong[np.argsort(-likelihood[strong], kind="stable")]:
        shape, count = shapes()[zone], int(inside[zone])
        # An exact binomial test, with Bonferroni's correction for the number of zones.
        if shape.is_filled(counts) and bdtrc(count - 1, total, area[zone]) <= level / len(zones):
            return TrianglePattern(shape.pattern, total, shape, count, float(strength[zone]))
    return TrianglePattern(Pattern.UNCLEAR, total)


@cache
def _zones() -> tuple[Floats, Floats]:
    """Return the zones by cells, and the share of the triangle that each covers."""
    zones = np.array([shape.cells for shape in shapes()], float)
    return zones, zones.mean(axis=1)


def _vote(found: TrianglePattern, corner: int, share_sums: Floats) -> Pattern:
    """Return what one triangle says of the label at one of its corners."""
    singled_out = found.shape is not None and found.shape.corner == corner
    match found.pattern:
        case Pattern.NON_DOMINANT:
            return Pattern.COMPLEMENTARY
        case Pattern.UNI_DOMINANT if singled_out:
            return Pattern.GLOBALLY_DOMINANT
        case Pattern.BI_DOMINANT if singled_out:
            return Pattern.ISOLATED
        # Beside a dominant label both others are weak; only a much weaker one is isolated.
        case Pattern.UNI_DOMINANT if is_weak(share_sums, corner):
            return Pattern.ISOLATED
    return Pattern.UNCLEAR
