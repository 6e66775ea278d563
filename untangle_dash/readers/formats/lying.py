"""Tables with so many columns that those can only be the items.

Much is done once for each column, so the choices are made on the first columns alone, and the
whole is then read by rows.
"""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from untangle_dash.core.errors import InputError
from untangle_dash.readers.cells import exact_text
from untangle_dash.readers.columns.names import name_of
from untangle_dash.readers.formats import dialect
from untangle_dash.readers.formats.encoding import open_text, read_lines
from untangle_dash.readers.formats.frames import read_frame
from untangle_dash.readers.formats.header import HEAD_ROWS, find_header
from untangle_dash.readers.formats.rows import Sieve
from untangle_dash.readers.options import ReadOptions
from untangle_dash.readers.report import Report
from untangle_dash.readers.table import Table, from_rows, in_memory

SPARE_ROWS = 100
"""Room for rows of metadata, beyond the most labels."""
_SHOWN = 300
_FEWEST = 10_000


def is_too_wide(width: int, options: ReadOptions) -> bool:
    """Named columns can be picked from a table of any width."""
    picking = options.labels is not None and not options.transpose
    return width > max(_FEWEST, 2 * options.limits.labels) and not picking


def width_of(head: str, delimiter: str) -> int:
    """Return about how many cells most lines have."""
    lines = [line for line in head.split("\n", 10)[:10] if line.strip()]
    if not lines or max(map(len, lines)) < _FEWEST:
        return 0
    bare = (re.sub(r'"[^"]*"?', "", line) if '"' in line else line for line in lines)
    counts = [
        len(line.split()) if delimiter == " " and "  " in line else line.count(delimiter)
        for line in bare
    ]
    return sorted(counts)[(len(counts) - 1) // 3]


def read_text(
    path: Path, encoding: str, delimiter: str, options: ReadOptions, report: Report
) -> Table:
    with open_text(path, encoding) as file:
        lines = []
        while line := read_lines(file, 0):
            lines.append(line)
            _check_rows(len(lines) - 1, options)
    if sum(len(line) > _FEWEST for line in lines) < 3:
        options.limits.check_labels(options.limits.labels + 1)
    arrays = {number: _split(line, delimiter) for number, line in enumerate(lines, 1)}
    del lines
    width = max(map(len, arrays.values()))
    # The same number of cells is cut from each row, so that a header stays one name short.
    cut = width - _SHOWN
    tops = [
        (number, (cells[: len(cells) - cut] if len(cells) > cut else cells[:_SHOWN]).to_pylist())
        for number, cells in arrays.items()
    ]
    header = find_header(tops[:HEAD_ROWS], report)
    sieve, kept, whole = Sieve(header), [], []
    for number, row in tops:
        for fitted in sieve.keep([(number, row)]):
            kept.append(fitted)
            whole.append(pa.concat_arrays([arrays[number], pa.repeat("", width)])[:width])
    sieve.tell(report)
    names = list(header.names) + [""] * (width - len(header.names))
    if header.cells:
        written = next(arrays[number] for number, row in tops if row == header.cells)
        names[len(header.names) :] = written[len(written) - cut :].to_pylist()
    table = in_memory(header.names, from_rows(kept, len(header.names)))
    return replace(table, across=lambda: (names, whole))


def _split(line: str, delimiter: str) -> pa.Array:
    if '"' in line:
        return pa.array(next(dialect.split(line, delimiter))[1], pa.string())
    one = pa.array([line.strip() if delimiter == " " else line])
    parts = pc.ascii_split_whitespace(one) if delimiter == " " else pc.split_pattern(one, delimiter)
    return pc.utf8_trim_whitespace(parts.values)


def read_wide_frame(frame: pd.DataFrame, options: ReadOptions) -> Table:
    _check_rows(len(frame), options)
    table = read_frame(frame.iloc[:, :_SHOWN])

    def across() -> tuple[list[str], list[pa.Array]]:
        starts = zip(
            *(exact_text(column).to_pylist() for column in table.columns(range(len(table.names)))),
            strict=True,
        )
        rest = frame.iloc[:, _SHOWN:]
        lines = [
            pa.concat_arrays([pa.array(start, pa.string()), _as_text(row)])
            for start, row in zip(starts, rest.to_numpy(), strict=True)
        ]
        return [*table.names, *map(name_of, rest.columns)], lines

    return replace(table, across=across)


def _as_text(row: np.ndarray) -> pa.Array:
    if row.dtype == object:
        return pa.array([None if pd.isna(cell) else str(cell) for cell in row], pa.string())
    return exact_text(pa.array(row, from_pandas=True))


def _check_rows(rows: int, options: ReadOptions) -> None:
    if rows > options.limits.labels + SPARE_ROWS:
        raise InputError(
            f"Both the rows and the columns are more than the limit of {options.limits.labels:,} "
            "labels. Choose some columns with --labels, or raise UNTANGLE_MAX_LABELS."
        )
