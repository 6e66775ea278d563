"""The events that choose labels and items on the map, and leave the layout as it is."""

from typing import Annotated

import numpy as np
from pydantic import Field

from untangle_dash.actions.context import Context
from untangle_dash.actions.events import Event
from untangle_dash.actions.map.results import MapResults
from untangle_dash.actions.selecting import selecting
from untangle_dash.core.errors import InputError
from untangle_dash.core.model import Coordinate, Name
from untangle_dash.core.selection import Cell, Mode, Polygon, Region
from untangle_dash.state.map import MOST_PICKED, Current
from untangle_dash.state.plan import SlotField
from untangle_dash.state.view import View
from untangle_dash.trimap.scene import Scene
from untangle_dash.trimap.ternary import DEEPEST, deepest_cell

Depth = Annotated[int, Field(ge=0, le=DEEPEST)]

_EDGE_REACH, _EDGE_PIXELS = 0.02, (2, 4)


def cell_at(scene: Scene, x: float, y: float, depth: int) -> tuple[int, Cell] | None:
    """Return the triangle at a point of the plane, and the clause for its cell there."""
    found = scene.locate(x, y)
    if found is None:
        return None
    triangle, shares = found
    a, b, c = (scene.data.labels[label] for label in scene.mesh.triples[triangle])
    cell = int(deepest_cell(*shares)) >> 2 * (DEEPEST - depth)
    return triangle, Cell(labels=(a, b, c), depth=depth, cell=cell, **vars(scene.relevance))


def edge_at(scene: Scene, x: float, y: float, scale: float) -> int | None:
    """Return the edge within a few pixels of a point. `scale` is in pixels for each unit."""
    ends = scene.mesh.positions[scene.mesh.edges]
    if not len(ends):
        return None
    along, offset = ends[:, 1] - ends[:, 0], np.array([x, y]) - ends[:, 0]
    # Every edge has length 1.
    nearest = along * np.einsum("ed,ed->e", offset, along).clip(0, 1)[:, None]
    distances = np.linalg.norm(offset - nearest, axis=1)
    reach = np.clip(_EDGE_REACH * scale, *_EDGE_PIXELS)
    return int(distances.argmin()) if distances.min() * scale <= reach else None


class ShowCard(Event):
    """Bring the card of one label or of two into sight, or with none close it."""

    kind = "map.card"
    labels: Annotated[tuple[Name, ...], Field(max_length=2)] = ()

    def apply(self, context: Context) -> View:
        view, state = context.view, context.view.map
        labels = [context.data.labels[context.data.column(each)] for each in {*self.labels}]
        if not labels:
            return view.but(map=state.but(current=None, pair=None))
        is_current = state.current and [state.current.label] == labels
        current = state.current if is_current else Current(label=labels[0])
        pair = self.labels if len(labels) == 2 else None
        state = state.but(current=None if pair else current, pair=pair, tab="findings")
        return view.but(page="map", side=True, map=state)


class Pick(Event):
    """A clicked label shows its card, joins the linked plots and ranks the table.

    A second click undoes that.
    """

    kind = "map.pick"
    label: Name
    slot: SlotField | None = None

    def apply(self, context: Context) -> View:
        state = context.view.map
        context.data.column(self.label)
        current = Current(label=self.label, slot=self.slot)
        # The list of labels names no slot.
        if state.current == current or (
            self.slot is None and state.current and state.current.label == self.label
        ):
            picked = tuple(label for label in state.picked if label != self.label)
            return context.view.but(map=state.but(picked=picked, current=None))
        picked = tuple(dict.fromkeys([*state.picked, self.label]))[-MOST_PICKED:]
        return context.view.but(map=state.but(picked=picked, current=current, pair=None))


class _OnThePicture(Event):
    layout: Name | None = None
    """The digest of the placements that the user saw."""
    mode: Mode | None = None

    def scene(self, context: Context) -> Scene:
        if self.layout not in (None, context.view.map.plan.placed_digest()):
            raise InputError("The map changed just then. Choose the items again.")
        return MapResults(context).scene


class SelectCell(_OnThePicture):
    kind = "map.cell"
    x: Coordinate
    y: Coordinate
    depth: Depth
    scale: Coordinate | None = None
    """In pixels for each unit. With it, a plain click on an edge shows that pair's card."""

    def apply(self, context: Context) -> View:
        scene = self.scene(context)
        on_edges = self.scale and context.view.map.layers.edges and not self.mode
        if on_edges and (edge := edge_at(scene, self.x, self.y, self.scale or 0)) is not None:
            pair = np.sort(scene.mesh.labels[scene.mesh.edges[edge]])
            return ShowCard(labels=tuple(scene.data.labels[at] for at in pair)).apply(context)
        found = cell_at(scene, self.x, self.y, self.depth)
        return context.view if found is None else selecting(context, found[1], self.mode)


class SelectRegion(_OnThePicture):
    kind = "map.region"
    polygon: Polygon

    def apply(self, context: Context) -> View:
        scene, polygon = self.scene(context), np.array(self.polygon)
        low, high = polygon.min(axis=0) - 1, polygon.max(axis=0) + 1
        near = ((scene.mesh.positions >= low) & (scene.mesh.positions <= high)).all(axis=1)
        if not near.any():
            raise InputError("There are no triangles there. Draw around a part of the map.")
        placed = tuple(
            (scene.data.labels[label], q, r)
            for label, (q, r) in zip(
                scene.mesh.labels[near], scene.mesh.slots[near].tolist(), strict=True
            )
        )
        region = Region(placed=placed, polygon=self.polygon, **vars(scene.relevance))
        return selecting(context, region, self.mode)
