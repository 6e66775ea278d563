"""The events that change the layout. Each is one step of undo."""

from typing import Annotated

import numpy as np
from pydantic import Field

from untangle_dash.actions.context import Context
from untangle_dash.actions.events import Event
from untangle_dash.actions.history import Travel
from untangle_dash.actions.labels.translation import translated
from untangle_dash.actions.map.results import MapResults
from untangle_dash.core.errors import InputError, listing
from untangle_dash.core.model import Name
from untangle_dash.state.history import History
from untangle_dash.state.map import Current, Earlier
from untangle_dash.state.plan import Names, Plan, SlotField
from untangle_dash.state.view import View
from untangle_dash.trimap.focus import focused
from untangle_dash.trimap.mesh import Mesh
from untangle_dash.trimap.placements import placed_of
from untangle_dash.trimap.recommend import strongest_partners, with_copies
from untangle_dash.trimap.search import check_movable

REPEATS = (0, 0.25, 0.5, 1, 1.5, 2)
_LEAST_STEP = 0.25
_MOST_ADDED = 50


def with_mesh(context: Context, mesh: Mesh, refit: bool = False) -> View:
    """Return the view with `mesh` as a hand-made layout. Labels that stay keep their pins."""
    state = context.view.map
    placed = placed_of(mesh, context.data)
    stayed = {(q, r) for _, q, r in set(placed) & set(state.plan.placed)}
    pins = tuple(pin for pin in state.plan.pins if pin in stayed)
    plan = Plan.checked(placed=placed, pins=pins, by_hand=True)
    return context.view.but(map=state.edited(plan, refit))


class Drop(Event):
    """A label goes from `source` to `target`. No source adds it and no target removes it.

    A label already on the target goes to the source, or off the map if there is none.
    """

    kind = "map.drop"
    label: Name
    source: SlotField | None = None
    target: SlotField | None = None

    def apply(self, context: Context) -> View:
        view, plan = context.view, context.view.map.plan
        context.data.column(self.label)
        label_at = {(q, r): label for label, q, r in plan.placed}
        if self.source is not None and label_at.get(self.source) != self.label:
            raise InputError(f"'{self.label}' has moved meanwhile. Take it up again.")
        if self.source == self.target:
            return view
        # A pin goes where its label goes.
        moves = {self.source: self.target, self.target: self.source}
        placed = [(label, *slot) for at, label in label_at.items() if (slot := moves.get(at, at))]
        if self.source is None and self.target is not None:
            placed.append((self.label, *self.target))
        pins = [slot for pin in plan.pins if (slot := moves.get(pin, pin))]
        state = view.map.edited(Plan.checked(placed=placed, pins=pins, by_hand=True))
        if view.map.current and view.map.current.label == self.label:
            state = state.but(current=Current(label=self.label, slot=self.target))
        return view.but(map=state)


class LayOut(Event):
    """Lay out these labels automatically; by default, those now on the map."""

    kind = "map.lay_out"
    labels: Names | None = None

    def apply(self, context: Context) -> View:
        state, data = context.view.map, context.data
        names = [label for label, _, _ in state.plan.placed] if self.labels is None else self.labels
        columns = sorted({data.column(label) for label in names})
        if len(columns) < 3:
            found = listing(data.display[column] for column in columns) or "none"
            raise InputError(f"A map needs three labels or more; chosen: {found}.")
        present = context.engine.present()
        if self.labels is not None and not present[columns].all():
            state = state.but(absent=True)
        is_all = set(columns) >= set(np.flatnonzero(present | state.absent))
        scope = None if is_all else [data.labels[column] for column in columns]
        return context.view.but(map=state.edited(Plan.checked(scope=scope)))


class ShowMore(Event):
    """Lay out for the mixing, with more copies. A hand-made layout stays and gets them."""

    kind = "map.more"

    def apply(self, context: Context) -> View:
        state, share = context.view.map, next_repeats(MapResults(context).mesh)
        if share is None:
            raise InputError("The map has as many copies as it can take.")
        if state.plan.by_hand:
            results = MapResults(context)
            most = min(max(len(results.scene.placed) // 4, 2), _MOST_ADDED)
            mesh = with_copies(results.mesh, results.mixing, most)
            if len(mesh.labels) == len(results.mesh.labels):
                raise InputError("No copy of a label on this map would show more. Place others.")
            return with_mesh(context, mesh, refit=True)
        settings = state.settings.but(objective="mixing", repeats=share)
        state = state.edited(Plan(scope=state.plan.scope)).but(settings=settings)
        return context.view.but(map=state)


def next_repeats(mesh: Mesh) -> float | None:
    """Return the least of the offered shares that adds a good many copies to these, if any."""
    copies = int(mesh.is_copy.sum())
    now = copies / max(len(mesh.labels) - copies, 1)
    return next((share for share in REPEATS if share > now + _LEAST_STEP), None)


class Reset(Event):
    kind = "map.reset"

    def apply(self, context: Context) -> View:
        return context.view.but(map=context.view.map.edited(Plan()))


class Clear(Event):
    """Begin with an empty lattice."""

    kind = "map.clear"

    def apply(self, context: Context) -> View:
        return with_mesh(context, Mesh.of({}), refit=True)


class Focus(Event):
    """One label amid the chosen partners; its strongest fill the places that are left."""

    kind = "map.focus"
    label: Name
    partners: Annotated[tuple[Name, ...], Field(max_length=7)] = ()

    def apply(self, context: Context) -> View:
        corr, centre = MapResults(context).corr, context.data.column(self.label)
        chosen = [context.data.column(label) for label in self.partners if label != self.label]
        partners = list(dict.fromkeys([*chosen, *strongest_partners(corr, centre, 6)]))[:6]
        view = with_mesh(context, focused(corr, centre, partners), refit=True)
        return view.but(map=view.map.but(current=Current(label=self.label, slot=(0, 0))))


class Pin(Event):
    """Pin the label on a slot, or let it go."""

    kind = "map.pin"
    slot: SlotField

    def apply(self, context: Context) -> View:
        state = context.view.map
        if self.slot not in MapResults(context).mesh.label_at:
            raise InputError("There is no label to pin there.")
        pins = sorted(set(state.plan.pins) ^ {self.slot})
        plan = Plan.checked(placed=state.plan.placed, pins=pins, by_hand=True)
        return context.view.but(map=state.edited(plan))


class Optimise(Event):
    """Move the labels that are not pinned. Settling does it, as a job if the map is large."""

    kind = "map.optimise"

    def apply(self, context: Context) -> View:
        state = context.view.map
        results = MapResults(context)
        check_movable(results.mesh, results.pinned)
        return context.view.but(map=state.but(optimising=state.plan.digest()))


class _Travel(Travel[Earlier]):
    def history(self, view: View) -> History[Earlier]:
        return view.map.history

    def arrived(self, context: Context, step: Earlier) -> View:
        """The zoom stays over a step that moved a label or two, and fits a different map."""
        view, left = context.view, context.view.map.as_earlier
        if step.relabelling is not None:
            left = left.but(relabelling=view.relabelling)
            view = translated(context, step.relabelling)
        state = view.map
        different = len(set(step.placed) ^ set(state.plan.placed)) > 4
        return view.but(
            map=state.but(
                plan=step.plan,
                settings=step.settings or state.settings,
                history=state.history.travelled(self.way, left),
                frame=state.frame.next() if different else state.frame,
            )
        )


class Undo(_Travel):
    kind, way = "map.undo", "undo"


class Redo(_Travel):
    kind, way = "map.redo", "redo"
