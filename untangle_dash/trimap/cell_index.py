"""A triangle's items in the order of their cells, so that those of any one cell are a slice."""

from dataclasses import dataclass

import numpy as np

from untangle_dash.core.arrays import Floats, Ints
from untangle_dash.core.kernels import kernel
from untangle_dash.trimap.ternary import ABSENT, CELLS, DEEPEST, Limits, cells_of


@dataclass(frozen=True, eq=False)
class CellIndex:
    rows: Ints
    starts: Ints
    """Where each deepest cell's rows begin, and then their number."""

    def rows_in(self, depth: int, cell: int) -> Ints:
        width = CELLS // 4**depth
        return self.rows[self.starts[cell * width] : self.starts[(cell + 1) * width]]


def cell_index(values: Floats, rows: Ints, triple: Ints, limits: Limits | float) -> CellIndex:
    return CellIndex(*_sorted(cells_of(values, triple, limits, DEEPEST), rows))


@kernel()
def _sorted(cells: Ints, rows: Ints) -> tuple[Ints, Ints]:
    counts = np.zeros(CELLS + 1, np.int64)
    for row in rows:
        if cells[row] != ABSENT:
            counts[cells[row] + 1] += 1
    starts = np.cumsum(counts)
    ordered, free = np.empty(starts[-1], np.int32), starts.copy()
    for row in rows:
        if cells[row] != ABSENT:
            ordered[free[cells[row]]] = row
            free[cells[row]] += 1
    return ordered, starts
