"""The four lists of the Findings tab."""

from dataclasses import replace
from typing import Any

from untangle_dash.actions.context import Context
from untangle_dash.actions.findings.events import Ask, BringTogether, Follow, report_of
from untangle_dash.actions.map.results import SCENE, MapResults
from untangle_dash.analysis.findings import answers, document
from untangle_dash.analysis.findings.evidence import Evidence, Finding
from untangle_dash.core.numbers import signed
from untangle_dash.figures.findings.between import cluster_matrix
from untangle_dash.figures.findings.regions import cluster_tints
from untangle_dash.web import controls
from untangle_dash.web.pages.map.findings.cards import card
from untangle_dash.web.pages.map.findings.overlay import cluster_names
from untangle_dash.web.part import Part
from untangle_dash.web.picture import Picture

part = Part(events=(Follow, BringTogether, Ask))


@part.panel("findings-highlights", *SCENE)
def highlights(context: Context) -> list[Any]:
    report = report_of(MapResults(context))
    tints = dict(zip(report.cluster_findings, _tints(context), strict=True))
    cards = [card(each, report.evidence.scene, tint=tints.get(each, "")) for each in report.ranked]
    lead = "Click a finding to zoom to it and select its items."
    return [
        controls.hint(lead if cards else document.nothing_ranked(report)),
        *cards,
        *map(controls.hint, document.tallies(report)),
    ]


@part.stage("findings-matrix", *SCENE)
def matrix(context: Context) -> Picture:
    return Picture(
        cluster_matrix(report_of(MapResults(context)).clusters.corr, context.theme), "native"
    )


@part.panel("findings-clusters", *SCENE)
def clusters(context: Context) -> list[Any]:
    report = report_of(MapResults(context))
    scene, names = report.evidence.scene, cluster_names(report)
    tints = _tints(context)
    cards = [
        card(
            *(finding, scene, f"cluster #{cluster + 1}: {names[cluster]}"),
            ", ".join(scene.data.display[label] for label in finding.labels),
            f"{signed(finding.number)} within. {document.neighbours_of(report, cluster)}",
            tints[cluster],
        )
        for cluster, finding in enumerate(report.cluster_findings)
    ]
    lead = (
        f"{scene.basis.quantity}, as means. A cluster's items have two or more of its labels, "
        f"above their means{report.evidence.and_floor}."
    )
    return [controls.hint(lead if cards else document.NO_CLUSTERS), *cards]


@part.panel("findings-pairs", *SCENE)
def pairs(context: Context) -> list[Any]:
    report = report_of(MapResults(context))
    cards = [card(finding, report.evidence.scene) for finding in report.apart]
    lead = "A label has six neighbours at most, so the map holds some strong pairs apart."
    return [controls.hint(lead if cards else document.NO_PAIRS), *cards]


@part.panel("findings-question", *SCENE, "findings.given")
def question(context: Context) -> Any:
    data = context.data
    options: dict[str | None, str] = dict(zip(data.labels, data.display, strict=True))
    first, second, *_ = (*(data.labels[label] for label in _priors(context)), None)
    return controls.form(
        Ask.draft(),
        controls.pick("first", "Given", options, first),
        controls.pick("second", "and", {None: "(no other)"} | options, second),
    )


@part.panel("findings-given", *SCENE, "findings.given")
def given(context: Context) -> list[Any]:
    evidence = _quick_evidence(context)
    return _answered(evidence, answers.about(evidence, _priors(context)))


@part.panel("findings-standing", *SCENE, "table.item")
def standing(context: Context) -> list[Any]:
    evidence, row = _quick_evidence(context), context.view.table.item
    own = [answers.of_item(evidence, row)] if row is not None and row in evidence.scene.rows else []
    cards = _answered(evidence, [*answers.standing(evidence), *own])
    used, items = evidence.engine.correlated("pearson"), len(evidence.scene.rows)
    if used < items:
        cards.append(controls.hint(f"Pearson's r is from a sample of {used:,} of {items:,} items."))
    return cards


def _tints(context: Context) -> list[str]:
    results = MapResults(context)
    return cluster_tints(results.mesh, report_of(results).cluster_numbers, context.theme)


def _priors(context: Context) -> list[int]:
    asked = [context.data.column(label) for label in context.view.findings.given]
    return asked or [answers.default_prior(report_of(MapResults(context)).evidence)]


def _quick_evidence(context: Context) -> Evidence:
    """A panel starts no long work, so a Pearson matrix that is not at hand comes from a sample."""
    evidence = report_of(MapResults(context)).evidence
    if evidence.engine.correlates_at_once("pearson"):
        return evidence
    return replace(evidence, engine=replace(evidence.engine, effort="first"))


def _answered(evidence: Evidence, found: list[Finding]) -> list[Any]:
    """Each definition stands once, below the last answer that uses it."""
    last = {finding.kind: finding for finding in found}
    return [
        card(each, evidence.scene, note=answers.DEFINITIONS[each.kind] * (last[each.kind] is each))
        for each in found
    ]
