"""Plain, slow definitions of Concentric RadViz and its measures, and data to try them on."""

import cmath
import math

import numpy as np

from untangle_dash.core.dataset import Dataset


def factor(value, scale, shift):
    def curve(x):
        return 1 / (1 + math.exp(-scale * (x + shift)))

    return (curve(value) - curve(0)) / (curve(1) - curve(0)) if scale else 1


def position(item, rings, angles, scale=0, shift=1):
    """Return the item's place as a complex number, or None. `rings` are lists of columns."""
    pulls = []
    for ring in rings:
        top = max((item[column] for column in ring), default=0) or 1
        pulls += [item[c] / top * factor(item[c] / top, scale, shift) for c in ring]
    if not any(pulls):
        return None
    return sum(p * cmath.exp(1j * a) for p, a in zip(pulls, angles, strict=True)) / sum(pulls)


def class_of(item, rings):
    return tuple(
        max(ring, key=lambda c: item[c]) if any(item[c] for c in ring) else None for ring in rings
    )


def mean_average_precision(points, classes):
    averages = []
    for query, here in enumerate(points):
        others = [item for item in range(len(points)) if item != query]
        others.sort(key=lambda item: round(math.dist(here, points[item]), 10))
        ranks = [rank for rank, item in enumerate(others, 1) if classes[item] == classes[query]]
        if ranks:
            averages.append(np.mean([found / rank for found, rank in enumerate(ranks, 1)]))
    return np.mean(averages) if averages else None


def tasks(sizes, items, seed=0, empty=0.0):
    """Return a classifier's output for tasks a, b, ... with labels a:a0, a:a1, ...

    `empty` is the chance that an item has nothing in a task.
    """
    rng = np.random.default_rng(seed)
    blocks = [
        rng.dirichlet(np.full(size, 0.4), items) * (rng.random((items, 1)) >= empty)
        for size in sizes
    ]
    groups = {
        task: [f"{task}:{task}{k}" for k in range(size)]
        for task, size in zip("abcdefghij", sizes, strict=False)
    }
    labels = [label for members in groups.values() for label in members]
    return Dataset.build(np.hstack(blocks), labels, groups=groups)


def r_precision(items, rings, angles, query):
    """Return it with no sigmoid. The rings hold all columns in order; `query` is of columns."""
    target = cmath.exp(1j * angles[query[0]])
    ranked = sorted(items, key=lambda item: abs(position(item, rings, angles) - target))
    matches = [set(query) <= set(class_of(item, rings)) for item in ranked]
    return np.mean(matches[: sum(matches)])
