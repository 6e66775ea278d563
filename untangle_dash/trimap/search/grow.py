"""Kernels that add one label at a time: the searches of the papers."""

import numpy as np

from untangle_dash.core.arrays import Floats, Ints
from untangle_dash.core.kernels import kernel
from untangle_dash.trimap.search.board import (
    EDGES,
    EMPTY,
    TRIANGLES,
    Board,
    neighbour,
    occupancy,
    put,
    sums_at,
    tally,
    weights,
)

# More than six correlations can sum to. Infinity, times a weight of 0, would be no number.
_UNTRIED = 7.0


@kernel()
def grow(board: Board, corr: Floats, alpha: float, average: bool, skips: Ints) -> float:
    """Add the best (vertex, valid slot) pair until all are placed. Return the objective.

    The board must hold an edge. Step i passes over the `skips[i]` best pairs.
    """
    free = np.flatnonzero(board.square_of == EMPTY)
    slots, open_slots = _valid_slots(board)
    # The most that any vertex added to each sum when a slot was last tried. Vertices only run
    # out, so until its neighbours change, a slot that cannot win with these need not be tried.
    ceilings = np.full((len(slots), 2), _UNTRIED)
    passed = np.empty((skips.max() + 1, 2), np.int64)
    sums = np.empty((2, len(corr)))
    edges, triangles, edge_sum, triangle_sum = tally(board, corr)
    for step in range(len(free)):
        left = free[: len(free) - step]
        for rank in range(min(skips[step] + 1, len(left) * open_slots)):
            best = -np.inf
            for index in range(open_slots):
                square, bits = slots[index, 0], slots[index, 1]
                per_edge, per_triangle = weights(
                    alpha, average, edges + EDGES[bits], triangles + TRIANGLES[bits]
                )
                base = per_edge * edge_sum + per_triangle * triangle_sum
                most = per_edge * ceilings[index, 0] + per_triangle * ceilings[index, 1]
                if base + most <= best:
                    continue
                _sums_on(board, corr, square, bits, sums)
                most_edges, most_triangles = -np.inf, -np.inf
                for vertex in left:
                    of_edges, of_triangles = sums[0, vertex], sums[1, vertex]
                    most_edges = max(most_edges, of_edges)
                    most_triangles = max(most_triangles, of_triangles)
                    value = base + (per_edge * of_edges + per_triangle * of_triangles)
                    if value > best and not _is_among(passed, rank, vertex, index):
                        best, chosen, place = value, vertex, index
                ceilings[index, 0], ceilings[index, 1] = most_edges, most_triangles
            passed[rank, 0], passed[rank, 1] = chosen, place

        square, bits = slots[place, 0], slots[place, 1]
        of_edges, of_triangles = sums_at(board, corr, chosen, square)
        edges, triangles = edges + EDGES[bits], triangles + TRIANGLES[bits]
        edge_sum, triangle_sum = edge_sum + of_edges, triangle_sum + of_triangles
        put(board, chosen, square)
        for position in range(np.searchsorted(left, chosen), len(left) - 1):
            left[position] = left[position + 1]
        open_slots -= 1
        for part in range(2):
            slots[place, part] = slots[open_slots, part]
            ceilings[place, part] = ceilings[open_slots, part]
        open_slots = _open_around(board, square, slots, ceilings, open_slots)
    per_edge, per_triangle = weights(alpha, average, edges, triangles)
    return per_edge * edge_sum + per_triangle * triangle_sum


@kernel()
def grow_in_order(board: Board, corr: Floats, order: Ints) -> None:
    """Put each vertex of `order` on the free side of the edge that it correlates with most."""
    for vertex in order:
        slots, open_slots = _valid_slots(board)
        best = -np.inf
        for square in slots[:open_slots, 0]:
            for direction in range(6):
                a = board.vertex_on[neighbour(board, square, direction)]
                b = board.vertex_on[neighbour(board, square, direction + 1)]
                if a != EMPTY and b != EMPTY and corr[vertex, a] + corr[vertex, b] > best:
                    best, chosen = corr[vertex, a] + corr[vertex, b], square
        put(board, vertex, chosen)


@kernel()
def _valid_slots(board: Board) -> tuple[Ints, int]:
    """Return the square and the occupancy of each valid slot, with room for more, and how many."""
    slots = np.empty((6 * len(board.square_of), 2), np.int64)
    unused = np.empty(slots.shape)
    count = 0
    for square in board.square_of:
        if square != EMPTY:
            count = _open_around(board, square, slots, unused, count)
    return slots, count


@kernel()
def _open_around(board: Board, centre: int, slots: Ints, ceilings: Floats, count: int) -> int:
    """List the valid slots around `centre` as untried. Return the new count."""
    for direction in range(6):
        square = neighbour(board, centre, direction)
        bits = occupancy(board, square)
        if board.vertex_on[square] == EMPTY and TRIANGLES[bits]:
            index = 0
            while index < count and slots[index, 0] != square:
                index += 1
            slots[index, 0], slots[index, 1] = square, bits
            ceilings[index, 0], ceilings[index, 1] = _UNTRIED, _UNTRIED
            count = max(count, index + 1)
    return count


@kernel()
def _sums_on(board: Board, corr: Floats, square: int, bits: int, sums: Floats) -> None:
    """Fill `sums` with what `sums_at` gives for each vertex on `square`."""
    opposite = 0.0
    for direction in range(6):
        a = board.vertex_on[neighbour(board, square, direction)]
        b = board.vertex_on[neighbour(board, square, direction + 1)]
        if a != EMPTY and b != EMPTY:
            opposite += corr[a, b] / 3
    for vertex in range(len(corr)):
        sums[0, vertex], sums[1, vertex] = 0.0, opposite
    for direction in range(6):
        if bits >> direction & 1:
            part = ((bits >> (direction + 1) % 6 & 1) + (bits >> (direction + 5) % 6 & 1)) / 3
            other = board.vertex_on[neighbour(board, square, direction)]
            for vertex in range(len(corr)):
                sums[0, vertex] += corr[other, vertex]
                sums[1, vertex] += part * corr[other, vertex]


@kernel(inline="always")
def _is_among(pairs: Ints, count: int, vertex: int, slot: int) -> bool:
    found = False
    for index in range(count):
        found |= pairs[index, 0] == vertex and pairs[index, 1] == slot
    return found
