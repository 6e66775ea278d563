"""Join a side table of metadata to the items, by id or by row order."""

from contextlib import ExitStack
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from untangle_dash.core.errors import InputError, counted, listing
from untangle_dash.core.images import is_embedded
from untangle_dash.readers.cells import is_number, is_word
from untangle_dash.readers.columns import names
from untangle_dash.readers.formats import open_file, packed, refusing_damage
from untangle_dash.readers.formats.arrays import arrays_in
from untangle_dash.readers.formats.frames import read_frame
from untangle_dash.readers.matrix import Matrix, ids_of, numbered
from untangle_dash.readers.options import ReadOptions
from untangle_dash.readers.report import Report
from untangle_dash.readers.shapes.wide import metadata_of
from untangle_dash.readers.table import Table

Columns = dict[int, pa.ChunkedArray]

_NAMELESS = "column 1"


def with_metadata(matrix: Matrix, options: ReadOptions, report: Report) -> Matrix:
    """Return the matrix with the columns of `options.metadata` after its own metadata."""
    side = side_table(matrix, options, report, "metadata")
    joined = side if matrix.metadata is None else pd.concat([matrix.metadata, side], axis=1)
    joined.columns = names.unique(list(joined.columns))
    return replace(matrix, metadata=joined)


def side_table(matrix: Matrix, options: ReadOptions, report: Report, subject: str) -> pd.DataFrame:
    """Return `options.metadata` with a row for each item. Messages call it `subject`."""

    def about(sentence: str) -> str:
        return sentence.replace("metadata", subject, 1)

    own = Report(id=report.id)
    try:
        side = _joined(matrix, options, own)
    except InputError as error:
        raise InputError(about(str(error))) from error
    report.assumptions += map(about, own.assumptions)
    report.warnings += map(about, own.warnings)
    return side


def _joined(matrix: Matrix, options: ReadOptions, report: Report) -> pd.DataFrame:
    items = len(matrix.values)
    table, columns, notes = _open(options)
    key = _key(table, columns, matrix.ids, report.id)
    # A header over columns of text looks like any other row; the ids or the length tell.
    if isinstance(options.metadata, str | PathLike):
        headed = any(table.names)
        if key is None and _length(columns) == items + (-1 if headed else 1):
            table, columns, notes = _open(options, not headed)
            if headed and _looks_like_header(columns):
                raise _unequal(items - 1, items)
        elif key is not None and matrix.ids is not None and table.names[key] in matrix.ids:
            table, columns, notes = _open(options, False)
    for warning in notes.warnings:
        report.warn(f"In the metadata: {warning}")
    table = replace(table, names=[name or names.made_up(c) for c, name in enumerate(table.names)])
    if key is None or matrix.ids is None:
        return _by_order(table, columns, matrix, report)
    return _by_id(table, columns, key, matrix.ids, report)


def _open(options: ReadOptions, has_header: bool | None = None) -> tuple[Table, Columns, Report]:
    source: Any = options.metadata
    notes = Report()
    # An upload's paths are the server's business.
    name = "metadata" if options.name or not isinstance(source, str | PathLike) else str(source)
    with refusing_damage(name), ExitStack() as cleanup:
        if isinstance(source, str | PathLike) and _is_array(Path(source), options):
            source = pd.DataFrame(arrays_in(Path(source), "the metadata"))
            title = _NAMELESS if options.name else Path(options.metadata).stem
            source = source.set_axis([title], axis=1) if source.shape[1] == 1 else source
        if isinstance(source, str | PathLike):
            own = ReadOptions(name=name, limits=options.limits)
            table = open_file(Path(source), own, notes, cleanup, has_header)
        else:
            table = read_frame(pd.DataFrame(as_pandas(source)))
        if not isinstance(table, Table):
            raise InputError("The metadata must be a table. Give a CSV file or a DataFrame.")
        return table, dict(enumerate(table.columns(range(len(table.names))))), notes


