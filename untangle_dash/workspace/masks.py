"""Which items each kind of clause holds, out of all the items."""

from typing import TYPE_CHECKING

import numpy as np

from untangle_dash.core import selection as clauses
from untangle_dash.core.arrays import Mask
from untangle_dash.core.dataset import Dataset
from untangle_dash.core.errors import InputError
from untangle_dash.core.polygon import inside
from untangle_dash.core.threads import parallel_map
from untangle_dash.trimap.findings.items import majority_mask, zone_mask
from untangle_dash.trimap.ternary import cells_of, shares_of
from untangle_dash.workspace.gbc import lasso as gbc
from untangle_dash.workspace.items import metadata
from untangle_dash.workspace.map.plan import mesh_of
from untangle_dash.workspace.radviz import lasso as radviz

if TYPE_CHECKING:
    from untangle_dash.workspace.context import Context

_PLOTS = {"radviz": radviz.positions, "gbc": gbc.positions}


def clause_mask(context: "Context", clause: clauses.Clause) -> Mask:
    data = context.data
    match clause:
        case clauses.Cell():
            triple = np.array([data.column(label) for label in clause.labels])
            return cells_of(data.values, triple, clause.threshold, clause.depth) == clause.cell
        case clauses.Region():
            return _region(data, clause)
        case clauses.Zone():
            return zone_mask(data, clause)
        case clauses.Majority():
            return majority_mask(data, clause)
        case clauses.Lasso():
            return inside(_PLOTS[clause.plot](context, clause.state), clause.polygon)
        case clauses.Ranges():
            mask = np.ones(len(data), bool)
            for each in clause.ranges:
                values = (data.raw if each.written else data.values)[:, data.column(each.label)]
                mask &= (values >= each.low) & (values <= each.high)
            return mask
        case clauses.Items():
            if max(clause.rows, default=0) >= len(data):
                raise InputError(f"There is no row {max(clause.rows) + 1:,} in {data.name}.")
            mask = np.zeros(len(data), bool)
            mask[list(clause.rows)] = True
            return mask
        case clauses.Value():
            return metadata.equal(data, clause.column, clause.value)
        case clauses.Between():
            return metadata.between(data, clause.column, clause.low, clause.high)
        case clauses.Matching():
            return metadata.matching(data, clause.text)
        case clauses.Mistaken():
            return metadata.mistaken(data, clause.column)


def _region(data: Dataset, region: clauses.Region) -> Mask:
    mesh = mesh_of(region.placed, data)
    triples, corners, polygon = mesh.triples, mesh.corners, np.array(region.polygon)
    near = (corners.max(axis=1) >= polygon.min(axis=0)) & (
        corners.min(axis=1) <= polygon.max(axis=0)
    )
    mask = np.zeros(len(data), bool)

    def mark(triangle: int) -> None:
        rows, shares, _ = shares_of(data.values, triples[triangle], region.threshold)
        mask[rows[inside(np.einsum("pc,cd->pd", shares, corners[triangle]), polygon)]] = True

    parallel_map(mark, np.flatnonzero(near.all(axis=1)).tolist())
    return mask
