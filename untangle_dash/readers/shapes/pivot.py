"""Turn a long table into its matrix.

A further column with one value for each item becomes metadata, and one with one value for each
label describes the labels.
"""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from untangle_dash.core.arrays import Floats, Ints, Mask
from untangle_dash.core.errors import counted, listing
from untangle_dash.readers import cells
from untangle_dash.readers.account import Claim
from untangle_dash.readers.columns import names
from untangle_dash.readers.limits import Limits
from untangle_dash.readers.matrix import (
    Gaps,
    Matrix,
    ids_of,
    in_order,
    no_items,
    only_top_labels,
    quoted,
    summed,
)
from untangle_dash.readers.report import Report
from untangle_dash.readers.shapes.explain import described
from untangle_dash.readers.shapes.keys import combined, count, further_keys
from untangle_dash.readers.shapes.long import FEWEST_PAIRS, Triple
from untangle_dash.readers.shapes.margins import SUMMARY
from untangle_dash.readers.shapes.wide import metadata_of
from untangle_dash.readers.table import Batch, Table
from untangle_dash.readers.values import Percents


@dataclass(frozen=True)
class _Coded:
    """A column of the whole table."""

    codes: Ints
    """Each row's position in `texts`."""
    texts: pa.Array

    @classmethod
    def of(cls, parts: list[pa.Array]) -> "_Coded":
        column = pa.chunked_array(parts).combine_chunks()
        return cls(np.asarray(column.indices), column.dictionary)

    @property
    def blank(self) -> Mask:
        return np.asarray(pc.equal(self.texts, ""))[self.codes]

    def rows_for(self, groups: Ints) -> Ints | None:
        """Return for each group a row with its one value, blanks apart; None if it has several."""
        filled = np.flatnonzero(~self.blank)
        rows = np.empty(count(groups), np.int64)
        rows[groups] = np.arange(len(groups))
        rows[groups[filled]] = filled
        return rows if (self.codes[filled] == self.codes[rows[groups[filled]]]).all() else None

    def carried(self, items: Ints) -> "_Coded":
        """Return the column with the value above in the blanks among an item's rows."""
        starts = ~self.blank | (np.diff(items, prepend=-1) != 0)
        above = np.maximum.accumulate(np.where(starts, np.arange(len(items)), 0))
        return _Coded(self.codes[above], self.texts)


def load_long(table: Table, triple: Triple, limits: Limits, report: Report) -> tuple[Matrix, Claim]:
    skipped: list[int] = []
    table = _without_totals(table, triple, skipped, report)
    item, label, weights, faulty = _triples(table, triple, limits, report)
    rows = len(weights) + sum(skipped)
    rest = [
        c for c in range(len(table.names)) if c not in (triple.item, triple.label, triple.value)
    ]
    written = dict(zip(rest, table.columns(rest) if rest else [], strict=True))
    others = {c: _Coded.of([_encoded(part) for part in of.chunks]) for c, of in written.items()}
    keys, items = _keys(table, item.codes, label.codes, others)
    pairs = count(combined(items, label.codes))
    if pairs <= FEWEST_PAIRS * count(items):
        item_name, label_name = table.names[triple.item], table.names[triple.label]
        raise only_top_labels(f"each '{item_name}' has one '{label_name}' only")
    limits.check_matrix(count(items), len(label.texts))
    labels, titles = in_order(label.codes, label.texts.to_pylist())
    values = summed(items, labels, weights, (count(items), len(titles)), limits)
    if repeats := len(items) - pairs:
        report.warn(
            f"Added up {counted(repeats, 'repeat')} of a pair of an item and a label. If they "
            "are separate items, give each an id of its own."
        )
    ids, facts = _ids({triple.item: item} | keys, items)
    if keys:
        report.assume(
            f"Pairs repeat for each {listing(table.names[c] for c in keys)}, so that is part of "
            f"the item, as in '{ids[0]}'."
        )
    about, spent = (
        {},
        [triple.item, triple.label, *([] if triple.value is None else [triple.value])],
    )
    for column, coded in others.items():
        if column in keys:
            continue
        if (at := coded.rows_for(items)) is not None:
            facts[column] = written[column].take(at)
        elif (at := coded.rows_for(labels)) is not None:
            about[table.names[column]] = coded.texts.take(coded.codes[at]).to_pylist()
            spent.append(column)
        elif _numbers_rows(table.names[column], coded):
            report.assume(f"'{table.names[column]}' only numbers the rows.")
            spent.append(column)
    metadata = metadata_of(table, dict(sorted(facts.items())), len(ids))
    flawed = np.bincount(items[faulty], minlength=len(ids)) > 0
    matrix = Matrix(values, titles, ids, metadata, flawed)
    used = {*spent, *facts}
    why = "They differ within an item."
    if any(_has_numbers(others[column], table.decimal) for column in set(others) - used):
        why += " To take the values from one of them, use --value."
    return replace(matrix, descriptions=described(titles, about, report)), Claim(rows, used, why)


