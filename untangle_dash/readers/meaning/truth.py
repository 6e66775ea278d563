"""`--truth`: columns of the source, a file or an array."""

import json
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from untangle_dash.core.dataset import Dataset
from untangle_dash.core.errors import InputError, counted, listing
from untangle_dash.core.plain_truth import plain_truth
from untangle_dash.core.text import TEXT
from untangle_dash.core.truth import of_column, tick_columns, truths_of
from untangle_dash.readers.columns import names
from untangle_dash.readers.matrix import Matrix
from untangle_dash.readers.options import ReadOptions
from untangle_dash.readers.report import Report
from untangle_dash.readers.side import side_table

_NAME = "true label"
_TOLD = ("The true labels", "No true label", "True classes")
_MARK = "\0"
"""Before the columns that came with the truth, until it is known which of them hold it."""


def named_columns(options: ReadOptions, among: list[str]) -> list[str] | None:
    """Return the columns that the options name as the truth, if they name any of `among`."""
    given = options.truth if options.truth_columns is None else options.truth_columns
    is_names = isinstance(given, list | tuple) and len({*map(str, given)}) == len(given) <= len(
        among
    )
    if not (isinstance(given, str) or is_names):
        return None
    try:
        return [among[at] for at in names.select(given, among)]
    except InputError:
        return None


def with_given(matrix: Matrix, options: ReadOptions, report: Report) -> Matrix:
    """Return the matrix with a truth from a file or an array among its metadata."""
    own = [] if matrix.metadata is None else list(matrix.metadata)
    source, items = options.truth, len(matrix.values)
    if named_columns(options, own) is not None or (
        source is None and options.truth_columns is None
    ):
        return matrix
    is_file = isinstance(source, str | PathLike) and Path(source).expanduser().is_file()
    if options.truth_columns is not None or (isinstance(source, str | PathLike) and not is_file):
        raise InputError(
            f"--truth names '{options.truth_columns or source}', which is neither a file nor a "
            f"column beside the labels and ids. Those columns are {listing(own) or 'none'}."
        )
    if isinstance(source, pd.Series) and matrix.ids is not None and source.index.is_unique:
        by_id = source.set_axis(source.index.astype(TEXT))
        is_aligned = (
            not isinstance(source.index, pd.RangeIndex) and matrix.ids.isin(by_id.index).any()
        )
        source = by_id.reindex(matrix.ids) if is_aligned else source
    if is_file or (isinstance(source, pd.DataFrame) and matrix.ids is not None):
        side = side_table(matrix, replace(options, metadata=source), report, "truth")
    elif len(side := _frame(source)) != items:
        raise InputError(
            f"There are {counted(len(side), 'true label')} for {counted(items, 'item')}. Give one "
            "for each, in the same order."
        )
    side = side.reset_index(drop=True).rename(columns=lambda name: f"{_MARK}{name}")
    return replace(matrix, metadata=pd.concat([matrix.metadata, side], axis=1))


def with_truth(data: Dataset, options: ReadOptions, report: Report) -> Dataset:
    """Return the dataset with its true labels decided, and say what they are."""
    if marked := [name for name in data.metadata if name.startswith(_MARK)]:
        side = _chosen(data, data.metadata[marked].rename(columns=lambda name: name[1:]))
        rest = data.metadata.drop(columns=marked)
        titles = names.unique([*rest, *side])[rest.shape[1] :]
        metadata = pd.concat([rest, side.set_axis(titles, axis=1)], axis=1)
        data = replace(data, metadata=metadata, truth=tuple(titles))
    elif (columns := named_columns(options, list(data.metadata))) is not None:
        data = replace(data, truth=tuple(columns))
    # A Dataset that is read again brings along what was said of its earlier truth.
    for told in (report.assumptions, report.warnings):
        told[:] = [each for each in told if not each.startswith(_TOLD)]
    undo = " --truth names another column, or '' for none." * (data.truth is None)
    for truth in data.truths:
        kind = "true labels" if truth.ticks is None else "true labels, any number to an item,"
        about = f" of {truth.group}" * bool(truth.group)
        report.assume(
            f"The {kind}{about} are in {listing(truth.columns, 3)}. {truth.remark}".strip() + undo
        )
        for caveat in truth.caveats(data.ids):
            report.warn(caveat)
    return data


def _frame(source: Any) -> pd.DataFrame:
    if isinstance(source, pd.DataFrame | dict):
        return pd.DataFrame(source)
    if sparse.issparse(source):
        source = source.astype(bool).toarray()
    if getattr(source, "ndim", 1) == 2:
        return pd.DataFrame(np.asarray(source))
    column = pd.Series(list(source) if isinstance(source, range | tuple) else source)
    if column.dtype != object:
        return column.to_frame(_NAME)
    rows = [cell for cell in column if isinstance(cell, list | tuple | np.ndarray)]
    is_table = len(rows) == len(column) and len({*map(len, rows)}) == 1 and len(rows[0]) > 2
    if is_table and np.isin(np.array(rows, object), [0, 1]).all():
        return pd.DataFrame(rows)
    return column.map(_spelled, na_action="ignore").to_frame(_NAME)


def _spelled(cell: Any) -> str:
    if isinstance(cell, list | tuple | set | frozenset | np.ndarray):
        return json.dumps(sorted(map(names.name_of, cell)), ensure_ascii=False)
    return names.name_of(cell)


def _chosen(data: Dataset, side: pd.DataFrame) -> pd.DataFrame:
    """Return those columns that hold the truth. Many of 0 and 1 become one of names."""
    if ticked := tick_columns(data, side):
        return _as_names(data, side[ticked])
    is_unnamed = all(name.isdecimal() or names.is_made_up(name) for name in side)
    if side.shape[1] == 1:
        return side.set_axis([_NAME], axis=1) if is_unnamed else side
    if is_unnamed and side.shape[1] == len(data.tasks):
        return side.set_axis([f"true {group or 'label'}" for group in data.tasks], axis=1)
    if found := plain_truth(data, side, data.raw):
        return side[list(found)]
    fitting = [c for c in side if of_column(data, side[c])[0].known.mean() > 0.5]
    if not 0 < len(fitting) <= len(data.tasks):
        raise InputError(
            f"The truth has {counted(side.shape[1], 'column')} ({listing(side, 5)}) for "
            f"{counted(len(data.labels), 'label')}. Give one column of names or class numbers, "
            "or one of 0 and 1 for each label."
        )
    return side[fitting]


def _as_names(data: Dataset, side: pd.DataFrame) -> pd.DataFrame:
    labels, columns = np.array(data.labels, object), {}
    # An array's keys would be read back as class numbers.
    words = np.array(data.display, object) if all(map(str.isdecimal, labels)) else labels
    for truth in truths_of(data, side):
        own = words[truth.labels]
        if truth.ticks is None:
            cells = own[truth.classes]
        else:
            packed = np.packbits(truth.ticks, axis=1)
            _, first, codes = np.unique(packed, axis=0, return_index=True, return_inverse=True)
            spelled = np.array([_spelled(own[truth.ticks[row]]) for row in first], object)
            cells = spelled[codes.ravel()]  # NumPy 2.0.0 gives them as a column.
        columns[f"true {truth.group or 'label'}"] = pd.Series(cells, dtype=TEXT).where(truth.given)
    return pd.DataFrame(columns)
