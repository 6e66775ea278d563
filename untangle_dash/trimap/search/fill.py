"""The kernel that fills fixed slots with labels, so that the distinct neighbours weigh most."""

from typing import NamedTuple

import numpy as np

from untangle_dash.core.arrays import Floats, Ints
from untangle_dash.core.kernels import kernel
from untangle_dash.trimap.search.anneal import next_random

# Of 256 moves, this many bring a good partner of one of the slot's neighbours; the rest, any label.
_GUIDED = 200
# Of 256 moves on a slot whose label has another, this many replace it; the rest swap.
_REPLACING = 128
_MOVES_PER_TEMPERATURE = 256


class Filling(NamedTuple):
    label_at: Ints
    around: Ints
    """Each slot's six neighbours, or −1."""
    weights: Floats
    """Labels by labels. The diagonal is the fine for a label beside itself."""
    edges: Ints
    """Labels by labels: how many edges join each pair."""


@kernel()
def fill(
    filling: Filling,
    partners: Ints,
    free: Ints,
    may_replace: bool,
    moves: int,
    hot: float,
    cold: float,
    seed: int,
) -> float:
    """Anneal the labels on the `free` slots. Leave the best filling met, and return its weight.

    A move swaps two slots' labels, or gives a slot another label if its own has a second slot.
    """
    label_at, around = filling.label_at, filling.around
    labels = len(filling.weights)
    copies, home = np.zeros(labels, np.int64), np.full(labels, -1)
    value = count_edges(filling)
    for label in label_at:
        copies[label] += 1
    for slot in free:
        home[label_at[slot]] = slot
    best, best_labels, state = value, label_at.copy(), np.uint64(seed)
    for move in range(moves):
        if move % _MOVES_PER_TEMPERATURE == 0:
            temperature = hot * (cold / hot) ** (move / moves)
        state, bits = next_random(state)
        slot = free[(bits & 0xFFFF) * len(free) >> 16]
        beside = around[slot, (bits >> 16 & 0xFF) * 6 >> 8]
        if (bits >> 24 & 0xFF) < _GUIDED and beside >= 0:
            new = partners[label_at[beside], (bits >> 32 & 0xFFFF) * partners.shape[1] >> 16]
        else:
            new = (bits >> 32 & 0xFFFF) * labels >> 16
        old, other = label_at[slot], home[new]
        # The slot last seen with a label stands for it, so its copies take turns.
        home[old] = slot
        replaces = may_replace and copies[old] > 1 and (bits >> 48 & 0xFF) < _REPLACING
        if new == old or not (replaces or (other >= 0 and label_at[other] == new)):
            continue

        gain = relabel(filling, slot, new)
        if not replaces:
            gain += relabel(filling, other, old)
        accepted = gain >= 0
        if not accepted and -gain < 12 * temperature:
            state, bits = next_random(state)
            accepted = (bits & 0xFFFFFF) < 0x1000000 * np.exp(gain / temperature)
        if not accepted:
            if not replaces:
                relabel(filling, other, new)
            relabel(filling, slot, old)
            continue

        value, home[new] = value + gain, slot
        if replaces:
            copies[old] -= 1
            copies[new] += 1
        else:
            home[old] = other
        if value > best + 1e-12:
            best = value
            best_labels[:] = label_at
    label_at[:] = best_labels
    return count_edges(filling)


@kernel()
def count_edges(filling: Filling) -> float:
    """Count each pair's edges afresh, and return the filling's weight."""
    label_at, edges, value = filling.label_at, filling.edges, 0.0
    edges[:] = 0
    for slot, a in enumerate(label_at):
        for beside in filling.around[slot]:
            if beside > slot:
                b = label_at[beside]
                value += filling.weights[a, b] * (a == b or edges[min(a, b), max(a, b)] == 0)
                edges[min(a, b), max(a, b)] += 1
    return value


@kernel(inline="always")
def relabel(filling: Filling, slot: int, new: int) -> float:
    """Put a label on a slot, and return the change in weight."""
    edges, weights, old, gain = filling.edges, filling.weights, filling.label_at[slot], 0.0
    for direction in range(6):
        beside = filling.around[slot, direction]
        if beside >= 0:
            other = filling.label_at[beside]
            low, high = min(old, other), max(old, other)
            edges[low, high] -= 1
            gain -= weights[low, high] * ((edges[low, high] == 0) | (low == high))
            low, high = min(new, other), max(new, other)
            gain += weights[low, high] * ((edges[low, high] == 0) | (low == high))
            edges[low, high] += 1
    filling.label_at[slot] = new
    return gain
