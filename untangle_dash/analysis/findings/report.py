"""All the findings of one map, and the few that matter most."""

from collections import Counter
from dataclasses import dataclass, replace
from functools import cached_property
from heapq import nlargest
from itertools import islice

import numpy as np

from untangle_dash.analysis.findings import answers, sentences
from untangle_dash.analysis.findings.evidence import FEWEST_SHOWING, Evidence, Finding
from untangle_dash.analysis.findings.links import link_findings
from untangle_dash.analysis.findings.mistakes import mistake_findings
from untangle_dash.core.arrays import Ints
from untangle_dash.core.errors import counted
from untangle_dash.core.numbers import percent
from untangle_dash.trimap.findings.clusters import NO_CLUSTER, Clusters, find_clusters
from untangle_dash.trimap.findings.pairs import pairs_apart
from untangle_dash.trimap.findings.patterns import (
    FEWEST_ITEMS,
    Patterns,
    TrianglePattern,
    VertexPattern,
)
from untangle_dash.trimap.findings.zones import Pattern

MOST_RANKED = 8
MOST_PAIRS = 6
_MOST_OF_A_SORT = 2
_SLIGHTEST = 0.1
_APART = "{{pair}} {verb} at {{r}} but are not neighbours"
_FEW_TRIANGLES = 3
_EVEN = (Pattern.NON_DOMINANT, Pattern.COMPLEMENTARY, Pattern.BALANCED_FLOW)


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
        return [self.of_vertex(at) for at in range(len(self.patterns.mesh.labels))]

    @cached_property
    def labels(self) -> list[tuple[int, VertexPattern]]:
        """Each label's first vertex, with its pattern."""
        return [
            each for each in enumerate(self.vertices) if not self.patterns.mesh.is_copy[each[0]]
        ]

    @cached_property
    def triples(self) -> list[tuple[int, TrianglePattern]]:
        """Each three labels' first triangle, with its pattern."""
        is_repeated = self.patterns.mesh.is_repeated_triangle
        return [each for each in enumerate(self.triangles) if not is_repeated[each[0]]]

    def of_vertex(self, vertex: int) -> VertexPattern:
        """A label that few items have has no pattern, and one with a partner is not isolated."""
        scene, found = self.evidence.scene, self.patterns.of_vertex(vertex)
        if self.evidence.scarce[scene.mesh.labels[vertex]]:
            return VertexPattern(Pattern.TOO_FEW, found.judged)
        own = (scene.mesh.labels[scene.mesh.edges] == scene.mesh.labels[vertex]).any(axis=1)
        if found.pattern == Pattern.ISOLATED and scene.established_edges[own].any():
            return VertexPattern(Pattern.UNCLEAR, found.judged)
        return found

    @cached_property
    def telling(self) -> Counter[Pattern]:
        """How many triangles have each pattern that says something of them."""
        counts = Counter(found.pattern for _, found in self.triples if found.shape)
        if len(self.triples) <= _FEW_TRIANGLES:
            return counts
        # Any sparse table is three-corner. What most triangles show is the table's kind.
        usual = max(_FEW_TRIANGLES, counts.total() / 2)
        del counts[Pattern.THREE_CORNER]
        return Counter({pattern: count for pattern, count in counts.items() if count <= usual})

    @cached_property
    def cluster_numbers(self) -> Ints:
        evidence, scene = self.evidence, self.evidence.scene

        def find() -> Ints:
            labels, numbers = evidence.labels, np.full(len(scene.corr), NO_CLUSTER)
            among = np.ix_(labels, labels)
            found = find_clusters(scene.corr[among], scene.established[among], self._correlated)
            for cluster in range(found.max(initial=NO_CLUSTER) + 1):
                members = labels[found == cluster]
                if len(evidence.rows(evidence.having(*members, least=2))) >= FEWEST_SHOWING:
                    numbers[members] = numbers.max() + 1
            return numbers

        key = "clusters", scene.measure, self._correlated, evidence.labels.tobytes()
        return evidence.engine.cached(*key, compute=find)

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
        claim = _APART.format(verb="overlap" if scene.measure == "overlap" else "correlate")
        found = (
            sentences.of_pair(self.evidence, "apart", claim, a, b, float(scene.corr[a, b]))
            for a, b in pairs_apart(scene.mesh, scene.corr, scene.established)
        )
        return list(islice((each for each in found if each.items >= FEWEST_SHOWING), MOST_PAIRS))

    @cached_property
    def links(self) -> list[Finding]:
        """The strongest links between a label and the metadata."""
        return [each for each in link_findings(self.evidence) if self._is_worth_telling(each)]

    @cached_property
    def ranked(self) -> list[Finding]:
        """Accuracy and confusions, if there is a truth. Then the findings that are most marked and
        rest on most items, with few of any one sort.

        The second of a sort counts at half its weight. A triangle or a label rests on its own
        items, and a pair on all items. A cluster of k labels rests on all items k − 1 times, and
        so does the most mixed pair of k labels.
        """
        if len(self.evidence.scene.rows) < FEWEST_ITEMS or not len(self.evidence.labels):
            return []
        overall = [answers.extremes(self.evidence)[0], *answers.decided(self.evidence)]
        # Of a group of two labels, one nearly always has more than half.
        overall = [each for each in overall if len(each.labels) != 2]
        sorts = (
            *self._best_patterns(),
            self.cluster_findings,
            self.apart,
            overall,
            self._most_mixed(),
            self.links,
        )
        scored = []
        for findings in sorts:
            marked = filter(self._is_worth_telling, findings)
            best = nlargest(_MOST_OF_A_SORT, marked, key=lambda each: each.weight)
            scored += [(each.weight / 2**place, each) for place, each in enumerate(best)]
        scored.sort(key=lambda entry: -entry[0])
        return [*mistake_findings(self.evidence), *(each for _, each in scored)][:MOST_RANKED]

    @property
    def _correlated(self) -> int:
        return self.evidence.engine.correlated(self.evidence.scene.measure)

    def _most_mixed(self) -> list[Finding]:
        """Return the pair that mixes most, if it is established. It weighs by its lead."""
        scene, labels = self.evidence.scene, self.evidence.labels
        mixing = np.triu(scene.mixing[np.ix_(labels, labels)], 1)
        a, b = labels[[*np.unravel_index(mixing.argmax(), mixing.shape)]].tolist()
        if not (scene.established[a, b] and mixing.any()):
            return []
        second, first = np.sort(mixing, axis=None)[-2:].tolist()
        claim = f"{{pair}} are the most mixed pair here, with {percent(first)} of all the mixing"
        found = sentences.of_pair(self.evidence, "mixed", claim, a, b, first)
        return [replace(found, strength=1 - second / first, basis=found.basis * (len(labels) - 1))]

    def _is_worth_telling(self, finding: Finding) -> bool:
        # A rule that lets the floor into the triangles puts its items in their middles.
        on_floor = self.evidence.has_floor and not self.evidence.scene.relevance.part
        if on_floor and finding.kind in _EVEN:
            return False
        return finding.items >= FEWEST_SHOWING and finding.strength >= _SLIGHTEST

    def _best_patterns(self) -> tuple[list[Finding], list[Finding]]:
        """Return the weightiest vertex of each pattern, and of the other triangles likewise."""
        by_vertex = [(at, found) for at, found in self.labels if found.agreeing]
        by_vertex.sort(key=lambda entry: sum(self.triangles[t].inside for t in entry[1].agreeing))
        vertices = {found.pattern: (at, found) for at, found in by_vertex}.values()
        told = {triangle for _, found in vertices for triangle in found.agreeing}
        lacking = self.evidence.scarce[self.patterns.mesh.triples].max(axis=1)
        by_triangle = [
            (t, one)
            for t, one in self.triples
            if one.pattern in self.telling and t not in told and not lacking[t]
        ]
        by_triangle.sort(key=lambda entry: entry[1].strength * entry[1].inside ** 0.5)
        triangles = {one.pattern: (t, one) for t, one in by_triangle}.values()
        return (
            [self._told_of_vertex(*entry) for entry in vertices],
            [self._told_of(*entry) for entry in triangles],
        )

    def _told_of(self, triangle: int, found: TrianglePattern) -> Finding:
        """The more triangles have a pattern, the less it says of one."""
        finding = sentences.of_triangle(self.evidence, triangle, found)
        return replace(finding, basis=finding.basis // self.telling[found.pattern])

    def _told_of_vertex(self, vertex: int, found: VertexPattern) -> Finding:
        finding = sentences.of_vertex(self.evidence, vertex, found, self.triangles)
        if others := sum(each.pattern == found.pattern for _, each in self.labels) - 1:
            also = f"The same holds for {counted(others, 'other label')}."
            return replace(finding, sentence=f"{finding.sentence} {also}")
        return finding
