"""What findings add to the map itself: regions, tooltip rows, and rings on a followed finding."""

import numpy as np

from untangle_dash.actions.context import Context
from untangle_dash.actions.findings.events import report_of
from untangle_dash.actions.map.results import MapResults
from untangle_dash.analysis.findings.report import Report
from untangle_dash.core.errors import counted
from untangle_dash.core.numbers import percent
from untangle_dash.figures.drawing import Drawing
from untangle_dash.figures.findings.regions import cluster_name, regions_of
from untangle_dash.figures.marks import Mark
from untangle_dash.trimap.findings.clusters import NO_CLUSTER
from untangle_dash.web.part import Part
from untangle_dash.web.picture import Marks

CLUSTER_NEEDS = ("findings.outlines",)

part = Part()


def with_clusters(results: MapResults, drawing: Drawing) -> Drawing:
    context, report = results.context, report_of(results)
    if not (context.view.findings.outlines and report.cluster_findings):
        return drawing
    # A zoom draws the map again, and placing the names of a large map takes longer than that.
    regions = context.remember(
        *(results.scene, "regions", drawing.theme, len(drawing.texts)),
        compute=lambda: regions_of(
            results.mesh,
            report.cluster_numbers,
            cluster_names(report),
            drawing.texts,
            drawing.theme,
        ),
    )
    return regions.under(drawing, discs=not results.state.layers.corners)


def cluster_names(report: Report) -> list[str]:
    names = report.evidence.scene.data.display
    return [
        cluster_name([names[label] for label in each.labels]) for each in report.cluster_findings
    ]


def vertex_rows(results: MapResults, vertex: int) -> list[tuple[str, str]]:
    report = report_of(results)
    found, cluster = (
        report.of_vertex(vertex),
        report.cluster_numbers[results.mesh.labels[vertex]],
    )
    votes = f", in {len(found.agreeing)} of {counted(found.judged, 'triangle')}"
    return [
        ("Pattern", found.pattern + votes * bool(found.agreeing)),
        ("Cluster", "none" if cluster == NO_CLUSTER else cluster_names(report)[cluster]),
    ]


def triangle_rows(results: MapResults, triangle: int) -> list[tuple[str, str]]:
    found = report_of(results).patterns.of_triangle(triangle)
    if found.shape is None:
        return [("Triangle's pattern", found.pattern)]
    words = found.shape.plainly.format(*map(results.scene.name, results.mesh.triangles[triangle]))
    share = percent(found.inside / found.items)
    return [("Triangle's pattern", f"{found.pattern}: {words} in {share} of the items")]


@part.marks("findings-place", "map.plan.placed", "selection", "findings.followed")
def place(context: Context) -> Marks:
    view, mesh = context.view, MapResults(context).mesh
    followed = view.findings.followed
    if followed is None or followed.selection != view.selection.digest():
        return {"map": []}
    ringed = np.isin(mesh.labels, [context.data.column(label) for label in followed.labels])
    return {"map": [Mark("rings", mesh.positions[ringed], "ink", 12)]}
