"""A row for each item and a column for each label."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd
import pyarrow as pa

from untangle_dash.core.arrays import empty_matrix
from untangle_dash.core.errors import counted
from untangle_dash.readers import cells
from untangle_dash.readers.account import Claim
from untangle_dash.readers.columns import names
from untangle_dash.readers.columns.sums import Run
from untangle_dash.readers.limits import Limits
from untangle_dash.readers.matrix import Gaps, Matrix, closed_up, ids_of, no_items, quoted
from untangle_dash.readers.report import Report
from untangle_dash.readers.shapes.margins import item_rows
from untangle_dash.readers.table import Batch, Parsed, Table
from untangle_dash.readers.values import Percents


def load_wide(
    table: Table,
    labels: Sequence[int],
    key: int | None,
    runs: Sequence[Run],
    limits: Limits,
    report: Report,
) -> tuple[Matrix, Claim]:
    """Stream a table into a matrix. The columns that are neither labels nor `key` are metadata."""
    limits.check_matrix(table.rows, len(labels))
    values = empty_matrix(table.rows, len(labels))
    flawed = np.zeros(table.rows, bool)
    rest: dict[int, list[pa.Array]] = {c: [] for c in range(len(table.names))}
    for column in labels:
        del rest[column]
    gaps, percents, start = Gaps(), Percents(), 0
    for batch in table.batches(labels):

        def name(row: int, label: int, batch: Batch = batch, start: int = start) -> str:
            item = f"row {start + row + 1:,}" if key is None else quoted(batch[key], row)
            return (
                f"{quoted(batch[labels[label]], row)} in '{table.names[labels[label]]}' of {item}"
            )

        rows = slice(start, start + len(batch[0]))
        if isinstance(batch, Parsed) and batch.numeric == list(labels):
            values[rows] = batch.values
        else:
            written = [batch[column] for column in labels]
            values[rows], flawed[rows] = gaps.fill(cells.numbers(written, table.decimal), name)
            percents.note(written, values[rows], start)
        for column, parts in rest.items():
            parts.append(batch[column])
        start = rows.stop
    if not start:
        raise no_items()
    gaps.tell(report)
    percents.settle(values[:start], report)
    others = {column: pa.chunked_array(parts) for column, parts in rest.items()}
    items = item_rows(values[:start], list(others.values()), report)
    claim = Claim(start, {*labels, *others})
    if not items.all():
        others = {column: whole.filter(items) for column, whole in others.items()}
    ids = None if key is None else ids_of(others.pop(key))
    matrix = Matrix(
        closed_up(values, items),
        [table.names[column] for column in labels],
        ids,
        metadata_of(table, others, int(items.sum())),
        flawed[:start][items],
    )
    for run in runs:
        _check_sums(matrix, [labels.index(column) for column in run.columns], run, report)
    named = [[table.names[column] for column in run.columns] for run in runs]
    return replace(matrix, runs=named), claim


def metadata_of(table: Table, columns: dict[int, pa.ChunkedArray], items: int) -> pd.DataFrame:
    typed = {column: cells.typed(parts, table.decimal) for column, parts in columns.items()}
    # Spreadsheets and trailing delimiters leave columns with neither a name nor a value.
    kept = [c for c in typed if typed[c].notna().any() or not names.is_made_up(table.names[c])]
    titles = names.unique([table.names[column] for column in kept])
    content = {title: typed[column] for title, column in zip(titles, kept, strict=True)}
    return pd.DataFrame(content, index=pd.RangeIndex(items), copy=False)


def _check_sums(matrix: Matrix, columns: list[int], run: Run, report: Report) -> None:
    """Warn of the rows that break the sum which the sample showed: a cell may have slipped."""
    sums = np.zeros(len(matrix.values))
    for column in columns:
        sums += matrix.values[:, column]
    odd = (np.abs(sums - run.total) > max(run.slack, 0.02 * run.total)) & (sums != 0)
    if matrix.flawed is not None:
        odd &= ~matrix.flawed
    if odd.any():
        row = int(odd.argmax())
        item = f"row {row + 1:,}" if matrix.ids is None else f"'{matrix.ids[row]}'"
        report.warn(
            f"Most rows sum to {run.total:g}, with {counted(int(odd.sum()), 'exception')}: {item} "
            f"sums to {sums[row]:g}. Check the values, or name the columns with --labels."
        )
