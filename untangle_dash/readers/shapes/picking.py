"""Apply the `labels` and `id` options to a matrix whose labels were no columns of a table."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from untangle_dash.core.errors import InputError, listing
from untangle_dash.core.text import TEXT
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
    about = {new[label]: text for label, text in matrix.descriptions.items() if label in new}
    return replace(
        matrix,
        labels=labels,
        runs=runs,
        named=True,
        positional=False,
        descriptions=about,
        display=None,
    )


def class_names(given: Mapping[Any, Any]) -> dict[int, str] | None:
    """Return the name of each class number in an `id2label` or a `label2id`; else None."""
    for numbers, titles in ((given.keys(), given.values()), (given.values(), given.keys())):
        if given and all(re.fullmatch(r"-?\d+", str(number)) for number in numbers):
            return dict(zip(map(int, numbers), map(names.name_of, titles), strict=True))
    return None


def with_class_names(matrix: Matrix, called: Mapping[int, str]) -> Matrix:
    """Return the matrix with the names of its labels, which are positions or end in numbers."""
    in_order = [called[number] for number in sorted(called)]
    if matrix.positional:
        return renamed(matrix, in_order)
    if set(in_order) <= set(matrix.labels):
        return picked(matrix, in_order)
    if set(matrix.labels) <= set(in_order):
        return matrix
    ends = [re.search(r"(?:^-)?\d+$", label) for label in matrix.labels]
    if not all(ends):
        return renamed(matrix, in_order)
    numbers = [int(end[0]) for end in ends if end]
    if unknown := [number for number in numbers if number not in called]:
        if numbers == list(range(1, len(called) + 1)):  # counted from 1, as in Topic1
            return renamed(matrix, in_order)
        raise InputError(f"--labels has no name for the classes {listing(unknown)}. Add them.")
    return renamed(matrix, [called[number] for number in numbers])


def with_ids(matrix: Matrix, ids: Sequence[Any], column: str | None) -> Matrix:
    """Return the matrix with these ids. Its own, from `column`, become metadata."""
    given = pd.Index(list(map(names.name_of, np.asarray(ids, object).ravel())), dtype=TEXT)
    if len(given) != len(matrix.values):
        raise InputError(
            f"There are {len(given):,} ids for {len(matrix.values):,} items. Give one for each."
        )
    if matrix.ids is None or matrix.ids.equals(given):
        return replace(matrix, ids=given)
    facts = pd.concat([pd.DataFrame({column or "id": matrix.ids}), matrix.metadata], axis=1)
    return replace(matrix, ids=given, metadata=facts.set_axis(names.unique(list(facts)), axis=1))


def with_id(matrix: Matrix, column: str | None) -> Matrix:
    """Return the matrix with its ids taken from a metadata column, or with none."""
    if column is None or column == NO_ID:
        return matrix if column is None else replace(matrix, ids=None)
    if matrix.metadata is None or column not in matrix.metadata:
        raise InputError(f"--id names '{column}', but there is no such column. Leave it out.")
    ids = pd.Index(matrix.metadata[column].astype(TEXT).fillna(""))
    return replace(matrix, ids=ids, metadata=matrix.metadata.drop(columns=column))
