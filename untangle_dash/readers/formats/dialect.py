"""Split delimited text into chunks and rows, and find its delimiter."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import accumulate

import numpy as np

from untangle_dash.core.arrays import Ints
from untangle_dash.core.errors import InputError
from untangle_dash.readers.cells import is_number
from untangle_dash.readers.formats.encoding import LONGEST_ROW
from untangle_dash.readers.formats.quotes import Quotes

NO_DELIMITER = "\x1f"
DELIMITERS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", " ": "spaces"}
_PIECE = 1 << 16
_TRIAL_LINES, _TRIAL_SIZE = 200, 40_000
_LONGEST_TRIED = 50_000

# The default, 128 KB, is less than one document in a text column may take.
csv.field_size_limit(max(csv.field_size_limit(), LONGEST_ROW))

Row = tuple[int, list[str]]
"""A line number, from 1, and the trimmed cells that start there."""


@dataclass(frozen=True)
class Chunk:
    """Whole rows of text."""

    data: bytes
    """UTF-8, as Arrow takes it."""
    line: int
    rows: int
    """Blank and comment lines count too."""
    folded: bool = False
    """Whether a quoted cell spans lines."""
    quotes: Quotes | None = None
    """Those of `data`, if it has any."""

    def split(self, delimiter: str) -> Iterator[Row]:
        # Decoded as it goes, because a sample takes only the first rows of a chunk.
        lines = io.TextIOWrapper(io.BytesIO(self.data), "utf-8", newline="\n")
        yield from _rows(lines, delimiter, self.line)


def count_line_ends(codes: Ints) -> int:
    # In pieces that stay in the cache, which is several times faster.
    pieces = (codes[start : start + _PIECE] for start in range(0, len(codes), _PIECE))
    return sum(int(np.count_nonzero(piece == ord("\n"))) for piece in pieces)


def chunks(
    read: Callable[[int], bytes], delimiter: str, size: int, line_ends: Callable[[Ints], int]
) -> Iterator[Chunk]:
    """Yield what `read` gives, in pieces that never end inside a quoted cell."""
    line, rest = 1, b""
    while more := read(max(size, len(rest))):
        data = rest + more
        whole, folded, quotes = _whole_rows(data, delimiter, line)
        data, rest = data[:whole], data[whole:]
        if data:
            lines = line_ends(np.frombuffer(data, np.uint8))
            rows = lines - folded + (not data.endswith(b"\n"))
            yield Chunk(data, line, rows, folded > 0, quotes)
            line += lines
        if len(rest) > LONGEST_ROW:
            break
    if rest:
        raise _open_quote(_by_cells(rest, delimiter, line)[1] or line)


def _whole_rows(data: bytes, delimiter: str, line: int) -> tuple[int, int, Quotes | None]:
    """Return the length of the whole rows, their line ends within quotes, and their quotes."""
    if b'"' not in data:
        return len(data), 0, None
    quotes = Quotes.of(data, delimiter)
    if quotes.are_regular and not quotes.is_closed:
        quotes = quotes.of_whole_rows()
    if quotes.is_closed and (quotes.are_regular or not quotes.folds):
        return quotes.length, quotes.folds, quotes
    folded, unclosed = _by_cells(data, delimiter, line)
    return 0 if unclosed else len(data), folded, quotes


def _by_cells(data: bytes, delimiter: str, line: int) -> tuple[int, int | None]:
    """Return the line ends within quoted cells, and the line of a quote that is still open."""
    text = data.decode()
    edge = r" \t" if delimiter == " " else re.escape(delimiter)
    folded = 0
    for cell in re.finditer(rf'(?<![^{edge}\n]) *"(?:[^"]++|"")*+("?)( *(?![^{edge}\n]))?', text):
        inside = cell[0].count("\n")
        if not cell[1] or (inside and cell[2] is None):
            start = line + text.count("\n", 0, cell.start())
            if cell[1]:  # closed in the middle of a later cell: rows would be swallowed
                raise _open_quote(start)
            return folded, start
        folded += inside
    return folded, None


def swallowed(chunk: Chunk, delimiter: str, width: int) -> list[int]:
    """Return the lines at which a quote joins lines that would each be a whole row of values."""
    if not (chunk.folded and chunk.quotes) or width < 3:
        return []
    ends, marks, is_within = chunk.quotes.lines()
    odd = np.flatnonzero(np.diff(is_within, prepend=0))
    firsts, lasts = odd[: len(odd) - 1 : 2], odd[1::2]
    uneven = np.append(0, np.cumsum(marks != width - 1))
    found = []
    for first in firsts[uneven[lasts + 1] == uneven[firsts]].tolist():
        line = chunk.data[ends[first - 1] + 1 if first else 0 : ends[first]].decode()
        if sum(is_number(cell.strip()) for cell in line.split(delimiter)) > 1:
            found.append(chunk.line + first)
    return found


def _open_quote(line: int) -> InputError:
    return InputError(f"The quote that opens on line {line:,} is not closed. Close or remove it.")


def split(text: str, delimiter: str, line: int = 1) -> Iterator[Row]:
    return _rows((match[0] for match in re.finditer(r".*\n|.+", text)), delimiter, line)


def _rows(written: Iterable[str], delimiter: str, line: int) -> Iterator[Row]:
    last = ""

    def lines() -> Iterator[str]:
        nonlocal last
        for last in written:
            if delimiter == " " and "\t" in last:
                last = re.sub(r'("[^"]*")|\t', lambda found: found[1] or " ", last)
            yield last

    reader = csv.reader(lines(), delimiter=delimiter, skipinitialspace=True)
    start = line
    for row in reader:
        padded = delimiter == " " and last.endswith((" ", " \n"))
        yield start, [cell.strip() for cell in (row[:-1] if padded else row)]
        start = line + reader.line_num


def find_delimiter(head: str) -> str:
    """Return the delimiter that gives the most even rows and leaves the most numbers whole."""
    lines = head.split("\n", _TRIAL_LINES)[:_TRIAL_LINES]
    if any(len(line) > _LONGEST_TRIED and '"' not in line for line in lines):
        lines = [line[:_LONGEST_TRIED] for line in lines]
    ends = accumulate(map(len, lines))
    head = "\n".join(lines[: max(sum(end < _TRIAL_SIZE for end in ends), 9)])
    scores = {mark: _score(head, mark) for mark in DELIMITERS if mark in head}
    # Spaces also occur inside cells, and splitting there must not look like a gain.
    if " " in scores:
        scores[" "] *= 0.5 if scores.get("\t", 0) >= 0.9 * scores[" "] else 0.85
    best = max(scores, key=lambda mark: scores[mark], default=NO_DELIMITER)
    if scores.get(best) and best not in lines[0]:  # It may separate the entries of lists.
        even = (mark for mark in scores if mark != " " and _is_even(head, mark))
        best = next(even, best)
    return best if scores.get(best) else NO_DELIMITER


def _is_even(head: str, delimiter: str) -> bool:
    widths = [len(row) for _, row in split(head, delimiter) if any(row)]
    return len(widths) > 2 and min(widths) == max(widths) > 1


def _score(head: str, delimiter: str) -> float:
    rows = [row for _, row in split(head, delimiter) if any(row)]
    rows = [row for row in rows if not row[0].startswith("#")] or rows
    rows = rows[len(rows) // 3 :]  # titles and notes are at the top
    widths = Counter(len(row) for row in rows if len(row) > 1)
    if widths.total() < 0.5 * len(rows) or not widths:
        return 0
    even = (widths.total() + max(widths.values())) / (2 * len(rows))
    cells = [cell for row in rows for cell in row[:30]]
    digits = sum(len(cell) for cell in cells if is_number(cell))
    # The wrong delimiter cuts through quoted cells and brackets, and leaves their ends behind.
    torn = sum(any(map(_is_torn, row[:15] + row[-15:])) for row in rows) / len(rows)
    return even**2 * (1 - 0.9 * torn) * (0.3 + digits / max(sum(map(len, cells)), 1))


def _is_torn(cell: str) -> bool:
    return cell.count('"') % 2 == 1 or cell.count("[") != cell.count("]")