def _triples(
    table: Table, triple: Triple, limits: Limits, report: Report
) -> tuple[_Coded, _Coded, Floats, Mask]:
    """Return the items, labels and values of all rows, and which values were no numbers."""
    items, labels, weights, faults = [], [], [], []
    gaps, percents, start = Gaps(), Percents(), 0
    for batch in table.batches([] if triple.value is None else [triple.value]):
        items.append(_encoded(batch[triple.item]))
        labels.append(_encoded(batch[triple.label]))
        limits.check_labels(len(labels[-1].dictionary))
        values = pa.repeat(1.0, len(batch[0])) if triple.value is None else batch[triple.value]

        def name(row: int, _: int, batch: Batch = batch, values: pa.Array = values) -> str:
            item, label = quoted(batch[triple.item], row), quoted(batch[triple.label], row)
            return f"{quoted(values, row)} in {label} of {item}"

        filled, faulty = gaps.fill(cells.numbers([values], table.decimal), name)
        percents.note([values], filled, start)
        weights.append(filled)
        faults.append(faulty)
        start += len(filled)
    if not weights:
        raise no_items()
    gaps.tell(report)
    percents.settle(whole := np.concatenate(weights), report)
    item = _Coded.of(items)
    if nameless := int(item.blank.sum()):
        report.warn(
            f"{counted(nameless, 'row')} with no '{table.names[triple.item]}' made one item "
            "together. Name the item in each row."
        )
    return item, _Coded.of(labels), whole[:, 0], np.concatenate(faults)


def _encoded(column: pa.Array) -> pa.Array:
    return cells.text(column).dictionary_encode()


def _without_totals(table: Table, triple: Triple, skipped: list[int], report: Report) -> Table:
    """Return the table without the rows that have no label, and for an item none or `Total`."""

    def stream(numeric: Collection[int]) -> Iterator[Batch]:
        skipped.clear()
        for batch in table.batches(numeric):
            odd = np.array(pc.equal(cells.text(batch[triple.label]), ""))
            odd[odd] = cells.matches(cells.text(batch[triple.item].filter(odd)), f"|{SUMMARY}")
            skipped.append(int(odd.sum()))
            yield [column.filter(~odd) for column in batch] if odd.any() else batch
        if any(skipped):
            report.assume("Skipped rows that name no label and no item, such as a total.")

    return replace(table, stream=stream)


def _keys(
    table: Table, items: Ints, labels: Ints, others: dict[int, _Coded]
) -> tuple[dict[int, _Coded], Ints]:
    """Return the further keys of the whole table, and each row's item."""
    if not others or count(combined(items, labels)) == len(items):
        return {}, items
    carried = {column: coded.carried(items) for column, coded in others.items()}
    likely = [column for column in others if names.says(table.names[column], names.FACET)]
    codes = {column: coded.codes for column, coded in carried.items()}
    keys, split = further_keys(items, labels, codes, likely)
    return {column: carried[column] for column in keys}, split


def _ids(keys: dict[int, _Coded], items: Ints) -> tuple[pd.Index, dict[int, pa.ChunkedArray]]:
    """Return the items' ids, and their parts as metadata if there are several."""
    first = np.unique(items, return_index=True)[1]
    parts = {column: keys[column].texts.take(keys[column].codes[first]) for column in sorted(keys)}
    ids = ids_of(pc.binary_join_element_wise(*parts.values(), ", "))
    return ids, {c: pa.chunked_array([part]) for c, part in parts.items() if len(parts) > 1}


def _numbers_rows(name: str, column: _Coded) -> bool:
    nameless = names.is_made_up(name) or names.is_key(name)
    distinct = len(column.texts) == len(column.codes)
    return nameless and distinct and bool(cells.matches(column.texts, r"\d+").all())


def _has_numbers(column: _Coded, decimal: str) -> bool:
    return not np.isnan(cells.numbers([column.texts[:100]], decimal).values).all()
