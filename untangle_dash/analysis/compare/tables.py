"""A comparison of two groups as tables, to list or to download."""

from typing import Any, Literal

import numpy as np
import pandas as pd

from untangle_dash.analysis.compare.comparison import Comparison
from untangle_dash.core.arrays import Ints
from untangle_dash.core.text import TEXT

TableName = Literal["labels", "items", "unmatched"]


def table(comparison: Comparison, name: TableName) -> pd.DataFrame:
    if name == "items":
        return moves(comparison, comparison.moved_most(comparison.pairs.shape[1]))
    return _labels(comparison) if name == "labels" else _unmatched(comparison)


def moves(comparison: Comparison, matches: Ints) -> pd.DataFrame:
    """Return how far each matched item moved, and the labels that lost and gained most, if any."""
    a, b = comparison.a.data, comparison.b.data
    rows_a, rows_b = comparison.pairs[:, matches]
    # A label at a time: all items by all labels would be another copy of the matrix.
    extremes, labels = np.zeros((2, len(matches))), np.full((2, len(matches)), -1)
    for in_a, in_b in comparison.labels.T:
        change = np.outer([-1, 1], b.values[:, in_b][rows_b] - a.values[:, in_a][rows_a])
        labels[change > extremes] = in_a
        extremes = np.maximum(extremes, change)
    lost, gained = np.array([*a.display, ""], object)[labels]
    distances = comparison.distances[matches]
    return pd.DataFrame(
        {"id": a.ids[rows_a], "distance": distances, "lost": lost, "gained": gained}
    )


def _labels(comparison: Comparison) -> pd.DataFrame:
    changes = comparison.changes
    columns: dict[str, Any] = {
        "label": [comparison.a.data.labels[label] for label in comparison.labels[0]],
        "mean_a": changes.table[0],
        "mean_b": changes.table[1],
        "change": changes.change,
        "low": changes.change - changes.margin,
        "high": changes.change + changes.margin,
    }
    if comparison.a.data is not comparison.b.data:
        columns["label_in_b"] = [comparison.b.data.labels[label] for label in comparison.labels[1]]
        columns["similarity"] = [*map(comparison.matching.similarity, comparison.labels[0])]
    return pd.DataFrame(columns).iloc[changes.ranked]


def _unmatched(comparison: Comparison) -> pd.DataFrame:
    groups = zip((comparison.a, comparison.b), comparison.unmatched_rows, strict=True)
    names = {"label": comparison.unmatched_labels, "id": [g.data.ids[rows] for g, rows in groups]}
    return pd.concat(
        pd.DataFrame({"kind": kind, "group": letter, "name": pd.Series(each, dtype=TEXT)})
        for kind, both in names.items()
        for letter, each in zip("AB", both, strict=True)
    ).reset_index(drop=True)
