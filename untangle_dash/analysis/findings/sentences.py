"""Patterns, clusters and pairs as findings."""

import math
from collections.abc import Sequence

import numpy as np

from untangle_dash.analysis.findings.evidence import FEWEST_SHOWING, Evidence, Finding
from untangle_dash.core.arrays import Ints
from untangle_dash.core.errors import counted
from untangle_dash.core.numbers import percent, signed
from untangle_dash.trimap.findings.clusters import chance_level
from untangle_dash.trimap.findings.patterns import TrianglePattern, VertexPattern
from untangle_dash.trimap.findings.zones import Pattern

# `own` is the label that the pattern sets apart, and `rest` the others.
_CLAIMS = {
    Pattern.NON_DOMINANT: "{rest} are evenly mixed",
    Pattern.UNI_DOMINANT: "{own} dominates {rest}",
    Pattern.BI_DOMINANT: "{rest} leave little to {own}",
    Pattern.BALANCED_FLOW: "{rest} stay level whatever the share of {own}",
    Pattern.THREE_CORNER: "{rest} each have items of their own",
    Pattern.THREE_EDGE: "{rest} mix in pairs, seldom all three",
    Pattern.CONSTANT: "{own} keeps a steady share while {rest} trade off",
    Pattern.GLOBALLY_DOMINANT: "{own} dominates its neighbours",
    Pattern.COMPLEMENTARY: "{own} mixes evenly with its neighbours",
    Pattern.ISOLATED: "{own} is isolated from its neighbours",
}
_SHOWN_BY = {
    Pattern.GLOBALLY_DOMINANT: "lie on its side of them",
    Pattern.COMPLEMENTARY: "lie in their middles",
    Pattern.ISOLATED: "have one of them and little of it",
}


def of_triangle(evidence: Evidence, triangle: int, found: TrianglePattern) -> Finding:
    """Describe a triangle that has a pattern."""
    assert found.shape is not None
    mesh, corner = evidence.scene.mesh, found.shape.corner
    vertices = mesh.triangles[triangle]
    labels = mesh.labels[vertices].tolist()
    claim = _CLAIMS[found.pattern].format(
        own="" if corner is None else evidence.named(labels[corner]),
        rest=evidence.named(*(label for at, label in enumerate(labels) if at != corner)),
    )
    share = found.inside / found.items
    return Finding(
        found.pattern,
        f"{claim}: of the three, "
        f"{found.shape.plainly.format(*map(evidence.named, labels))} in {found.inside:,} "
        f"of their triangle's {counted(found.items, 'item')} ({percent(share)}).",
        share,
        found.inside,
        evidence.in_zones([(triangle, found.shape)]),
        tuple(labels),
        tuple(vertices.tolist()),
        found.strength,
        found.inside,
    )


def of_vertex(
    evidence: Evidence, vertex: int, found: VertexPattern, triangles: list[TrianglePattern]
) -> Finding:
    """Describe a vertex that has a pattern. Its items are those in its triangles' patterns."""
    scene, agreeing = evidence.scene, list(found.agreeing)
    label, corners = int(scene.mesh.labels[vertex]), scene.mesh.triangles[agreeing]
    selection = evidence.in_zones(
        (triangle, shape) for triangle in agreeing if (shape := triangles[triangle].shape)
    )
    items, sums = evidence.count(selection), scene.heatmap.share_sums[agreeing]
    share = float(sums[scene.mesh.labels[corners] == label].sum() / sums.sum())
    return Finding(
        found.pattern,
        f"{_CLAIMS[found.pattern].format(own=evidence.named(label))} in {len(agreeing)} of "
        f"{found.judged} triangles, where its mean share of the three labels is {percent(share)}; "
        f"{counted(items, 'item')} {_SHOWN_BY[found.pattern]}.",
        share,
        items,
        selection,
        (label,),
        tuple(np.unique(corners).tolist()),
        float(np.mean([triangles[triangle].strength for triangle in agreeing])),
        items,
    )


def quorum(evidence: Evidence, labels: Sequence[int]) -> int:
    """Return how many of a cluster's labels make an item one of its own.

    Almost any item has two of many labels, so it takes a third, as far as enough items have that.
    """
    for least in range(math.ceil(len(labels) / 3), 2, -1):
        if evidence.count(evidence.having(*labels, least=least)) >= FEWEST_SHOWING:
            return least
    return 2


def of_cluster(evidence: Evidence, members: Ints, within: float) -> Finding:
    """Describe a cluster, naming its strongest labels first."""
    labels = members[np.argsort(-evidence.scene.means[members], kind="stable")].tolist()
    least = quorum(evidence, labels)
    selection = evidence.having(*labels, least=least)
    items = evidence.count(selection)
    pair, is_overlap = len(labels) == 2, evidence.scene.measure == "overlap"
    return Finding(
        "cluster",
        f"{evidence.named(*labels)} go together, with {'an' if pair and is_overlap else 'a'} "
        f"{'mean ' * (not pair)}{'overlap' if is_overlap else 'correlation'} of {signed(within)}; "
        f"{'both' if pair else f'{least} or more of them'} are above their means"
        f"{evidence.and_floor} in {counted(items, 'item')}.",
        within,
        items,
        selection,
        tuple(labels),
        evidence.vertices(labels),
        within,
        len(evidence.scene.rows) * (len(labels) - 1),
    )


def of_pair(evidence: Evidence, kind: str, claim: str, a: int, b: int, strength: float) -> Finding:
    """Describe two labels. `claim` has places for `pair`, or `a` and `b`, and for `r`."""
    selection = evidence.having(a, b)
    items = evidence.count(selection)
    names = {"pair": evidence.named(a, b), "a": evidence.named(a), "b": evidence.named(b)}
    # The tests are of going together. Of labels that keep apart, only the plain bound is known.
    beyond = evidence.scene.established[a, b] or strength < -chance_level(
        len(evidence.scene.rows), len(evidence.scene.means)
    )
    caveat = "" if beyond else " This is not established, and may be chance."
    return Finding(
        kind,
        f"{claim.format(r=signed(strength), **names)}; both are above their means"
        f"{evidence.and_floor} in {'only ' * (strength < 0)}{counted(items, 'item')}.{caveat}",
        strength,
        items,
        selection,
        (a, b),
        evidence.vertices((a, b)),
        max(strength, 0),
        len(evidence.scene.rows),
    )
