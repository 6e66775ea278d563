"""Plain, slow twins of the map's kernels, written from the definitions alone.

A layout here is a dict from (q, r) to a label's number.
"""

from fractions import Fraction
from itertools import combinations

import numpy as np

STEPS = [(1, 0), (0, 1), (-1, 1), (-1, 0), (0, -1), (1, -1)]


def around(slot):
    return [(slot[0] + dq, slot[1] + dr) for dq, dr in STEPS]


def cliques(at, size):
    """The edges (size 2) or triangles (size 3), as sets of slots."""
    return {
        frozenset((slot, *others))
        for slot in at
        for others in combinations([other for other in around(slot) if other in at], size - 1)
        if all(b in around(a) for a, b in combinations(others, 2))
        and len({at[corner] for corner in (slot, *others)}) == size
    }


def strengths(at, corr, size):
    pairs = size * (size - 1) / 2
    return [
        sum(corr[at[a]][at[b]] for a, b in combinations(clique, 2)) / pairs
        for clique in cliques(at, size)
    ]


def totals(at, corr):
    """The edges, the triangles, and the summed correlation of each."""
    edges, triangles = strengths(at, corr, 2), strengths(at, corr, 3)
    return len(edges), len(triangles), sum(edges), sum(triangles)


def value(tally, alpha, combine):
    edges, triangles, edge_sum, triangle_sum = tally
    if combine == "average":
        edge_sum, triangle_sum = edge_sum / (edges or 1), triangle_sum / (triangles or 1)
    return alpha * edge_sum + (1 - alpha) * triangle_sum


def score(at, corr, alpha=0.5, combine="average"):
    return value(totals(at, corr), alpha, combine)


def valid_slots(at):
    """The empty slots that close a triangle on an edge."""
    closing = (set(around(a)) & set(around(b)) for a, b in cliques(at, 2))
    return sorted(set().union(*closing) - set(at))


def reached(at, start):
    """The number of steps from `start` to each slot of `at` that is connected with it."""
    steps, queue = {start: 0}, [start]
    for slot in queue:
        for other in around(slot):
            if other in at and other not in steps:
                steps[other] = steps[slot] + 1
                queue.append(other)
    return steps


def faults(at, labels):
    """The rules for a whole layout that this one breaks."""
    triangles = cliques(at, 3)
    rules = {
        "every label once": sorted(at.values()) == sorted(labels),
        "each in a triangle": set().union(*triangles) == set(at),
        "connected": len(reached(at, next(iter(at)))) == len(at),
        "m - 2 triangles": len(triangles) >= len(at) - 2,
    }
    return [rule for rule, holds in rules.items() if not holds]


def grow(corr, first, alpha=0.5, combine="average", skips=None):
    """Add the best (label, valid slot) pair until all are placed; step i passes over skips[i].

    Scores are incremental, as in the papers, so that this is a fair baseline for speed too.
    """
    free = [label for label in range(len(corr)) if label != first]
    second = max(free, key=lambda label: corr[first][label])
    free.remove(second)
    at = {(0, 0): first, (1, 0): second}
    tally = totals(at, corr)
    for step in range(len(free)):
        options = []
        for slot in valid_slots(at):
            ring = [at.get(other) for other in around(slot)]
            beside = [other for other in ring if other is not None]
            sides = [(ring[i - 1], ring[i]) for i in range(6) if None not in (ring[i - 1], ring[i])]
            for label in free:
                own = corr[label]
                after = (
                    tally[0] + len(beside),
                    tally[1] + len(sides),
                    tally[2] + sum(own[other] for other in beside),
                    tally[3] + sum(own[a] + own[b] + corr[a][b] for a, b in sides) / 3,
                )
                options.append((value(after, alpha, combine), label, slot, after))
        for _ in range(0 if skips is None else min(skips[step], len(options) - 1)):
            options.remove(max(options))
        _, label, slot, tally = max(options)
        at[slot] = label
        free.remove(label)
    return at


def grow_in_order(corr, order):
    at = {(0, 0): order[0], (1, 0): order[1]}
    for label in order[2:]:
        _, slot = max(
            (corr[label][at[a]] + corr[label][at[b]], slot)
            for a, b in cliques(at, 2)
            for slot in set(around(a)) & set(around(b)) - set(at)
        )
        at[slot] = label
    return at


def neighbours(at):
    """The pairs of labels that are adjacent: a layout but for its turn and shift."""
    return {frozenset(at[slot] for slot in edge) for edge in cliques(at, 2)}


def cell(weights, depth):
    """The cell of an item with three weights, in exact arithmetic."""
    weights = [Fraction(weight) for weight in weights]
    shares = [weight / sum(weights) for weight in weights]
    number = 0
    for _ in range(depth):
        child = next((corner for corner in range(3) if shares[corner] > Fraction(1, 2)), 3)
        if child == 3:
            shares = [1 - 2 * share for share in shares]
        else:
            shares = [2 * share - (corner == child) for corner, share in enumerate(shares)]
        number = 4 * number + child
    return number


def random_corr(labels, seed=0):
    """Correlations with clusters and no ties."""
    random = np.random.default_rng(seed)
    mixed = random.normal(size=(labels, 4)) @ random.normal(size=(4, 40))
    corr = np.corrcoef(mixed + random.normal(size=mixed.shape))
    return (corr + corr.T) / 2


def swaps_lowering_m1(at, corr, pairs, trials=1000):
    """The share of trials in which swapping random pairs lowers the mean edge correlation."""
    random, slots = np.random.default_rng(pairs), list(at)
    ends = np.array([[slots.index(slot) for slot in edge] for edge in cliques(at, 2)]).T
    labels, lowered = np.array(list(at.values())), 0
    for _ in range(trials):
        swapped, chosen = labels.copy(), random.choice(len(at), (2, pairs), replace=False)
        swapped[chosen] = labels[chosen[::-1]]
        lowered += corr[*swapped[ends]].mean() < corr[*labels[ends]].mean() - 1e-12
    return lowered / trials


COMBINES = ("average", "total")
"""The objectives that `value` defines."""
