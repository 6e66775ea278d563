"""The account of a whole table: what a loader does not claim is named as left out."""

from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa

from untangle_dash.core.errors import InputError, counted, listing
from untangle_dash.readers import cells
from untangle_dash.readers.matrix import Matrix
from untangle_dash.readers.report import Report
from untangle_dash.readers.table import Batch, Table


@dataclass(frozen=True)
class Claim:
    """What of a table went into a matrix, or was shown to hold nothing of its own."""

    rows: int
    columns: Collection[int]
    why: str = ""
    """Why the other columns were of no use, and the way out."""


def accounted(
    table: Table, load: Callable[[Table], tuple[Matrix, Claim]], report: Report
) -> Matrix:
    """Return what `load` makes of a table, and warn of whatever it passes over."""
    passes = [0]

    def stream(numeric: Collection[int]) -> Iterator[Batch]:
        passes.append(0)
        for batch in table.batches(numeric):
            passes[-1] += len(batch[0])
            yield batch

    matrix, claim = load(replace(table, stream=stream))
    settle(max(passes), table.names, claim, report)
    return matrix


def settle(rows: int, names: Sequence[str], claim: Claim, report: Report) -> None:
    if claim.rows < rows:
        report.warn(f"Left out {rows - claim.rows:,} of the {rows:,} rows.")
    if unclaimed := sorted(set(range(len(names))).difference(claim.columns)):
        report.warn(
            f"Left out {counted(len(unclaimed), 'column')}: "
            f"{listing(names[column] for column in unclaimed)}. {claim.why}".strip()
        )
    report.size = report.size or (rows, len(names))


def close(matrix: Matrix, report: Report) -> None:
    """End a table's reading with what became of it."""
    if report.size:
        rows, columns = report.size
        facts = 0 if matrix.metadata is None else matrix.metadata.shape[1]
        report.assume(
            f"The table's {counted(rows, 'row')} and {counted(columns, 'column')} gave "
            f"{counted(len(matrix.values), 'item')}, {counted(len(matrix.labels), 'label')} and "
            f"{counted(facts, 'column') if facts else 'no columns'} of metadata."
        )


def with_rare_columns(table: Table) -> Table:
    """Return the table with a row in its sample for each column that only other rows fill."""
    if table.whole or not len(table.sample[0]):
        return table
    headed = any(table.names)
    lacking = np.flatnonzero(cells.numbers(table.sample, table.decimal).blank.all(axis=0))
    # What trailing delimiters leave is not worth a pass over a large file.
    wanted = [column for column in lacking.tolist() if table.names[column] or not headed]
    parts = [table.sample]
    with suppress(InputError):  # The loader meets the same fault, after the columns are known.
        for batch in table.batches() if wanted else ():
            filled = ~cells.numbers([batch[column] for column in wanted], table.decimal).blank
            found = np.asarray(filled.any(axis=0))
            if found.any():
                rows = np.unique(filled.argmax(axis=0)[found])
                parts.append([column.take(rows) for column in batch])
                wanted = [column for column, met in zip(wanted, found, strict=True) if not met]
            if not wanted:
                break
    if len(parts) == 1:
        return table
    return replace(table, sample=[pa.concat_arrays(part) for part in zip(*parts, strict=True)])
