"""Tables that already have types: DataFrames, and Arrow's batches as Parquet holds them."""

import ast
import json
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet

from untangle_dash.core.text import TEXT
from untangle_dash.readers import cells
from untangle_dash.readers.columns.names import name_of
from untangle_dash.readers.formats import pictures
from untangle_dash.readers.limits import Limits
from untangle_dash.readers.report import Report
from untangle_dash.readers.table import Batch, Table, batch_rows, in_memory, sampled

_FLOATS = (pa.float64(), pa.float32())
_READING = b"untangle-dash"
_BYTES_AT_ONCE = 64 << 20

Batches = Callable[[], Iterator[pa.RecordBatch]]


def read_frame(frame: pd.DataFrame) -> Table:
    """Return a DataFrame's columns, after its index unless that only counts the rows."""
    index = frame.index
    counts = index.names == [None] and index.equals(pd.RangeIndex(len(index)))
    levels = [] if counts else [index.get_level_values(n) for n in range(index.nlevels)]
    names = ["" if level.name is None else name_of(level.name) for level in levels]
    columns = [*levels, *(column for _, column in frame.items())]
    return in_memory([*names, *map(name_of, frame.columns)], list(map(_from_pandas, columns)))


def _from_pandas(column: pd.Series | pd.Index) -> pa.Array:
    if isinstance(column.dtype, pd.SparseDtype):
        column = column.astype(column.dtype.subtype)
    if isinstance(column.dtype, pd.PeriodDtype | pd.IntervalDtype):
        column = column.astype(TEXT)
    if (images := pictures.from_pil(column)) is not None:
        return images
    try:
        array = pa.array(column, from_pandas=True)
    except (pa.ArrowException, OverflowError, TypeError):
        array = pa.array(column.astype(TEXT), from_pandas=True)
    return _plain(array.combine_chunks() if isinstance(array, pa.ChunkedArray) else array)


def _plain(column: pa.Array) -> pa.Array:
    """Return a column as numbers, times or text, the types that the readers work with."""
    # The common case first and by NumPy: a wide table has very many short columns.
    if column.type in _FLOATS and not column.null_count and not np.isnan(column.to_numpy()).any():
        return column
    if pa.types.is_dictionary(column.type):
        return _plain(column.dictionary).take(column.indices)
    if pa.types.is_floating(column.type):
        column = column.cast(pa.float32()) if column.type == pa.float16() else column
        missing = pc.is_nan(column)  # NaN is how pandas writes a blank
        return pc.if_else(missing, None, column) if pc.any(missing).as_py() else column
    if cells.is_numeric(column) or pa.types.is_temporal(column.type):
        return column
    if (images := pictures.from_bytes(column)) is not None:
        return images
    try:
        if hasattr(column.type, "value_type") and pa.types.is_floating(column.type.value_type):
            exact = column.cast(pa.list_(pa.float64())).cast(pa.list_(pa.string()))
            return pc.binary_join_element_wise("[", pc.binary_join(exact, ","), "]", "")
        return column.cast(pa.string())
    except pa.ArrowException:
        return pa.array([str(c) if c is not None else None for c in column.to_pylist()], "string")


