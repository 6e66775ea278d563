"""Tables that already have types: DataFrames and Parquet."""

import json
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet

from untangle_dash.readers import cells
from untangle_dash.readers.columns.names import name_of
from untangle_dash.readers.formats import pictures
from untangle_dash.readers.limits import Limits
from untangle_dash.readers.table import Batch, Table, batch_rows, in_memory, sampled

_FLOATS = (pa.float64(), pa.float32())
_READING = b"untangle-dash"
_BYTES_AT_ONCE = 64 << 20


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
        column = column.astype("str")
    if (images := pictures.from_pil(column)) is not None:
        return images
    try:
        array = pa.array(column, from_pandas=True)
    except (pa.ArrowException, OverflowError, TypeError):
        array = pa.array(column.astype("str"), from_pandas=True)
    return _plain(array.combine_chunks() if isinstance(array, pa.ChunkedArray) else array)


def _plain(column: pa.Array) -> pa.Array:
    """Return a column as numbers, times or text, the types that the readers work with."""
    # The common case first and by NumPy: a wide table has very many short columns.
    if column.type in _FLOATS and not column.null_count and not np.isnan(column.to_numpy()).any():
        return column
    if pa.types.is_dictionary(column.type):
        return _plain(column.dictionary_decode())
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


def read_parquet(path: Path, limits: Limits) -> Table:
    with path.open("rb") as file:
        parquet = pyarrow.parquet.ParquetFile(file)
        schema, about = parquet.schema_arrow, parquet.metadata
    groups = map(about.row_group, range(about.num_row_groups))
    size = sum(group.total_byte_size for group in groups)
    limits.check_bytes(size, "Unpacked, the file")
    limits.check_cells(about.num_rows, sum(map(cells.is_numeric, schema)) - 1)
    # pandas stores its index last.
    index = (schema.pandas_metadata or {}).get("index_columns", [])
    stored = schema.names  # Made anew each time that it is asked for.
    order = sorted(range(len(schema)), key=lambda column: stored[column] not in index)
    names = [stored[column].strip() for column in order]
    rows = min(batch_rows(len(names)), _BYTES_AT_ONCE * about.num_rows // max(size, 1) + 1)

    def stream() -> Iterator[Batch]:
        with path.open("rb") as file:
            # Buffered, or Arrow would hold a whole row group, which is often the whole file.
            parquet = pyarrow.parquet.ParquetFile(file, buffer_size=1 << 16, pre_buffer=False)
            for batch in parquet.iter_batches(rows, use_threads=False):
                columns = batch.columns
                yield [_plain(columns[column]) for column in order]

    unnamed = ["" if name.startswith("__index_level_") else name for name in names]
    return replace(sampled(unnamed, about.num_rows, stream), reading=_reading(schema))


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
