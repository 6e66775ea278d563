"""Rows of a wide table that sum up the items, and are none themselves."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from untangle_dash.core.arrays import Floats, Mask
from untangle_dash.core.errors import listing
from untangle_dash.readers import cells
from untangle_dash.readers.columns import names
from untangle_dash.readers.report import Report

SUMMARY = (
    r"(?:grand |column |sub ?)?(?:totals?|sum|mean|average)|all|overall|(?:ins)?gesamt|summe|totaal"
)
_FOOT = 6
_SECTIONS = (100, 10_000)
"""How far to look for a subtotal: first near, then far."""
_COLUMNS_TRIED = 10
_LONGEST_TITLES = 50
"""In bytes on average. Longer cells are texts, which may happen to end in such a word."""


def item_rows(values: Floats, others: list[pa.ChunkedArray], report: Report) -> Mask:
    """Return which rows are no summaries, and name those that are. `others` may name the rows."""

    def title(row: int) -> str:
        found = [cells.text(column[row : row + 1])[0].as_py() for column in others[:5]]
        called = (cell for cell in found if names.says(cell, SUMMARY))
        return str(next(called, next(filter(cells.is_word, found), f"row {row + 1:,}")))

    def is_summary(row: int, of: slice) -> bool:
        # An unnamed one must be exact, and too large to be so by chance.
        called, count = names.says(title(row), SUMMARY), int(kept[of].sum())
        if not count or (not called and (count < 5 or not _is_large(values[row]))):
            return False
        total = values[of].sum(axis=0, dtype=np.float64)
        total -= values[of][~kept[of]].sum(axis=0, dtype=np.float64)
        if not called:
            return bool(np.allclose(values[row], total, rtol=1e-6, atol=0))
        slack = 0.02 * np.abs(values[row]).max()
        return any(np.allclose(values[row], x, atol=slack) for x in (total, total / count))

    kept, rows = np.ones(len(values), bool), range(len(values))
    kept[_subtotals(values) or [rows[-1 - row] for row in _subtotals(values[::-1])]] = False
    # What follows a total, a row of percentages say, is no item either.
    foot = (row for row in rows[2:][-_FOOT:] if is_summary(row, slice(row)))
    stop = next(foot, len(rows))
    kept[stop:] = False
    kept[0] &= not (stop > 2 and is_summary(0, slice(1, stop)))
    if dropped := [title(int(row)) for row in np.flatnonzero(~kept)]:
        plain = all(names.says(name, SUMMARY) for name in dropped)
        tell = report.assume if plain else report.warn
        tell(f"Left out as summaries of the other rows: {listing(dropped)}.")
    _warn_of_totals(
        [column if kept.all() else column.filter(kept) for column in others[:2]], report
    )
    return kept


def _is_large(row: Floats) -> bool:
    return bool(np.count_nonzero(row > 2) >= 3)


def _subtotals(values: Floats) -> list[int]:
    """Return the rows that are each exactly the sum of those since the last, if several are."""
    found: list[int] = []
    start = sums_of_several = 0
    while start < len(values):
        for size in _SECTIONS:
            part = np.asarray(values[start : start + size, :_COLUMNS_TRIED], np.float64)
            exact = np.isclose(part[1:], part.cumsum(axis=0)[:-1], rtol=1e-6, atol=0).all(axis=1)
            ends = (start + 1 + int(row) for row in np.flatnonzero(exact))
            if end := next((end for end in ends if _adds_up(values, start, end)), 0):
                break
        else:
            break
        found.append(end)
        sums_of_several += end - start > 1
        start = end + 1
    return found if sums_of_several > 1 else []


def _adds_up(values: Floats, start: int, end: int) -> bool:
    if not _is_large(values[end]):
        return False
    total = values[start:end].sum(axis=0, dtype=np.float64)
    return bool(np.allclose(values[end], total, rtol=1e-6, atol=0))


def _warn_of_totals(others: list[pa.ChunkedArray], report: Report) -> None:
    for column in filter(cells.is_text, others):
        is_prose = (pc.mean(pc.binary_length(column)).as_py() or 0) > _LONGEST_TITLES
        if is_prose or cells.is_digits(column):
            continue
        found = cells.matches(column, r"\s*(?:.* )?(?:sub-?)?totals?\s*|mean|average|sum")
        if 0 < found.sum() < len(found) / 2:
            titles = listing(column.filter(found)[:100].to_pylist(), 3)
            report.warn(f"Read as items: {titles}. Remove any row that is a summary of others.")
