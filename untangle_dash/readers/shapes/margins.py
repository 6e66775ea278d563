"""Rows at the top or the foot of a wide table that sum up the items, and are none themselves."""

import numpy as np
import pyarrow as pa

from untangle_dash.core.arrays import Floats
from untangle_dash.core.errors import listing
from untangle_dash.readers import cells
from untangle_dash.readers.columns import names
from untangle_dash.readers.report import Report

SUMMARY = (
    r"(?:grand |column |sub ?)?(?:totals?|sum|mean|average)|all|overall|(?:ins)?gesamt|summe|totaal"
)
_FOOT = 6


def item_rows(values: Floats, others: list[pa.ChunkedArray], report: Report) -> range:
    """Return the rows that are left without the summaries. `others` may name the rows."""
    rows = range(len(values))

    def title(row: int) -> str:
        found = [cells.text(column[row : row + 1])[0].as_py() for column in others[:5]]
        called = (cell for cell in found if names.says(cell, SUMMARY))
        return str(next(called, next(filter(None, found), f"row {row + 1:,}")))

    def is_summary(row: int, of: range) -> bool:
        # An unnamed one must be exact, and too large to be so by chance.
        called = names.says(title(row), SUMMARY)
        if not called and (len(of) < 5 or np.count_nonzero(values[row] > 2) < 3):
            return False
        total = values[of.start : of.stop].sum(axis=0, dtype=np.float64)
        if not called:
            return bool(np.allclose(values[row], total, rtol=1e-6, atol=0))
        slack = 0.02 * np.abs(values[row]).max()
        return any(np.allclose(values[row], x, atol=slack) for x in (total, total / len(of)))

    # What follows a total, a row of percentages say, is no item either.
    foot = (row for row in rows[2:][-_FOOT:] if is_summary(row, rows[:row]))
    kept = rows[: next(foot, len(rows))]
    kept = kept[1:] if len(kept) > 2 and is_summary(0, kept[1:]) else kept
    if dropped := [title(row) for row in (*rows[: kept.start], *rows[kept.stop :])]:
        report.assume(f"Left out as summaries of the other rows: {listing(dropped)}.")
    _warn_of_totals([column[kept.start : kept.stop] for column in others[:2]], report)
    return kept


def _warn_of_totals(others: list[pa.ChunkedArray], report: Report) -> None:
    for column in filter(cells.is_text, others):
        found = cells.matches(column, r"\s*(?:.* )?(?:sub-?)?totals?\s*|mean|average|sum")
        if 0 < found.sum() < len(found) / 2:
            titles = listing(column.filter(found)[:100].to_pylist(), 3)
            report.warn(f"Read as items: {titles}. Remove any row that is a summary of others.")
