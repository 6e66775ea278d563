"""Mean average precision (MAP): how well nearness in the picture means being of one class."""

import numpy as np

from untangle_dash.core.arrays import Floats, Ints
from untangle_dash.core.kernels import kernel
from untangle_dash.core.progress import Progress, silent
from untangle_dash.radial.chunks import map_chunks
from untangle_dash.radial.radviz.view import Radviz, top_labels

MAP_SAMPLE = 5_000

# `rough_map` bins squared distances from 2^-28 to 8 by their float32 exponent and next two bits.
_SHIFT = 21
_FIRST_BIN = (127 - 28) << 2
_BINS = 31 << 2


def classes_of(values: Floats, view: Radviz, rows: Ints) -> Ints:
    """Return a number for each item, the same for those with the same top label on every ring."""
    tops = [top_labels(values, view, ring, rows) for ring in range(len(view.rings))]
    return np.unique(np.column_stack(tops), axis=0, return_inverse=True)[1].ravel()


def with_company(classes: Ints) -> Ints:
    """Return the items that share their class. The others have no precision to average."""
    return np.flatnonzero(np.bincount(classes)[classes] > 1)


def exact_map(points: Floats, classes: Ints, progress: Progress = silent) -> float | None:
    """Return the MAP. Items at one distance rank in their given order."""
    queries = with_company(classes)
    if not len(queries):
        return None
    x, y = np.ascontiguousarray(points.T)
    low_bits = len(points).bit_length() + 1

    def total(part: slice) -> float:
        keys = _keys(x, y, classes, queries[part], low_bits)
        keys.sort()
        return _summed_precision(keys)

    return sum(map_chunks(total, len(queries), len(points), progress)) / len(queries)


@kernel()
def _keys(x: Floats, y: Floats, classes: Ints, queries: Ints, low_bits: int) -> Ints:
    """Return integers that sort by distance, then by item, and end in a bit for "same class".

    The bits of a positive float sort as it does, and NumPy sorts plain integers with vector
    instructions, many times faster than it finds a stable order.
    """
    keys = np.empty((len(queries), len(x)), np.int64)
    for row, query in enumerate(queries):
        squares = ((x - x[query]) ** 2 + (y - y[query]) ** 2).view(np.int64)
        for item in range(len(x)):
            same = classes[item] == classes[query]
            keys[row, item] = (squares[item] >> low_bits << low_bits) | (item << 1) | same
        keys[row, query] = -1
    return keys


@kernel()
def _summed_precision(keys: Ints) -> float:
    total = 0.0
    for ranked in keys:
        found, precision = 0, 0.0
        for rank in range(1, len(ranked)):
            if ranked[rank] & 1:
                found += 1
                precision += found / rank
        total += precision / found
    return total


@kernel()
def rough_map(x: Floats, y: Floats, classes: Ints, queries: Ints) -> float:
    """Return nearly the MAP of `queries`, from a histogram of distances instead of a sort.

    Takes float32 coordinates. The bins grow with the distance, to resolve tight clusters too.
    """
    squares = np.empty(len(x), np.float32)
    bits = squares.view(np.int32)
    slots = np.empty(len(x), np.uint32)
    counts = np.empty(2 * _BINS, np.int32)
    total = 0.0
    for query in queries:
        here_x, here_y, own = x[query], y[query], classes[query]
        for item in range(len(x)):
            squares[item] = (x[item] - here_x) ** 2 + (y[item] - here_y) ** 2
        for item in range(len(x)):
            slots[item] = 2 * max((bits[item] >> _SHIFT) - _FIRST_BIN, 0) + (classes[item] == own)
        counts[:] = 0
        for slot in slots:
            counts[slot] += 1
        counts[1] -= 1  # the query itself
        found, seen, precision = 0, 0, 0.0
        for step in range(_BINS):
            same, both = counts[2 * step + 1], counts[2 * step] + counts[2 * step + 1]
            if same:
                precision += same * (found + (same + 1) / 2) / (seen + (both + 1) / 2)
            found, seen = found + same, seen + both
        total += precision / found
    return total / len(queries)
