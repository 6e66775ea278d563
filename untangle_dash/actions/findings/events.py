"""The events of the Findings tab."""

from typing import Annotated, Self

from pydantic import Field

from untangle_dash.actions.context import Context
from untangle_dash.actions.events import Event
from untangle_dash.actions.map.edits import Drop
from untangle_dash.actions.map.results import MapResults
from untangle_dash.actions.selecting import step_of
from untangle_dash.analysis.findings.evidence import Evidence, Finding
from untangle_dash.analysis.findings.report import Report
from untangle_dash.core.arrays import Floats
from untangle_dash.core.errors import InputError
from untangle_dash.core.model import Name
from untangle_dash.core.selection import Selection
from untangle_dash.state.findings import Followed
from untangle_dash.state.plan import Names
from untangle_dash.state.screen import Box
from untangle_dash.state.view import View
from untangle_dash.trimap import lattice
from untangle_dash.trimap.findings.pairs import bring_together
from untangle_dash.trimap.scene import Scene

# In edge lengths. One label or two are shown with the triangles around them.
_MARGIN = 0.3
_MARGIN_OF_FEW = 1.6


def report_of(results: MapResults) -> Report:
    """Return the map's report, which its panels and tooltips share."""
    scene, columns = results.scene, results.context.view.columns
    return results.context.remember(
        *(scene, "findings", columns.digest()),
        compute=lambda: Report(Evidence(results.engine, scene, columns)),
    )


class Follow(Event):
    """Select a finding's items, and zoom to its place."""

    kind = "findings.follow"
    selection: Selection
    labels: Names = ()
    box: Box | None = None

    @classmethod
    def of(cls, finding: Finding, scene: Scene) -> Self:
        placed = set(scene.mesh.labels.tolist())
        return cls(
            selection=finding.selection,
            labels=tuple(scene.data.labels[label] for label in finding.labels if label in placed),
            box=_box_around(scene.mesh.positions[list(finding.vertices)]),
        )

    def apply(self, context: Context) -> View:
        view = context.view
        steps = [step_of(view, step.clause, step.mode) for step in self.selection.steps]
        selection = Selection.checked(steps=steps)
        context.mask(selection)  # Refuse now what could not be evaluated later.
        followed = Followed(labels=self.labels, selection=selection.digest())
        view = view.but(selection=selection, findings=view.findings.but(followed=followed))
        return _zoomed(view, self.box) if self.box else view


class BringTogether(Event):
    kind = "findings.join"
    labels: Annotated[tuple[Name, ...], Field(min_length=2, max_length=2)]

    def apply(self, context: Context) -> View:
        results, data = MapResults(context), context.data
        mesh, (a, b) = results.mesh, map(data.column, self.labels)
        if a == b or {a, b} in map(set, mesh.labels[mesh.edges].tolist()):
            return context.view
        move = bring_together(mesh, results.scorer, a, b, results.state.plan.pins)
        if move is None:
            raise InputError("No move joins these labels. Put both on the map, and take out pins.")
        drop = Drop(label=data.labels[move.label], source=move.source, target=move.target)
        mover, stayer = data.display[move.label], data.display[a + b - move.label]
        other = mesh.label_at.get(move.target)
        how = "" if other is None else f", changing places with '{data.display[other]}'"
        context.notices.append(
            f"'{mover}' moved next to '{stayer}'{how}. The objective went from "
            f"{results.scorer.score(mesh):.4f} to {move.objective:.4f}."
        )
        view = drop.apply(context)
        followed = Followed(labels=self.labels, selection=view.selection.digest())
        view = view.but(findings=view.findings.but(followed=followed))
        return _zoomed(view, _box_around(lattice.positions([move.target])))


class Ask(Event):
    """Ask what goes with one label, or with two."""

    kind = "findings.ask"
    first: Name
    second: Name | None = None

    def apply(self, context: Context) -> View:
        given = (self.first,) if self.second in (None, self.first) else (self.first, self.second)
        for label in given:
            context.data.column(label)
        return context.view.but(findings=context.view.findings.but(given=given))


def _box_around(points: Floats) -> Box | None:
    if not len(points):
        return None
    margin = _MARGIN if len(points) > 2 else _MARGIN_OF_FEW
    (left, bottom), (right, top) = points.min(axis=0) - margin, points.max(axis=0) + margin
    return float(left), float(right), float(bottom), float(top)


def _zoomed(view: View, box: Box | None) -> View:
    return view.but(map=view.map.but(frame=view.map.frame.next(box)))
