"""Bare matrices: NumPy arrays, SciPy sparse matrices, .npy and .npz. Every column is a label."""

import math
import re
import zipfile
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import sparse

from untangle_dash.core.arrays import Floats, empty_matrix
from untangle_dash.core.errors import InputError, listing
from untangle_dash.core.npy import NUMPY_PARSER, Header
from untangle_dash.readers.cells import Numbers
from untangle_dash.readers.columns.names import name_of
from untangle_dash.readers.columns.sums import columns_are_items
from untangle_dash.readers.formats.packed import choose_part
from untangle_dash.readers.matrix import Gaps, Loader, Matrix, numbered, summed
from untangle_dash.readers.options import ReadOptions
from untangle_dash.readers.report import Report

_CELLS_AT_ONCE = 1_000_000


def read_array(array: Any, options: ReadOptions, report: Report) -> Loader:
    """Return the loader of a dense or sparse matrix in memory."""
    _check(array.shape, array.dtype)
    turned = _orient(array.shape, options, report, array)

    def load() -> Matrix:
        source = array.T if turned else array
        if sparse.issparse(source):
            entries = source.tocoo()
            values = summed(entries.row, entries.col, entries.data, source.shape, options.limits)
        else:
            values = empty_matrix(*source.shape)
            values[:] = np.ma.filled(source, 0)
        return _matrix(values, report)

    return load


def read_outputs(outputs: Sequence[NDArray[Any]], options: ReadOptions, report: Report) -> Loader:
    """Return the loader of a multi-output classifier's probabilities: one matrix for each task."""
    if len({len(output) for output in outputs}) > 1:
        raise InputError("The arrays differ in length. Give each one row for every item.")
    given = [] if options.labels is None else list(options.labels)
    nested = any(np.ndim(names) for names in given)
    binary = len(outputs) > 2 and all(output.shape[1] == 2 for output in outputs)
    if binary and not nested and len(given) in (0, len(outputs)):
        report.assume("Each array is one yes-or-no label, and its second column the yes.")
        return read_array(np.column_stack([o[:, 1] for o in outputs]), options, report)
    report.assume("Each array is a group of labels.")
    classes = given if nested else [numbered(output.shape[1]) for output in outputs]
    if [len(names) for names in classes] != [output.shape[1] for output in outputs]:
        raise InputError("Give labels as one list for each array, with a name for each column.")
    runs = [[f"output {n}:{name_of(c)}" for c in names] for n, names in enumerate(classes, 1)]
    load = read_array(np.hstack(outputs), replace(options, transpose=False), report)
    labels = [name for run in runs for name in run]
    return lambda: replace(load(), labels=labels, runs=runs, positional=not nested)


