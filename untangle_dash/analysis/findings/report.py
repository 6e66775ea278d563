"""All the findings of one map, and the few that matter most."""

from dataclasses import dataclass, replace
from functools import cached_property
from heapq import nlargest

import numpy as np

from untangle_dash.analysis.findings import answers, sentences
from untangle_dash.analysis.findings.evidence import Evidence, Finding
from untangle_dash.core.arrays import Ints
from untangle_dash.trimap.findings.clusters import Clusters, chance_level, find_clusters
from untangle_dash.trimap.findings.pairs import pairs_apart
from untangle_dash.trimap.findings.patterns import (
    FEWEST_ITEMS,
    Patterns,
    TrianglePattern,
    VertexPattern,
)

MOST_RANKED = 8
MOST_PAIRS = 6
_MOST_OF_A_SORT = 2
_SLIGHTEST = 0.1
_APART = "{pair} correlate at {r} but are not neighbours"


@dataclass(frozen=True, eq=False)
class Report:
    evidence: Evidence

    @cached_property
    def patterns(self) -> Patterns:
        scene = self.evidence.scene
        return Patterns(scene.mesh, scene.heatmap, len(scene.data.labels))

    @cached_property
    def triangles(self) -> list[TrianglePattern]:
        return [self.patterns.of_triangle(at) for at in range(len(self.patterns.mesh.triangles))]

    @cached_property
    def vertices(self) -> list[VertexPattern]:
        return [self.patterns.of_vertex(at) for at in range(len(self.patterns.mesh.labels))]

    @cached_property
    def cluster_numbers(self) -> Ints:
        scene, items = self.evidence.scene, self._correlated
        return self.evidence.engine.cached(
            "clusters", scene.measure, items, compute=lambda: find_clusters(scene.corr, items)
        )

    @cached_property
    def clusters(self) -> Clusters:
        return Clusters.of(self.cluster_numbers, self.evidence.scene.corr)

    @cached_property
    def cluster_findings(self) -> list[Finding]:
        return [
            sentences.of_cluster(self.evidence, members, float(within))
            for members, within in zip(
                self.clusters.members, np.diag(self.clusters.corr), strict=True
            )
        ]

    @cached_property
    def apart(self) -> list[Finding]:
        """The strongest pairs that are not neighbours."""
        scene = self.evidence.scene
        floor = chance_level(self._correlated, len(scene.corr))
        return [
            sentences.of_pair(self.evidence, "apart", _APART, a, b, float(scene.corr[a, b]))
            for a, b in pairs_apart(scene.mesh, scene.corr, floor, MOST_PAIRS)
        ]

    @cached_property
    def ranked(self) -> list[Finding]:
        """The findings that are most marked and rest on most items, with few of any one sort."""
        if len(self.evidence.scene.rows) < FEWEST_ITEMS:
            return []
        overall = [answers.extremes(self.evidence)[0], *answers.decided(self.evidence)]
        sorts = (*self._best_patterns(), self.cluster_findings, self.apart, overall)
        scored = []
        for findings in sorts:
            marked = (each for each in findings if each.items and each.strength >= _SLIGHTEST)
            best = nlargest(_MOST_OF_A_SORT, marked, key=lambda each: each.weight)
            scored += [(each.weight / 2**place, each) for place, each in enumerate(best)]
        scored.sort(key=lambda entry: -entry[0])
        return [finding for _, finding in scored[:MOST_RANKED]]

    @property
    def _correlated(self) -> int:
        return self.evidence.engine.correlated(self.evidence.scene.measure)

    def _best_patterns(self) -> tuple[list[Finding], list[Finding]]:
        """Return the weightiest vertex of each pattern, and of the other triangles likewise."""
        by_vertex = [(at, found) for at, found in enumerate(self.vertices) if found.agreeing]
        by_vertex.sort(key=lambda entry: sum(self.triangles[t].inside for t in entry[1].agreeing))
        vertices = {found.pattern: (at, found) for at, found in by_vertex}.values()
        told = {triangle for _, found in vertices for triangle in found.agreeing}
        by_triangle = [
            (t, one) for t, one in enumerate(self.triangles) if one.shape and t not in told
        ]
        by_triangle.sort(key=lambda entry: entry[1].strength * entry[1].inside ** 0.5)
        triangles = {one.pattern: (t, one) for t, one in by_triangle}.values()
        return (
            [sentences.of_vertex(self.evidence, *entry, self.triangles) for entry in vertices],
            [self._told_of(*entry) for entry in triangles],
        )

    def _told_of(self, triangle: int, found: TrianglePattern) -> Finding:
        """A pattern that many triangles have, as three-corner in sparse data, says little."""
        finding = sentences.of_triangle(self.evidence, triangle, found)
        alike = sum(other.pattern == found.pattern for other in self.triangles)
        return replace(finding, basis=finding.basis // alike)
