"""Rows that name their cells, and may leave many out, gathered into compact columns."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from types import NoneType
from typing import Any

import numpy as np
import pyarrow as pa

from untangle_dash.core.arrays import Ints
from untangle_dash.readers.limits import Limits
from untangle_dash.readers.table import Batch, Table, batch_rows, sampled

WIDEST = 20_000
"""A table with more columns takes long to survey, so its labels must be named."""
_CELLS_AT_ONCE = 200_000


@dataclass(frozen=True)
class Column:
    values: pa.Array
    rows: Ints | None = None
    """The row of each value; None if every row has one."""
    default: str | None = None
    """What the other rows hold."""

    def cut(self, start: int, stop: int) -> pa.Array:
        if self.rows is None:
            return self.values[start:stop]
        first, last = np.searchsorted(self.rows, (start, stop))
        picks = np.full(stop - start, -1)
        picks[self.rows[first:last] - start] = np.arange(first, last)
        cells = self.values.take(pa.array(picks, mask=picks < 0))
        return cells if self.default is None else cells.fill_null(self.default)


@dataclass
class Gatherer:
    limits: Limits
    widest: int | None = None
    """With more columns than this, there are taken to be too many labels."""
    rows: int = 0
    _parts: dict[Any, list[tuple[pa.Array, Sequence[int]]]] = field(default_factory=dict)

    def add(self, rows: Iterable[Mapping[Any, Any]]) -> None:
        """Add rows of numbers, text and None."""
        waiting, cells = [], 0
        for row in rows:
            waiting.append(row)
            cells += len(row) + 1
            if cells > _CELLS_AT_ONCE:
                self._add(waiting)
                waiting, cells = [], 0
        if waiting:
            self._add(waiting)

    def add_columns(self, columns: Mapping[Any, Sequence[Any]], count: int) -> None:
        """Add `count` rows at once, from full columns."""
        self._check(columns, count)
        for key, values in columns.items():
            part = _array(values), range(self.rows, self.rows + count)
            self._parts.setdefault(key, []).append(part)
        self.rows += count

    def columns(self) -> dict[Any, Column]:
        """Hand over the columns, in the order in which they were met."""
        return {key: _joined(self._parts.pop(key), self.rows) for key in list(self._parts)}

    def _add(self, rows: list[Mapping[Any, Any]]) -> None:
        keys = list(rows[0])
        if all(list(row) == keys for row in rows):
            columns = zip(*(row.values() for row in rows), strict=True)
            self.add_columns(dict(zip(keys, columns, strict=True)), len(rows))
            return
        found: dict[Hashable, list[Any]] = defaultdict(list)
        for number, row in enumerate(rows, self.rows):
            for key, value in row.items():
                found[key] += number, value
        self._check(found, len(rows))
        for key, entries in found.items():
            numbers: Any = np.array(entries[::2])
            self._parts.setdefault(key, []).append((_array(entries[1::2]), numbers))
        self.rows += len(rows)

    def _check(self, keys: Iterable[Any], count: int) -> None:
        width = len(self._parts) + sum(key not in self._parts for key in keys)
        if self.widest is not None and width > self.widest:
            self.limits.check_labels(width)
        self.limits.check_cells(self.rows + count, width - 1)


def table_of(names: Sequence[str], columns: Sequence[Column], rows: int) -> Table:
    def stream() -> Iterator[Batch]:
        step = batch_rows(len(names))
        for start in range(0, rows, step):
            yield [column.cut(start, min(start + step, rows)) for column in columns]

    return sampled(names, rows, stream)


def _array(values: Sequence[Any]) -> pa.Array:
    """Return numbers as they are, and any mixture as text."""
    kinds = set(map(type, values)) - {NoneType}
    try:
        if kinds <= {int, float} or kinds == {str}:
            return pa.array(values)
    except (OverflowError, pa.ArrowInvalid, UnicodeError):  # too many digits, or half an emoji
        pass
    texts = (None if value is None else str(value).encode(errors="replace") for value in values)
    return pa.array(texts, pa.string())


def _joined(parts: list[tuple[pa.Array, Sequence[int]]], total: int) -> Column:
    kinds = {values.type for values, _ in parts} - {pa.null()}
    kind = pa.string()
    if kinds == {pa.int64()}:
        kind = pa.int64()
    elif kinds and kind not in kinds:
        kind = pa.float64()
    values = pa.concat_arrays([values.cast(kind, safe=False) for values, _ in parts])
    if sum(len(rows) for _, rows in parts) == total:
        return Column(values)
    return Column(values, np.concatenate([np.asarray(rows) for _, rows in parts]))
