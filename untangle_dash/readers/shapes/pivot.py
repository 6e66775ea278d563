"""Turn a long table into its matrix."""

from collections.abc import Collection, Iterator
from dataclasses import replace

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from untangle_dash.core.arrays import Ints
from untangle_dash.core.errors import InputError, counted, listing
from untangle_dash.readers import cells
from untangle_dash.readers.limits import Limits
from untangle_dash.readers.matrix import Gaps, Matrix, ids_of, in_order, no_items, quoted, summed
from untangle_dash.readers.report import Report
from untangle_dash.readers.shapes.long import FEWEST_PAIRS, Triple
from untangle_dash.readers.shapes.margins import SUMMARY
from untangle_dash.readers.shapes.wide import metadata_of
from untangle_dash.readers.table import Batch, Table


def load_long(table: Table, triple: Triple, limits: Limits, report: Report) -> Matrix:
    table = _without_totals(table, triple, report)
    key_parts: dict[int, list[pa.Array]] = {triple.item: [], triple.label: []}
    rest = [c for c in range(len(table.names)) if c not in (*key_parts, triple.value)]
    weights, faults, gaps = [], [], Gaps()
    for batch in table.batches([] if triple.value is None else [triple.value]):
        for column, parts in key_parts.items():
            parts.append(cells.text(batch[column]).dictionary_encode())
        limits.check_labels(len(key_parts[triple.label][-1].dictionary))
        values = pa.repeat(1.0, len(batch[0])) if triple.value is None else batch[triple.value]

        def name(row: int, _: int, batch: Batch = batch, values: pa.Array = values) -> str:
            item, label = quoted(batch[triple.item], row), quoted(batch[triple.label], row)
            return f"{quoted(values, row)} in {label} of {item}"

        filled, faulty = gaps.fill(cells.numbers([values], table.decimal), name)
        weights.append(filled[:, 0])
        faults.append(faulty)
    if not weights:
        raise no_items()
    gaps.tell(report)
    (items, ids), (labels, titles) = (_unified(parts) for parts in key_parts.values())
    pairs = len(pd.unique(items.astype(np.int64) * len(titles) + labels))
    if pairs <= FEWEST_PAIRS * len(ids):
        raise InputError(
            f"There is no item-by-label matrix: each '{table.names[triple.item]}' has one "
            f"'{table.names[triple.label]}' only. Export every label's value for each item."
        )
    limits.check_matrix(len(ids), len(titles))
    labels, label_names = in_order(labels, titles.to_pylist())
    matrix = summed(items, labels, np.concatenate(weights), (len(ids), len(titles)), limits)
    if repeats := len(items) - pairs:
        report.assume(f"Summed {counted(repeats, 'repeat')} of a pair of an item and a label.")
    flawed = np.bincount(items[np.concatenate(faults)], minlength=len(ids)) > 0
    return Matrix(matrix, label_names, ids_of(ids), _per_item(table, rest, items, report), flawed)


def _without_totals(table: Table, triple: Triple, report: Report) -> Table:
    """Return the table without the rows that have no label, and for an item none or `Total`."""

    def stream(numeric: Collection[int]) -> Iterator[Batch]:
        for batch in table.batches(numeric):
            odd = np.array(pc.equal(cells.text(batch[triple.label]), ""))
            odd[odd] = cells.matches(cells.text(batch[triple.item].filter(odd)), f"|{SUMMARY}")
            if odd.any():
                report.assume("Skipped rows that name no label and no item, such as a total.")
            yield [column.filter(~odd) for column in batch] if odd.any() else batch

    return replace(table, stream=stream)


def _unified(parts: list[pa.Array]) -> tuple[Ints, pa.Array]:
    """Return each row's position among the distinct cells, and those in order of appearance."""
    column = pa.chunked_array(parts).combine_chunks()
    return np.asarray(column.indices), column.dictionary


def _per_item(table: Table, rest: list[int], items: Ints, report: Report) -> pd.DataFrame:
    """Return the other columns that have one value for each item."""
    first = np.unique(items, return_index=True)[1]
    kept, varying = {}, []
    for position, column in zip(rest, table.columns(rest) if rest else [], strict=True):
        text = cells.text(column)
        if pc.all(pc.equal(text, text.take(first[items]))).as_py():
            kept[position] = column.take(first)
        else:
            varying.append(table.names[position])
    if varying:
        report.assume(f"Left out {listing(varying)}: the values differ within an item.")
    return metadata_of(table, kept, len(first))
