"""A column for each item: know such a table, and turn it."""

from dataclasses import replace

import numpy as np
import pyarrow as pa

from untangle_dash.core.errors import InputError, listing
from untangle_dash.readers import cells
from untangle_dash.readers.columns import names, sums
from untangle_dash.readers.columns.labels import Guess
from untangle_dash.readers.columns.profile import Profile
from untangle_dash.readers.limits import Limits
from untangle_dash.readers.report import Report
from untangle_dash.readers.table import Table, in_memory

# The corner of a table of taxa by samples, as BIOM, QIIME and MetaPhlAn write it.
_TAXA = r"(?:otu|asv|feature) ?id|otu|asv|taxon|taxonomy|clade name"
_KINDS = r"(?:cell ?type|signature)s?"
_SPARE_ROWS = 100
"""Room for rows of metadata, beyond the most labels."""


def why_turned(profile: Profile, wide: Guess, limits: Limits, report: Report) -> str | None:
    """Return the evidence that the items are in columns, if there is any."""
    table = profile.table
    if wide.runs and len(wide.labels) >= 3:
        return None
    taxa = names.says(table.names[0], _TAXA)
    if table.rows > limits.labels + _SPARE_ROWS:
        if taxa:
            report.warn(
                "The rows look like taxa, but are too many to be labels, so they are the items. "
                "Collapse them to a higher rank, or raise UNTANGLE_MAX_LABELS and use --transpose."
            )
        return None
    if profile.rows < 3 or len(wide.labels) < 2:
        return None
    kinds = names.says(table.names[0], _KINDS) and profile.distinct(0) == profile.rows
    if taxa or (kinds and table.rows < len(wide.labels)):
        return f"the rows are headed '{table.names[0]}'"
    totals, rows = np.zeros(len(wide.labels)), 0
    for batch in [table.sample] if table.whole else table.batches(wide.labels):
        values = cells.numbers([batch[column] for column in wide.labels], table.decimal).values
        if not profile.numeric[0]:
            values = values[[not names.is_statistic(n) for n in cells.text(batch[0]).to_pylist()]]
        totals += np.nansum(values, axis=0)
        rows += len(values)
    # In a tiny table of zeros and ones, columns sum to 1 by chance.
    chance = (
        profile.whole[wide.labels].all()
        and totals.max() < 10
        and (len(totals) < 20 or totals.max() > 1)
    )
    if rows >= 3 and sums.are_wholes(totals) and not chance:
        return "each column sums to a whole and the rows do not"
    if kinds:
        report.warn(f"Each '{table.names[0]}' is an item. If they are the labels, use --transpose.")
    return None


def names_column(profile: Profile, wide: Guess) -> int | None:
    """Return the column that names the rows: the first, or else one of distinct texts."""
    first = int(np.argmin(profile.empty))
    if first not in wide.labels and (profile.whole[first] or not profile.numeric[first]):
        return first
    texts = map(int, np.flatnonzero(~profile.has_numbers & ~profile.empty))
    return next((column for column in texts if profile.distinct(column) == profile.rows), None)


def turn(profile: Profile, key: int | None, headed: bool, limits: Limits, report: Report) -> Table:
    """Return the table turned: `key` becomes the header, and the header the first column."""
    table = profile.table
    if table.rows > limits.labels + _SPARE_ROWS:
        raise InputError(
            f"Turned, the table would have about {table.rows:,} labels, and the limit is "
            f"{limits.labels:,}. Leave out --transpose, or raise UNTANGLE_MAX_LABELS."
        )
    limits.check_cells(table.rows, len(table.names) - 1)
    others = [c for c in range(len(table.names)) if c != key and not profile.empty[c]]
    # Rows of metadata put some words in every item's column, but never only words.
    has_numbers = profile.has_numbers
    items = [c for c in others if has_numbers[c] and not _is_summary(table.names[c])]
    if not items:
        raise InputError("There are no items: no column holds numbers. Leave out --transpose.")
    if len(items) < len(others):
        left_out = listing(table.names[column] for column in sorted(set(others) - set(items)))
        report.assume(f"Left out {left_out}: it describes the labels, and is no item.")
    header: list[str] = []
    columns = []
    for batch in table.batches():
        rows = len(batch[0])
        header += [""] * rows if key is None else cells.text(batch[key]).to_pylist()
        flat = pa.concat_arrays([_exact_text(batch[column]) for column in items])
        columns += [flat.take(np.arange(row, len(flat), rows)) for row in range(rows)]
    if headed:
        header = ["id" if any(header) and "id" not in header else "", *header]
        columns.insert(0, pa.array([table.names[column] for column in items]))
    return replace(in_memory(header, columns), decimal=table.decimal)


def _is_summary(name: str) -> bool:
    return names.says(name, r"(?:grand )?total|sum|mean|average|ncbi tax id")


def _exact_text(column: pa.Array) -> pa.Array:
    wide = column.cast(pa.float64()) if pa.types.is_floating(column.type) else column
    return wide.cast(pa.string())
