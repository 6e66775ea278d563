"""The events that turn rings, ask queries and select items."""

import numpy as np

from untangle_dash.actions.context import Context
from untangle_dash.actions.dots import OpenDot
from untangle_dash.actions.events import Event
from untangle_dash.actions.radviz.results import RadvizResults
from untangle_dash.actions.selecting import selecting
from untangle_dash.analysis.radviz import Angles, Layout
from untangle_dash.core.arrays import Floats
from untangle_dash.core.errors import InputError, listing
from untangle_dash.core.model import Coordinate, Name
from untangle_dash.core.selection import Lasso, Mode, Polygon
from untangle_dash.figures.piles import Piles
from untangle_dash.radial.anchors import checked, wrapped
from untangle_dash.radial.radviz.query import align
from untangle_dash.state.view import View


def _by_hand(view: View, layout: Layout) -> View:
    return view.but(radviz=view.radviz.but(layout=layout, arrange="hand"))


def _at(view: View, angles: Floats) -> View:
    layout = view.radviz.layout
    return _by_hand(view, layout.at(checked(angles, len(layout.angles)).tolist()))


class Move(Event):
    """The end of a drag. It holds every angle, so the result is what the user saw."""

    kind = "radviz.move"
    angles: Angles

    def apply(self, context: Context) -> View:
        return _at(context.view, np.array(self.angles))


class Turn(Event):
    kind = "radviz.turn"
    ring: Name
    by: Coordinate
    """Radians, counterclockwise."""

    def apply(self, context: Context) -> View:
        layout = context.view.radviz.layout
        if layout.plain:
            raise InputError("Plain RadViz has no rings to turn. Switch it off first.")
        old = layout.group(self.ring)
        new = old.but(angles=wrapped(np.array(old.angles) + self.by).tolist())
        groups = [new if group is old else group for group in layout.groups]
        return _by_hand(context.view, layout.but(groups=groups))


class Pick(Event):
    """A click on a label: it is asked for on its ring. A second click undoes it."""

    kind = "radviz.pick"
    ring: Name
    label: Name

    def apply(self, context: Context) -> View:
        state = context.view.radviz
        if self.label not in (labels := state.layout.group(self.ring).labels):
            known = listing(labels, 30) or "none"
            raise InputError(f"Ring '{self.ring}' has no label '{self.label}'. It has {known}.")
        picked = dict(state.picked) | {self.ring: self.label}
        if (self.ring, self.label) in state.picked:
            del picked[self.ring]
        return context.view.but(radviz=state.but(picked=tuple(picked.items())))


class Align(Event):
    kind = "radviz.align"

    def apply(self, context: Context) -> View:
        scene = RadvizResults(context).scene
        return _at(context.view, align(scene.view, scene.angles, scene.query))


class SelectQueried(Event):
    kind = "radviz.matches"

    def apply(self, context: Context) -> View:
        return selecting(context, RadvizResults(context).matches)


class Open(OpenDot):
    kind = "radviz.dot"

    def piles(self, context: Context) -> Piles | None:
        return RadvizResults(context).piles


class SelectRegion(Event):
    kind = "radviz.region"
    polygon: Polygon
    mode: Mode | None = None

    def apply(self, context: Context) -> View:
        state = context.view.radviz.layout.model_dump(mode="json")
        return selecting(
            context, Lasso(plot="radviz", state=state, polygon=self.polygon), self.mode
        )