def as_pandas(source: Any) -> Any:
    """Return a table of polars or Arrow as pandas has it, and anything else as it is."""
    return source.to_pandas() if hasattr(source, "to_pandas") else source


def _is_array(path: Path, options: ReadOptions) -> bool:
    if path.is_file():
        options.limits.check_bytes(path.stat().st_size)
    return path.is_file() and packed.signature(path).startswith(b"\x93NUMPY")


def _length(columns: Columns) -> int:
    return len(columns[0]) if columns else 0


def _looks_like_header(columns: Columns) -> bool:
    """Return whether a first cell is a usual column name, or a word above numbers."""
    for column in columns.values():
        first, *below = ids_of(column[:20])
        if names.is_id(first, whole=True) or names.is_attribute(first):
            return True
        if below and is_word(first) and all(map(is_number, below)):
            return True
    return False


def _key(table: Table, columns: Columns, ids: pd.Index | None, name: str | None) -> int | None:
    """Return the column that holds the most of the items' ids, if one holds enough."""
    if ids is None:
        return None
    shares = {}
    for position, column in columns.items():
        cells, title = ids_of(column), table.names[position]
        share = ids.isin(cells[cells != ""]).mean()
        # Small numbers match ids by chance, so they need a name or a place that says "id".
        likely = title == name or names.is_id(title) or (position == 0 and cells.is_unique)
        enough = 0 if title == name else 0.5 if likely else 0.9
        if share > enough and (likely or not ids.str.isdecimal().all()):
            shares[position] = (title == name, share)
    return max(shares, key=lambda position: shares[position], default=None)


def _by_order(table: Table, columns: Columns, matrix: Matrix, report: Report) -> pd.DataFrame:
    items = len(matrix.values)
    if _length(columns) != items:
        raise _unequal(_length(columns), items)
    if (key := _own_ids(table, columns, matrix.ids is not None)) is not None:
        report.warn(
            f"The metadata's ids in '{table.names[key]}' do not match the items', so it was joined "
            "by row order. Check the order, or name the items' ids with --id."
        )
    report.assume("The metadata was joined by row order.")
    return metadata_of(table, columns, items)


def _own_ids(table: Table, columns: Columns, expected: bool) -> int | None:
    """Return a column that looks like ids, other than the rows' numbers. Items with ids of their
    own make them `expected`, and then a first column of distinct cells will do."""
    for position, column in columns.items():
        name = table.names[position]
        if len(column) and is_embedded(column[0].as_py()):
            continue
        if names.is_id(name) or (expected and position == 0 and len(columns) > 1):
            cells = ids_of(column)
            counting = any(list(cells) == numbered(len(cells), first) for first in (0, 1))
            if cells.is_unique and (expected or not counting):
                return position
            if expected and names.is_id(name):
                return position
    return None


def _by_id(table: Table, columns: Columns, key: int, ids: pd.Index, report: Report) -> pd.DataFrame:
    keys = ids_of(columns.pop(key))
    side = metadata_of(table, columns, len(keys))
    report.assume(f"The metadata was joined by id, on its column '{table.names[key]}'.")
    if keys.equals(ids):
        return side
    wanted = keys.isin(ids) & (keys != "")
    side = side[wanted].set_axis(keys[wanted].rename(None))
    side = side[~side.reset_index(allow_duplicates=True).duplicated().to_numpy()]
    if not side.index.is_unique:
        raise InputError(
            f"The metadata has different rows for {listing(side.index[side.index.duplicated()])}. "
            "Keep one row for each id."
        )
    if len(missing := ids[np.logical_not(ids.isin(side.index))]):
        report.warn(f"No metadata for {counted(len(missing), 'item')}: {listing(missing, 3)}.")
    return side.reindex(ids).reset_index(drop=True)


def _unequal(rows: int, items: int) -> InputError:
    return InputError(
        f"The metadata has {counted(rows, 'row')} and the data {counted(items, 'item')}, and they "
        "share no ids. Give one row for each item, in the same order, or a column of ids in both."
    )
