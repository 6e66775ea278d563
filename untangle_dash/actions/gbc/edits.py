"""The events of the GBC page: anchors, refinements and selecting."""

from typing import Annotated

import numpy as np
from pydantic import Field

from untangle_dash.actions.context import Context
from untangle_dash.actions.dots import OpenDot
from untangle_dash.actions.events import Event
from untangle_dash.actions.gbc.results import GbcResults
from untangle_dash.actions.selecting import ShowOnlySelected, selecting, step_of
from untangle_dash.core.arrays import Ints
from untangle_dash.core.errors import InputError
from untangle_dash.core.model import Coordinate, Name
from untangle_dash.core.polygon import inside
from untangle_dash.core.selection import Items, Lasso, Mode, Polygon
from untangle_dash.figures.piles import Piles
from untangle_dash.radial.anchors import checked
from untangle_dash.radial.gbc.scene import Scene
from untangle_dash.radial.gbc.settings import Strength
from untangle_dash.state.gbc import MOST_REFINEMENTS, Level
from untangle_dash.state.view import View


class MoveAnchors(Event):
    """The end of a drag: every anchor's angle. They are held there, whatever the method."""

    kind = "gbc.move"
    angles: Annotated[tuple[Coordinate, ...], Field(max_length=2000)]

    def apply(self, context: Context) -> View:
        labels = GbcResults(context).exact.table.labels
        angles = checked(np.array(self.angles), len(labels)).round(9).tolist()
        return _with_settings(context.view, angles=[*zip(labels, angles, strict=True)])


class MoveAnchor(Event):
    kind = "gbc.anchor"
    label: Name
    degrees: Coordinate

    def apply(self, context: Context) -> View:
        scene = GbcResults(context).scene
        angles = scene.layout.angles.tolist()
        angles[_variable(scene, self.label)] = np.radians(self.degrees)
        return MoveAnchors.checked(angles=angles).apply(context)


class SetStrength(Event):
    kind = "gbc.strength"
    label: Name
    strength: Strength

    def apply(self, context: Context) -> View:
        context.data.column(self.label)
        settings = context.view.gbc.settings
        if self.strength < 0 and settings.family != "magnet":
            raise InputError("Only a magnet can repel. Choose Dust & Magnet, or a strength from 0.")
        strengths = dict(settings.strengths) | {self.label: self.strength}
        return _with_settings(context.view, strengths=[s for s in strengths.items() if s[1] != 1])


class Open(OpenDot):
    kind = "gbc.dot"

    def piles(self, context: Context) -> Piles | None:
        return GbcResults(context).piles


class SelectRegion(Event):
    kind = "gbc.region"
    polygon: Polygon
    mode: Mode | None = None

    def apply(self, context: Context) -> View:
        view = context.view
        if view.gbc.first_look:
            raise InputError("This picture is a sample. Let the layout of all items finish first.")
        recipe = GbcResults(context).exact.recipe.model_dump(mode="json")
        lasso = Lasso(plot="gbc", state=recipe, polygon=self.polygon)
        # With no `within`: the recipe names its items, and a second copy would double the size of
        # the view with each refinement.
        step = step_of(view, lasso, self.mode).but(within=None)
        return view.but(selection=view.selection.joined(step))


class SelectColumns(Event):
    """A drag across the items of a heatmap, which run from 0 to 1."""

    kind = "gbc.columns"
    low: Coordinate
    high: Coordinate
    mode: Mode | None = None

    def apply(self, context: Context) -> View:
        results = GbcResults(context)
        items = results.rows.items
        starts = np.arange(len(items))
        touched = (starts + 1 > self.low * len(items)) & (starts <= self.high * len(items))
        if not touched.any():
            raise InputError("There are no items there. Drag across the left part of the matrix.")
        rows = np.sort(results.scene.table.rows[items[touched]])
        return selecting(context, Items(rows=rows.tolist()), self.mode)


class RefineItems(Event):
    kind = "gbc.refine.items"

    def apply(self, context: Context) -> View:
        if not context.view.selection:
            raise InputError("Select some items first, with Box or Lasso.")
        return _refined(context.view, ShowOnlySelected().apply(context))


class RefineVariables(Event):
    """Lay out the variables whose anchors are in a polygon."""

    kind = "gbc.refine.variables"
    polygon: Polygon

    def apply(self, context: Context) -> View:
        scene = GbcResults(context).scene
        return _subspace(context.view, scene, np.flatnonzero(inside(scene.anchors, self.polygon)))


class RefineArc(Event):
    """Lay out the variables from one anchor to another, counterclockwise."""

    kind = "gbc.refine.arc"
    first: Name
    last: Name

    def apply(self, context: Context) -> View:
        scene = GbcResults(context).scene
        order = scene.order.tolist()
        first, last = (order.index(_variable(scene, each)) for each in (self.first, self.last))
        arc = np.roll(order, -first)[: (last - first) % len(order) + 1]
        return _subspace(context.view, scene, np.sort(arc))


class GoBack(Event):
    """Undo the last refinement. Its items are selected again, unless others are."""

    kind = "gbc.back"

    def apply(self, context: Context) -> View:
        view, state = context.view, context.view.gbc
        level = state.trail[-1] if state.trail else Level(angles=state.settings.angles)
        state = state.but(
            settings=state.settings.but(angles=level.angles),
            variables=level.variables,
            trail=state.trail[:-1],
            items=level.only.digest(),
        )
        selection = view.selection if view.selection or level.only == view.only else view.only
        return view.but(gbc=state, only=level.only, selection=selection)


def _variable(scene: Scene, label: str) -> int:
    if label not in scene.table.labels:
        raise InputError(f"'{label}' is not in this layout. Go back to reach it.")
    return scene.table.labels.index(label)


def _with_settings(view: View, **changes: object) -> View:
    return view.but(gbc=view.gbc.but(settings=view.gbc.settings.but(**changes)))


def _subspace(view: View, scene: Scene, variables: Ints) -> View:
    """Fewer than three are refused when the view settles."""
    if not len(variables):
        raise InputError("There are no anchors there. Draw around at least three of their dots.")
    if len(variables) == len(scene.names):
        raise InputError("These are all the variables already. Choose some of them.")
    labels = [scene.table.labels[variable] for variable in variables]
    return _refined(view, view.but(gbc=view.gbc.but(variables=labels)))


def _refined(before: View, after: View) -> View:
    """Return `after` with its anchors free, and with the way back to `before`."""
    old = before.gbc
    if len(old.trail) == MOST_REFINEMENTS:
        raise InputError(f"A layout can be refined {MOST_REFINEMENTS} times. Go back first.")
    level = Level(only=before.only, variables=old.variables, angles=old.settings.angles)
    state = after.gbc.but(trail=(*old.trail, level), items=after.only.digest())
    return _with_settings(after.but(gbc=state), angles=())
