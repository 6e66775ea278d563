"""Columns as keys: their codes, those that an item needs besides its name, and named-once cells."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from untangle_dash.core.arrays import Ints
from untangle_dash.readers import cells
from untangle_dash.readers.columns.profile import Profile
from untangle_dash.readers.table import Batch, Table, sampled

_LEADING = 8


def codes_of(column: pa.Array) -> Ints:
    """Return each cell's position among the distinct ones, in order of appearance."""
    return np.asarray(column.dictionary_encode().indices, np.int64)


def combined(first: Ints, second: Ints) -> Ints:
    return pd.factorize(first.astype(np.int64) * (int(second.max()) + 1) + second)[0]


def count(codes: Ints) -> int:
    return int(codes.max()) + 1


def further_keys(
    items: Ints, labels: Ints, others: Mapping[int, Ints], likely: Collection[int]
) -> tuple[list[int], Ints]:
    """Return the columns that tell repeated pairs apart, and the items that they make.

    A key splits items into like items, each with several labels. A row number or a second value
    splits them into single rows. Keys that leave many repeats count only if `likely` by name.
    """
    steps = [(-1, items, count(combined(items, labels)))]
    while steps[-1][2] < len(items):
        _, now, pairs = steps[-1]
        fitting = []
        for column, codes in others.items():
            split = combined(now, codes)
            if count(now) < count(split) and count(codes) < count(split):
                found = count(combined(split, labels))
                dense = found / count(split) >= max(1.3, 0.4 * pairs / count(now))
                if dense and count(split) - count(now) <= 2 * (found - pairs):
                    fitting.append((column, split, found))
        if not fitting:
            break
        steps.append(max(fitting, key=lambda step: (step[2], -count(step[1]), step[0] in likely)))
    if len(items) - steps[-1][2] > 0.3 * (len(items) - steps[0][2]):
        named = {column: codes for column, codes in others.items() if column in likely}
        if len(named) < len(others):
            return further_keys(items, labels, named, likely)
    return [column for column, *_ in steps[1:]], steps[-1][1]


def named_once(profile: Profile) -> list[int]:
    """Return the leading columns that look filled only where their value changes."""
    found = []
    for column in range(min(len(profile.names), _LEADING)):
        blank = profile.blank[:, column]
        keyed = profile.whole[column] or not profile.numeric[column]
        if keyed and not blank[0] and blank.mean() >= 0.3 and not profile.logical[column]:
            named = codes_of(profile.text(column).filter(~blank))
            if len(named) > 1 and (np.diff(named) != 0).mean() > 0.95:
                found.append(column)
    return found


def filled_down(table: Table, columns: Collection[int]) -> Table:
    """Return the table with the value above in each blank cell of some columns."""

    def stream(numeric: Collection[int] = ()) -> Iterator[Batch]:
        above = dict.fromkeys(columns, "")
        for batch in table.batches(numeric):
            batch = list(batch)
            for column in columns:
                text = cells.text(batch[column])
                text = pc.fill_null_forward(pc.if_else(pc.equal(text, ""), None, text))
                batch[column] = text.fill_null(above[column])
                above[column] = batch[column][-1].as_py()
            yield batch

    # A sample's stretches may start below the row that has the name.
    fresh = sampled(table.names, table.rows, stream)
    sample = [
        pa.nulls(len(new), new.type) if old.null_count == len(old) else new
        for old, new in zip(table.sample, fresh.sample, strict=True)
    ]
    return replace(table, sample=sample, whole=fresh.whole, stream=stream)
