"""Find the header and the first row of values among the top rows of a grid of text."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from untangle_dash.core.errors import InputError, counted
from untangle_dash.readers.cells import is_number, is_word
from untangle_dash.readers.columns.names import is_id
from untangle_dash.readers.formats.dialect import Row
from untangle_dash.readers.formats.numerals import counts_up, is_sorted, is_unlike
from untangle_dash.readers.report import Report

HEAD_ROWS = 400


@dataclass(frozen=True)
class Header:
    names: list[str]
    """One for each column; all empty if there is no header."""
    body: int
    """The line at which the rows of values may start."""
    cells: list[str]
    """The header as written, to know it if it comes again."""
    has_numbers: bool


@dataclass(frozen=True)
class _Body:
    """What rows look like well below any title."""

    rows: list[list[str]]
    width: int
    used: int
    numeric: list[int]

    def count(self, row: list[str]) -> tuple[int, int]:
        """Return how many words and numbers a row has where the body has numbers."""
        cells = [row[column] for column in self.numeric if column < len(row)]
        return sum(map(is_word, cells)), sum(map(is_number, cells))

    def has_text_of(self, row: list[str]) -> bool:
        """Return whether a word of a row comes again in its column, as no heading would."""
        texts = [c for c, cell in enumerate(row) if c not in self.numeric and is_word(cell)]
        return any(
            other[c : c + 1] == [row[c]] for other in self.rows if other is not row for c in texts
        )


def find_header(head: Sequence[Row], report: Report, present: bool | None = None) -> Header:
    """Return the header. `present` says whether there is one, where the caller knows."""
    rows = [(line, row) for line, row in head if any(row)]
    if all(row[0].startswith("#") and not any(row[1:]) for _, row in rows):
        raise InputError("The file is empty, so there are no items. Check that it was saved.")
    body = _survey([row for _, row in rows])
    grid = [row for _, row in rows]
    stacked = _second_heading(grid, body)
    at, start = _locate(grid, body) if stacked is None else (stacked, stacked + 1)
    # Qualtrics has a row of names, a row of questions, and a row for its own import.
    if (
        at is not None
        and at >= 2
        and 2 * sum(cell.startswith('{"') for cell in grid[at]) > body.used
    ):
        at -= 2
        report.titles |= dict(zip(grid[at], grid[at + 1], strict=False))
    if present is not None and present != (at is not None):
        at, start = (start, start + 1) if present else (None, at or 0)
    # A heading that spans columns is not their name while a row below tells them apart.
    while at is not None and at + 1 < start and _fills_gaps(grid[at], grid[at + 1], body):
        at = stacked = at + 1
    if at is None:
        _tell_titles(rows[:start], body, report)
        report.assume("There is no header, so the columns are numbered.")
        lengths = (_length(row) for _, row in rows[start:] if not _is_comment(row, body))
        width = max(lengths, default=body.width)
        return Header([""] * width, rows[start][0], [], bool(body.numeric))
    if start > at + 1:
        report.assume(f"Skipped {counted(start - at - 1, 'line')} of text below the header.")
    names = _names(rows[at][1], body, report)
    groups = rows[at - 1][1] if at and _filled(rows[at - 1][1]) > 1 else []
    # Below two rows of headings, and in a printout, pandas gives the index's name its own row.
    below = rows[start][1] if start < len(rows) else []
    indexed = not names[0] and _length(below) == 1 and (bool(groups) or len(below) == 1)
    grouped = bool(groups) and (indexed or at == stacked or _repeats(names) or _spans(groups, body))
    top = at - grouped
    names = _under_groups(names, groups) if grouped else names
    while grouped and top and _repeats(names) and _filled(grid[top - 1]) > 1:
        top -= 1
        names = _under_groups(names, grid[top])
    if at - top > 1:
        report.warn(
            f"The header has {at - top + 1} rows, which were joined to names such as "
            f"'{names[len(names) // 2]}'. Check that the right columns are the labels."
        )
    if indexed and is_word(below[0]):
        names[0], start = below[0], start + 1
    _tell_titles(rows[:top], body, report)
    return Header(names, rows[start - 1][0] + 1, rows[at][1], bool(body.numeric))


def _tell_titles(skipped: Sequence[Row], body: _Body, report: Report) -> None:
    least = max(2, len(body.numeric) / 2)
    if valued := [line for line, row in skipped if body.count(row)[1] >= least]:
        report.warn(
            f"Left out {counted(len(valued), 'line')} with numbers at the top, from line "
            f"{valued[0]:,}. Any item belongs below the header."
        )
    if lines := len(skipped) - len(valued):
        report.assume(f"Skipped {counted(lines, 'line')} of titles or comments at the top.")


def _fills_gaps(upper: list[str], lower: list[str], body: _Body) -> bool:
    gaps = [column for column in body.numeric if column and not any(upper[column : column + 1])]
    return len(gaps) > 1 and all(any(map(str.strip, lower[c : c + 1])) for c in gaps)


def _second_heading(rows: list[list[str]], body: _Body) -> int | None:
    """Return the row that names the columns under spanning headings, but has no first cell."""
    for position, (upper, lower) in enumerate(pairwise(rows[:10]), 1):
        if body.count(upper)[1] and _filled(upper) > 2:
            return None
        gaps = [c for c in range(1, _length(lower)) if c >= len(upper) or not upper[c]]
        # Years may stand under each heading, but then they are the same again and again.
        named = not body.count(lower)[1] or 3 * len(set(lower) - {""}) <= _filled(lower)
        spanning = _filled(upper) > 1 and len(gaps) > 1 and all(lower[c] for c in gaps)
        ends = position + 1 < len(rows) and rows[position + 1][0]
        if upper[0][:1] not in "#" and not lower[0] and named and spanning and ends:
            return position
    return None


def _filled(row: list[str]) -> int:
    return sum(map(bool, row))


def _length(row: list[str]) -> int:
    """Return the number of cells up to the last that is filled."""
    return max((column + 1 for column, cell in enumerate(row) if cell), default=0)


def _survey(rows: list[list[str]]) -> _Body:
    rows = [row for row in rows if not row[0].startswith("#")] or rows
    valued = [row for row in rows if _filled(row) > 1 and any(map(is_number, row))] or rows
    # Where a column of text holds a number now and then, the rows with one are no fair sample.
    alike = [row for row in rows if _filled(row) > 1 and len(row) == len(valued[-1])]
    rows = alike if len(alike) > len(valued) + 4 else valued
    rows = rows[len(rows) // 2 :][: max(5, 2_000 // len(rows[-1]))]
    widths = Counter(map(len, rows))
    width = max(widths, key=lambda size: (widths[size], size))
    columns = [[row[c] for row in rows if c < len(row) and row[c]] for c in range(width)]
    numeric = [
        position
        for position, cells in enumerate(columns)
        if sum(map(is_number, cells)) > 2 * sum(map(is_word, cells))
    ]
    return _Body(rows, width, sum(map(bool, columns)), numeric)


def _is_comment(row: list[str], body: _Body) -> bool:
    return row[0].startswith("#") and (row[0] == "#" or not body.count(row)[1])


def _locate(rows: list[list[str]], body: _Body) -> tuple[int | None, int]:
    """Return the positions of the header, if there is one, and of the row after the headings."""
    at, start, best = None, 0, (False, 0)
    for position, row in enumerate(rows):
        words, numbers = body.count(row)
        full = _filled(row) >= max(min(2, body.used), body.used / 2)
        if not body.numeric:
            if not row[0].startswith("#") and _filled(row) >= body.used - (body.used > 2):
                listed = any(re.match(r"[\[{(].*,.*[\]})]$|[^|]+\|[^|]", cell) for cell in row)
                return (None, position) if listed else (position, position + 1)
        elif best[0] and best[1] >= body.used and (numbers or body.has_text_of(row)):
            break  # below a whole header, even a row of many faulty cells is an item
        elif words >= max(numbers, 1) and full:
            if row[0].startswith("#") and len(_uncommented(row, body)) != body.width:
                continue
            # Of a title, a header and a row of units, the header has the most different cells.
            merit = (not row[0].startswith("# "), len(set(row) - {""}))
            if merit >= best:
                at, best = position, merit
            start = position + 1
        elif at is not None and position == start and _is_units(row, body):
            start += 1
        elif numbers and (at is not None or full) and not row[0].startswith("# "):
            titled = at is None or best[1] < body.used - 1
            if titled and _heads_numbers(row, rows[position + 1 :], body):
                return position, position + 1
            if at is not None:
                break
            # Rows with no value, or few, may come first in a file with no header.
            while position and _is_sparse_item(rows[position - 1], body):
                position -= 1
            return None, position
    return at, start


def _is_units(row: list[str], body: _Body) -> bool:
    """Return whether a row has only dashes and the like, and no name that makes it an item."""
    return not any(map(is_number, row)) and not row[0][:1].isalnum() and any(row[1:])


def _is_sparse_item(row: list[str], body: _Body) -> bool:
    return len(row) == body.width and body.count(row)[1] > 0 and not row[0].startswith("#")


def _heads_numbers(row: list[str], below: list[list[str]], body: _Body) -> bool:
    """Return whether a row of numbers names the columns: topics 0, 1, 2, or years, say."""
    names = [cell for cell in row if is_number(cell)]
    if not below or len(set(names)) < max(len(names), 2):
        return False
    first = next(column for column, cell in enumerate(body.rows[0]) if cell)
    corner = row[first] if first < len(row) else ""
    keyed = all(other[first : first + 1] not in ([], [""]) for other in below[:20])
    if corner.startswith("#") and first in body.numeric:
        return True
    if is_word(corner) and (first in body.numeric or is_id(corner, whole=True)):
        return True
    if len(row) == body.width - 1 and all(len(other) == body.width for other in below[:20]):
        return True
    if not corner and keyed and (counts_up(row) or (first not in body.numeric and is_sorted(row))):
        return True
    return is_unlike(row, below)


def _uncommented(row: list[str], body: _Body) -> list[str]:
    if row[0] == "#":  # a mark of its own where spaces delimit, or the name of a column of numbers
        return row[1:] if len(row) > body.width else row
    if row[0].startswith("#") and not any(cell.startswith("#") for cell in row[1:]):
        return [row[0].lstrip("# "), *row[1:]]
    return row


def _names(row: list[str], body: _Body, report: Report) -> list[str]:
    names = [" ".join(name.splitlines()) for name in _uncommented(row, body)]
    longer = sum(_length(other) == len(names) + 1 for other in body.rows)
    if len(names) == body.width - 1 and longer > len(body.rows) / 2:
        report.assume("The header is one name short, as R writes it: rows start with their name.")
        return ["", *names]
    return names + [""] * (body.width - len(names))


def _repeats(names: list[str]) -> bool:
    return len(set(filter(None, names))) < _filled(names)


def _spans(above: list[str], body: _Body) -> bool:
    """Return whether a row names a group over every column of numbers, each group repeatedly."""
    counts = Counter(above[c] if c < len(above) else "" for c in body.numeric if c)
    return len(counts) > 1 and all(is_word(group) and n > 1 for group, n in counts.items())


def _under_groups(names: list[str], above: list[str]) -> list[str]:
    """Return `group:name` for names under a row of groups, whose cells may be merged."""
    joined, group = [], ""
    for name, cell in zip(names, above + [""] * len(names), strict=False):
        group = cell or group
        joined.append(f"{group}:{name}" if group and name else name or cell)
    return joined
