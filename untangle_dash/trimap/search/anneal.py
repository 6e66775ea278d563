"""The kernel that improves a layout by simulated annealing, and keeps it whole."""

import numpy as np

from untangle_dash.core.arrays import Floats, Ints, Mask
from untangle_dash.core.kernels import kernel
from untangle_dash.trimap.search.board import (
    EDGES,
    EMPTY,
    TRIANGLES,
    Board,
    arrange,
    neighbour,
    occupancy,
    put,
    sums_at,
    tally,
    weights,
)

# Of 256 moves, this many aim next to one of the vertex's best partners; the rest aim anywhere.
_GUIDED = 200
_MOVES_PER_TEMPERATURE = 1024
_COOLING = 0.9


@kernel()
def anneal(
    board: Board,
    corr: Floats,
    alpha: float,
    average: bool,
    partners: Ints,
    pinned: Mask,
    moves: int,
    hot: float,
    fine: float,
    seed: int,
) -> float:
    """Leave the best layout met on the board, and return its objective.

    A move takes a vertex to a square next to another vertex: a swap if that square is taken.
    The search may pass through layouts with too few triangles, at `fine` times the squared
    shortfall, but never returns one. `hot` and `fine` are in units of one edge's correlation.
    """
    count = len(corr)
    edges, triangles, edge_sum, triangle_sum = tally(board, corr)
    fewest = min(triangles, count - 2)
    per_edge, per_triangle = weights(alpha, average, edges, triangles)
    value = best = per_edge * edge_sum + per_triangle * triangle_sum
    best_squares = board.square_of.copy()
    state = np.uint64(seed)
    for move in range(moves):
        if move % _MOVES_PER_TEMPERATURE == 0:
            per_edge, per_triangle = weights(alpha, average, edges, triangles)
            temperature = hot * (1 - _COOLING * move / moves) * (per_edge + per_triangle / 2)
        state, bits = next_random(state)
        vertex = (bits & 0xFFFF) * count >> 16
        if (bits >> 16 & 0xFF) < _GUIDED:
            beside = partners[vertex, (bits >> 24 & 0xFFFF) * partners.shape[1] >> 16]
        else:
            beside = (bits >> 24 & 0xFFFF) * count >> 16
        source = board.square_of[vertex]
        target = neighbour(board, board.square_of[beside], (bits >> 40 & 0xFFFF) * 6 >> 16)
        other = board.vertex_on[target]
        if pinned[vertex] or other == vertex or (other != EMPTY and pinned[other]):
            continue

        new_edges, new_triangles = edges, triangles
        if other == EMPTY:
            left = occupancy(board, source)
            # Two separate runs of neighbours may have no other link between them.
            if EDGES[left] - TRIANGLES[left] > 1:
                continue
            board.vertex_on[source] = EMPTY
            joined = occupancy(board, target)
            new_edges += EDGES[joined] - EDGES[left]
            new_triangles += TRIANGLES[joined] - TRIANGLES[left]
            if TRIANGLES[joined] == 0:
                board.vertex_on[source] = vertex
                continue
            old_edge_sum, old_triangle_sum = sums_at(board, corr, vertex, source)
            edge_change, triangle_change = sums_at(board, corr, vertex, target)
            edge_change -= old_edge_sum
            triangle_change -= old_triangle_sum
        else:
            here = _replacing(board, corr, vertex, other, source)
            there = _replacing(board, corr, other, vertex, target)
            edge_change, triangle_change = here[0] + there[0], here[1] + there[1]

        per_edge, per_triangle = weights(alpha, average, new_edges, new_triangles)
        new_value = per_edge * (edge_sum + edge_change)
        new_value += per_triangle * (triangle_sum + triangle_change)
        loss = value - new_value
        shortfall = max(fewest - new_triangles, 0) ** 2 - max(fewest - triangles, 0) ** 2
        loss += shortfall * fine * (per_edge + per_triangle / 2)
        accepted = loss <= 0
        if not accepted and loss < 12 * temperature:
            state, bits = next_random(state)
            accepted = (bits & 0xFFFFFF) < 0x1000000 * np.exp(-loss / temperature)
        board.vertex_on[target] = vertex
        if not accepted or (other == EMPTY and _strands(board, source)):
            board.vertex_on[source], board.vertex_on[target] = vertex, other
            continue

        put(board, vertex, target)
        if other != EMPTY:
            put(board, other, source)
        edges, triangles, value = new_edges, new_triangles, new_value
        edge_sum, triangle_sum = edge_sum + edge_change, triangle_sum + triangle_change
        if value > best + 1e-12 and triangles >= fewest:
            best = value
            best_squares[:] = board.square_of
    arrange(board, best_squares)
    return best


@kernel(inline="always")
def _replacing(board: Board, corr: Floats, old: int, new: int, square: int) -> tuple[float, float]:
    """Return the change in both sums at `square` when `old` and `new` swap places."""
    edge_change, triangle_change = 0.0, 0.0
    before, difference_before = EMPTY, 0.0
    for direction in range(7):
        other = board.vertex_on[neighbour(board, square, direction)]
        # The edge between the two, if they are neighbours, stays as it is.
        difference = corr[new, other] - corr[old, other] if other != EMPTY and other != new else 0.0
        if direction < 6:
            edge_change += difference
        if other != EMPTY and before != EMPTY:
            triangle_change += difference + difference_before
        before, difference_before = other, difference
    return edge_change, triangle_change * (1 / 3)


@kernel(inline="always")
def _strands(board: Board, vacated: int) -> bool:
    """Say whether a neighbour of the vacated square is left in no triangle."""
    for direction in range(6):
        square = neighbour(board, vacated, direction)
        if board.vertex_on[square] != EMPTY and TRIANGLES[occupancy(board, square)] == 0:
            return True
    return False


@kernel(inline="always")
def next_random(state: np.uint64) -> tuple[np.uint64, np.int64]:
    """SplitMix64. One draw feeds a whole move, which a NumPy generator would make much slower."""
    state += np.uint64(0x9E3779B97F4A7C15)
    bits = (state ^ state >> np.uint64(30)) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ bits >> np.uint64(27)) * np.uint64(0x94D049BB133111EB)
    return state, np.int64((bits ^ bits >> np.uint64(31)) >> np.uint64(1))
