"""A column that lists each item's labels, as in `Action|Comedy`, or pairs of topic and weight."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from untangle_dash.readers import cells
from untangle_dash.readers.columns import names
from untangle_dash.readers.columns.profile import Profile
from untangle_dash.readers.formats.printouts import from_pairs, tuples
from untangle_dash.readers.limits import Limits
from untangle_dash.readers.matrix import Matrix, ids_of, summed
from untangle_dash.readers.shapes.wide import metadata_of
from untangle_dash.readers.table import Table

_LISTS = r"(?:.* )?(?:genres?|tags?|labels?|categories|category|topics|classes|subjects|types)"
_NOTHING = ["", "NA", "\\N", "nan", "(no genres listed)"]
_WIDEST = 500


@dataclass(frozen=True)
class Lists:
    columns: Sequence[int]
    separator: str | None
    """None for pairs such as (3, 0.25), which may also stand one in a column."""


def find_lists(profile: Profile, given: int | None = None) -> Lists | None:
    """Return the column of lists, if there is one. The user may have named it."""
    texts = [int(c) for c in np.flatnonzero(~profile.numeric & ~profile.empty)[:_WIDEST]]
    texts = texts if given is None else [given]
    if paired := [column for column in texts if _holds_pairs(profile.text(column))]:
        # A column that is blank in the sample may hold the last pair of a later row.
        spare = [int(c) for c in np.flatnonzero(profile.empty) if c > paired[0]]
        return Lists(paired + spare, None)
    merits = {
        (column, separator): merit
        for column in texts
        for separator in "|;, "
        if (merit := _merit(profile, column, separator, given is not None))
    }
    if not merits:
        return None
    column, separator = max(merits, key=lambda choice: merits[choice])
    return Lists([column], separator)


def _holds_pairs(column: pa.Array) -> bool:
    filled = [cell for cell in column[:2000].to_pylist() if cell not in ("", "[]", "None")]
    return bool(filled) and all(re.match(r"\[?\(", cell) and tuples(cell) for cell in filled)


def _merit(profile: Profile, column: int, separator: str, told: bool) -> tuple[bool, bool] | None:
    rows, entries = _entries(profile.text(column), separator)
    lengths = np.bincount(rows)
    if not len(rows) or lengths.max() < 2:
        return None
    named = told or names.says(profile.names[column], _LISTS)
    distinct = pc.count_distinct(entries).as_py()
    short = pc.mean(pc.utf8_length(entries)).as_py() <= 40
    reused = distinct <= 0.6 * len(entries)
    varied = len(set(lengths[lengths > 0])) > 1
    # Commas and spaces are also found in prose, addresses and a topic's keywords.
    likely = {
        "|": named or distinct < len(entries),
        ";": named or (reused and varied),
        ",": named,
        " ": named and reused and varied and lengths.max() > 2,
    }
    return (named, separator != " ") if likely[separator] and short and distinct >= 3 else None


def _entries(column: pa.Array, separator: str) -> tuple[np.ndarray, pa.Array]:
    """Return the row of each entry, and the entries without the marks of a Python list."""
    lists = pc.split_pattern(pc.replace_substring_regex(column, r"^\[(.*)\]$", r"\1"), separator)
    entries = pc.utf8_trim_whitespace(pc.list_flatten(lists))
    entries = pc.replace_substring_regex(entries, r"""^['"](.*)['"]$""", r"\1")
    real = pc.invert(pc.is_in(entries, pa.array(_NOTHING)))
    return np.asarray(pc.list_parent_indices(lists).filter(real)), entries.filter(real)


def load_lists(table: Table, lists: Lists, key: int | None, limits: Limits) -> Matrix:
    columns = dict(enumerate(table.columns(range(len(table.names)))))
    listed = [cells.text(columns.pop(column)).combine_chunks() for column in lists.columns]
    items = len(listed[0])
    if lists.separator is None:
        joined = pc.binary_join_element_wise(*listed, " ")
        matrix = from_pairs((tuples(cell.as_py()) for cell in joined), limits)
    else:
        rows, entries = _entries(listed[0], lists.separator)
        titles = pc.unique(entries).sort()
        labels = np.asarray(pc.index_in(entries, titles))
        values = summed(rows, labels, np.ones(len(rows)), (items, len(titles)), limits)
        matrix = Matrix(np.minimum(values, 1, out=values), titles.to_pylist())
    ids = None if key is None else ids_of(columns.pop(key))
    return replace(matrix, ids=ids, metadata=metadata_of(table, columns, items))
