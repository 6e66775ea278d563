"""What every tabular format becomes: named columns, a sample, and a way to stream the rest."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

import numpy as np
import pyarrow as pa

from untangle_dash.core.arrays import Floats
from untangle_dash.core.errors import InputError

WHOLE_CELLS = 200_000
"""A table up to this size is its own sample."""
SAMPLE_CELLS = 40_000
SAMPLE_ROWS = 200
STRETCHES = 50
"""A sample comes from at least so many places, as files are often sorted."""

Batch = list[pa.Array]
"""Some rows, as one array for each column."""


class Parsed(Batch):
    """A Batch whose `numeric` columns are also at hand as one matrix with no gaps."""

    def __init__(self, columns: Batch, numeric: list[int], values: Floats) -> None:
        super().__init__(columns)
        self.numeric, self.values = numeric, values


@dataclass(frozen=True)
class Table:
    names: Sequence[str]
    """Empty where a column has no name."""
    rows: int
    """At least the number of rows: skipped lines may be counted."""
    sample: Batch
    """Stretches of rows from all through the table; every row if `whole`."""
    whole: bool
    stream: Callable[[Collection[int]], Iterator[Batch]]
    """Yields all rows. It is told which columns are wanted as numbers, and may parse them."""
    decimal: str = "."
    reading: Mapping[str, Any] = field(default_factory=dict)
    """The options that the file itself asks for."""
    facts: Collection[int] = ()
    """The columns that are known to be metadata, whatever they hold."""
    across: Callable[[], tuple[Sequence[str], list[pa.Array]]] | None = None
    """Set if these are only the first columns of a table that is too wide to have items in rows.

    Returns all the names, and each row as an array of text.
    """

    def batches(self, numeric: Collection[int] = ()) -> Iterator[Batch]:
        return (batch for batch in self.stream(numeric) if len(batch[0]))

    def columns(self, wanted: Sequence[int]) -> list[pa.ChunkedArray]:
        parts = [[batch[column] for column in wanted] for batch in self.batches()]
        return [pa.chunked_array(chunks) for chunks in zip(*parts, strict=True)]


def sample_share(rows: float, width: int) -> float:
    """Return the share of a table's rows that make its sample."""
    if rows * width <= WHOLE_CELLS:
        return 1
    return min(1, max(SAMPLE_CELLS / width, SAMPLE_ROWS) / rows)


def batch_rows(width: int) -> int:
    return max(250_000 // width, 500)


def sampled(names: Sequence[str], rows: int, stream: Callable[[], Iterable[Batch]]) -> Table:
    """Return the Table of a source that can be streamed again and again."""
    if not names:
        raise InputError("There is no item-by-label matrix: the table has no columns.")
    share = sample_share(rows, len(names))
    period = max(rows / STRETCHES, 1)
    taken, start = [], 0
    for batch in stream():
        picks = np.flatnonzero(np.arange(start, start + len(batch[0])) % period < share * period)
        start += len(batch[0])
        if len(picks):
            taken.append(pa.record_batch(batch, names=[""] * len(batch)).take(picks))
    sample = [pa.concat_arrays(parts) for parts in zip(*(t.columns for t in taken), strict=True)]
    sample = sample or from_rows([], len(names))
    return Table(names, rows, sample, share == 1, lambda _: iter(stream()))


def in_memory(names: Sequence[str], columns: Batch) -> Table:
    rows = len(columns[0]) if columns else 0

    def stream() -> Iterator[Batch]:
        step = batch_rows(len(names))
        for start in range(0, rows, step):
            yield [column[start : start + step] for column in columns]

    return sampled(names, rows, stream)


def from_rows(rows: Sequence[Sequence[str]], width: int) -> Batch:
    if not rows:
        return [pa.array([], pa.string())] * width
    return [pa.array(column, pa.string()) for column in zip(*rows, strict=True)]


def batched(rows: Iterable[Sequence[str]], width: int) -> Iterator[Batch]:
    rest = iter(rows)
    while part := list(islice(rest, batch_rows(width))):
        yield from_rows(part, width)
