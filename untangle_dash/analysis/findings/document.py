"""A report as the `insights` command prints it: as plain data, or as text."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from untangle_dash.analysis.findings.answers import DEFINITIONS
from untangle_dash.analysis.findings.evidence import Finding
from untangle_dash.analysis.findings.report import Report
from untangle_dash.analysis.findings.sentences import quorum
from untangle_dash.analysis.notes import map_notes
from untangle_dash.core.errors import counted
from untangle_dash.core.numbers import signed
from untangle_dash.core.sections import Section
from untangle_dash.trimap.findings.pairs import bring_together
from untangle_dash.trimap.findings.patterns import FEWEST_ITEMS, TrianglePattern
from untangle_dash.trimap.findings.zones import Pattern
from untangle_dash.trimap.objective import Objective
from untangle_dash.trimap.scoring import Scorer

NO_CLUSTERS = "No cluster is established. That does not show that the labels are unrelated."
NO_PAIRS = "The map holds no strong, established pair of labels apart."


def as_data(report: Report, answers: Sequence[Finding], objective: Objective) -> dict[str, Any]:
    scene = report.evidence.scene
    mesh, names = scene.mesh, scene.data.labels

    def entry(finding: Finding) -> dict[str, Any]:
        return {
            "kind": finding.kind,
            "sentence": finding.sentence,
            "number": float(finding.number),
            "items": finding.items,
            "labels": [names[label] for label in finding.labels],
            "selection": finding.selection.model_dump(mode="json", exclude_none=True),
        }

    def edit(pair: Finding) -> dict[str, Any] | None:
        move = bring_together(
            mesh, Scorer(objective, scene.corr, scene.mixing), pair.labels[0], pair.labels[1]
        )
        return None if move is None else vars(move) | {"label": names[move.label]}

    def triangle(labels: list[str], found: TrianglePattern) -> dict[str, Any]:
        corner = found.shape.corner if found.shape else None
        return {
            "labels": labels,
            "pattern": found.pattern,
            "items": found.items,
            "label": None if corner is None else labels[corner],
            "zone": found.shape and found.shape.words.format(*labels),
            "items_in_zone": found.inside if found.shape else None,
        }

    return {
        "items": len(scene.rows),
        "measure": scene.measure,
        "measure_used": scene.basis.used,
        "measure_note": scene.basis.note,
        "threshold": scene.relevance.threshold,
        "part": scene.relevance.part,
        "mixing_shown": scene.mixing_shown,
        "established": [[names[a], names[b]] for a, b in np.argwhere(np.triu(scene.established))],
        "tested_items": scene.tested,
        "absent": [names[label] for label in scene.left_off],
        "findings": [entry(finding) for finding in report.ranked],
        "answers": [entry(found) | {"definition": DEFINITIONS[found.kind]} for found in answers],
        "clusters": [entry(finding) for finding in report.cluster_findings],
        "cluster_correlations": report.clusters.corr.tolist(),
        "apart": [entry(pair) | {"move": edit(pair)} for pair in report.apart],
        "links": [entry(link) for link in report.links],
        "triangles": [
            triangle([names[label] for label in triple], found)
            for triple, found in zip(mesh.triples, report.triangles, strict=True)
        ],
        "vertices": [
            {"label": names[label], "pattern": found.pattern}
            for label, found in zip(mesh.labels, report.vertices, strict=True)
        ],
    }


def headlines(report: Report) -> list[str]:
    return [finding.sentence for finding in report.ranked] or [nothing_ranked(report)]


def as_sections(report: Report, answers: Sequence[Finding]) -> list[Section]:
    ranked = [f"{place}. {finding.sentence}" for place, finding in enumerate(report.ranked, 1)]
    sections = {
        "The map": map_notes(report.evidence.scene),
        "Findings": ranked or [nothing_ranked(report)],
        "Answers": [finding.sentence for finding in answers],
        f"Clusters ({report.evidence.scene.basis.quantity})": (
            list(_cluster_lines(report)) or [NO_CLUSTERS]
        ),
        "Strong pairs that are not neighbours": (
            [finding.sentence for finding in report.apart] or [NO_PAIRS]
        ),
        "Links with the metadata": [link.sentence for link in report.links],
        "Patterns": tallies(report),
        "Definitions": list(dict.fromkeys(DEFINITIONS[finding.kind] for finding in answers)),
    }
    return list(sections.items())


def nothing_ranked(report: Report) -> str:
    items = len(report.evidence.scene.rows)
    if items >= FEWEST_ITEMS and not len(report.evidence.labels):
        return "There are no labels on the map that any item has."
    if items < FEWEST_ITEMS:
        return f"Too few items: findings need {FEWEST_ITEMS}, and the map has {items}."
    return f"Nothing stands out in these {counted(items, 'item')}."


def tallies(report: Report) -> list[str]:
    """Count the patterns that say something."""
    of_labels = Counter(each.pattern for _, each in report.labels if each.agreeing)
    return [
        f"{title}: {', '.join(f'{name} {counts[name]:,}' for name in Pattern if counts[name])}."
        for title, counts in (("Triangles", report.telling), ("Labels", of_labels))
        if counts
    ]


def neighbours_of(report: Report, cluster: int) -> str:
    """Say which other clusters this one correlates with most and least."""
    row = report.clusters.corr[cluster]
    others = [other for other in np.argsort(-row, kind="stable").tolist() if other != cluster]
    if not others:
        return "It is the only cluster."
    most, least = (f"#{other + 1} ({signed(row[other])})" for other in (others[0], others[-1]))
    if len(others) == 1:
        return f"The other is {most}."
    return f"It correlates most with {most} and least with {least}."


def _cluster_lines(report: Report) -> Iterator[str]:
    display = report.evidence.scene.data.display
    for cluster, finding in enumerate(report.cluster_findings):
        yield f"#{cluster + 1} {', '.join(display[label] for label in finding.labels)}"
        least = quorum(report.evidence, finding.labels)
        yield (
            f"   Within: {signed(finding.number)}. {least} or more are above their means"
            f"{report.evidence.and_floor} in {counted(finding.items, 'item')}. "
            f"{neighbours_of(report, cluster)}"
        )
