"""A row for each pair of an item and a label."""

from dataclasses import dataclass
from itertools import permutations

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from untangle_dash.core.arrays import Ints
from untangle_dash.core.errors import InputError, counted, listing
from untangle_dash.readers import cells
from untangle_dash.readers.columns import names, sums
from untangle_dash.readers.columns.labels import Guess
from untangle_dash.readers.columns.profile import Profile
from untangle_dash.readers.limits import Limits
from untangle_dash.readers.matrix import Gaps, Matrix, ids_of, no_items, quoted, summed
from untangle_dash.readers.report import Report
from untangle_dash.readers.shapes.wide import metadata_of
from untangle_dash.readers.table import Batch, Table

_LABEL = (
    r"(?:.* )?(?:topic|label|class|category|cluster|variable|genre|tag|type|celltype|taxon|otu"
    r"|species|genus|phylum|component|signature|party|venue|k)(?: id| name| no)?"
)
_VALUE = (
    r"(?:.* )?(?:value|val|gamma|beta|theta|p|q|prob|proba|probability|score|weight|share|count|n"
    r"|proportion|prop|fraction|percent|pct|abundance|freq|frequency|votes|membership|rating)"
)
_WIDEST = 40


@dataclass(frozen=True)
class Triple:
    item: int
    label: int
    value: int | None
    """None where each row counts once."""
    sure: bool = True


def find_triple(
    profile: Profile, wide: Guess, item: int | None = None, label: int | None = None
) -> Triple | None:
    """Return the columns of a long table, or None. The user may have named `item` or `label`."""
    used = [c for c in range(len(profile.names)) if not profile.empty[c]]
    if len(used) > _WIDEST or (label is None and len(wide.labels) >= 3 and wide.runs):
        return None
    numeric = [c for c in used if profile.numeric[c] and c not in (item, label)]
    value = max(numeric, key=lambda c: _value_merit(profile, c), default=None)
    if len(used) == 2:
        value = None
    elif value is None:
        return None
    keys = [c for c in used if c != value and (profile.whole[c] or not profile.numeric[c])]
    keys += [column for column in (item, label) if column is not None]
    codes = {column: _codes(profile.text(column)) for column in keys}
    merits = {
        pair: merit
        for pair in permutations(sorted(codes), 2)
        if item in (None, pair[0]) and label in (None, pair[1])
        if (merit := _merit(profile, codes, pair, value, wide, label is not None))
    }
    if not merits:
        return None
    best = max(merits, key=lambda pair: merits[pair])
    sure = (item, label) != (None, None) or merits[best] > merits.get(best[::-1], ())
    return Triple(best[0], best[1], value, sure)


def _value_merit(profile: Profile, column: int) -> tuple[bool, bool, int]:
    graded = not profile.whole[column]
    return names.says(profile.names[column], _VALUE), graded, column


def _codes(column: pa.Array) -> Ints:
    return np.asarray(column.dictionary_encode().indices, np.int64)


def _merit(
    profile: Profile,
    codes: dict[int, Ints],
    pair: tuple[int, ...],
    value: int | None,
    wide: Guess,
    told: bool,
) -> tuple[float, ...]:
    """Return how well two columns do as item and label; nothing if they cannot be."""
    items, labels = codes[pair[0]], codes[pair[1]]
    pairs = len(np.unique(items * (labels.max() + 1) + labels))
    named = names.says(profile.names[pair[1]], _LABEL)
    valued = value is not None and names.says(profile.names[value], _VALUE)
    # A sample of a table that is sorted by label may hold no item twice.
    repeats = pairs > items.max() + 1 or not profile.table.whole
    if not told:
        spare = [column for column in wide.labels if column not in (*pair, value)]
        graded = value is not None and not profile.whole[value]
        worded = not profile.numeric[list(pair)].all()
        if not repeats or labels.max() < 1 or pairs == labels.max() + 1:
            return ()
        if not (named and valued) and (spare or not (graded or worded or valued)):
            return ()
        if len(wide.labels) >= 3 and (pairs < 0.8 * profile.rows or (spare and wide.reason)):
            return ()
        if value is None and profile.numeric[pair[1]] and not named:
            return ()
    wholes = value is not None and sums.are_wholes(np.bincount(items, profile.filled[:, value]))
    hints = 2 * named + names.is_id(profile.names[pair[0]])
    hints -= names.says(profile.names[pair[0]], _LABEL)
    return round(pairs / profile.rows, 1), labels.max() >= 2, hints, wholes


def load_long(table: Table, triple: Triple, limits: Limits, report: Report) -> Matrix:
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
    if len(ids) == len(items):
        raise InputError(
            f"There is no item-by-label matrix: each '{table.names[triple.item]}' has one "
            f"'{table.names[triple.label]}' only. Export every label's value for each item."
        )
    limits.check_matrix(len(ids), len(titles))
    labels, label_names = _in_order(labels, titles.to_pylist())
    matrix = summed(items, labels, np.concatenate(weights), (len(ids), len(titles)), limits)
    if repeats := int(pd.Index(items.astype(np.int64) * len(titles) + labels).duplicated().sum()):
        report.assume(f"Summed {counted(repeats, 'repeat')} of a pair of an item and a label.")
    flawed = np.bincount(items[np.concatenate(faults)], minlength=len(ids)) > 0
    return Matrix(matrix, label_names, ids_of(ids), _per_item(table, rest, items, report), flawed)


def _unified(parts: list[pa.Array]) -> tuple[Ints, pa.Array]:
    """Return each row's position among the distinct cells, and those in order of appearance."""
    column = pa.chunked_array(parts).combine_chunks()
    return np.asarray(column.indices), column.dictionary


def _in_order(codes: Ints, titles: list[str]) -> tuple[Ints, list[str]]:
    """Sort labels that are numbers: in a sparse table they first appear in no useful order."""
    if not all(title.removeprefix("-").isdecimal() for title in titles):
        return codes, [title or "(blank)" for title in titles]
    order = sorted(range(len(titles)), key=lambda code: int(titles[code]))
    return np.argsort(order).astype(codes.dtype)[codes], [titles[code] for code in order]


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
