"""The lattice as the search kernels hold it, and the scores that they share.

A board is a flat array that wraps around: slot (q, r) is square `(q + r * width) % size`, and
holds its vertex or EMPTY. It is wide enough that a mesh never meets itself.
"""

from typing import NamedTuple

import numpy as np

from untangle_dash.core.arrays import Floats, Ints
from untangle_dash.core.kernels import kernel
from untangle_dash.trimap.lattice import STEPS

EMPTY = -1


class Board(NamedTuple):
    vertex_on: Ints
    square_of: Ints
    """The square of each vertex, or EMPTY while it is not placed."""
    steps: Ints
    """What to add to a square to reach each neighbour; the first is repeated at the end."""


def new_board(vertices: int, placed: Ints, slots: Ints) -> Board:
    """Return a board for `vertices`, with those in `placed` on `slots`."""
    width = 2 * (vertices + 2 + int(np.ptp(slots, axis=0).max())) + 1
    size = 1 << (width * width).bit_length()
    steps = np.array([dq + dr * width for dq, dr in (*STEPS, STEPS[0])])
    board = Board(np.full(size, EMPTY, np.int16), np.full(vertices, EMPTY), steps)
    board.square_of[placed] = slots @ [1, width] % size
    board.vertex_on[board.square_of[placed]] = placed
    return board


def slots_of(board: Board) -> Ints:
    """Return the (q, r) of each vertex, relative to the first."""
    width, size = board.steps[1], len(board.vertex_on)
    offsets = (board.square_of - board.square_of[0] + size // 2) % size - size // 2
    rows = (offsets + width // 2) // width
    return np.column_stack([offsets - rows * width, rows])


@kernel(inline="always")
def neighbour(board: Board, square: int, direction: int) -> int:
    return (square + board.steps[direction]) & (len(board.vertex_on) - 1)


@kernel(inline="always")
def occupancy(board: Board, square: int) -> int:
    """Return six bits, one for each neighbour that holds a vertex."""
    bits = 0
    for direction in range(6):
        bits |= (board.vertex_on[neighbour(board, square, direction)] != EMPTY) << direction
    return bits


def _by_occupancy() -> tuple[Ints, Ints]:
    held = (np.arange(64)[:, None] >> np.arange(6)) & 1
    return held.sum(axis=1), (held & np.roll(held, 1, axis=1)).sum(axis=1)


# The edges and the triangles that a vertex has, for each occupancy around it.
EDGES, TRIANGLES = _by_occupancy()


@kernel(inline="always")
def sums_at(board: Board, corr: Floats, vertex: int, square: int) -> tuple[float, float]:
    """Return the summed correlation of the edges and of the triangles of `vertex` on `square`."""
    edge_sum, triangle_sum = 0.0, 0.0
    before = board.vertex_on[neighbour(board, square, 5)]
    for direction in range(6):
        other = board.vertex_on[neighbour(board, square, direction)]
        if other != EMPTY:
            edge_sum += corr[vertex, other]
            if before != EMPTY:
                triangle_sum += corr[vertex, other] + corr[vertex, before] + corr[other, before]
        before = other
    return edge_sum, triangle_sum * (1 / 3)


@kernel(inline="always")
def weights(alpha: float, average: bool, edges: int, triangles: int) -> tuple[float, float]:
    """Return the objective's factors on the summed correlation of edges and of triangles."""
    if average:
        return alpha / max(edges, 1), (1 - alpha) / max(triangles, 1)
    return alpha, 1 - alpha


@kernel(inline="always")
def put(board: Board, vertex: int, square: int) -> None:
    board.vertex_on[square] = vertex
    board.square_of[vertex] = square


@kernel()
def arrange(board: Board, squares: Ints) -> None:
    """Put every vertex on its square in `squares`, or off the board."""
    for square in board.square_of:
        if square != EMPTY:
            board.vertex_on[square] = EMPTY
    for vertex, square in enumerate(squares):
        board.square_of[vertex] = square
        if square != EMPTY:
            board.vertex_on[square] = vertex


@kernel()
def tally(board: Board, corr: Floats) -> tuple[int, int, float, float]:
    """Return the edges, the triangles and the summed correlation of each."""
    edges, triangles, edge_sum, triangle_sum = 0, 0, 0.0, 0.0
    for vertex, square in enumerate(board.square_of):
        if square != EMPTY:
            bits = occupancy(board, square)
            of_edges, of_triangles = sums_at(board, corr, vertex, square)
            edges += EDGES[bits]
            triangles += TRIANGLES[bits]
            edge_sum += of_edges
            triangle_sum += of_triangles
    return edges // 2, triangles // 3, edge_sum / 2, triangle_sum / 3
