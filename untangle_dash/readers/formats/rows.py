"""Tell the rows of values from whatever else stands below a header."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from untangle_dash.core.errors import InputError, counted
from untangle_dash.readers.cells import is_number, is_word
from untangle_dash.readers.formats.dialect import Row
from untangle_dash.readers.formats.header import Header
from untangle_dash.readers.report import Report

_FOOTNOTE = re.compile(r"(?:notes?|sources?)\s*:|\*+ |```", re.IGNORECASE)


@dataclass
class Sieve:
    """One pass over the rows. It remembers the lines that it skipped or filled up."""

    header: Header
    strict: bool = True
    """False for a sample, which must not keep the user from seeing the columns."""
    notes: list[int] = field(default_factory=list)
    valued: list[int] = field(default_factory=list)
    """The comments that could as well be items."""
    short: list[int] = field(default_factory=list)
    headers: list[int] = field(default_factory=list)

    def keep(self, rows: Iterable[Row]) -> Iterator[list[str]]:
        """Yield the rows of values, each as wide as the header."""
        width = len(self.header.names)
        filled_at = None
        for line, row in rows:
            if line < self.header.body or not any(row):
                filled_at = line if any(row) else None
                continue
            after_gap, filled_at = filled_at is None and line > self.header.body, line
            if row[0].startswith("\ufeff"):  # where files were joined end to end
                row[0] = row[0][1:].strip('"')
            if row == self.header.cells and any(map(is_word, row[1:])):
                self.headers.append(line)
            elif self._is_note(row, after_gap):
                valued = sum(map(is_number, row)) > max(1, width / 2) and row[0][1:2].strip()
                (self.valued if valued else self.notes).append(line)
            elif len(row) == width:
                yield row
            else:
                yield self._fitted(row, line)

    def tell(self, report: Report) -> None:
        if self.headers:
            report.assume(f"Skipped the header where it comes again: {lines_from(self.headers)}.")
        if self.notes:
            report.assume(f"Skipped comments and notes with no values: {lines_from(self.notes)}.")
        if self.valued:
            report.warn(
                f"Left out as comments, though they hold numbers: {lines_from(self.valued)}."
            )
        if self.short:
            report.warn(
                f"Some rows have fewer cells than there are columns: {lines_from(self.short)}. "
                "Their last cells count as blank; check that none is missing from the middle."
            )

    def _is_note(self, row: list[str], after_gap: bool) -> bool:
        width = len(self.header.names)
        if row[0].startswith("#") and (len(row) != width or not any(row[1:])):
            return True
        if len(row) == width and row[-1] and row[0]:
            return row[0].startswith("# ") and not any(map(is_number, row))
        filled = [cell for cell in row if cell]
        if len(filled) == 1 and (_FOOTNOTE.match(filled[0]) or (after_gap and " " in filled[0])):
            return is_word(filled[0])
        numberless = self.header.has_numbers and not any(map(is_number, filled))
        return len(row) < width and numberless and (" " in row[0] or not row[0][:1].isalnum())

    def _fitted(self, row: list[str], line: int) -> list[str]:
        width = len(self.header.names)
        if self.strict and any(row[width:]):
            raise InputError(
                f"Line {line:,} has {len(row):,} cells, but there are {width:,} columns. Put "
                "quotes round any cell that holds the delimiter, or remove the extra cells."
            )
        if any(self.header.names[len(row) :]) or (len(row) < width and not self.header.cells):
            self.short.append(line)
        return row[:width] + [""] * (width - len(row))


def lines_from(lines: list[int]) -> str:
    first = f"line {lines[0]:,}"
    return first if len(lines) == 1 else f"{counted(len(lines), 'line')}, from {first}"
