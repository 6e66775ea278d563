"""Counting a million items into the cells of 100 triangles, against vectorised NumPy."""

import numpy as np

from benchmarks.measure import row, side_by_side, topic_mixtures
from untangle_dash.core.arrays import Floats, Ints, as_matrix
from untangle_dash.trimap.heatmap import bin_items
from untangle_dash.trimap.ternary import CELLS, DEEPEST, default_threshold

_ITEMS, _LABELS, _TRIANGLES = 1_000_000, 100, 100


def by_numpy(values: Floats, triple: Ints, threshold: float) -> tuple[Floats, Floats, Floats]:
    """Return one triangle's counts, summed joint values and summed shares."""
    weights = values.T[triple].astype(np.float64)
    joint = weights.sum(axis=0)
    shown = joint > threshold
    joint = joint[shown]
    shares = weights.compress(shown, axis=1) / joint
    share_sums = shares.sum(axis=1)
    cells = np.zeros(len(joint), np.uint8)
    for _ in range(DEEPEST):
        above = shares > 0.5
        a, b, c = above.view(np.uint8)
        cells = 4 * cells + 3 - 3 * a - 2 * b - c
        shares = np.abs(2 * shares - (above | ~above.any(axis=0)))
    return np.bincount(cells, None, CELLS), np.bincount(cells, joint, CELLS), share_sums


def compare(kind: str, values: Floats) -> None:
    random, threshold = np.random.default_rng(0), default_threshold(_LABELS)
    triples = np.array([random.choice(_LABELS, 3, replace=False) for _ in range(_TRIANGLES)])
    rows, expected = np.arange(_ITEMS), []
    counts = bin_items(values, rows, triples, threshold).cells(DEEPEST)
    theirs, ours = side_by_side(
        lambda: expected.append([by_numpy(values, triple, threshold)[0] for triple in triples]),
        lambda: bin_items(values, rows, triples, threshold),
        repeats=2,
        warm_up=False,
    )
    # NumPy has no allowance for rounding at the borders, so a few items differ.
    differing = np.abs(counts - expected[0]).sum() / counts.sum()
    detail = f"{ours:.2f} s against {theirs:.1f} s; counts differ by {differing:.0e}"
    work = f"Heatmap, 1,000,000 x 100 triangles, {kind}: times faster"
    row(work, theirs / ours, at_least=10, detail=detail)


def main() -> None:
    compare("sparse", as_matrix(topic_mixtures(_ITEMS, _LABELS)))
    flat = np.random.default_rng(0).standard_exponential((_LABELS, _ITEMS), np.float32).T
    flat /= flat.sum(axis=1, keepdims=True)
    compare("dense", flat)


if __name__ == "__main__":
    main()
