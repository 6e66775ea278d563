"""Work through a large matrix a few rows at a time, and say how far the work is."""

from collections.abc import Callable
from typing import TypeVar

import numpy as np

from untangle_dash.core.arrays import Floats, Ints
from untangle_dash.core.kernels import kernel
from untangle_dash.core.progress import Progress, silent
from untangle_dash.core.threads import parallel_map

Result = TypeVar("Result")

# Small enough for a processor's cache. It must not depend on the number of threads, or sums
# would round differently from one machine to the next.
_CELLS_AT_ONCE = 200_000


def spans(items: int, width: int) -> list[slice]:
    """Return slices that cover `items` rows of `width` cells; one empty slice if there are none."""
    step = max(1, _CELLS_AT_ONCE // width)
    return [slice(start, start + step) for start in range(0, max(items, 1), step)]


def map_chunks(
    work: Callable[[slice], Result], items: int, width: int, progress: Progress = silent
) -> list[Result]:
    """Return `work` of each of the `spans`, in order."""
    parts = spans(items, width)
    if len(parts) > 1:
        return parallel_map(work, parts, progress)
    result = work(parts[0])
    progress(1.0)
    return [result]


def portion(progress: Progress, start: float, stop: float) -> Progress:
    """Return the progress of a step that takes the whole from `start` to `stop`."""
    return lambda share: progress(min(stop, start + share * (stop - start)))


def all_rows(values: Floats, rows: Ints | None) -> Ints:
    return np.arange(len(values)) if rows is None else np.asarray(rows, np.int64)


@kernel(boundscheck=True)
def cells(values: Floats, rows: Ints, columns: Ints) -> Floats:
    """Return a column-major float64 copy of those rows and columns."""
    taken = np.empty((len(columns), len(rows)))
    for j, column in enumerate(columns):
        for i, row in enumerate(rows):
            taken[j, i] = values[row, column]
    return taken.T