def read_parquet(path: Path, limits: Limits, report: Report) -> Table:
    with path.open("rb") as file:
        parquet = pyarrow.parquet.ParquetFile(file)
        schema, about = parquet.schema_arrow, parquet.metadata
    groups = map(about.row_group, range(about.num_row_groups))
    size = sum(group.total_byte_size for group in groups)
    check_stored(schema, about.num_rows, size, limits)
    rows = min(batch_rows(len(schema) or 1), _BYTES_AT_ONCE * about.num_rows // max(size, 1) + 1)

    def batches() -> Iterator[pa.RecordBatch]:
        with path.open("rb") as file:
            # Buffered, or Arrow would hold a whole row group, which is often the whole file.
            parquet = pyarrow.parquet.ParquetFile(file, buffer_size=1 << 16, pre_buffer=False)
            yield from parquet.iter_batches(rows, use_threads=False)

    return read_stored(schema, about.num_rows, batches, report)


def check_stored(schema: pa.Schema, rows: int, size: int, limits: Limits) -> None:
    limits.check_bytes(size, "Unpacked, the file")
    limits.check_cells(rows, max(sum(map(cells.is_numeric, schema)) - 1, 1))


def read_stored(schema: pa.Schema, rows: int, batches: Batches, report: Report) -> Table:
    """Return the Table of Arrow batches; if pandas saved them, as `read_frame` would give it."""
    notes = schema.pandas_metadata or {}
    stored = schema.names  # Made anew each time that it is asked for.
    index = notes.get("index_columns", [])
    levels = [stored.index(level) for level in index if isinstance(level, str) and level in stored]
    titles = {column.get("field_name"): column["name"] for column in notes.get("columns", [])}
    names = [_level_name(titles.get(stored[level], stored[level])) for level in levels]
    order = [*levels, *(column for column in range(len(stored)) if column not in levels)]
    tiered = len(notes.get("column_indexes", [])) > 1
    names += [_column_name(stored[column], tiered) for column in order[len(levels) :]]
    if len(levels) == 1 and not names[0] and _counts_rows(levels[0], batches):
        names, order = names[1:], order[1:]
    ranges = _ranges(index, rows, report)

    def stream() -> Iterator[Batch]:
        start = 0
        for batch in batches():
            columns, stop = batch.columns, start + len(batch)
            parts = (ids[start:stop] for ids in ranges.values())
            counted = [pa.array(np.arange(part.start, part.stop, part.step)) for part in parts]
            yield [*counted, *(_plain(columns[column]) for column in order)]
            start = stop

    return replace(sampled([*ranges, *names], rows, stream), reading=_reading(schema))


def _level_name(name: object) -> str:
    return "" if name is None or str(name).startswith("__index_level_") else name_of(name)


def _column_name(stored: str, tiered: bool) -> str:
    """pandas saves the levels of a column's name as the text of a tuple."""
    if tiered and stored.startswith("("):
        with suppress(ValueError, SyntaxError):
            return name_of(ast.literal_eval(stored))
    return _level_name(stored)


def _counts_rows(column: int, batches: Batches) -> bool:
    start = 0
    for batch in batches():
        if not batch.column(column).equals(pa.array(np.arange(start, start + len(batch)))):
            return False
        start += len(batch)
    return True


def _ranges(index: list[Any], rows: int, report: Report) -> dict[str, range]:
    """Return a RangeIndex by its name, unless it only counts the rows. It is in no column."""
    for level in index:
        if isinstance(level, dict) and level.get("kind") == "range":
            name = _level_name(level["name"])
            ids = range(level["start"], level["stop"], level["step"])
            if not name and ids == range(len(ids)):
                break
            if len(ids) == rows:
                return {name: ids}
            report.warn(
                f"Left out the index that pandas saved: it has {len(ids):,} ids for {rows:,} "
                "rows. Save the ids as a column, with reset_index()."
            )
    return {}


def with_reading(
    table: pa.Table, id: str, labels: list[str], groups: dict[str, list[str]], scale: str
) -> pa.Table:
    """Return a table that, as Parquet, tells `read_parquet` how it is to be read."""
    reading = {"id": id, "labels": labels, "groups": groups, "scale": scale}
    return table.replace_schema_metadata({_READING: json.dumps(reading)})


def _reading(schema: pa.Schema) -> dict[str, Any]:
    """Another tool may have dropped columns and kept the note. Then it is passed over."""
    reading = json.loads((schema.metadata or {}).get(_READING, "{}"))
    fits = reading and {reading["id"], *reading["labels"]} <= set(schema.names)
    return {name: reading[name] for name in ("id", "labels", "groups", "scale")} if fits else {}
