"""Kernels that add one label at a time: the searches of the papers."""

import numpy as np
from numba import njit

from untangle_dash.core.arrays import Floats, Ints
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


@njit(cache=True, nogil=True)
def grow(board: Board, corr: Floats, alpha: float, average: bool, skips: Ints) -> float:
    """Add the best (vertex, valid slot) pair until all are placed. Return the objective.

    The board must hold an edge. Step i passes over the `skips[i]` best pairs.
    """
    free = np.flatnonzero(board.square_of == EMPTY)
    slots, open_slots = _valid_slots(board)
    # The best vertex for a slot on one edge does not depend on the rest, so it is remembered.
    favourites = np.full(len(slots), EMPTY)
    passed = np.empty((skips.max() + 1, 2), np.int64)
    gains = np.empty(len(corr))
    edges, triangles, edge_sum, triangle_sum = tally(board, corr)
    for step in range(len(free)):
        left = free[: len(free) - step]
        for rank in range(min(skips[step] + 1, len(left) * open_slots)):
            best = -np.inf
            for index in range(open_slots):
                square = slots[index]
                bits = occupancy(board, square)
                per_edge, per_triangle = weights(
                    alpha, average, edges + EDGES[bits], triangles + TRIANGLES[bits]
                )
                vertex = favourites[index]
                contested = rank > 0 and square in passed[:rank, 1]
                if contested or vertex == EMPTY or board.square_of[vertex] != EMPTY:
                    _gains(board, corr, square, per_edge, per_triangle, gains)
                    vertex = _best_of(left, gains, square, passed[:rank])
                    if EDGES[bits] == 2 and not contested:
                        favourites[index] = vertex
                if vertex != EMPTY:
                    of_edges, of_triangles = sums_at(board, corr, vertex, square)
                    value = per_edge * (edge_sum + of_edges)
                    value += per_triangle * (triangle_sum + of_triangles)
                    if value > best:
                        best, chosen, place = value, vertex, index
            passed[rank, 0], passed[rank, 1] = chosen, slots[place]

        square = slots[place]
        bits = occupancy(board, square)
        of_edges, of_triangles = sums_at(board, corr, chosen, square)
        edges, triangles = edges + EDGES[bits], triangles + TRIANGLES[bits]
        edge_sum, triangle_sum = edge_sum + of_edges, triangle_sum + of_triangles
        put(board, chosen, square)
        for position in range(np.searchsorted(left, chosen), len(left) - 1):
            left[position] = left[position + 1]
        open_slots -= 1
        slots[place], favourites[place] = slots[open_slots], favourites[open_slots]
        open_slots = _open_around(board, square, slots, favourites, open_slots)
    per_edge, per_triangle = weights(alpha, average, edges, triangles)
    return per_edge * edge_sum + per_triangle * triangle_sum


@njit(cache=True, nogil=True)
def grow_in_order(board: Board, corr: Floats, order: Ints) -> None:
    """Put each vertex of `order` on the free side of the edge that it correlates with most."""
    for vertex in order:
        slots, open_slots = _valid_slots(board)
        best = -np.inf
        for square in slots[:open_slots]:
            for direction in range(6):
                a = board.vertex_on[neighbour(board, square, direction)]
                b = board.vertex_on[neighbour(board, square, direction + 1)]
                if a != EMPTY and b != EMPTY and corr[vertex, a] + corr[vertex, b] > best:
                    best, chosen = corr[vertex, a] + corr[vertex, b], square
        put(board, vertex, chosen)


@njit(cache=True, nogil=True)
def _valid_slots(board: Board) -> tuple[Ints, int]:
    """Return an array with room for every slot that can open, and how many are open now."""
    slots = np.empty(6 * len(board.square_of), np.int64)
    unused = np.empty_like(slots)
    count = 0
    for square in board.square_of:
        if square != EMPTY:
            count = _open_around(board, square, slots, unused, count)
    return slots, count


@njit(cache=True, nogil=True)
def _open_around(board: Board, centre: int, slots: Ints, favourites: Ints, count: int) -> int:
    """List the valid slots around `centre` and forget their favourites. Return the new count."""
    for direction in range(6):
        square = neighbour(board, centre, direction)
        if board.vertex_on[square] == EMPTY and TRIANGLES[occupancy(board, square)]:
            index = 0
            while index < count and slots[index] != square:
                index += 1
            slots[index], favourites[index] = square, EMPTY
            count = max(count, index + 1)
    return count


@njit(cache=True, nogil=True)
def _gains(
    board: Board, corr: Floats, square: int, per_edge: float, per_triangle: float, gains: Floats
) -> None:
    """Fill `gains` with the part of the objective that depends on which vertex takes `square`."""
    gains[:] = 0
    bits = occupancy(board, square)
    for direction in range(6):
        if bits >> direction & 1:
            sides = (bits >> (direction + 1) % 6 & 1) + (bits >> (direction + 5) % 6 & 1)
            weight = per_edge + per_triangle * sides / 3
            row = corr[board.vertex_on[neighbour(board, square, direction)]]
            for vertex in range(len(gains)):
                gains[vertex] += weight * row[vertex]


@njit(cache=True, nogil=True)
def _best_of(left: Ints, gains: Floats, square: int, passed: Ints) -> int:
    for index in range(len(passed)):
        if passed[index, 1] == square:
            gains[passed[index, 0]] = -np.inf
    best, chosen = -np.inf, EMPTY
    for vertex in left:
        if gains[vertex] > best:
            best, chosen = gains[vertex], vertex
    return chosen
