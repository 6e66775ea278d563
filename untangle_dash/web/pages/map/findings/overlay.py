"""What findings add to the map itself: outlines, tooltip rows, and rings on a followed finding."""

from dataclasses import replace

import numpy as np

from untangle_dash.actions.context import Context
from untangle_dash.actions.findings.events import report_of
from untangle_dash.actions.map.results import MapResults
from untangle_dash.analysis.findings.evidence import percent
from untangle_dash.core.errors import counted
from untangle_dash.figures.drawing import Drawing
from untangle_dash.figures.findings.outlines import with_outlines
from untangle_dash.figures.marks import Mark
from untangle_dash.trimap.findings.clusters import NO_CLUSTER
from untangle_dash.web.part import Part
from untangle_dash.web.picture import Marks

OUTLINE_NEEDS = ("findings.outlines",)

part = Part()


def outlined(results: MapResults, drawing: Drawing) -> Drawing:
    if not results.context.view.findings.outlines:
        return drawing
    # A zoom draws the map again, and placing the numbers of a large map takes longer than that.
    bare, numbers = replace(drawing, traces=[], legends=[]), report_of(results).cluster_numbers
    own = results.context.remember(
        *(results.scene, "outlines", drawing.theme, len(drawing.texts)),
        compute=lambda: with_outlines(bare, results.mesh, numbers),
    )
    traces, legends = [*drawing.traces, *own.traces], [*drawing.legends, *own.legends]
    return replace(drawing, traces=traces, legends=legends, texts=own.texts, bounds=own.bounds)


def vertex_rows(results: MapResults, vertex: int) -> list[tuple[str, str]]:
    report = report_of(results)
    found, cluster = (
        report.of_vertex(vertex),
        report.cluster_numbers[results.mesh.labels[vertex]],
    )
    votes = f", in {len(found.agreeing)} of {counted(found.judged, 'triangle')}"
    return [
        ("Pattern", found.pattern + votes * bool(found.agreeing)),
        ("Cluster", "none" if cluster == NO_CLUSTER else str(cluster + 1)),
    ]


def triangle_rows(results: MapResults, triangle: int) -> list[tuple[str, str]]:
    found = report_of(results).patterns.of_triangle(triangle)
    if found.shape is None:
        return [("Triangle's pattern", found.pattern)]
    words = found.shape.words.format(*map(results.scene.name, results.mesh.triangles[triangle]))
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
