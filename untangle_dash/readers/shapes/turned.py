"""A column for each item: know such a table, and turn it."""

import re
from collections.abc import Collection
from dataclasses import replace

import numpy as np
import pyarrow as pa

from untangle_dash.core.arrays import Mask
from untangle_dash.core.errors import InputError
from untangle_dash.readers import cells
from untangle_dash.readers.account import Claim, settle
from untangle_dash.readers.cells import exact_text
from untangle_dash.readers.columns import names, sums
from untangle_dash.readers.columns.labels import Guess
from untangle_dash.readers.columns.profile import Profile
from untangle_dash.readers.formats.lying import SPARE_ROWS
from untangle_dash.readers.limits import Limits
from untangle_dash.readers.report import Report
from untangle_dash.readers.shapes.explain import described
from untangle_dash.readers.table import Table, in_memory

# The corner of a table of taxa by samples, as BIOM, QIIME and MetaPhlAn write it.
_TAXA = r"(?:otu|asv|feature) ?id|otu|asv|taxon|taxonomy|clade name"
_TAXON_ID = r"(?:ncbi )?tax(?:onomy)? ?id"
_KINDS = r"(?:cell ?type|signature)s?"
_SUMMARY = r"(?:grand[ _.]?)?total|sum|mean|average|(?:ncbi[ _.]?)?tax(?:onomy|on)?[ _.]?id"
_DESCRIBING = 20


def why_turned(profile: Profile, wide: Guess, limits: Limits, report: Report) -> str | None:
    """Return the evidence that the items are in columns, if there is any."""
    table = profile.table
    if wide.runs and len(wide.labels) >= 3:
        return None
    lineages = _are_lineages(profile)
    coded = profile.distinct(0) == profile.rows and any(
        names.says(name, _TAXON_ID) for name in table.names[1:3]
    )
    taxa = lineages or coded or names.says(table.names[0], _TAXA)
    if table.rows > limits.labels + SPARE_ROWS:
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
        return (
            "the rows are named by lineages"
            if lineages
            else f"the rows are headed '{table.names[0]}'"
        )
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


def _are_lineages(profile: Profile) -> bool:
    """Return whether the first column lists ranks: few names at the top, each at one depth."""
    paths = [re.split(r" *[;|] *", cell) for cell in profile.text(0)[:200].to_pylist()]
    if (
        sum(len(path) > 2 for path in paths) < 0.7 * len(paths)
        or profile.distinct(0) < profile.rows
    ):
        return False
    tops = {path[0] for path in paths}
    return len(tops) <= max(1, len(paths) / 3) and not any(tops & set(path[2:]) for path in paths)


def names_column(profile: Profile, wide: Guess) -> int | None:
    """Return the column that names the rows: the first, or else one of distinct texts."""
    first = int(np.argmin(profile.empty))
    if first not in wide.labels and (profile.whole[first] or not profile.numeric[first]):
        return first
    texts = map(int, np.flatnonzero(~profile.has_numbers & ~profile.empty))
    return next((column for column in texts if profile.distinct(column) == profile.rows), None)


def turn(
    profile: Profile,
    key: int | None,
    spare: Collection[int],
    limits: Limits,
    report: Report,
) -> tuple[Table, dict[str, str]]:
    """Return the table turned, and what its columns of text say about the labels.

    `key` becomes the header, and the header the first column. The `spare` columns are no items.
    """
    table, headed = profile.table, any(profile.names)
    if table.rows > limits.labels + SPARE_ROWS:
        raise InputError(
            f"Turned, the table would have about {table.rows:,} labels, and the limit is "
            f"{limits.labels:,}. Leave out --transpose, or raise UNTANGLE_MAX_LABELS."
        )
    limits.check_cells(table.rows, len(table.names) - 1)
    titles, lines = table.across() if table.across else (profile.names, _lines(table))
    limits.check_cells(len(lines), len(titles) - 1)
    header = [""] * len(lines) if key is None else [_cell(line, key) for line in lines]
    has_numbers, has_words = _contents(lines, table.decimal)
    written = pa.array(titles, pa.string())
    # Rows of metadata put some words in every item's column, but never only words.
    is_item = has_numbers | (~has_words & ~cells.matches(written, ""))
    is_item &= ~cells.matches(written, _SUMMARY)
    is_item[[*spare, *([] if key is None else [key])]] = False
    items = np.flatnonzero(is_item)
    if not has_numbers[items].any():
        raise InputError("There are no items: no column holds numbers. Leave out --transpose.")
    texts = [int(c) for c in np.flatnonzero(has_words & ~has_numbers) if c != key][:_DESCRIBING]
    about = {titles[c] or names.made_up(c): [_cell(line, c) for line in lines] for c in texts}
    used = np.flatnonzero(is_item | ~(has_numbers | has_words)).tolist()
    why = "With the items in columns, these are no items."
    claim = Claim(len(lines), {*used, *texts, *([] if key is None else [key])}, why)
    settle(len(lines), [title or names.made_up(c) for c, title in enumerate(titles)], claim, report)
    descriptions = described(header, about, report)
    columns = [line.take(items) for line in lines]
    if headed:
        header = ["id" if any(header) and "id" not in header else "", *header]
        columns.insert(0, written.take(items))
    return replace(in_memory(header, columns), decimal=table.decimal), descriptions


def _lines(table: Table) -> list[pa.Array]:
    """Return each row as an array of text."""
    lines = []
    for batch in table.batches():
        rows, flat = len(batch[0]), pa.concat_arrays(list(map(exact_text, batch)))
        lines += [flat.take(np.arange(row, len(flat), rows)) for row in range(rows)]
    return lines


def _contents(lines: list[pa.Array], decimal: str) -> tuple[Mask, Mask]:
    """Return for each column of the whole table whether it has a number, and whether a word."""
    has_numbers, has_words = np.zeros((2, len(lines[0])), bool)
    for line in lines:
        if len(open_ := np.flatnonzero(~has_numbers)):
            found = cells.text(line.take(open_))
            has_numbers[open_] = ~np.isnan(cells.numbers([found], decimal).values[:, 0])
            has_words[open_] |= ~has_numbers[open_] & ~cells.matches(found, f"|{cells.FAULT}")
    return has_numbers, has_words


def _cell(line: pa.Array, column: int) -> str:
    return str(line[column].as_py() or "").strip()
