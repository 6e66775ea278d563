"""Items counted into the cells of each triangle, and the dominance that follows from them."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from untangle_dash.core.arrays import Floats, Ints
from untangle_dash.core.kernels import kernel
from untangle_dash.core.threads import parallel_map
from untangle_dash.trimap.mesh import Mesh
from untangle_dash.trimap.ternary import (
    CELL_AT,
    CELLS,
    DEEPEST,
    Limits,
    cell_corners,
    graded,
    is_relevant,
    is_taken,
)

Quantity = Literal["count", "joint"]
WIDTH = 2 * CELLS + 3
IS_MIXED = cell_corners(DEEPEST).mean(axis=1).max(axis=1) < 3 / 4
"""The smallest cells in which no label has over three quarters."""
_BATCH = 512


@dataclass(frozen=True, eq=False)
class Heatmap:
    table: Floats
    """A row for each triangle: each deepest cell's count, then its summed joint value, then the
    summed share of each corner."""

    def cells(self, depth: int, quantity: Quantity = "count") -> Floats:
        """Return an array of triangles by 4**depth cells."""
        start = 0 if quantity == "count" else CELLS
        deepest = self.table[:, start : start + CELLS]
        return deepest.reshape(len(deepest), 4**depth, CELLS // 4**depth).sum(axis=2)

    def mixed_only(self) -> "Heatmap":
        """Return the cells without the items at the corners. The summed shares stay."""
        return Heatmap(self.table * np.concatenate([IS_MIXED, IS_MIXED, np.ones(3)]))

    @property
    def items(self) -> Floats:
        """How many items each triangle shows."""
        return self.cells(0)[:, 0]

    @property
    def share_sums(self) -> Floats:
        return self.table[:, 2 * CELLS :]


def bin_items(values: Floats, rows: Ints, triples: Ints, limits: Limits | float) -> Heatmap:
    """Count the items of `rows` into the triangle of each triple of labels."""
    table = np.zeros((len(triples), WIDTH))
    columns, own = np.ascontiguousarray(values.T), np.full(len(values), np.inf)
    of_items, on_strongest = Limits.of(limits, len(values))
    own[rows] = of_items[rows]

    def fill(triangle: int) -> None:
        a, b, c = (columns[label] for label in triples[triangle])
        _bin(a, b, c, own, on_strongest, table[triangle])

    parallel_map(fill, range(len(triples)))
    return Heatmap(table)


@kernel(error_model="numpy")
def _bin(a: Floats, b: Floats, c: Floats, limits: Floats, on_strongest: bool, out: Floats) -> None:
    """Sift, gather, grade and count a batch at a time: loops with one job are vectorised."""
    of_a, of_b, of_c = np.empty(_BATCH), np.empty(_BATCH), np.empty(_BATCH)
    joints, grades = np.empty(_BATCH), np.empty(_BATCH, np.uint32)
    shown, rows = np.empty(_BATCH, np.uint8), np.empty(_BATCH, np.uint32)
    counts, joint_sums = np.zeros(CELLS, np.int64), np.zeros(CELLS)
    sum_a, sum_b, sum_c = 0.0, 0.0, 0.0
    # Indices are unsigned, to spare the checks for negative ones.
    for start in range(0, len(limits), _BATCH):
        size = min(_BATCH, len(limits) - start)
        for item in range(size):
            row = np.uint64(start + item)
            shown[item] = is_taken(a[row], b[row], c[row], limits[row], on_strongest)
        held = np.uint64(0)
        for item in range(size):
            rows[held] = start + item
            held += shown[item]
        for item in range(held):
            of_a[item], of_b[item], of_c[item] = a[rows[item]], b[rows[item]], c[rows[item]]
        for item in range(held):
            joint = joints[item] = of_a[item] + of_b[item] + of_c[item]
            x, y, z = of_a[item] / joint, of_b[item] / joint, of_c[item] / joint
            of_a[item], of_b[item], of_c[item] = x, y, z
            grades[item] = graded(x, y, z)
        for item in range(held):
            cell = CELL_AT[grades[item]]
            counts[cell] += 1
            joint_sums[cell] += joints[item]
            sum_a, sum_b, sum_c = sum_a + of_a[item], sum_b + of_b[item], sum_c + of_c[item]
    for index in range(CELLS):
        out[index], out[CELLS + index] = counts[index], joint_sums[index]
    out[-3], out[-2], out[-1] = sum_a, sum_b, sum_c


def local_dominance(mesh: Mesh, heatmap: Heatmap) -> Floats:
    """Return each vertex's mean share over the items of its triangles, on a scale from −1 to 1.

    A share of 0 is −1 (isolated), 1/3 is 0 and 1 is +1 (dominant). NaN where there are no items.
    """
    corners, vertices = mesh.triangles.ravel(), len(mesh.labels)
    shares = np.bincount(corners, heatmap.share_sums.ravel(), vertices)
    items = np.bincount(corners, heatmap.items.repeat(3), vertices)
    return np.interp(shares / np.where(items > 0, items, np.nan), [0, 1 / 3, 1], [-1, 0, 1])


def label_totals(values: Floats, rows: Ints, limits: Floats | float) -> Floats:
    """Return two rows: each label's mean value over `rows`, and how many are over `limits`."""
    own = np.broadcast_to(limits, len(values))[rows]

    def totals(column: Floats) -> tuple[float, int]:
        held = column[rows]
        mean = held.sum(dtype=np.float64) / max(len(rows), 1)
        return mean, int(is_relevant.py_func(held, own).sum())

    return np.array(parallel_map(totals, values.T)).T
