"""What a table's sample shows about each of its columns."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from untangle_dash.core.arrays import Floats, Mask
from untangle_dash.readers import cells
from untangle_dash.readers.table import Table


@dataclass(frozen=True)
class Profile:
    table: Table
    names: Sequence[str]
    values: Floats
    """The sample's numbers; NaN where there is none."""
    blank: Mask
    numeric: Mask
    """For each column, whether it holds numbers, but for some blank or faulty cells."""
    logical: Mask
    """For each column, whether it holds true and false."""

    @classmethod
    def of(cls, table: Table) -> Self:
        found = cells.numbers(table.sample, table.decimal)
        valid = ~np.isnan(found.values)
        flat = pa.concat_arrays([_texts(column) for column in table.sample])

        def count(pattern: str, among: Mask) -> Floats:
            hits = np.zeros(among.size, bool)
            hits[among.T.ravel()] = cells.matches(cells.text(flat.filter(among.T.ravel())), pattern)
            return hits.reshape(among.shape[::-1]).sum(axis=1)

        numbers = valid.sum(axis=0)
        words = found.faulty.sum(axis=0) - count(cells.FAULT, found.faulty)
        whole = valid & (found.values == np.rint(found.values))
        codes = count(r"0\d+", whole) > 0
        logical = count("true|false", whole) > numbers / 2
        logical |= [column.type == pa.bool_() for column in table.sample]
        numeric = (numbers >= 2 * words) & ~codes & ~logical
        return cls(table, table.names, found.values, found.blank, numeric, logical)

    @property
    def rows(self) -> int:
        return len(self.values)

    @cached_property
    def empty(self) -> Mask:
        return np.asarray(self.blank.all(axis=0))

    @cached_property
    def has_numbers(self) -> Mask:
        return ~np.asarray(np.isnan(self.values).all(axis=0))

    @cached_property
    def filled(self) -> Floats:
        """The sample's numbers, with 0 wherever there is no finite one."""
        return np.where(np.isfinite(self.values), self.values, 0)

    @cached_property
    def whole(self) -> Mask:
        """For each column, whether it holds only whole numbers."""
        return self.numeric & (self.filled == np.rint(self.filled)).all(axis=0)

    @cached_property
    def unit(self) -> Mask:
        """For each column, whether its numbers are within 0..1."""
        return self.numeric & ((self.filled >= 0) & (self.filled <= 1.001)).all(axis=0)

    def text(self, column: int) -> pa.Array:
        return cells.text(self.table.sample[column])

    def distinct(self, column: int) -> int:
        return int(pc.count_distinct(self.text(column)).as_py())

    def mixes_units(self, columns: Sequence[int]) -> bool:
        """Return whether the columns' typical values differ too much to be of one kind."""
        typical = np.median(np.abs(self.filled[:, columns]), axis=0)
        # Sparse counts and shares differ in size too, but never stay so far from 0.
        if (typical == 0).mean() > 0.5 or self.unit[columns].all():
            return False
        return bool(typical.max() > 30 * typical[typical > 0].min())

    def is_counter(self, column: int) -> bool:
        """Return whether a column numbers the rows, allowing for gaps."""
        steps = np.diff(self.values[:, column])
        if not self.whole[column] or self.rows < 3:
            return False
        rising = (steps > 0).mean() > 0.99
        return bool(rising and (self.rows >= 8 or (steps == 1).all()))


def _texts(column: pa.Array) -> pa.Array:
    """Return text cells as they are and others as missing: patterns say nothing of those."""
    return column.cast(pa.string()) if cells.is_text(column) else pa.nulls(len(column), pa.string())
