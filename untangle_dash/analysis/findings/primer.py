"""One triangle of the map, explained: a corner, an edge and the middle, with their items."""

from dataclasses import dataclass

import numpy as np

from untangle_dash.analysis.findings.evidence import Evidence, Finding
from untangle_dash.trimap.findings.zones import SHARES, Pattern, Shape
from untangle_dash.trimap.heatmap import IS_MIXED
from untangle_dash.trimap.ternary import DEEPEST

# An item with less of the third label than this is on the edge between the other two.
_SLIGHT = 1 / 8


@dataclass(frozen=True)
class Primer:
    labels: tuple[int, int, int]
    """The corner that is explained is the first, and the edge runs from it to the second."""
    places: tuple[Finding, ...]


def primer_of(evidence: Evidence) -> Primer | None:
    """Explain the triangle with the most mixed items, by its most mixed pair."""
    scene = evidence.scene
    if not len(scene.mesh.triangles):
        return None
    triangle = int(scene.heatmap.mixed_only().items.argmax())
    triple, counts = scene.mesh.triples[triangle], scene.heatmap.cells(DEEPEST)[triangle]
    third = int(scene.mixing[np.roll(triple, 1), np.roll(triple, 2)].argmax())
    first, second = sorted({0, 1, 2} - {third}, key=lambda corner: -scene.means[triple[corner]])
    a, b, c = triple[[first, second, third]].tolist()
    names = scene.data.display
    zones = (
        (
            "corner",
            f"far more {names[a]} than the other two",
            (a,),
            ~IS_MIXED & (SHARES.argmax(axis=1) == first),
        ),
        (
            "edge",
            f"between {names[a]} and {names[b]}",
            (a, b),
            IS_MIXED & (SHARES[:, third] < _SLIGHT),
        ),
        ("middle", "some of all three", (a, b, c), SHARES.min(axis=1) > _SLIGHT),
    )
    return Primer(
        (a, b, c),
        tuple(
            Finding(
                *(kind, words, 0, int(counts[cells].sum())),
                *(
                    evidence.in_zones([(triangle, Shape(Pattern.UNCLEAR, cells, words))]),
                    labels,
                    (),
                ),
            )
            for kind, words, labels, cells in zones
        ),
    )
