"""Apply the `labels` and `id` options to a matrix whose labels were no columns of a table."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from untangle_dash.core.errors import InputError
from untangle_dash.readers.columns import names
from untangle_dash.readers.matrix import Matrix
from untangle_dash.readers.options import NO_ID


def picked(matrix: Matrix, given: str | Sequence[Any] | None) -> Matrix:
    """Return the matrix with its numbered labels named as `given`, or with those labels only."""
    if given is None:
        return matrix
    entries = names.listed(given, matrix.labels)
    if not matrix.named and len(entries) == len(matrix.labels):
        return renamed(matrix, entries)
    try:
        columns = names.select(given, matrix.labels)
    except InputError:
        if matrix.named:
            raise
        return renamed(matrix, entries)
    if columns == list(range(len(matrix.labels))):
        return matrix
    labels = [matrix.labels[column] for column in columns]
    return replace(
        matrix, values=np.asfortranarray(matrix.values[:, columns]), labels=labels, runs=()
    )


def renamed(matrix: Matrix, labels: Sequence[str]) -> Matrix:
    if len(labels) != len(matrix.labels):
        raise InputError(
            f"There are {len(labels):,} label names for {len(matrix.labels):,} columns of values. "
            "Give one name for each column."
        )
    new = dict(zip(matrix.labels, labels, strict=True))
    runs = [[new[label] for label in run] for run in matrix.runs]
    return replace(matrix, labels=labels, runs=runs, named=True, positional=False)


def with_id(matrix: Matrix, column: str | None) -> Matrix:
    """Return the matrix with its ids taken from a metadata column, or with none."""
    if column is None or column == NO_ID:
        return matrix if column is None else replace(matrix, ids=None)
    if matrix.metadata is None or column not in matrix.metadata:
        raise InputError(f"--id names '{column}', but there is no such column. Leave it out.")
    ids = pd.Index(matrix.metadata[column].astype("str").fillna(""))
    return replace(matrix, ids=ids, metadata=matrix.metadata.drop(columns=column))