def read_npy(path: Path, options: ReadOptions, report: Report) -> Loader:
    with path.open("rb") as file:
        stored = Header.read(file)
        start = file.tell()
    _check(stored.shape, stored.dtype)
    options.limits.check_cells(*stored.shape)
    if start + stored.size > path.stat().st_size:
        raise InputError("The array is cut short: its header claims more than the file holds.")
    mapped = None
    if stored.size:
        mapped = np.memmap(path, stored.dtype, "r", start, stored.shape, stored.order)
    turned = _orient(stored.shape, options, report, mapped)

    def load() -> Matrix:
        values = empty_matrix(*(stored.shape[::-1] if turned else stored.shape))
        lines = values.T if turned != stored.by_column else values
        step = max(1, _CELLS_AT_ONCE // max(lines.shape[1], 1))
        with path.open("rb") as file:
            file.seek(start)
            for first in range(0, len(lines), step):
                part = lines[first : first + step]
                part[:] = np.fromfile(file, stored.dtype, part.size).reshape(part.shape)
        return _matrix(values, report)

    return load


def read_npz(path: Path, options: ReadOptions, report: Report) -> tuple[str | None, Any]:
    """Return the member that holds the matrix and the flat arrays, or None and a sparse matrix."""
    arrays = {}
    with zipfile.ZipFile(path) as archive:
        for entry in archive.infolist():
            with archive.open(entry) as file:
                stored = arrays[entry.filename.removesuffix(".npy")] = Header.read(file)
            if not stored.dtype.hasobject and stored.size > entry.file_size:
                options.limits.check_cells(stored.shape[0], math.prod(stored.shape[1:]))
                raise InputError("An array is cut short: its header claims more than it holds.")
    if {"format", "shape", "data"} <= arrays.keys():
        with NUMPY_PARSER:
            matrix = sparse.load_npz(path)
        if hasattr(matrix, "check_format"):
            matrix.check_format()  # SciPy's compiled code trusts the indices
        return None, matrix
    matrices = [name for name, stored in arrays.items() if len(stored.shape) == 2]

    def merit(name: str) -> tuple[bool, bool, int]:
        known = re.search(r"doc.*topic|theta|prob|pred|score|member", name, re.IGNORECASE)
        return arrays[name].dtype.kind in "biuf", bool(known), arrays[name].shape[0]

    name = choose_part(matrices, options.sheet, lambda: max(matrices, key=merit), "matrix", report)
    with NUMPY_PARSER, np.load(path, allow_pickle=False) as archive:
        texts = {
            key: list(map(name_of, archive[key])) if stored.dtype.kind in "US" else archive[key]
            for key, stored in arrays.items()
            if len(stored.shape) == 1 and stored.dtype.kind in "USbiuf"
        }
        if unread := [k for k in arrays if k not in (*texts, *matrices) and arrays[k].shape]:
            report.warn(
                f"Left out the arrays {listing(unread)}: they are no lists of names or numbers."
            )
        if "topic_term_dists" in matrices and name != "topic_term_dists" and "vocab" in texts:
            report.terms = {"vocab": texts.pop("vocab")} | {
                key: archive[key]
                for key in ("topic_term_dists", "doc_lengths")
                if key in arrays and not arrays[key].dtype.hasobject
            }
        if "topic_term_dists" in matrices:
            texts.pop("term_frequency", None)  # It follows from the others.
    return f"{name}.npy", texts


def arrays_in(path: Path, subject: str) -> Any:
    """Return a small .npy's array, or an .npz's by name without those that would need a pickle."""
    with NUMPY_PARSER:
        try:
            stored = np.load(path, allow_pickle=False)
        except ValueError as error:
            raise InputError(
                f"The array of {subject} is damaged, or holds Python objects, which are never "
                "opened. Save it with array.astype(str)."
            ) from error
        if isinstance(stored, np.ndarray):
            return stored
        with stored:
            found = {}
            for key in stored:
                with suppress(ValueError):
                    found[key] = stored[key]
            return found


def with_names(matrix: Matrix, beside: dict[str, Any], report: Report) -> Matrix:
    """Return a matrix with the names, ids and metadata in the flat arrays beside it."""
    items, labels = matrix.values.shape
    facts, unread = {}, []
    for key, array in beside.items():
        names = array if isinstance(array, list) else ()
        about_items = bool(re.search(r"id|item|sample|row|doc|index", key, re.IGNORECASE))
        if len(names) == labels and not matrix.named and not (about_items and items == labels):
            report.assume(f"The array '{key}' names the labels.")
            matrix = replace(matrix, labels=names, named=True, positional=False)
        elif len(names) == items and matrix.ids is None and len(set(names)) == items:
            report.assume(f"The array '{key}' holds the ids.")
            matrix = replace(matrix, ids=pd.Index(names))
        elif len(array) == items:
            facts[key] = array
        else:
            unread.append(key)
    if unread:
        report.warn(f"Left out the arrays {listing(unread)}: they have no entry for each item.")
    return replace(matrix, metadata=pd.DataFrame(facts)) if facts else matrix


def _check(shape: tuple[int, ...], dtype: np.dtype[Any]) -> None:
    if dtype.hasobject:
        raise InputError(
            "The array holds Python objects, and pickles are never opened. Save it as numbers, "
            "with array.astype(float)."
        )
    if len(shape) != 2 or dtype.kind not in "biuf" or min(shape) < 0:
        raise InputError(
            f"There is no item-by-label matrix: the array has shape {shape} and type {dtype}. "
            "Give numbers, with a row for each item and a column for each label."
        )


def _orient(shape: tuple[int, ...], options: ReadOptions, report: Report, array: Any) -> bool:
    turned = options.transpose
    named = options.labels is not None and not isinstance(options.labels, str)
    if turned is None and 3 <= shape[0] <= options.limits.labels and isinstance(array, np.ndarray):
        ruled_out = named and len(options.labels) == shape[1]
        turned = not ruled_out and columns_are_items(array)
        if turned:
            report.assume("Each column sums to a whole, so the items are in columns.")
    report.transposed = bool(turned)
    items, labels = shape[::-1] if turned else shape
    options.limits.check_matrix(items, labels)
    report.columns = tuple(numbered(labels))
    return bool(turned)


def _matrix(values: Floats, report: Report) -> Matrix:
    gaps, flawed = Gaps(), np.zeros(len(values), bool)
    for label in range(values.shape[1]):
        column = values[:, label : label + 1]

        def name(row: int, _: int, label: int = label) -> str:
            return f"NaN in row {row + 1:,}, column {label + 1:,}"

        column[:], rows = gaps.fill(Numbers(column, np.zeros(column.shape, bool)), name)
        flawed |= rows
    gaps.tell(report)
    return Matrix(values, numbered(values.shape[1]), flawed=flawed, named=False, positional=True)
