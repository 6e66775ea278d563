"""A list of labels in one cell, and the list of their weights in another."""

import numpy as np
import pyarrow as pa

from untangle_dash.core.errors import InputError
from untangle_dash.readers.cells import is_number
from untangle_dash.readers.columns.profile import Profile
from untangle_dash.readers.formats.pairs import Pairs, entries_in, from_pairs
from untangle_dash.readers.limits import Limits
from untangle_dash.readers.matrix import Matrix
from untangle_dash.readers.shapes.lists import Lists

_ROWS, _WIDEST = 50, 100


def find_parallel(profile: Profile) -> Lists | None:
    texts = map(int, np.flatnonzero(~profile.numeric & ~profile.empty)[:_WIDEST])
    tops = {column: profile.text(column)[:_ROWS].to_pylist() for column in texts}
    weights = [column for column, cells in tops.items() if _are_weights(cells)]
    for weight in weights:
        lengths = [len(entries_in(cell)) for cell in tops[weight]]
        named = [c for c in tops if c not in weights and _are_names(tops[c], lengths)]
        if named:
            label = min(
                named, key=lambda c: (tops[c][0].strip("[( ")[:1].isdigit(), abs(c - weight))
            )
            names = profile.table.names
            about = (
                f"'{names[label]}' lists each item's labels and '{names[weight]}' their weights; "
                "labels not listed are 0."
            )
            return Lists([label, weight], about, _parse)
    return None


def _are_weights(cells: list[str]) -> bool:
    entries = []
    for cell in cells:
        entries.append(entries_in(cell[:100_000]))
        if not all(map(is_number, entries[-1])):
            return False
    return max(map(len, entries)) > 1 and any("." in "".join(row) for row in entries)


def _are_names(cells: list[str], lengths: list[int]) -> bool:
    rows = zip(map(entries_in, cells), lengths, strict=True)
    return all(len(row) == len(set(row)) == length for row, length in rows)


def _parse(columns: list[pa.Array], limits: Limits) -> Matrix:
    def pairs(row: int, labels: str, weights: str) -> Pairs:
        try:
            return list(zip(entries_in(labels), map(float, entries_in(weights)), strict=True))
        except ValueError:
            raise InputError(
                f"Row {row:,} should list a weight for each of its labels, but has '{labels[:60]}' "
                f"and '{weights[:60]}'. Correct or empty both cells."
            ) from None

    rows = enumerate(zip(*(column.to_pylist() for column in columns), strict=True), 1)
    return from_pairs((pairs(row, *cells) for row, cells in rows), limits)
