"""Open any kind of source, up to the point where its matrix can be loaded."""

from collections.abc import Mapping
from contextlib import ExitStack
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from scipy import sparse

from untangle_dash.core.dataset import Dataset
from untangle_dash.core.errors import InputError
from untangle_dash.readers.account import with_rare_columns
from untangle_dash.readers.columns import names
from untangle_dash.readers.demos import PREFIX, open_demo
from untangle_dash.readers.formats import arrays, lying, open_file
from untangle_dash.readers.formats.anndata import is_anndata, open_anndata
from untangle_dash.readers.formats.frames import read_frame
from untangle_dash.readers.formats.json.objects import from_objects, holds_records
from untangle_dash.readers.matrix import Loader, Matrix
from untangle_dash.readers.meaning.truth import named_columns
from untangle_dash.readers.options import ReadOptions
from untangle_dash.readers.report import Report
from untangle_dash.readers.shapes import plan
from untangle_dash.readers.shapes.picking import (
    class_names,
    picked,
    renamed,
    with_class_names,
    with_id,
)
from untangle_dash.readers.table import Table

_METHODS = {
    "predict_proba": "X",
    "approximate_distribution": "documents",
    "get_document_topics": "corpus, minimum_probability=0",
    "decision_function": "X",
    "transform": "X",
    "predict": "X",
}
"""What gives a model's values for some items, the best first, with its arguments."""


def source_name(source: Any, options: ReadOptions) -> str:
    if options.name:
        return options.name
    if isinstance(source, Dataset):
        return source.name
    return Path(source).name if isinstance(source, str | PathLike) else "data"


def open_source(
    source: Any, options: ReadOptions, report: Report, cleanup: ExitStack
) -> tuple[Loader, ReadOptions]:
    """Return the loader, and the options with the defaults that the source brings along."""
    if isinstance(options.labels, Mapping) and (called := class_names(options.labels)):
        unnamed = isinstance(source, pd.DataFrame) and isinstance(source.columns, pd.RangeIndex)
        every = replace(options, labels=list(source.columns) if unnamed else None)
        numbered, options = open_source(source, every, report, cleanup)
        return lambda: with_class_names(numbered(), called), replace(options, labels=None)
    if isinstance(source, Dataset):
        return _open_dataset(source, options, report)
    if isinstance(source, str) and source.startswith(PREFIX):
        frame, options = open_demo(source.removeprefix(PREFIX), options, report)
        return _planned(read_frame(frame), options, report), options
    if holds_records(source):
        return _planned(from_objects(source, options.limits, report), options, report), options
    if isinstance(source, str | PathLike) or is_anndata(source):
        opened = (
            open_anndata(source, options, report)
            if is_anndata(source)
            else open_file(Path(source).expanduser(), options, report, cleanup)
        )
        if isinstance(opened, Table):
            if opened.reading and options.labels is None and not options.transpose:
                if "id" in opened.reading:
                    report.assume("The file names its own ids, labels and scale.")
                own = opened.reading.items()
                options = replace(
                    options, **{k: v for k, v in own if getattr(options, k) in (None, "auto")}
                )
            return _planned(opened, options, report), options
        load = opened
        return lambda: with_id(picked(load(), options.labels), options.id), options
    if isinstance(source, dict) or hasattr(source, "to_pandas"):
        source = pd.DataFrame(source) if isinstance(source, dict) else source.to_pandas()
    if isinstance(source, pd.DataFrame):
        return _open_frame(source, options, report), options
    return _open_array(source, options, report), options


def _open_frame(frame: pd.DataFrame, options: ReadOptions, report: Report) -> Loader:
    given = options.labels
    # pd.DataFrame(probabilities) has no names yet, just as the array had none.
    unnamed = isinstance(frame.columns, pd.RangeIndex) and not options.transpose
    if unnamed and given is not None and len(names.listed(given)) == frame.shape[1]:
        frame = frame.set_axis(names.listed(given), axis=1)
    if lying.is_too_wide(frame.shape[1], options):
        return _planned(lying.read_wide_frame(frame, options), options, report)
    return _planned(read_frame(frame), options, report)


def _planned(table: Table, options: ReadOptions, report: Report) -> Loader:
    """Blank the truth and known metadata in the sample, so that neither is taken for labels."""
    table = table if table.across else with_rare_columns(table)
    truth = set(named_columns(options, list(table.names)) or ())
    known = {*table.facts, *(at for at, name in enumerate(table.names) if name in truth)}
    sample = [pa.nulls(len(c), c.type) if at in known else c for at, c in enumerate(table.sample)]
    return plan(replace(table, sample=sample), options, report)


def _open_array(source: Any, options: ReadOptions, report: Report) -> Loader:
    given = options.labels
    if isinstance(source, list | tuple) and source and all(_is_matrix(part) for part in source):
        load = arrays.read_outputs(source, options, report)
        if given is not None and any(np.ndim(entry) for entry in given):
            given = None
    else:
        array = source if sparse.issparse(source) else _as_array(source)
        if array.dtype.names or (array.ndim == 2 and array.dtype.kind in "OUS"):
            return _open_frame(pd.DataFrame(array), options, report)
        load = arrays.read_array(array, options, report)

    def named() -> Matrix:
        matrix = with_id(load(), options.id)
        if given is None or isinstance(given, str):
            return picked(matrix, given)
        return renamed(matrix, names.listed(given))

    return named


def _is_matrix(part: Any) -> bool:
    return isinstance(part, np.ndarray) and part.ndim == 2


def _as_array(source: Any) -> np.ndarray:
    try:
        # Some models can be indexed, and NumPy would go through them.
        is_model = any(hasattr(source, m) for m in _METHODS) and not hasattr(source, "shape")
        array = np.asanyarray(None if is_model else source)
    except ValueError:
        raise InputError("The rows differ in length. Give each a value for every label.") from None
    if array.ndim == 0 and (method := next((m for m in _METHODS if hasattr(source, m)), None)):
        raise InputError(
            f"A {type(source).__name__} is a model, and has no items. Give its output, as in "
            f"model.{method}({_METHODS[method]})."
        )
    if array.ndim == 0:
        raise InputError(
            f"Cannot read a {type(source).__name__}. Give a path, a DataFrame, an array or a "
            "sparse matrix."
        )
    return np.asarray(array) if isinstance(array, np.matrix) else array


def _open_dataset(
    data: Dataset, options: ReadOptions, report: Report
) -> tuple[Loader, ReadOptions]:
    report.columns = (*data.labels, *data.metadata)
    report.assumptions += data.assumptions
    report.warnings += data.source_warnings
    report.transposed = bool(options.transpose)
    matrix = Matrix(data.raw, data.labels, data.ids, data.metadata, data.flawed)
    if options.transpose:
        options.limits.check_labels(len(data))
        matrix = Matrix(data.raw.T, list(data.ids), pd.Index(data.labels))
    matrix = with_id(picked(matrix, options.labels), options.id)
    if not options.transpose:
        display = dict(zip(data.labels, data.display, strict=True))
        matrix = replace(matrix, display=[display[label] for label in matrix.labels])
        if options.groups is None:
            kept = {g: [m for m in of if m in matrix.labels] for g, of in data.groups.items()}
            options = replace(options, groups=kept)
        if options.scale == "auto":
            options = replace(options, scale=data.scale)
    return lambda: matrix, options
