"""Cells that list each item's labels: `Action|Comedy`, pairs with weights, or a top few.

Entries must recur, or the column must have a name such as `genres`. Slashes and spaces separate
entries only under such a name, as they also occur in paths and in prose.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from untangle_dash.core.arrays import Ints
from untangle_dash.core.errors import InputError
from untangle_dash.readers import cells
from untangle_dash.readers.account import Claim
from untangle_dash.readers.columns import names
from untangle_dash.readers.columns.profile import Profile
from untangle_dash.readers.formats.pairs import Pairs, from_pairs, pairs_in
from untangle_dash.readers.limits import Limits
from untangle_dash.readers.matrix import Matrix, by_name, ids_of, summed
from untangle_dash.readers.shapes.wide import metadata_of
from untangle_dash.readers.table import Table

_LISTS = (
    r"(?:.* )?(?:genres?|tags?|labels?|categories|category|topics|classes|subjects|types|targets?)"
    r"(?: ids)?"
)
_NOTHING = ["", "NA", "\\N", "N/A", "nan", "(no genres listed)"]
_WIDEST = 500


@dataclass(frozen=True)
class Lists:
    columns: Sequence[int]
    about: str
    """How the columns are read, in a sentence."""
    parse: Callable[[list[pa.Array], Limits], Matrix]
    """Takes the text of the columns."""


def find_lists(profile: Profile, given: int | None = None) -> Lists | None:
    """Return the column of lists, if there is one. The user may have named it."""
    texts = [int(c) for c in np.flatnonzero(~profile.numeric & ~profile.empty)[:_WIDEST]]
    texts = texts if given is None else [given]
    if paired := _paired_columns(profile, texts):
        name = profile.table.names[paired[0]]
        about = f"Pairs of a label and its weight start in '{name}'; labels not listed are 0."
        return Lists(paired, about, _parse_pairs)
    merits = {
        (column, separator): merit
        for column in texts
        for separator in ("|", ";", ",", "><", "/", " ")
        if (merit := _merit(profile, column, separator, given is not None))
    }
    if not merits:
        return None
    column, separator = max(merits, key=lambda choice: merits[choice])
    about = f"'{profile.table.names[column]}' lists each item's labels, separated by '{separator}'."
    return Lists([column], about, partial(_parse_names, separator))


def _paired_columns(profile: Profile, texts: list[int]) -> list[int]:
    paired = [column for column in texts if _holds_pairs(profile.text(column))]
    if paired and pc.any(pc.starts_with(profile.text(paired[0]), "(")).as_py():
        # One pair in a cell. A column that is blank in the sample may hold a later row's last.
        return paired + [int(c) for c in np.flatnonzero(profile.empty) if c > paired[0]]
    return [c for c in paired if names.says(profile.names[c], _LISTS)][:1] or paired[:1]


def _holds_pairs(column: pa.Array) -> bool:
    filled = [cell for cell in column[:200].to_pylist() if cell not in ("", "[]", "{}", "None")]
    if not filled or not all(map(pairs_in, filled)):
        return False
    # One bare pair in each cell is more likely a time of day or a locus.
    return filled[0][0] in "[({" or any(len(pairs_in(cell)) > 1 for cell in filled)


def _parse_pairs(columns: list[pa.Array], limits: Limits) -> Matrix:
    def pairs(row: int, cell: str) -> Pairs:
        found = pairs_in(cell)
        if not found and cell.strip("[]{} ").replace("None", "").strip() not in _NOTHING:
            raise InputError(
                f"Row {row:,} should hold pairs of a label and its weight, but has '{cell[:60]}'. "
                "Correct or empty that cell."
            )
        return found

    joined = cells.text(pc.binary_join_element_wise(*columns, " "))
    return from_pairs((pairs(row, cell.as_py()) for row, cell in enumerate(joined, 1)), limits)


def _merit(profile: Profile, column: int, separator: str, told: bool) -> tuple[bool, ...] | None:
    rows, entries = _entries(profile.text(column), separator)
    lengths = np.bincount(rows)
    if not len(rows) or lengths.max() < 2:
        return None
    if cells.matches(entries, r"[-+]?\d*\.\d*[1-9]\d*(?:e[-+]?\d+)?").mean() > 0.9 and (
        pc.count_distinct(entries).as_py() > 0.6 * len(entries)
    ):
        return None  # measurements, where codes such as 250.01 would recur
    named = told or names.says(profile.names[column], _LISTS)
    distinct = pc.count_distinct(entries).as_py()
    short = pc.mean(pc.utf8_length(entries)).as_py() <= 40
    reused = distinct <= 0.6 * len(entries)
    varied = len(set(lengths[lengths > 0])) > 1
    # An entry of an address or a path keeps its place, where a label may come first or later.
    first = np.diff(rows, prepend=-1) > 0
    moves = pc.mean(pc.is_in(entries.filter(~first), entries.filter(first))).as_py() > 0.5
    # Commas and spaces are also found in prose and in a topic's keywords.
    likely = {
        "|": named or distinct < len(entries),
        ";": named or (reused and varied),
        ",": named or (reused and varied and moves and (lengths == 1).any()),
        "><": True,
        "/": named and moves,
        " ": named and reused and varied and moves,
    }
    if not likely[separator] or not short or distinct < 3:
        return None
    return named, separator not in " /", reused


def _entries(column: pa.Array, separator: str) -> tuple[Ints, pa.Array]:
    """Return the row of each entry, and the entries without brackets and quotes."""
    inner = pc.replace_substring_regex(column, r"^[\[{<](.*)[\]}>]$", r"\1")
    lists = pc.split_pattern(inner, separator)
    entries = pc.utf8_trim_whitespace(pc.list_flatten(lists))
    entries = pc.replace_substring_regex(entries, r"""^['"](.*)['"]$""", r"\1")
    real = pc.invert(pc.is_in(entries, pa.array(_NOTHING)))
    return np.asarray(pc.list_parent_indices(lists).filter(real)), entries.filter(real)


def _parse_names(separator: str, columns: list[pa.Array], limits: Limits) -> Matrix:
    rows, entries = _entries(columns[0], separator)
    labels, titles = by_name(entries)
    values = summed(rows, labels, np.ones(len(rows)), (len(columns[0]), len(titles)), limits)
    return Matrix(np.minimum(values, 1, out=values), titles)


def load_lists(table: Table, lists: Lists, key: int | None, limits: Limits) -> tuple[Matrix, Claim]:
    columns = dict(enumerate(table.columns(range(len(table.names)))))
    claim = Claim(len(columns[0]), set(columns))
    listed = [cells.text(columns.pop(column)).combine_chunks() for column in lists.columns]
    matrix = lists.parse(listed, limits)
    ids = None if key is None else ids_of(columns.pop(key))
    return replace(matrix, ids=ids, metadata=metadata_of(table, columns, len(listed[0]))), claim
