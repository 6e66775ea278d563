"""Places on a sheet: their names, how far its table reaches, and what merged cells hold."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import reduce
from itertools import pairwise, takewhile

from untangle_dash.readers.cells import is_number

Cell = tuple[int, int]
"""A row and a column, from 0."""
Span = tuple[Cell, Cell]
"""The first and the last cell of a merged range."""

_GAP = 100
"""So many empty rows or columns set stray cells apart from a table."""
_MOST_STRAYS = 100


def column_at(letters: str) -> int:
    return reduce(lambda number, letter: 26 * number + ord(letter) - ord("A") + 1, letters, 0) - 1


def letters_of(column: int) -> str:
    return (letters_of(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def address(cell: Cell) -> str:
    return f"{letters_of(cell[1])}{cell[0] + 1}"


@dataclass(frozen=True)
class Extent:
    height: int
    width: int
    has_strays: bool

    @classmethod
    def of(cls, rows: Mapping[int, int], columns: Mapping[int, int]) -> "Extent":
        """Return the extent without stray cells, given how many cells each line has."""
        # Rows with three cells may be items, however far down they are.
        height, width = _reach(rows, 2), _reach(columns, _MOST_STRAYS)
        beyond = max(rows, default=-1) >= height or max(columns, default=-1) >= width
        return cls(height, width, beyond)


def _reach(counts: Mapping[int, int], fullest: int) -> int:
    lines = sorted(counts, reverse=True)
    reach, strays, total = lines[0] + 1 if lines else 0, 0, sum(counts.values())
    for line, before in pairwise(lines):
        strays += counts[line]
        if counts[line] > fullest or strays > min(_MOST_STRAYS, total / 3):
            break
        if line - before > _GAP:
            reach = before + 1
    return reach


@dataclass
class Merges:
    """What merged cells mean for the rows of a sheet, by their line from 1."""

    fills: dict[int, dict[int, str]] = field(default_factory=dict)
    """The values that hold for a row though they are written above it."""
    headings: dict[int, str] = field(default_factory=dict)
    """The names of columns, where they span several rows of the header."""
    banners: dict[int, str] = field(default_factory=dict)
    numbers: dict[int, list[Cell]] = field(default_factory=dict)
    """For each column, the numbers that span rows."""

    def add(self, span: Span, value: str, rows: Mapping[int, Sequence[object]], body: int) -> None:
        """Note a range. `rows` are those with any cell, and the values start at line `body`."""
        (top, left), (bottom, right) = span
        if top + 1 < body:
            if left == right and top < bottom and bottom + 2 >= body:
                self.headings[left] = value
            return
        filled = [cell != "" for cell in rows[top + 1]]
        if sum(filled) == 1 and right - left >= 2 and not is_number(value):
            below = (line in rows for line in range(top + 2, min(bottom + 2, top + _GAP)))
            if not any(below):
                self.banners[top + 1] = value
                return
        spanned: Iterable[int] = range(top + 2, bottom + 2)
        if bottom - top > len(rows):
            spanned = (line for line in rows if top + 1 < line <= bottom + 1)
        # In an ods file from pandas, a range reaches too far and into the next.
        lines = list(
            takewhile(lambda line: rows[line][left] == "", filter(rows.__contains__, spanned))
        )
        for line in lines:
            self.fills.setdefault(line, {})[left] = value
        if lines and is_number(value):
            self.numbers.setdefault(left, []).append((top, left))
