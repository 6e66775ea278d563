"""The distance matrix and the error panel."""

import numpy as np

from untangle_dash.actions.context import Context
from untangle_dash.actions.gbc.results import SCENE, GbcResults
from untangle_dash.core.numbers import number, signed
from untangle_dash.figures.drawing import Tip
from untangle_dash.figures.gbc.heatmaps import (
    COLUMN_NAME,
    ITEMS,
    ROW_NAME,
    VARIABLE_ROWS,
    VARIABLES,
    draw_distances,
    draw_errors,
    has_column_names,
    place_in,
)
from untangle_dash.figures.gbc.picture import anchor_tip
from untangle_dash.radial.gbc.matrices import arc_errors, ray_errors
from untangle_dash.web.anchors import Pointer
from untangle_dash.web.pages.gbc.canvas import hovered
from untangle_dash.web.part import Part
from untangle_dash.web.picture import Picture, Probe

part = Part()

_ROWS = (*SCENE, "selection", "gbc.paint.clusters")


@part.stage("gbc-distances", *_ROWS)
def distances(context: Context) -> Picture:
    results = GbcResults(context)
    drawing = draw_distances(results.scene, results.rows, results.selected, context.theme)
    below = 4 + COLUMN_NAME * has_column_names(results.rows)
    return Picture(drawing, "stretched", (ROW_NAME + 6, 2, below, 16), probe="gbc.distance")


@part.stage("gbc-errors", *_ROWS, "gbc.signed")
def errors(context: Context) -> Picture:
    results = GbcResults(context)
    scene, rows, with_signs = results.scene, results.rows, results.state.signed
    drawing = draw_errors(
        scene, rows, results.averages, results.selected, with_signs, context.theme
    )
    labels = [scene.table.labels[variable] for variable in rows.variables]
    return Picture(
        drawing, "stretched", (ROW_NAME + 6, 2, 6, 16), probe="gbc.error", data={"rows": labels}
    )


@part.query("gbc.distance")
def distance_at(context: Context, at: Pointer) -> Probe:
    results = GbcResults(context)
    scene = results.scene
    across, down = _members(results, at.x), _members(results, -at.y, VARIABLE_ROWS)
    items, variables = across[0] + down[0], across[1] + down[1]
    if len(items) + len(variables) < 2:
        return Probe()
    if not variables:
        values = scene.table.values(np.array(items))
        distance = scene.problem.apart(values, values)[0, 1]
    elif items:
        distance = scene.far(np.array(items))[0, variables[0]]
    else:
        distance = scene.problem.between[variables[0], variables[1]]
    tip = Tip(_pair(results, items, variables), [("True distance", number(distance))])
    return Probe(tip, hovered(results, items, variables))


@part.query("gbc.error")
def error_at(context: Context, at: Pointer) -> Probe:
    results = GbcResults(context)
    scene, rows = results.scene, results.rows
    if (row := place_in((0, 1), len(rows.variables), -at.y)) is None:
        return Probe()
    variable = int(rows.variables[row])
    items, others = _members(results, at.x)
    title = _pair(results, items, [variable, *others])
    if items:
        error = ray_errors(scene, np.array(items))[0, variable]
        tip = Tip(title, [("Drawn less true distance", f"{signed(error)} radii")])
    elif others:
        error = arc_errors(scene)[variable, others[0]]
        tip = Tip(title, [("Drawn less true arc", f"{signed(error)} radians")])
    else:
        tip = anchor_tip(scene, variable, results.averages)
    return Probe(tip, hovered(results, items, [variable, *others]))


def _members(
    results: GbcResults, at: float, band: tuple[float, float] = VARIABLES
) -> tuple[list[int], list[int]]:
    """Return the item and the variable at a coordinate; at most one of the lists holds one."""
    items, variables = (
        [] if (place := place_in(span, len(members), at)) is None else [int(members[place])]
        for span, members in ((ITEMS, results.rows.items), (band, results.rows.variables))
    )
    return items, variables


def _pair(results: GbcResults, items: list[int], variables: list[int]) -> str:
    scene = results.scene
    names = [f"Item {scene.data.ids[scene.table.rows[item]]}" for item in items]
    return " and ".join(names + [scene.names[variable] for variable in variables])
